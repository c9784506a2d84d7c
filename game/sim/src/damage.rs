//! Damage. Whatever hurts anything goes through [`World::damage`], which knows who did it.

use glam::DVec3;
use smallvec::SmallVec;

use super::rules::AttackRow;
use super::space::Owner;
use super::{Scenario, World};
use crate::protocol::{AttackKind, Event, Harm, MachineId, Mode, PlayerId};

/// The factor on what machines and traps deal to players, by skill.
const SKILL_DAMAGE: [f64; 3] = [0.6, 1.0, 1.25];
/// A push upward by less than this does not take a body off the ground, where friction would no longer hold it.
const LIFT_OFF_SPEED: f64 = 80.0;
/// More than any health.
pub(crate) const LETHAL: i32 = 1 << 24;

/// Some damage on its way to a victim.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Blow {
    pub(crate) damage: i32,
    pub(crate) by: Owner,
    pub(crate) from: DVec3,
    /// The velocity that it adds to a player.
    pub(crate) push: DVec3,
    pub(crate) harm: Harm,
}

impl Blow {
    /// A direct hit that came from `from`, and is now going along the unit vector `way`.
    pub(crate) fn of(attack: AttackKind, row: &AttackRow, by: Owner, from: DVec3, way: DVec3) -> Self {
        let push = way * f64::from(row.damage) * row.knockback;
        Self { damage: row.damage, by, from, push, harm: Harm::Attack(attack) }
    }
}

impl World {
    /// Deals a blow to anything at all.
    pub(crate) fn damage(&mut self, scenario: &Scenario, victim: Owner, mut blow: Blow) {
        if let Some(attacker) = blow.by.player().and_then(|id| self.player(id)).filter(|_| victim != blow.by) {
            let factor: f64 = attacker.powers(scenario, self.now).map(|power| power.damage_dealt).product();
            blow.damage = if blow.harm == Harm::Telefrag { blow.damage } else { scaled(blow.damage, factor) };
        }
        match victim {
            Owner::World => {}
            Owner::Mover(index) => self.damage_mover(scenario, index, &blow),
            Owner::Trigger(index) => self.damage_trigger(scenario, index, &blow),
            Owner::Prop(index) => self.damage_prop(index, &blow),
            Owner::Player(id) => self.damage_player(scenario, id, blow),
            Owner::Machine(id) => self.damage_machine(scenario, id, blow),
        }
    }

    /// Deals damage that comes from no direction.
    pub(crate) fn afflict(&mut self, scenario: &Scenario, victim: Owner, damage: i32, harm: Harm, by: Owner) {
        if let Some(from) = self.body(victim).map(|body| body.position()) {
            self.damage(scenario, victim, Blow { damage, by, from, push: DVec3::ZERO, harm });
        }
    }

    fn damage_player(&mut self, scenario: &Scenario, id: PlayerId, blow: Blow) {
        let (victim, settings, now) = (Owner::Player(id), scenario.settings(), self.now);
        let is_attack = matches!(blow.harm, Harm::Attack(_));
        let is_friendly = is_attack && settings.mode != Mode::Deathmatch && blow.by.player().is_some_and(|by| by != id);
        if self.body(victim).is_none() || is_friendly || self.progress.finished {
            return;
        }
        self.knock(victim, blow.push);
        let Some(player) = self.player_mut(id).filter(|player| !player.is_god && blow.damage > 0) else { return };
        let mut factor: f64 = player.powers(scenario, now).map(|power| power.damage_taken).product();
        if is_attack && blow.by.player().is_none() {
            factor *= settings.by_skill(SKILL_DAMAGE);
        }
        let damage = match blow.harm {
            Harm::Telefrag => blow.damage,
            Harm::Fall | Harm::Drowning => scaled(blow.damage, factor),
            _ => player.kit.absorb(scaled(blow.damage, factor)),
        };
        let lost = damage.min(player.health);
        (player.health, player.hurt) = (player.health - lost, now);
        let (at, has_died) = (player.motion.body.position(), !player.is_alive());
        self.report(victim, &blow, lost, at, has_died);
        if has_died {
            self.player_died(scenario, id, blow.by);
        }
    }

    /// A machine's helpers end with it, and theirs with them: a line that may be too long for recursion.
    fn damage_machine(&mut self, scenario: &Scenario, id: MachineId, blow: Blow) {
        let mut blows = SmallVec::from_buf([(id, blow)]);
        while let Some((id, blow)) = blows.pop() {
            if self.wound_machine(scenario, id, blow) {
                let first = blows.len();
                blows.extend(self.minions(id).map(|minion| {
                    let from = self.machines[minion].body.position();
                    (minion, Blow { damage: LETHAL, by: blow.by, from, push: DVec3::ZERO, harm: Harm::Hazard })
                }));
                blows[first..].reverse();
            }
        }
    }

    /// Says whether `blow` has destroyed the machine.
    fn wound_machine(&mut self, scenario: &Scenario, id: MachineId, mut blow: Blow) -> bool {
        let victim = Owner::Machine(id);
        let Some(at) = self.body(victim).map(|_| self.machines[id].centre()) else { return false };
        blow.damage = self.soften(scenario, id, &blow);
        if blow.damage <= 0 {
            return false;
        }
        self.knock(victim, blow.push / scenario.rules()[self.machines[id].kind].mass);
        let lost = blow.damage.min(self.machines[id].health);
        self.machines[id].health -= lost;
        let has_died = self.machines[id].health <= 0;
        self.report(victim, &blow, lost, at, has_died);
        if has_died {
            self.progress.kills = self.progress.kills.saturating_add(1);
            if let Some(killer) = blow.by.player().and_then(|by| self.player_mut(by)) {
                killer.score.kills = killer.score.kills.saturating_add(1);
            }
        }
        self.machine_hurt(scenario, id, &blow, blow.damage - lost);
        has_died
    }

    fn report(&mut self, victim: Owner, blow: &Blow, damage: i32, at: DVec3, has_died: bool) {
        let (who, by, harm) = (victim.who(), blow.by.who(), blow.harm);
        self.events.push(Event::Hurt { who, by, harm, damage, at, from: blow.from });
        self.events.extend(has_died.then_some(Event::Died { who, by, harm, at }));
    }

    fn knock(&mut self, victim: Owner, push: DVec3) {
        if push != DVec3::ZERO {
            self.change_body(victim, |body| {
                let stays_down = body.ground().is_some() && push.z < LIFT_OFF_SPEED;
                body.launch(body.velocity() + if stays_down { push.with_z(0.0) } else { push });
            });
        }
    }
}

/// `damage` times `factor`. Only a factor of 0 makes a blow harmless.
fn scaled(damage: i32, factor: f64) -> i32 {
    let scaled = f64::from(damage) * factor;
    if scaled > 0.0 { (scaled.round() as i32).clamp(1, LETHAL) } else { 0 }
}
