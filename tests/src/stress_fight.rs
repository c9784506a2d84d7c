//! The stress fight: a crowd of machines against one player in a large hall, for tests and a benchmark.

use glam::DVec3;
use halfspace_engine::level::PlayableLevel;
use halfspace_engine::math::Angles;
use halfspace_sim::protocol::{Cheat, Command, Event, PlayerId};
use halfspace_sim::{RuleText, Rules, Scenario, Settings, World};

use crate::maps::Map;

const KINDS: [&str; 6] = ["rusher", "gunner", "lobber", "flyer", "heavy", "crawler"];
/// The hall has this many bays along a side, each this wide with a pillar in its middle.
const BAYS: i32 = 8;
const BAY: f64 = 512.0;
const HALF_WIDTH: f64 = BAY * BAYS as f64 / 2.0;
/// Machines spawn on a grid with this many points a side. Stepping through it by the prime `STEP` visits each once.
const GRID_SIDE: usize = 32;
const STEP: usize = 389;
/// The player runs in a circle, turning by this many degrees a tick.
const YAW_PER_TICK: f64 = 1.5;

/// A hall of pillars on plinths, with a closet beside it.
pub fn pillared_hall() -> Map {
    let hall = Map::new().room([-HALF_WIDTH, -HALF_WIDTH, 0.0], [HALF_WIDTH, HALF_WIDTH, 320.0]);
    let hall = hall.room([HALF_WIDTH + 64.0, 0.0, 0.0], [HALF_WIDTH + 192.0, 128.0, 128.0]);
    let centres =
        (0..BAYS * BAYS).map(|bay| [bay % BAYS, bay / BAYS].map(|at| (f64::from(at) + 0.5) * BAY - HALF_WIDTH));
    let pillar = |map: Map, [x, y]: [f64; 2]| {
        map.block([x - 32.0, y - 32.0, 0.0], [x + 32.0, y + 32.0, 320.0])
            .block([x - 56.0, y - 56.0, 0.0], [x + 56.0, y + 56.0, 12.0])
    };
    let closet = format!("{} 64 24", HALF_WIDTH + 128.0);
    centres.fold(hall, pillar).entity("info_player_start", &[("origin", &closet)], Vec::new()).entity(
        "info_null",
        &[("origin", "0 0 24")],
        Vec::new(),
    )
}

/// A stress fight in progress.
pub struct StressFight {
    /// The level, rules and settings.
    pub scenario: Scenario,
    /// The game state.
    pub world: World,
    player: PlayerId,
    is_awake: bool,
}

impl StressFight {
    /// Spawns `count` machines in the [hall](pillared_hall). Unless `is_awake`, the player stays in the closet and they
    /// sleep. Nobody can be killed, so the count is constant.
    pub fn new(level: &PlayableLevel, count: usize, is_awake: bool) -> Self {
        let text = KINDS.map(|kind| format!("[machine.{kind}]\nhealth = 1000000\n")).concat();
        let texts = [Rules::built_in().texts(), &[RuleText { file: "stress_fight.toml".into(), text }]].concat();
        let rules = Rules::parse(&texts).expect("the rows exist");
        let scenario = Scenario::new(level, rules.into(), Settings::default());
        let mut world = World::new(&scenario);
        let player = world.join(&scenario, None);
        let spawns = (0..count).map(|index| {
            let place = index * STEP % (GRID_SIDE * GRID_SIDE);
            let [x, y] = [place % GRID_SIDE, place / GRID_SIDE]
                .map(|at| (at as f64 + 0.5) * 2.0 * HALF_WIDTH / GRID_SIDE as f64 - HALF_WIDTH);
            Cheat::Spawn(format!("monster_{}", KINDS[index % KINDS.len()]), DVec3::new(x, y, 40.0))
        });
        let entrance = is_awake.then_some(Cheat::Place(DVec3::new(0.0, -100.0, 28.0)));
        for cheat in spawns.chain(entrance).chain([Cheat::God(true)]) {
            world.cheat(&scenario, player, &cheat).expect("there is room");
        }
        Self { scenario, world, player, is_awake }
    }

    /// Runs one tick. Once a second, machines that have lost the player are woken again.
    pub fn tick(&mut self) -> Vec<Event> {
        let now = self.world.now().0;
        if self.is_awake && now.is_multiple_of(60) {
            self.world.alert_all_machines(&self.scenario, self.player);
        }
        let command = Command { forward: Command::FULL, ..Command::default() };
        self.world.tick(&self.scenario, &[command.with_angles(Angles::new(f64::from(now) * YAW_PER_TICK, 0.0))])
    }
}
