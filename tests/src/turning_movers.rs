//! Rooms of turning movers, for the soak and the benchmark, and the soak's checks.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles, fits, ray_posed};
use halfspace_engine::geometry::Pose;
use halfspace_engine::level::PlayableLevel;
use halfspace_engine::math::Random;
use halfspace_sim::protocol::{BrushView, Cheat, MachineView, PlayerView, Snapshot};
use halfspace_sim::{Mode, Rules, Scenario, Settings, World};

use crate::maps::{Brush, Map, WALL};
use crate::movement_soak::{RandomPlayer, check_move};

/// Each mover stands in a square this wide, and may reach into its neighbours'.
const CELL: f64 = 256.0;
/// A soak's room has this many movers to a side, and is played by this many players for this many ticks.
const SOAK_SIDE: u32 = 3;
const PLAYERS: usize = 4;
const ROOM_TICKS: u64 = 4000;
/// A player who is wedged in would stop a mover for good, so all are put somewhere else this often.
const SHUFFLE_TICKS: u64 = 250;
/// The straight pieces that stand for a body's arc in one tick.
const ARC_STEPS: u32 = 16;
/// How deep a machine may be in a brush.
const MAX_PENETRATION: f64 = 1.0 / 32.0;

/// A room with `side` by `side` movers that turn: turntables, thin blades, wheels, flaps and arms with riders.
pub fn turning_room(side: u32, seed: u64) -> Map {
    let mut random = Random::new(seed);
    let size = f64::from(side) * CELL;
    let mut map = Map::new().room([0.0; 3], [size, size, 320.0]);
    for cell in 0..side * side {
        let [x, y] = [cell % side, cell / side].map(|step| (f64::from(step) + 0.5) * CELL);
        let block = |min: [f64; 3], max: [f64; 3]| {
            Brush::block([x + min[0], y + min[1], min[2]], [x + max[0], y + max[1], max[2]], WALL)
        };
        let mut rate = |most: f64| random.between(most / 8.0..most) * if random.below(2) == 0 { 1.0 } else { -1.0 };
        let name = format!("mover{cell}");
        let origin = |z: f64| format!("{x} {y} {z}");
        let (class, rotate, z, axis, brushes) = match (u64::from(cell) + seed) % 6 {
            0 => (
                "func_rotating",
                [0.0, rate(200.0), 0.0],
                0.0,
                "0 0 1",
                vec![block([-96.0, -96.0, 0.0], [96.0, 96.0, 12.0]), block([24.0, -2.0, 12.0], [96.0, 2.0, 90.0])],
            ),
            1 => (
                "func_rotating",
                [0.0, rate(3000.0), 0.0],
                0.0,
                "0 0 1",
                vec![block([-120.0, -0.5, 8.0], [120.0, 0.5, 100.0])],
            ),
            2 => (
                "func_rotating",
                [rate(150.0), 0.0, 0.0],
                110.0,
                "0 0 1",
                vec![
                    block([-100.0, -64.0, 106.0], [100.0, 64.0, 114.0]),
                    block([-4.0, -64.0, 10.0], [4.0, 64.0, 210.0]),
                ],
            ),
            3 => (
                "func_rotating",
                [rate(90.0), rate(90.0), rate(90.0)],
                70.0,
                "1 2 3",
                vec![block([-80.0, -20.0, 60.0], [80.0, 20.0, 80.0])],
            ),
            4 => (
                "func_door_rotating",
                [rate(170.0), 0.0, 0.0],
                4.0,
                "0 0 1",
                vec![block([0.0, -64.0, 0.0], [120.0, 64.0, 8.0])],
            ),
            _ => (
                "func_rotating",
                [0.0, rate(90.0), 0.0],
                0.0,
                "0 0 1",
                vec![block([-140.0, -32.0, 0.0], [140.0, 32.0, 16.0])],
            ),
        };
        let rotate = rotate.map(|rate| rate.to_string()).join(" ");
        let keys = [("rotate", &*rotate), ("origin", &origin(z)), ("axis", axis), ("dmg", "-1"), ("wait", "0.5")];
        if (u64::from(cell) + seed) % 6 == 5 {
            let rider = [("parent", &*name), ("rotate", "0 0 200"), ("dmg", "-1")];
            map = map.entity(class, &[&keys[..], &[("targetname", &name)]].concat(), brushes);
            map = map.entity("func_rotating", &rider, vec![block([90.0, -40.0, 60.0], [100.0, 40.0, 70.0])]);
        } else {
            map = map.entity(class, &keys, brushes);
        }
    }
    map.entity("info_player_start", &[("origin", "20 20 24")], Vec::new())
}

/// What a soak did, to show that it met the movers.
#[derive(Debug, Default)]
pub struct SoakReport {
    /// Each broken invariant, with the seed and tick that reproduce it.
    pub violations: Vec<String>,
    /// How often a player was within a unit of a mover that turned in that tick.
    pub contacts: u64,
}

