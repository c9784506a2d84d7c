//! A game that is shown as it runs, with a trigger that uses whatever is named `it`.

use glam::DVec3;
use halfspace_client::OffscreenView;
use halfspace_client::art::Art;
use halfspace_client::present::SoundSystem;
use halfspace_engine::audio::Mixer;
use halfspace_engine::render::{Framebuffer, Scene};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Cheat, Command, TICKS_PER_SECOND};
use halfspace_sim::{Rules, RunningGame, Scenario, Settings, Step};
use halfspace_tests::maps::{Brush, Map};

pub(super) const NAMED: (&str, &str) = ("targetname", "it");
pub(super) const START: DVec3 = DVec3::new(64.0, 128.0, 28.5);
const SAMPLE_RATE: u32 = 12_000;

/// The hall, with one point entity ahead of the player unless `keys` has an `origin`.
pub(super) fn hall_with(class: &str, keys: &[(&str, &str)]) -> Map {
    let origin = [("origin", "200 128 64")];
    let has_origin = keys.iter().any(|key| key.0 == "origin");
    super::hall().entity(class, &[keys, if has_origin { &[] } else { &origin }].concat(), Vec::new())
}

pub(super) struct ShownGame {
    pub(super) game: RunningGame,
    pub(super) view: OffscreenView,
    sounds: SoundSystem,
    pub(super) mixer: Mixer,
}

impl ShownGame {
    pub(super) fn new(map: Map) -> Self {
        let corner = Brush::block([0.0, 0.0, 192.0], [64.0, 64.0, 256.0], "trigger");
        let level = map.entity("trigger_multiple", &[("target", "it")], vec![corner]).compile();
        let game = RunningGame::alone("hall", Scenario::new(&level, Rules::built_in(), Settings::default()), None);
        let rules = game.scenario().rules();
        let view = OffscreenView::new(&level, rules, &Assets::built_in(), game.player(), game.snapshot());
        let mut mixer = Mixer::new(SAMPLE_RATE);
        mixer.set_volumes(1.0, 0.0);
        Self { game, view, sounds: SoundSystem::new(Art::default()), mixer }
    }

    fn apply(&mut self, step: &Step) {
        let events = self.game.apply(step).unwrap();
        self.view.observe(self.game.snapshot(), &events);
    }

    pub(super) fn place(&mut self, position: DVec3) {
        self.apply(&Step::Cheat(self.game.player(), Cheat::Place(position)));
    }

    /// Touches the trigger for a tick, and goes back to the start.
    pub(super) fn use_it(&mut self) {
        self.place(DVec3::new(32.0, 32.0, 220.0));
        self.wait(1);
        self.place(START);
    }

    /// Runs `ticks` of `command`, and returns their sound.
    pub(super) fn hold(&mut self, ticks: u32, command: Command) -> Vec<f32> {
        let mut sound = Vec::new();
        for _ in 0..ticks {
            self.apply(&Step::Tick(vec![command]));
            self.sounds.play(&mut self.view.presenter, &mut self.mixer);
            let mut samples = [0.0; 2 * SAMPLE_RATE as usize / TICKS_PER_SECOND as usize];
            self.mixer.fill(&mut samples);
            sound.extend(samples);
        }
        sound
    }

    pub(super) fn wait(&mut self, ticks: u32) -> Vec<f32> {
        self.hold(ticks, Command::default())
    }

    /// Drops all that the presenter has accumulated, as a seek to this tick would.
    pub(super) fn seek_here(&mut self) {
        self.view.presenter.reset(self.game.snapshot());
    }

    pub(super) fn scene_at(&mut self, fraction: f64) -> Scene {
        let mut scene = Scene::default();
        self.view.presenter.build_scene(fraction, None, &mut scene);
        scene
    }

    pub(super) fn scene(&mut self) -> Scene {
        self.scene_at(1.0)
    }

    pub(super) fn picture(&mut self, has_hud: bool) -> Framebuffer {
        let mut frame = Framebuffer::new(480, 300);
        self.view.draw(1.0, &Default::default(), has_hud, &mut frame);
        frame
    }
}
