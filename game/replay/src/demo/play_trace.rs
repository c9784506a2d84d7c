//! A player's trace: its path, health, inventory and messages, with the kills, the secrets and the outcome. Rows are
//! compared by name, since another table may number them differently.

use std::fmt::Display;

use halfspace_sim::Rules;
use halfspace_sim::protocol::{Event, PlayerId, PlayerView, Snapshot, WeaponKind, delta};

use super::Frame;
use super::entity_names::player_name;
use crate::value::Difference;

/// One tick of a run.
#[derive(Clone, Copy)]
pub(super) struct TracePoint<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) events: &'a [Event],
    pub(super) rules: &'a Rules,
}

impl<'a> TracePoint<'a> {
    pub(super) fn of(frame: &'a Frame, rules: &'a Rules) -> Self {
        Self { snapshot: &frame.snapshot, events: &frame.events, rules }
    }

    fn exit(&self) -> Option<&'a str> {
        self.events.iter().find_map(|event| match event {
            Event::Finished { next, .. } => next.as_deref(),
            _ => None,
        })
    }

    fn messages(&self, to: PlayerId) -> Vec<&'a str> {
        let text = |event: &'a Event| match event {
            Event::Message { player, text } if *player == to => Some(text.as_str()),
            _ => None,
        };
        self.events.iter().filter_map(text).collect()
    }

    fn weapon_name(&self, weapon: WeaponKind) -> &'a str {
        self.rules.weapons.get(weapon).map_or("unknown", |row| &row.name)
    }

    fn weapons(&self, player: &PlayerView) -> Vec<&'a str> {
        let mut names: Vec<&str> = player.weapons.iter().map(|weapon| self.weapon_name(weapon)).collect();
        names.sort_unstable();
        names
    }

    /// The rounds of each kind that it has.
    fn ammo(&self, player: &PlayerView) -> Vec<(&'a str, u32)> {
        held(self.rules.ammo.iter().map(|(kind, row)| (row.name.as_str(), player.ammo[kind.index()].into())))
    }

    /// The ticks that are left of each power-up that it has.
    fn powers(&self, player: &PlayerView) -> Vec<(&'a str, u32)> {
        let left = |index: usize| player.powers[index].0.saturating_sub(self.snapshot.tick.0);
        held(self.rules.powers.iter().map(|(kind, row)| (row.name.as_str(), left(kind.index()))))
    }
}

fn held<'a>(amounts: impl Iterator<Item = (&'a str, u32)>) -> Vec<(&'a str, u32)> {
    let mut held: Vec<_> = amounts.filter(|&(_, amount)| amount > 0).collect();
    held.sort_unstable();
    held
}

/// What differs at this tick, if anything does, and the first player for whom it does.
pub(super) fn differences(recorded: TracePoint, now: TracePoint) -> Option<(PlayerId, Vec<Difference>)> {
    let mut found = Found { list: Vec::new(), player: None, players: now.snapshot.players.len() };
    let mut first_player = None;
    for (old, new) in recorded.snapshot.players.iter().zip(&now.snapshot.players) {
        found.player = Some(new.id);
        found.player([(recorded, old), (now, new)]);
        first_player = first_player.or((!found.list.is_empty()).then_some(new.id));
    }
    found.player = None;
    let points = [recorded, now];
    found.plain("tick", points.map(|it| it.snapshot.tick.0));
    found.plain("players", points.map(|it| it.snapshot.players.len()));
    found.check("named keys", points.map(|it| &it.snapshot.named_keys), |keys| list(keys.iter()));
    found.plain("kills", points.map(|it| it.snapshot.kills));
    found.plain("secrets", points.map(|it| it.snapshot.secrets));
    found.plain("finished", points.map(|it| it.snapshot.finished));
    found.check("exit", points.map(|it| it.exit()), |exit| list(exit.iter()));
    (!found.list.is_empty()).then(|| (first_player.unwrap_or_default(), found.list))
}

struct Found {
    list: Vec<Difference>,
    /// Whose fields are being compared; `None` for the game's.
    player: Option<PlayerId>,
    players: usize,
}

impl Found {
    fn player(&mut self, sides: [(TracePoint, &PlayerView); 2]) {
        let views = sides.map(|(_, player)| player);
        let positions = views.map(|it| delta::quantised(it.position));
        self.check("position", positions, |at| format!("{} {} {}", at.x + 0.0, at.y + 0.0, at.z + 0.0));
        self.plain("health", views.map(|it| it.health));
        self.plain("armour", views.map(|it| it.armour));
        self.plain("weapon", sides.map(|(point, it)| point.weapon_name(it.weapon)));
        self.check("weapons", sides.map(|(point, it)| point.weapons(it)), |names| list(names.iter()));
        self.amounts("", sides.map(|(point, it)| point.ammo(it)));
        self.amounts("ticks of ", sides.map(|(point, it)| point.powers(it)));
        self.plain("silver key", views.map(|it| it.keys.silver));
        self.plain("gold key", views.map(|it| it.keys.gold));
        self.plain("frags", views.map(|it| it.frags));
        self.check("messages", sides.map(|(point, it)| point.messages(it.id)), |texts| list(texts.iter()));
    }

    fn amounts(&mut self, prefix: &str, sides: [Vec<(&str, u32)>; 2]) {
        if sides[0] == sides[1] {
            return;
        }
        let mut names: Vec<&str> = sides.iter().flatten().map(|&(name, _)| name).collect();
        names.sort_unstable();
        names.dedup();
        for name in names {
            let amounts = sides.each_ref().map(|side| side.iter().find(|it| it.0 == name).map_or(0, |it| it.1));
            self.plain(&format!("{prefix}{name}"), amounts);
        }
    }

    fn plain<T: PartialEq + Display>(&mut self, field: &str, values: [T; 2]) {
        self.check(field, values, T::to_string);
    }

    fn check<T: PartialEq>(&mut self, field: &str, [recorded, now]: [T; 2], show: impl Fn(&T) -> String) {
        if recorded != now {
            self.add(field, show(&recorded), show(&now));
        }
    }

    fn add(&mut self, field: &str, recorded: String, now: String) {
        let entity = self.player.map_or("world".into(), |id| format!("players[{}]", id.0));
        let name = self.player.map(|id| player_name(id, self.players)).unwrap_or_default();
        self.list.push(Difference { entity, identity: String::new(), name, field: field.into(), recorded, now });
    }
}

fn list(texts: impl Iterator<Item = impl AsRef<str>>) -> String {
    let quoted: Vec<String> = texts.map(|text| format!("{:?}", text.as_ref())).collect();
    if quoted.is_empty() { "none".into() } else { quoted.join(", ") }
}
