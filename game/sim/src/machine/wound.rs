//! What damage does to a machine: whom it turns on, when it flinches, a boss's phases, and its end.

use glam::DVec3;
use halfspace_engine::level::Contents;

use super::Origin;
use super::route::Course;
use super::turn::Turn;
use crate::damage::Blow;
use crate::protocol::{Action, Cue, Harm, ItemKind, MachineId, Tick};
use crate::space::Owner;
use crate::{Scenario, World};

/// Plating covers the directions whose cosine with the front is above this.
const PLATED: f64 = 0.4;
/// How long a flinch lasts, and a boss's fit of rage.
const FLINCH_SECONDS: f64 = 0.35;
const RAGE_SECONDS: f64 = 1.6;
/// A last blow with this share of its full health to spare leaves no wreck.
const OVERKILL: f64 = 0.6;
/// A boss goes on bursting for this long, with this many ticks between bursts.
const THROES_SECONDS: f64 = 3.0;
const THROE_TICKS: u32 = 18;
/// What lava deals with each thought.
const LAVA_DAMAGE: i32 = 12;
/// How many bolts of lightning end a boss.
const BOLTS: i32 = 3;

impl World {
    /// The part of `blow` that a machine takes.
    pub(crate) fn soften(&mut self, scenario: &Scenario, id: MachineId, blow: &Blow) -> i32 {
        let mut turn = Turn::new(self, scenario, id);
        let Harm::Attack(attack) = blow.harm else { return blow.damage };
        if turn.is_kin(blow.by) || blow.damage <= 0 {
            return 0;
        }
        let side = (blow.from - turn.me().centre()).with_z(0.0).normalize_or_zero().dot(turn.me().facing());
        if turn.row.plating == 0.0 || side < PLATED || scenario.rules()[attack].splash > 0 {
            return blow.damage;
        }
        turn.cue(Cue::Deflect);
        (f64::from(blow.damage) * (1.0 - turn.row.plating)).round().max(1.0) as i32
    }

    /// A machine has lost health to `blow`, which had `excess` left over.
    pub(crate) fn machine_hurt(&mut self, scenario: &Scenario, id: MachineId, blow: &Blow, excess: i32) {
        let mut turn = Turn::new(self, scenario, id);
        if turn.me().is_alive() {
            turn.turn_on(blow.by);
            turn.reel(blow);
        } else {
            turn.die(blow.by, f64::from(excess) >= OVERKILL * f64::from(turn.row.health));
        }
    }

    /// Takes a machine out of the level without a trace.
    pub(crate) fn remove_machine(&mut self, id: MachineId) {
        let machine = &mut self.machines[id];
        (machine.health, machine.is_gone, machine.foe, machine.errand) = (0, true, None, None);
    }

    /// Strikes each boss that is awake, if the level's electrodes are set.
    pub(crate) fn strike_bosses(&mut self, scenario: &Scenario, by: Owner) {
        if !self.are_electrodes_set(scenario) {
            return;
        }
        for id in self.machines.ids() {
            let row = &scenario.rules()[self.machines[id].kind];
            if row.is_boss() && self.machines[id].foe.is_some() {
                self.afflict(scenario, Owner::Machine(id), (row.health + BOLTS - 1) / BOLTS, Harm::Hazard, by);
            }
        }
    }
}

