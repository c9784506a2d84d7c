//! A machine's reaction to damage: plating, retaliation and infighting, pain, a boss's phases, and death.

use glam::DVec3;
use halfspace_engine::level::Contents;

use super::ai::MachineAi;
use super::state::{SpawnCause, Steering};
use crate::entity_ref::EntityRef;
use crate::protocol::{Action, DamageCause, ItemKind, MachineCue, MachineId, Tick};
use crate::scenario::Scenario;
use crate::world::World;
use crate::world::damage::DamageInfo;

/// Plating covers the directions whose cosine with the front is above this.
const PLATING_COSINE: f64 = 0.4;
/// How long a flinch lasts, and a boss's change of phase.
const FLINCH_SECONDS: f64 = 0.35;
const RAGE_SECONDS: f64 = 1.6;
/// A killing hit that exceeds the remaining health by this fraction of full health leaves no wreck.
const OVERKILL: f64 = 0.6;
/// A dying boss keeps exploding for this long, with this many ticks between explosions.
const BOSS_DEATH_SECONDS: f64 = 3.0;
const BOSS_EXPLOSION_TICKS: u32 = 18;
/// The damage from lava at each think.
const LAVA_DAMAGE: i32 = 12;
/// How many bolts of lightning kill a boss.
const BOLTS: i32 = 3;

impl World {
    /// The damage that a machine takes from `hit`, after plating and immunity to its allies.
    pub(crate) fn machine_damage_taken(&mut self, scenario: &Scenario, id: MachineId, hit: &DamageInfo) -> i32 {
        let mut ai = MachineAi::new(self, scenario, id);
        let DamageCause::Attack(attack) = hit.cause else { return hit.damage };
        if ai.is_ally(hit.by) || hit.damage <= 0 {
            return 0;
        }
        let side = (hit.from - ai.me().centre()).with_z(0.0).normalize_or_zero().dot(ai.me().facing());
        if ai.row.plating == 0.0 || side < PLATING_COSINE || scenario.rules()[attack].splash > 0 {
            return hit.damage;
        }
        ai.emit_cue(MachineCue::Deflect);
        (f64::from(hit.damage) * (1.0 - ai.row.plating)).round().max(1.0) as i32
    }

    /// Reacts to `hit`, whose damage exceeded the machine's health by `excess`.
    pub(crate) fn machine_hurt(&mut self, scenario: &Scenario, id: MachineId, hit: &DamageInfo, excess: i32) {
        let mut ai = MachineAi::new(self, scenario, id);
        if ai.me().is_alive() {
            ai.retaliate(hit.by);
            ai.react_to_damage(hit);
        } else {
            ai.die(hit.by, f64::from(excess) >= OVERKILL * f64::from(ai.row.health));
        }
    }

    /// Takes a machine out of the level without a trace.
    pub(crate) fn remove_machine(&mut self, id: MachineId) {
        let machine = &mut self.machines[id];
        machine.health = 0;
        machine.is_absent = true;
        machine.enemy = None;
        machine.path_request = None;
    }

    /// Strikes each boss that is awake, if the level's electrodes are set.
    pub(crate) fn strike_bosses(&mut self, scenario: &Scenario, by: EntityRef) {
        if !self.are_electrodes_set(scenario) {
            return;
        }
        for id in self.machines.ids() {
            let row = &scenario.rules()[self.machines[id].kind];
            if row.is_boss() && self.machines[id].enemy.is_some() {
                self.damage_directionless(
                    scenario,
                    EntityRef::Machine(id),
                    (row.health + BOLTS - 1) / BOLTS,
                    DamageCause::Hazard,
                    by,
                );
            }
        }
    }
}

