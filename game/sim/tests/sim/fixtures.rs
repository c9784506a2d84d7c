//! The stored levels, and a game that a test steps on one.

use glam::DVec3;
use halfspace_engine::level::Entity;
use halfspace_sim::protocol::{Buttons, Cheat, Command, Event, MachineView, Mode, PlayerId, PlayerView, Snapshot};
use halfspace_sim::{RuleText, Rules, RulesError, Scenario, Settings, World};

use crate::random_input::RandomInput;
use crate::stored_level;

/// An empty room, 1024 by 512 by 384, with its floor at 0 and a start at x = -400 that looks along +x.
pub(crate) const HALL: &[u8] = include_bytes!("../levels/hall.level");
/// A long room with a mover at x = 0 every 256 units of y.
pub(crate) const MOVERS: &[u8] = include_bytes!("../levels/movers.level");
/// A long room with a trigger at x = 0 every 256 units of y.
pub(crate) const TRIGGERS: &[u8] = include_bytes!("../levels/triggers.level");
/// A long room with one of each trap.
pub(crate) const TRAPS: &[u8] = include_bytes!("../levels/traps.level");
/// A room with the start at the origin, and two pillars at x = 300.
pub(crate) const PILLARS: &[u8] = include_bytes!("../levels/pillars.level");
/// A tall room with the start at the origin, and a wall 96 high at x = 96, from y = 32 to the north side.
pub(crate) const YARD: &[u8] = include_bytes!("../levels/yard.level");

/// The first player to join.
pub(crate) const PLAYER: PlayerId = PlayerId(0);

/// A stored level with `extra` entities, under the built-in tables with `rows` laid over them.
pub(crate) fn scenario(level: &[u8], extra: &[Entity], rows: &str, settings: Settings) -> Scenario {
    let rules = if rows.is_empty() { Rules::built_in() } else { modded(rows).unwrap().into() };
    Scenario::new(&stored_level::open(level, extra), rules, settings)
}

/// The built-in tables with `text` laid over them.
pub(crate) fn modded(text: &str) -> Result<Rules, RulesError> {
    Rules::parse(&[Rules::built_in().texts(), &[RuleText { file: "mod.toml".into(), text: text.into() }]].concat())
}

pub(crate) fn coop() -> Settings {
    Settings { mode: Mode::Coop, ..Settings::default() }
}

/// Running along +x.
pub(crate) fn forward() -> Command {
    Command { forward: Command::FULL, ..Command::default() }
}

/// Standing, facing +x, with `buttons` held.
pub(crate) fn holding(buttons: Buttons) -> Command {
    Command { buttons, ..Command::default() }
}

/// `world`, after being stored and read again.
pub(crate) fn reloaded(world: &World) -> World {
    postcard::from_bytes(&postcard::to_stdvec(world).unwrap()).unwrap()
}

/// Two players with every weapon among machines and explosives, some ticks into a fight.
pub(crate) fn fight(scenario: &Scenario, ticks: u32) -> World {
    let mut world = World::new(scenario);
    for id in [(); 2].map(|()| world.join(scenario, None)) {
        world.cheat(scenario, id, &Cheat::Give("all".into())).unwrap();
    }
    for (y, class) in [(100.0, "monster_lobber"), (-80.0, "monster_flyer"), (200.0, "prop_explosive")] {
        world.cheat(scenario, PLAYER, &Cheat::Spawn(class.into(), DVec3::new(-100.0, y, 24.0))).unwrap();
    }
    play_on(scenario, &mut world, ticks);
    world
}

/// Runs `ticks` of random input for two players, of whom the first keeps firing, and then takes a Snapshot.
pub(crate) fn play_on(scenario: &Scenario, world: &mut World, ticks: u32) -> Snapshot {
    let mut input = RandomInput::new(7);
    for tick in 0..ticks {
        let firing = Command { buttons: Buttons::FIRE, weapon: (4 + tick / 50) as u8 % 7, ..input.command() };
        world.tick(scenario, &[firing, input.command()]);
    }
    world.snapshot(scenario)
}

/// A game whose first player the test controls.
pub(crate) struct Game {
    pub(crate) scenario: Scenario,
    pub(crate) world: World,
}

impl Game {
    /// One player at the start.
    pub(crate) fn new(scenario: Scenario) -> Self {
        let mut world = World::new(&scenario);
        world.join(&scenario, None);
        Self { scenario, world }
    }

    /// One player at the start of a stored level, with the built-in rules and default settings.
    pub(crate) fn on(level: &[u8]) -> Self {
        Self::new(scenario(level, &[], "", Settings::default()))
    }

    #[track_caller]
    pub(crate) fn cheat(&mut self, cheat: Cheat) {
        self.world.cheat(&self.scenario, PLAYER, &cheat).unwrap();
    }

    #[track_caller]
    pub(crate) fn place(&mut self, centre: [f64; 3]) {
        self.cheat(Cheat::Place(centre.into()));
    }

    #[track_caller]
    pub(crate) fn give(&mut self, class: &str) {
        self.cheat(Cheat::Give(class.into()));
    }

    #[track_caller]
    pub(crate) fn spawn(&mut self, class: &str, origin: [f64; 3]) {
        self.cheat(Cheat::Spawn(class.into(), origin.into()));
    }

    /// Adds another player, who stands still with its centre at `centre`.
    #[track_caller]
    pub(crate) fn join_at(&mut self, centre: [f64; 3]) {
        let id = self.world.join(&self.scenario, None);
        self.world.cheat(&self.scenario, id, &Cheat::Place(centre.into())).unwrap();
    }

    /// Holds `command` for `ticks`, and returns their Events.
    pub(crate) fn hold(&mut self, command: Command, ticks: u32) -> Vec<Event> {
        (0..ticks).flat_map(|_| self.world.tick(&self.scenario, &[command])).collect()
    }

    pub(crate) fn wait(&mut self, ticks: u32) -> Vec<Event> {
        self.hold(Command::default(), ticks)
    }

    /// Waits until `is_done`, which must be within `ticks`, and returns the Events on the way.
    #[track_caller]
    pub(crate) fn wait_until(&mut self, ticks: u32, is_done: impl Fn(&Self) -> bool) -> Vec<Event> {
        let mut events = Vec::new();
        for _ in 0..ticks {
            events.extend(self.wait(1));
            if is_done(self) {
                return events;
            }
        }
        panic!("still waiting after {ticks} ticks: {:?}", self.snapshot());
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        self.world.snapshot(&self.scenario)
    }

    pub(crate) fn player(&self) -> PlayerView {
        self.snapshot().players.swap_remove(0)
    }

    pub(crate) fn machine(&self, index: usize) -> MachineView {
        self.snapshot().machines[index]
    }

    /// The player's rounds of the ammunition called `name`.
    pub(crate) fn ammo(&self, name: &str) -> u16 {
        self.player().ammo[self.scenario.rules().ammo.find(name).unwrap().index()]
    }
}
