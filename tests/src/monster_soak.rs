//! The monster soak: wakes every machine of a level, and reports any that gets stuck, enters a wall or leaves the
//! world.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, fits};
use halfspace_engine::level::PlayableLevel;
use halfspace_sim::protocol::{Action, Cheat, MachineView, PlayerId};
use halfspace_sim::{Rules, Scenario, Settings, World};

/// Penetration up to this depth counts as contact.
const CONTACT_EPSILON: f64 = 0.1;
/// The player is teleported to the next machine's spawn point after this many ticks.
const VISIT_TICKS: u32 = 300;
/// A machine that walks for a whole visit and moves less than this is stuck.
const STUCK_DISTANCE: f64 = 8.0;

/// The result of a monster soak.
#[derive(Debug, Default)]
pub struct Report {
    /// The number of machines at the start.
    pub machines: usize,
    /// How many left their spawn points.
    pub moved: usize,
    /// How many were destroyed, though the player never fired.
    pub destroyed: u32,
    /// Each machine that walked in place for a whole visit, as it was when first caught.
    pub stuck: Vec<MachineView>,
    /// Each machine that was in a wall or outside the level, as it was when first caught, and the tick.
    pub faults: Vec<(MachineView, u32)>,
}

/// A game on `level` with one player in god mode.
pub fn god_mode_game(level: &PlayableLevel, settings: Settings) -> (Scenario, World, PlayerId) {
    let scenario = Scenario::new(level, Rules::built_in(), settings);
    let mut world = World::new(&scenario);
    let player = world.join(&scenario, None);
    world.cheat(&scenario, player, &Cheat::God(true)).expect("the player has joined");
    (scenario, world, player)
}

/// Plays `ticks` of `level` on the hardest skill. Every machine chases a player who visits their spawn points in turn.
pub fn soak_monsters(level: &PlayableLevel, ticks: u32) -> Report {
    let (scenario, mut world, player) = god_mode_game(level, Settings { skill: 2, ..Settings::default() });
    let first = world.snapshot(&scenario).machines;
    let mut report = Report { machines: first.len(), ..Report::default() };
    let mut before = first.clone();
    for tick in 0..ticks {
        if tick % VISIT_TICKS == 0 && !first.is_empty() {
            let now = world.snapshot(&scenario).machines;
            for is in now.iter().filter(|is| is.action == Action::Move && is.since.0 + VISIT_TICKS < tick) {
                let has_stayed =
                    before.iter().any(|was| was.id == is.id && was.position.distance(is.position) < STUCK_DISTANCE);
                if has_stayed && report.stuck.iter().all(|known| known.id != is.id) {
                    report.stuck.push(*is);
                }
            }
            before = now;
            let visited = &first[(tick as usize * first.len()) / ticks as usize];
            // A place with no room is skipped.
            world.cheat(&scenario, player, &Cheat::Place(visited.position + DVec3::Z * 32.0)).ok();
            world.alert_all_machines(&scenario, player);
        }
        for machine in world.snapshot(&scenario).machines {
            let size = scenario.rules()[machine.kind].size();
            let shape = Ellipsoid::new(size.radius(), size.half_height());
            let is_new = report.faults.iter().all(|(known, _)| known.id != machine.id);
            if is_new && !fits(level, shape.grown(-CONTACT_EPSILON), machine.position + DVec3::Z * shape.tall()) {
                report.faults.push((machine, tick));
            }
        }
        world.tick(&scenario, &[]);
    }
    let last = world.snapshot(&scenario);
    let has_stayed = |was: &&MachineView| last.machines.iter().any(|is| is.id == was.id && is.position == was.position);
    Report { moved: first.len() - first.iter().filter(has_stayed).count(), destroyed: last.kills, ..report }
}