/// Plays at least `ticks` ticks in rooms whose seeds count up from `seed`.
pub fn soak(seed: u64, ticks: u64) -> SoakReport {
    let mut report = SoakReport::default();
    for seed in seed..seed + ticks.div_ceil(ROOM_TICKS) {
        if let Err(violation) = play_room(seed, &mut report.contacts) {
            report.violations.push(format!("seed {seed}, {violation}"));
        }
    }
    report
}

fn play_room(seed: u64, contacts: &mut u64) -> Result<(), String> {
    let level = turning_room(SOAK_SIDE, seed).compile();
    let scenario = Scenario::new(&level, Rules::built_in(), Settings { seed, mode: Mode::Coop, ..Settings::default() });
    let mut world = World::new(&scenario);
    let mut random = Random::new(seed);
    let mut players = [(); PLAYERS].map(|()| (world.join(&scenario, None), RandomPlayer::new(random.bits())));
    let size = f64::from(SOAK_SIDE) * CELL;
    let mut anywhere = || DVec3::new(random.between(0.0..size), random.between(0.0..size), random.between(30.0..200.0));
    // A place without room is refused, and then the player stays or there is no machine.
    for (id, _) in &players {
        world.cheat(&scenario, *id, &Cheat::God(true)).ok();
    }
    let mut before = world.snapshot(&scenario);
    for tick in 0..ROOM_TICKS {
        if tick.is_multiple_of(SHUFFLE_TICKS) {
            for (id, _) in &players {
                world.cheat(&scenario, *id, &Cheat::Place(anywhere())).ok();
            }
            let class = ["monster_crawler", "monster_rusher", "monster_flyer"][(tick / SHUFFLE_TICKS % 3) as usize];
            let place = anywhere();
            if is_clear(&level, &before, Ellipsoid::new(40.0, 64.0), place, 0.0) {
                world.cheat(&scenario, players[0].0, &Cheat::Spawn(class.into(), place)).ok();
            }
            before = world.snapshot(&scenario);
        }
        world.tick(&scenario, &players.each_mut().map(|(_, player)| player.command()));
        let now = world.snapshot(&scenario);
        for (was, is) in before.players.iter().zip(&now.players) {
            let violation =
                |what| format!("tick {tick}: a player is {what}, going from {} to {}", was.position, is.position);
            check_move(&level, &now, was, is).map_err(violation)?;
            if has_passed_through(&level, [&before, &now], [was, is]) {
                return Err(violation("through a mover"));
            }
            *contacts += u64::from(!is_clear(&level, &now, is.shape, is.position, -1.0));
        }
        if let Some(machine) = now.machines.iter().find(|machine| !is_machine_clear(&scenario, &now, machine)) {
            return Err(format!("tick {tick}: a machine is in solid at {}", machine.position));
        }
        before = now;
    }
    Ok(())
}

fn is_machine_clear(scenario: &Scenario, now: &Snapshot, machine: &MachineView) -> bool {
    let size = scenario.rules()[machine.kind].size();
    let shape = Ellipsoid::new(size.radius(), size.half_height());
    let centre = machine.position + DVec3::Z * shape.tall();
    let level = scenario.level();
    machine.health <= 0
        || (fits(level, shape.grown(-MAX_PENETRATION), centre) && is_clear(level, now, shape, centre, MAX_PENETRATION))
}

/// Whether `shape`, less `slack`, overlaps no mover.
fn is_clear(level: &PlayableLevel, snapshot: &Snapshot, shape: Ellipsoid, centre: DVec3, slack: f64) -> bool {
    let shape = shape.grown(-slack);
    let mut movers = Obstacles::within(shape.bounds(centre));
    for brush in &snapshot.brushes {
        movers.add_model(level.geometry(), brush.model, brush.pose(), ());
    }
    movers.overlaps(shape, centre).next().is_none()
}

/// Whether, as some mover sees it, a player's centre has gone straight through it. A blade that is so fast that it throws
/// a body round its tip makes that line meaningless, so only moves of less than a body's width count.
fn has_passed_through(level: &PlayableLevel, [before, now]: [&Snapshot; 2], [was, is]: [&PlayerView; 2]) -> bool {
    let has_crossed = |(old, new): (&BrushView, &BrushView)| {
        // In the mover's frame the path is an arc, whose chord could cut a corner.
        let local_at = |step: u32| {
            let share = f64::from(step) / f64::from(ARC_STEPS);
            old.pose().lerp(&new.pose(), share).inverse_transform_point(was.position.lerp(is.position, share))
        };
        (0..ARC_STEPS).any(|step| {
            ray_posed(level.geometry(), new.model, &Pose::IDENTITY, local_at(step), local_at(step + 1)).is_some()
        })
    };
    was.position.distance(is.position) < is.shape.wide() && before.brushes.iter().zip(&now.brushes).any(has_crossed)
}
