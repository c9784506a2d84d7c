//! Wakes every machine of a level, and watches for one that is in a wall or out of the world.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, fits};
use halfspace_engine::level::Level;
use halfspace_sim::protocol::{Action, Cheat, MachineView, PlayerId};
use halfspace_sim::{Rules, Scenario, Settings, World};

/// A body that is no deeper than this in a wall only touches it.
const SLACK: f64 = 0.1;
/// The player is put somewhere else after this many ticks.
const VISIT_TICKS: u32 = 300;
/// One that walks for all that time and gets no further than this is jammed.
const JAMMED: f64 = 8.0;

/// What became of a level's machines.
#[derive(Debug, Default)]
pub struct Muster {
    /// How many there were.
    pub machines: usize,
    /// How many left their places.
    pub moved: usize,
    /// How many were destroyed, though the player never fired.
    pub destroyed: u32,
    /// Each one that once trod on the spot from one of the player's moves to the next, as it then was.
    pub jammed: Vec<MachineView>,
    /// Each one that was ever in a wall or outside the level, as it then was, and the tick.
    pub faults: Vec<(MachineView, u32)>,
}

/// A game on `level` with a player who cannot be hurt.
pub fn invulnerable(level: &Level, settings: Settings) -> (Scenario, World, PlayerId) {
    let scenario = Scenario::new(level, Rules::built_in(), settings);
    let mut world = World::new(&scenario);
    let player = world.join(&scenario, None);
    world.cheat(&scenario, player, &Cheat::God(true)).expect("the player has joined");
    (scenario, world, player)
}

/// Plays `ticks` of `level` on the hardest skill, with every machine after a player who visits one after another.
pub fn muster(level: &Level, ticks: u32) -> Muster {
    let (scenario, mut world, player) = invulnerable(level, Settings { skill: 2, ..Settings::default() });
    let first = world.snapshot(&scenario).machines;
    let mut muster = Muster { machines: first.len(), ..Muster::default() };
    let mut before = first.clone();
    for tick in 0..ticks {
        if tick % VISIT_TICKS == 0 && !first.is_empty() {
            let now = world.snapshot(&scenario).machines;
            for is in now.iter().filter(|is| is.action == Action::Move && is.since.0 + VISIT_TICKS < tick) {
                let has_stayed =
                    before.iter().any(|was| was.id == is.id && was.position.distance(is.position) < JAMMED);
                if has_stayed && muster.jammed.iter().all(|known| known.id != is.id) {
                    muster.jammed.push(*is);
                }
            }
            before = now;
            let host = &first[(tick as usize * first.len()) / ticks as usize];
            // A place with no room is skipped.
            world.cheat(&scenario, player, &Cheat::Place(host.position + DVec3::Z * 32.0)).ok();
            world.sound_alarm(&scenario, player);
        }
        for machine in world.snapshot(&scenario).machines {
            let size = scenario.rules()[machine.kind].size();
            let shape = Ellipsoid::new(size.radius(), size.half_height());
            let is_new = muster.faults.iter().all(|(known, _)| known.id != machine.id);
            if is_new && !fits(level, shape.grown(-SLACK), machine.position + DVec3::Z * shape.tall()) {
                muster.faults.push((machine, tick));
            }
        }
        world.tick(&scenario, &[]);
    }
    let last = world.snapshot(&scenario);
    let has_stayed = |was: &&MachineView| last.machines.iter().any(|is| is.id == was.id && is.position == was.position);
    Muster { moved: first.len() - first.iter().filter(has_stayed).count(), destroyed: last.kills, ..muster }
}