impl Turn<'_> {
    pub(super) fn burn(&mut self) {
        let is_hardy = self.me().is_moored || self.row.is_boss();
        if !is_hardy && self.medium(self.me().feet() + DVec3::Z) == Contents::Lava {
            self.world.afflict(self.scenario, self.owner(), LAVA_DAMAGE, Harm::Lava, Owner::World);
        }
    }

    /// Goes on dying. A blast waits for the machine's own turn, so that a chain of them is a ripple and no recursion.
    pub(super) fn smoulder(&mut self) {
        let Some(killer) = self.me().killer else { return };
        let (me, is_over) = (self.me(), self.now >= self.me().until);
        let (mut at, radii, age) = (me.centre(), me.shape.radii(), self.now.0.saturating_sub(me.since.0));
        if let Some(blast) = self.row.blast.filter(|_| is_over || age.is_multiple_of(THROE_TICKS)) {
            if !is_over {
                at += radii * DVec3::from_array([(); 3].map(|()| self.random().between(-0.7..0.7)));
            }
            // One that a player has set off is that player's doing.
            self.world.burst(self.scenario, killer.player().map_or(self.owner(), Owner::Player), blast, at);
        }
        if is_over {
            self.me_mut().killer = None;
            if self.row.ends_level {
                self.world.finish(None, true);
            }
        }
    }

    /// Whether `other` is of its kind, or a boss's helper, or the boss that it helps.
    fn is_kin(&self, other: Owner) -> bool {
        let Owner::Machine(id) = other else { return false };
        let (me, Some(other)) = (self.me(), self.world.machines.get(id)) else { return false };
        let are_helpers = matches!(me.origin, Origin::Summoned(_)) && me.origin == other.origin;
        me.kind == other.kind
            || are_helpers
            || me.origin == Origin::Summoned(id)
            || other.origin == Origin::Summoned(self.id)
    }

    fn turn_on(&mut self, attacker: Owner) {
        let foe = self.me().foe;
        let is_beneath_it = self.row.is_boss() && attacker.player().is_none();
        // A player cannot draw it off a machine that it is fighting: that is the reward for starting the fight.
        let is_taken =
            foe.is_some_and(|foe| foe.is_in_sight && attacker.player().is_some() && foe.who.player().is_none());
        if let Some(foe) = self.me_mut().foe.as_mut().filter(|foe| foe.who == attacker) {
            foe.felt = true;
        } else if !is_beneath_it && !is_taken {
            self.set_on(attacker);
            if foe.is_none() && attacker.player().is_some() {
                self.shout(attacker);
            }
        }
    }

    fn reel(&mut self, blow: &Blow) {
        let share = f64::from(self.me().health) / f64::from(self.row.health);
        let phase = self.row.phases.iter().filter(|&&start| share <= start).count() as u8;
        if phase > self.me().phase {
            for passed in std::mem::replace(&mut self.me_mut().phase, phase)..phase {
                let outlet = self.plan().and_then(|plan| plan.phase_outlets.get(usize::from(passed)).copied());
                self.world.fire(self.scenario, outlet.flatten(), blow.by);
                self.shed(&self.row.sheds);
            }
            return self.stagger(Cue::Rage, RAGE_SECONDS);
        }
        let (wants_cover, now) = (self.chance(self.row.cover), self.now);
        let me = self.me_mut();
        (me.shock, me.wants_cover) = (me.shock.saturating_add(blow.damage), me.wants_cover || wants_cover);
        if self.row.flinch > 0 && self.me().shock >= self.row.flinch && now >= self.me().steady_until {
            self.me_mut().steady_until = now.after(FLINCH_SECONDS + self.row.poise * self.skill.poise);
            self.stagger(Cue::Flinch, FLINCH_SECONDS);
        }
    }

    fn stagger(&mut self, cue: Cue, seconds: f64) {
        let me = self.me_mut();
        (me.assault, me.shock) = (None, 0);
        self.begin(Action::Flinch, seconds);
        self.cue(cue);
    }

    fn die(&mut self, killer: Owner, is_overkill: bool) {
        let is_boss = self.row.is_boss();
        let shatters = !is_boss && (is_overkill || self.row.blast.is_some());
        self.begin(Action::Die, if is_boss { THROES_SECONDS } else { 0.0 });
        self.cue(if shatters { Cue::Shatter } else { Cue::Die });
        let me = self.me_mut();
        (me.foe, me.assault, me.course, me.errand, me.ready) = (None, None, Course::Stand, None, Tick::NEVER);
        (me.killer, me.is_gone, me.is_jolted) = (Some(killer), shatters, true);
        self.shed(&self.row.drops);
        self.world.fire(self.scenario, self.plan().and_then(|plan| plan.outlet), killer);
    }

    fn shed(&mut self, items: &[ItemKind]) {
        let centre = self.me().body.position();
        items.iter().for_each(|&item| self.world.toss_item(item, centre));
    }
}
