//! Validation of Snapshots and Events from a server: every table row and brush model that they refer to must exist.

use halfspace_engine::level::Level;

use crate::protocol::{DamageCause, Event, Noise, PlayerView, Snapshot, ThingKind};
use crate::rules::Rules;

/// Whether every row and brush model that `snapshot` refers to is in `rules` and `level`.
pub fn is_valid_snapshot(level: &Level, rules: &Rules, snapshot: &Snapshot) -> bool {
    let knows_weapons = |player: &PlayerView| {
        player.weapons.iter().chain([player.weapon, player.last_weapon]).all(|kind| rules.weapons.get(kind).is_some())
    };
    let knows_thing = |kind| match kind {
        ThingKind::Item(kind) => rules.items.get(kind).is_some(),
        ThingKind::Projectile(kind) => rules.projectiles.get(kind).is_some(),
        ThingKind::Prop(kind) => rules.props.get(kind).is_some(),
    };
    snapshot.players.iter().all(knows_weapons)
        && snapshot.machines.iter().all(|machine| rules.machines.get(machine.kind).is_some())
        && snapshot.things.iter().all(|thing| knows_thing(thing.kind))
        && snapshot.brushes.iter().all(|brush| (1..level.geometry().models.len()).contains(&brush.model.index()))
}

/// Whether every row that `events` refer to is in `rules`.
pub fn are_valid_events(rules: &Rules, events: &[Event]) -> bool {
    events.iter().all(|event| match *event {
        Event::Fired { attack, .. }
        | Event::Impact { attack, .. }
        | Event::Beam { attack, .. }
        | Event::Explosion { attack, .. }
        | Event::Hurt { cause: DamageCause::Attack(attack), .. }
        | Event::Died { cause: DamageCause::Attack(attack), .. } => rules.attacks.get(attack).is_some(),
        Event::PickedUp { item, .. } => rules.items.get(item).is_some(),
        Event::Machine { kind, .. } => rules.machines.get(kind).is_some(),
        Event::Noise { noise: Noise::Bounce(kind), .. } => rules.projectiles.get(kind).is_some(),
        Event::Hurt { .. } | Event::Died { .. } | Event::Noise { .. } => true,
        Event::Turned { .. } | Event::Message { .. } | Event::Finished { .. } | Event::Split { .. } => true,
        // The client looks their model or entity up with a check.
        Event::Broke { .. } | Event::Played { .. } | Event::Checkpoint => true,
        Event::Sound { .. } | Event::Light { .. } | Event::Printed { .. } | Event::ScriptStopped { .. } => true,
    })
}
