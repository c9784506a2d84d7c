//! The movement soak: players with random input, checked at every tick against the movement invariants. A body is never
//! in a wall, through one, outside the level, stuck, hanging, jittering or drifting.

use std::fmt;

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles, contents, fits, ray};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::PlayableLevel;
use halfspace_engine::math::{Angles, Random};
use halfspace_sim::protocol::{Buttons, Cheat, Command, PlayerId, PlayerView, Snapshot};
use halfspace_sim::{Rules, Scenario, Settings, World};

/// How deep a body may be in a brush.
const MAX_PENETRATION: f64 = 1.0 / 32.0;
/// A walk is random input, and then jumps in each of eight compass directions to prove that the body is not stuck.
const RANDOM_TICKS: u64 = 1200;
const ESCAPE_TICKS: u64 = 30;
const WALK_TICKS: u64 = RANDOM_TICKS + 8 * ESCAPE_TICKS;
/// A body hangs if it is motionless in the air for `HANG_TICKS`, and jitters if it reverses in `JITTER_TICKS` in a row.
const HANG_TICKS: u32 = 20;
const JITTER_TICKS: u32 = 8;
/// A move shorter than this cannot be seen.
const MIN_VISIBLE_MOVE: f64 = 0.01;
/// Two players this far apart cannot have touched in the last tick.
const NO_CONTACT_DISTANCE: f64 = 96.0;
/// Two players start each walk together, so that they meet.
const PLAYERS: usize = 2;
/// Class name prefixes of the entities whose origins are in playable space.
const INDOOR_CLASSES: [&str; 5] = ["info_player", "info_teleport", "item_", "monster_", "weapon_"];

/// A violated invariant, with the seed and tick that reproduce it.
#[derive(Debug)]
pub struct Violation {
    what: &'static str,
    seed: u64,
    tick: u64,
    from: DVec3,
    to: DVec3,
}

impl fmt::Display for Violation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { what, seed, tick, from, to } = self;
        write!(out, "{what} at tick {tick} of the walk with seed {seed}, going from {from} to {to}")
    }
}

/// A player who holds random keys for random times.
pub struct RandomPlayer {
    random: Random,
    command: Command,
    ticks_left: usize,
}

impl RandomPlayer {
    /// The same seed gives the same Commands.
    pub fn new(seed: u64) -> Self {
        Self { random: Random::new(seed), command: Command::default(), ticks_left: 0 }
    }

    /// The Command for the next tick.
    pub fn command(&mut self) -> Command {
        if self.ticks_left == 0 {
            self.ticks_left = 1 + self.random.below(60);
            let angles = Angles::new(self.random.between(0.0..360.0), self.random.between(-60.0..60.0));
            let mut holds = |share| self.random.unit() < share;
            let forward = Command::FULL * i8::from(holds(0.8));
            let right = Command::FULL * (i8::from(holds(0.2)) - i8::from(holds(0.2)));
            let shares = [(Buttons::JUMP, 0.3), (Buttons::CROUCH, 0.15), (Buttons::USE, 0.1), (Buttons::FIRE, 0.02)];
            let buttons = shares.into_iter().filter(|it| holds(it.1)).fold(Buttons::NONE, |held, it| held | it.0);
            self.command = Command { forward, right, buttons, weapon: 1 + u8::from(holds(0.5)), ..Command::default() }
                .with_angles(angles);
        }
        self.ticks_left -= 1;
        self.command
    }
}

/// The body centres in `level` at which a walk may start.
pub fn starts(level: &PlayableLevel) -> Vec<DVec3> {
    let indoors = level.entities().iter().filter(|it| INDOOR_CLASSES.iter().any(|class| it.class().starts_with(class)));
    let centres = indoors.filter_map(|entity| Some(entity.vector("origin")? + DVec3::Z * 6.0));
    centres.filter(|&centre| fits(level, Ellipsoid::new(16.0, 28.0), centre)).collect()
}

/// Runs at least `ticks` ticks of walks, whose seeds count up from `seed`. Every other walk has the entities on.
pub fn soak(level: &PlayableLevel, seed: u64, ticks: u64) -> Vec<Violation> {
    let scenarios = [false, true]
        .map(|entities| Scenario::new(level, Rules::built_in(), Settings { entities, ..Settings::default() }));
    let starts = starts(level);
    assert!(!starts.is_empty(), "the level has nowhere to start a walk");
    let seeds = seed..seed + ticks.div_ceil(WALK_TICKS);
    seeds.filter_map(|seed| walk(&scenarios[(seed % 2) as usize], &starts, seed).err()).collect()
}

