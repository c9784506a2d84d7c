//! Damage. All of it goes through [`World::damage`], which credits the attacker.

use glam::DVec3;
use smallvec::SmallVec;

use super::World;
use crate::entity_ref::EntityRef;
use crate::protocol::{AttackKind, DamageCause, Event, MachineId, Mode, PlayerId};
use crate::rules::AttackRow;
use crate::scenario::Scenario;

/// The factor on what machines and traps deal to players, by skill.
const SKILL_DAMAGE: [f64; 3] = [0.6, 1.0, 1.25];
/// A weaker upward knockback leaves a body on the ground, where friction still slows it.
const LIFT_OFF_SPEED: f64 = 80.0;
/// More than any health.
pub(crate) const LETHAL: i32 = 1 << 24;

/// One application of damage: how much, from whom and where, and its cause.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DamageInfo {
    pub(crate) damage: i32,
    pub(crate) by: EntityRef,
    pub(crate) from: DVec3,
    /// The knockback: the velocity that is added to a player.
    pub(crate) push: DVec3,
    pub(crate) cause: DamageCause,
}

impl DamageInfo {
    /// A direct hit that came from `from`, travelling along the unit vector `direction`.
    pub(crate) fn of(attack: AttackKind, row: &AttackRow, by: EntityRef, from: DVec3, direction: DVec3) -> Self {
        let push = direction * f64::from(row.damage) * row.knockback;
        Self { damage: row.damage, by, from, push, cause: DamageCause::Attack(attack) }
    }
}

impl World {
    /// Applies damage to an entity of any kind.
    pub(crate) fn damage(&mut self, scenario: &Scenario, victim: EntityRef, mut hit: DamageInfo) {
        if let Some(attacker) = hit.by.player().and_then(|id| self.player(id)).filter(|_| victim != hit.by) {
            let factor: f64 = attacker.powers(scenario, self.now).map(|power| power.damage_dealt).product();
            hit.damage = if hit.cause == DamageCause::Telefrag { hit.damage } else { scaled(hit.damage, factor) };
        }
        let Some(damage) = self.script_damage(scenario, victim, hit.damage, hit.by) else { return };
        hit.damage = damage;
        match victim {
            EntityRef::World => {}
            EntityRef::Mover(index) => self.damage_mover(scenario, index, &hit),
            EntityRef::Trigger(index) => self.damage_trigger(scenario, index, &hit),
            EntityRef::Prop(index) => self.damage_prop(scenario, index, &hit),
            EntityRef::Player(id) => self.damage_player(scenario, id, hit),
            EntityRef::Machine(id) => self.damage_machine(scenario, id, hit),
        }
    }

    /// Deals damage that comes from no direction.
    pub(crate) fn damage_directionless(
        &mut self,
        scenario: &Scenario,
        victim: EntityRef,
        damage: i32,
        cause: DamageCause,
        by: EntityRef,
    ) {
        if let Some(from) = self.body(victim).map(|body| body.position()) {
            self.damage(scenario, victim, DamageInfo { damage, by, from, push: DVec3::ZERO, cause });
        }
    }

    fn damage_player(&mut self, scenario: &Scenario, id: PlayerId, hit: DamageInfo) {
        let victim = EntityRef::Player(id);
        let settings = scenario.settings();
        let now = self.now;
        let is_attack = matches!(hit.cause, DamageCause::Attack(_));
        let is_friendly = is_attack && settings.mode != Mode::Deathmatch && hit.by.player().is_some_and(|by| by != id);
        if self.body(victim).is_none() || is_friendly || self.progress.finished {
            return;
        }
        self.apply_knockback(victim, hit.push);
        let Some(player) =
            self.player_mut(id).filter(|player| !player.is_god && !*player.movement.is_frozen && hit.damage > 0)
        else {
            return;
        };
        let mut factor: f64 = player.powers(scenario, now).map(|power| power.damage_taken).product();
        if is_attack && hit.by.player().is_none() {
            factor *= settings.for_skill(SKILL_DAMAGE);
        }
        let damage = match hit.cause {
            DamageCause::Telefrag => hit.damage,
            DamageCause::Fall | DamageCause::Drowning => scaled(hit.damage, factor),
            _ => player.inventory.absorb(scaled(hit.damage, factor)),
        };
        let lost = damage.min(player.health);
        player.health -= lost;
        player.hurt = now;
        let at = player.movement.body.position();
        let has_died = !player.is_alive();
        self.emit_damage_events(victim, &hit, lost, at, has_died);
        if has_died {
            self.player_died(scenario, id, hit.by);
            self.script_death(scenario, victim, hit.by);
        }
    }

    /// A machine's minions die with it, and theirs with them. The chain may be too long for recursion.
    fn damage_machine(&mut self, scenario: &Scenario, id: MachineId, hit: DamageInfo) {
        let mut hits = SmallVec::from_buf([(id, hit)]);
        while let Some((id, hit)) = hits.pop() {
            if self.apply_machine_damage(scenario, id, hit) {
                let first = hits.len();
                hits.extend(self.minions(id).map(|minion| {
                    let from = self.machines[minion].body.position();
                    (
                        minion,
                        DamageInfo { damage: LETHAL, by: hit.by, from, push: DVec3::ZERO, cause: DamageCause::Hazard },
                    )
                }));
                hits[first..].reverse();
            }
        }
    }

    /// Returns whether `hit` destroyed the machine.
    fn apply_machine_damage(&mut self, scenario: &Scenario, id: MachineId, mut hit: DamageInfo) -> bool {
        let victim = EntityRef::Machine(id);
        let Some(at) = self.body(victim).map(|_| self.machines[id].centre()) else { return false };
        hit.damage = self.machine_damage_taken(scenario, id, &hit);
        if hit.damage <= 0 {
            return false;
        }
        self.apply_knockback(victim, hit.push / scenario.rules()[self.machines[id].kind].mass);
        let lost = hit.damage.min(self.machines[id].health);
        self.machines[id].health -= lost;
        let has_died = self.machines[id].health <= 0;
        self.emit_damage_events(victim, &hit, lost, at, has_died);
        if has_died {
            self.script_death(scenario, victim, hit.by);
            self.progress.kills = self.progress.kills.saturating_add(1);
            if let Some(killer) = hit.by.player().and_then(|by| self.player_mut(by)) {
                killer.score.kills = killer.score.kills.saturating_add(1);
            }
        }
        self.machine_hurt(scenario, id, &hit, hit.damage - lost);
        has_died
    }

    fn emit_damage_events(&mut self, victim: EntityRef, hit: &DamageInfo, damage: i32, at: DVec3, has_died: bool) {
        let victim = victim.actor();
        let by = hit.by.actor();
        let cause = hit.cause;
        self.events.push(Event::Hurt { victim, by, cause, damage, at, from: hit.from });
        self.events.extend(has_died.then_some(Event::Died { victim, by, cause, at }));
    }

    fn apply_knockback(&mut self, victim: EntityRef, push: DVec3) {
        if push != DVec3::ZERO {
            self.change_body(victim, |body| {
                let stays_down = body.ground().is_some() && push.z < LIFT_OFF_SPEED;
                body.set_velocity(body.velocity() + if stays_down { push.with_z(0.0) } else { push });
            });
        }
    }
}

/// `damage` times `factor`. Only a factor of 0 makes a hit harmless.
fn scaled(damage: i32, factor: f64) -> i32 {
    let scaled = f64::from(damage) * factor;
    if scaled > 0.0 { (scaled.round() as i32).clamp(1, LETHAL) } else { 0 }
}
