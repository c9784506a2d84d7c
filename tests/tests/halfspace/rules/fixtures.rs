//! A game on a small map under a chosen revision, for the tests of what differs between revisions.

use glam::DVec3;
use halfspace_engine::level::{Level, PlayableLevel, Revision};
use halfspace_sim::protocol::{Cheat, Command, Event, Noise, PlayerId, PlayerView, Snapshot};
use halfspace_sim::{Rules, Scenario, Settings, World};
use halfspace_tests::maps::{Brush, Map, WALL};

pub(crate) const PLAYER: PlayerId = PlayerId(0);

pub(crate) type Keys<'a> = &'a [(&'a str, &'a str)];

/// The brushes of an entity that is one box.
pub(crate) fn block(min: [f64; 3], max: [f64; 3]) -> Vec<Brush> {
    vec![Brush::block(min, max, WALL)]
}

/// Adds a `trigger_once` at x = -300, y = 200 that uses `target`. [`Game::step_on_switch`] fires it.
pub(crate) fn with_switch(map: Map, target: &str) -> Map {
    map.entity("trigger_once", &[("target", target)], block([-316.0, 184.0, 0.0], [-284.0, 216.0, 32.0]))
}

/// `level`, to be played under `revision`.
pub(crate) fn at_revision(level: &PlayableLevel, revision: Revision) -> PlayableLevel {
    let mut source = level.source().clone();
    source.revision = revision;
    let changed = Level::new(source, level.geometry().clone(), level.bevels().clone()).unwrap();
    changed.with_navigation(level.navigation().clone()).unwrap().try_into().unwrap()
}

pub(crate) fn noises(events: &[Event]) -> Vec<Noise> {
    events.iter().filter_map(|event| if let Event::Noise { noise, .. } = event { Some(*noise) } else { None }).collect()
}

pub(crate) fn messages(events: &[Event]) -> Vec<&str> {
    events
        .iter()
        .filter_map(|event| if let Event::Message { text, .. } = event { Some(&**text) } else { None })
        .collect()
}

/// A game with one player.
pub(crate) struct Game {
    pub(crate) scenario: Scenario,
    pub(crate) world: World,
}

impl Game {
    pub(crate) fn new(level: &PlayableLevel, settings: Settings) -> Self {
        let scenario = Scenario::new(level, Rules::built_in_at(level.revision()), settings);
        let mut world = World::new(&scenario);
        world.join(&scenario, None);
        Self { scenario, world }
    }

    /// A game of the latest revision.
    pub(crate) fn on(map: &Map) -> Self {
        Self::new(&map.compile(), Settings::default())
    }

    /// A game of revision 1, and one of revision 2.
    pub(crate) fn old_and_new(map: &Map) -> [Self; 2] {
        let level = map.compile();
        [Revision::R1, Revision::R2].map(|revision| Self::new(&at_revision(&level, revision), Settings::default()))
    }

    #[track_caller]
    pub(crate) fn cheat(&mut self, cheat: Cheat) {
        self.world.cheat(&self.scenario, PLAYER, &cheat).unwrap();
    }

    #[track_caller]
    pub(crate) fn place(&mut self, centre: [f64; 3]) {
        self.cheat(Cheat::Place(DVec3::from_array(centre)));
    }

    pub(crate) fn step_on_switch(&mut self) -> Vec<Event> {
        self.place([-300.0, 200.0, 28.0]);
        self.wait(3)
    }

    pub(crate) fn hold(&mut self, command: Command, ticks: u32) -> Vec<Event> {
        (0..ticks).flat_map(|_| self.world.tick(&self.scenario, &[command])).collect()
    }

    pub(crate) fn wait(&mut self, ticks: u32) -> Vec<Event> {
        self.hold(Command::default(), ticks)
    }

    /// Replaces the World with what a save would give back.
    pub(crate) fn save_and_load(&mut self) {
        let loaded: World = serde_json::from_value(serde_json::to_value(&self.world).unwrap()).unwrap();
        loaded.check(&self.scenario).unwrap();
        assert_eq!(loaded.hash(), self.world.hash());
        self.world = loaded;
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        self.world.snapshot(&self.scenario)
    }

    pub(crate) fn player(&self) -> PlayerView {
        self.snapshot().players.swap_remove(0)
    }

    /// How far the first mover is from where it was built.
    pub(crate) fn offset(&self) -> DVec3 {
        self.snapshot().brushes[0].offset
    }

    pub(crate) fn warnings(&self) -> Vec<&str> {
        self.scenario.warnings().iter().map(|warning| &*warning.text).collect()
    }
}