fn walk(scenario: &Scenario, starts: &[DVec3], seed: u64) -> Result<(), Violation> {
    let mut random = Random::new(seed);
    let mut world = World::new(scenario);
    let start = starts[random.below(starts.len())];
    let mut random_players = [(); PLAYERS].map(|()| RandomPlayer::new(random.bits()));
    for _ in 0..PLAYERS {
        let id = world.join(scenario, None);
        // A start may be blocked by a door; the player then stays at the level's own start.
        world.cheat(scenario, id, &Cheat::Place(start)).ok();
    }

    let mut before = world.snapshot(scenario);
    let mut escape_bounds = Bounds::EMPTY;
    let mut monitors = [MotionMonitor::default(); PLAYERS];
    for tick in 0..WALK_TICKS {
        let commands = random_players.each_mut().map(|random_player| match tick.checked_sub(RANDOM_TICKS) {
            None => random_player.command(),
            Some(escaping) => Command { forward: Command::FULL, buttons: Buttons::JUMP, ..Command::default() }
                .with_angles(Angles::new((escaping / ESCAPE_TICKS * 45) as f64, 0.0)),
        });
        world.tick(scenario, &commands);
        let now = world.snapshot(scenario);
        for (was, is) in before.players.iter().zip(&now.players) {
            let violation = |what| Violation { what, seed, tick, from: was.position, to: is.position };
            check_move(scenario.level(), &now, was, is).map_err(violation)?;
            let is_alone =
                now.players.iter().all(|it| it.id == is.id || it.position.distance(is.position) > NO_CONTACT_DISTANCE);
            if is_alone && !scenario.settings().entities {
                monitors[is.id.index()]
                    .update(scenario.level(), commands[is.id.index()], was, is)
                    .map_err(violation)?;
            }
            if tick >= RANDOM_TICKS && is.id == PlayerId(0) {
                escape_bounds = escape_bounds.union(Bounds::around([is.position]));
                if tick + 1 == WALK_TICKS && is.health > 0 && escape_bounds.size().max_element() < 1.0 {
                    return Err(violation("stuck"));
                }
            }
        }
        before = now;
    }
    Ok(())
}

/// Detects hanging, jitter and drift over consecutive ticks. Valid only while nothing but the static world acts on the
/// body.
#[derive(Clone, Copy, Default)]
struct MotionMonitor {
    last_move: DVec3,
    still_in_air: u32,
    reversals: u32,
}

impl MotionMonitor {
    fn update(
        &mut self,
        level: &PlayableLevel,
        command: Command,
        was: &PlayerView,
        is: &PlayerView,
    ) -> Result<(), &'static str> {
        let path = is.position - was.position;
        let has_moved = path.length() > MIN_VISIBLE_MOVE;
        let jumps = command.buttons.has(Buttons::JUMP);
        let count = |ticks: u32, goes_on: bool| if goes_on { ticks + 1 } else { 0 };
        self.still_in_air = count(
            self.still_in_air,
            !has_moved && !is.on_ground && !jumps && !contents(level, is.position).is_liquid(),
        );
        self.reversals = count(self.reversals, has_moved && !jumps && path.dot(self.last_move) < 0.0);
        self.last_move = path;

        let is_idle = command.forward == 0 && command.right == 0 && !jumps && was.shape == is.shape;
        let was_at_rest = was.on_ground && was.velocity == DVec3::ZERO && was.teleports == is.teleports;
        let violations = [
            (self.still_in_air >= HANG_TICKS, "hanging in the air"),
            (self.reversals >= JITTER_TICKS, "jittering"),
            (is_idle && was_at_rest && path != DVec3::ZERO, "drifting"),
        ];
        violations.into_iter().find(|&(is_violated, _)| is_violated).map_or(Ok(()), |(_, what)| Err(what))
    }
}

/// Checks one tick of a player's movement against the collision invariants, and names the one that it violates.
pub fn check_move(
    level: &PlayableLevel,
    now: &Snapshot,
    was: &PlayerView,
    is: &PlayerView,
) -> Result<(), &'static str> {
    let shape = is.shape.grown(-MAX_PENETRATION);
    if !fits(level, shape, is.position) {
        return Err("in a wall or outside the level");
    }
    if was.teleports == is.teleports && ray(level, was.position, is.position).is_some() {
        return Err("through a wall");
    }
    let mut movers = Obstacles::within(shape.bounds(is.position));
    for brush in &now.brushes {
        movers.add_model(level.geometry(), brush.model, brush.pose(), brush.model);
    }
    let is_illusion = |model| level.entities().iter().any(|it| it.model == Some(model) && !it.is_solid());
    if is.health > 0 && movers.overlaps(shape, is.position).any(|overlap| !is_illusion(overlap.tag)) {
        return Err("in a mover");
    }
    Ok(())
}