impl MachineAi<'_> {
    pub(super) fn apply_lava_damage(&mut self) {
        let is_immune = self.me().is_anchored || self.row.is_boss();
        if !is_immune && self.contents_at(self.me().feet() + DVec3::Z) == Contents::Lava {
            self.world.damage_directionless(
                self.scenario,
                self.entity(),
                LAVA_DAMAGE,
                DamageCause::Lava,
                EntityRef::World,
            );
        }
    }

    /// Runs a tick of dying. A death explosion waits for the machine's own update, so that a chain reaction ripples and
    /// does not recurse.
    pub(super) fn update_dying(&mut self) {
        let Some(killer) = self.me().killer else { return };
        let me = self.me();
        let is_over = self.now >= self.me().until;
        let mut at = me.centre();
        let radii = me.shape.radii();
        let age = self.now.0.saturating_sub(me.since.0);
        if let Some(blast) = self.row.blast.filter(|_| is_over || age.is_multiple_of(BOSS_EXPLOSION_TICKS)) {
            if !is_over {
                at += radii * DVec3::from_array([(); 3].map(|()| self.random().between(-0.7..0.7)));
            }
            // A player who killed the machine is credited with its explosion.
            self.world.explode(self.scenario, killer.player().map_or(self.entity(), EntityRef::Player), blast, at);
        }
        if is_over {
            self.me_mut().killer = None;
            if self.row.ends_level {
                self.world.finish_level(None, true);
            }
        }
    }

    /// Whether `other` is of the same kind, a minion of the same master, its minion or its master.
    fn is_ally(&self, other: EntityRef) -> bool {
        let EntityRef::Machine(id) = other else { return false };
        let Some(other) = self.world.machines.get(id) else { return false };
        let me = self.me();
        let share_master = matches!(me.origin, SpawnCause::Summoned(_)) && me.origin == other.origin;
        self.row.name == self.scenario.rules()[other.kind].name
            || share_master
            || me.origin == SpawnCause::Summoned(id)
            || other.origin == SpawnCause::Summoned(self.id)
    }

    fn retaliate(&mut self, attacker: EntityRef) {
        let enemy = self.me().enemy;
        let is_ignored = self.row.is_boss() && attacker.player().is_none();
        // A player cannot draw it off a machine that it is fighting: that is the reward for starting the infighting.
        let is_taken = enemy
            .is_some_and(|enemy| enemy.is_in_sight && attacker.player().is_some() && enemy.entity.player().is_none());
        if let Some(enemy) = self.me_mut().enemy.as_mut().filter(|enemy| enemy.entity == attacker) {
            enemy.has_attacked = true;
        } else if !is_ignored && !is_taken {
            self.set_enemy(attacker);
            if enemy.is_none() && attacker.player().is_some() {
                self.alert_others(attacker);
            }
        }
    }

    fn react_to_damage(&mut self, hit: &DamageInfo) {
        let share = f64::from(self.me().health) / f64::from(self.row.health);
        let phase = self.row.phases.iter().filter(|&&start| share <= start).count() as u8;
        if phase > self.me().phase {
            for passed in std::mem::replace(&mut self.me_mut().phase, phase)..phase {
                let output = self.def().and_then(|def| def.phase_outputs.get(usize::from(passed)).copied());
                self.world.fire_targets(self.scenario, output.flatten(), hit.by);
                self.drop_items(&self.row.sheds);
            }
            return self.stagger(MachineCue::Rage, RAGE_SECONDS);
        }
        let wants_cover = self.chance(self.row.cover);
        let now = self.now;
        let me = self.me_mut();
        me.recent_damage = me.recent_damage.saturating_add(hit.damage);
        me.wants_cover |= wants_cover;
        if self.row.flinch > 0 && self.me().recent_damage >= self.row.flinch && now >= self.me().next_flinch {
            self.me_mut().next_flinch = now.after(FLINCH_SECONDS + self.row.poise * self.skill.poise);
            self.stagger(MachineCue::Flinch, FLINCH_SECONDS);
        }
    }

    fn stagger(&mut self, cue: MachineCue, seconds: f64) {
        let me = self.me_mut();
        me.active_move = None;
        me.recent_damage = 0;
        self.begin(Action::Flinch, seconds);
        self.emit_cue(cue);
    }

    fn die(&mut self, killer: EntityRef, is_overkill: bool) {
        let is_boss = self.row.is_boss();
        let shatters = !is_boss && (is_overkill || self.row.blast.is_some());
        self.begin(Action::Die, if is_boss { BOSS_DEATH_SECONDS } else { 0.0 });
        self.emit_cue(if shatters { MachineCue::Shatter } else { MachineCue::Die });
        let me = self.me_mut();
        me.enemy = None;
        me.active_move = None;
        me.steering = Steering::Stand;
        me.path_request = None;
        me.next_attack = Tick::NEVER;
        me.killer = Some(killer);
        me.is_absent = shatters;
        me.needs_physics = true;
        self.drop_items(&self.row.drops);
        self.world.fire_targets(self.scenario, self.def().and_then(|def| def.output), killer);
    }

    fn drop_items(&mut self, items: &[ItemKind]) {
        let centre = self.me().body.position();
        for &item in items {
            self.world.toss_item(item, centre);
        }
    }
}
