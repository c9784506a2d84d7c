//! Uses an accepted input as the game would: simulates it, renders it and mixes its sound.

use std::sync::{Arc, LazyLock};

use halfspace_bot::Bot;
use halfspace_client::art::{Art, UiArt};
use halfspace_client::present::{Canvas, Presenter, SoundSystem};
use halfspace_engine::audio::Mixer;
use halfspace_engine::level::PlayableLevel;
use halfspace_engine::render::{self, Framebuffer, Renderer, Scene};
use halfspace_sim::protocol::{Buttons, Event, PlayerId, Snapshot};
use halfspace_sim::{Rules, RunningGame, Scenario, Settings, Step};

use crate::movement_soak::RandomPlayer;

/// Long enough for the sampler's player to take a weapon, open the door and be shot at.
const TICKS: u32 = 40;
const TICKS_PER_FRAME: u32 = 16;
/// The most steps, ticks or packets that are run for one input.
pub(super) const MAX_STEPS: usize = 120;

pub(super) static ART: LazyLock<Art> = LazyLock::new(Art::default);
static UI_ART: LazyLock<UiArt> = LazyLock::new(|| UiArt::new(&ART));

/// A presenter, a renderer and a mixer with no window or sound device.
pub(super) struct HeadlessClient {
    pub presenter: Presenter,
    renderer: Renderer,
    sounds: SoundSystem,
    mixer: Mixer,
    ticks_observed: u32,
}

impl HeadlessClient {
    pub(super) fn new(level: &PlayableLevel, rules: &Arc<Rules>, me: PlayerId, first: Snapshot) -> Self {
        let presenter = Presenter::new(level, rules.clone(), ART.clone(), me, first);
        let renderer = Renderer::new(level);
        let sounds = SoundSystem::new(ART.clone());
        Self { presenter, renderer, sounds, mixer: Mixer::new(48_000), ticks_observed: 0 }
    }

    pub(super) fn of(game: &RunningGame) -> Self {
        Self::new(game.scenario().level(), game.scenario().rules(), game.player(), game.snapshot())
    }

    pub(super) fn observe(&mut self, snapshot: Snapshot, events: &[Event]) {
        self.presenter.push_snapshot(snapshot, events);
        if self.ticks_observed.is_multiple_of(TICKS_PER_FRAME) {
            self.render_frame();
        }
        self.ticks_observed += 1;
    }

    pub(super) fn render_frame(&mut self) {
        let mut scene = Scene::default();
        self.presenter.build_scene(0.5, None, &mut scene);
        let mut frame = draw(&mut self.renderer, &scene);
        let canvas = &mut Canvas::new(&mut frame, &UI_ART);
        self.presenter.draw_hud(canvas);
        if self.ticks_observed == 0 {
            self.presenter.draw_automap(canvas, 1.0);
            self.presenter.draw_scoreboard(canvas);
            self.presenter.draw_intermission(canvas, 9.0, "");
        }
        self.sounds.play(&mut self.presenter, &mut self.mixer);
        self.mixer.fill(&mut [0.0; 128]);
    }
}

pub(super) fn draw(renderer: &mut Renderer, scene: &Scene) -> Framebuffer {
    let mut settings = render::Settings::default();
    let mut frame = Framebuffer::new(48, 27);
    settings.threads = 1;
    renderer.draw(scene, &settings, &mut frame);
    frame
}

/// Plays a level from its start.
pub(super) fn play_level(level: &PlayableLevel, rules: Arc<Rules>) {
    play(RunningGame::alone("fuzzed", Scenario::new(level, rules, Settings::default()), None));
}

/// Plays `game` for a short time: random input while firing, then a few ticks of the bot.
pub(super) fn play(mut game: RunningGame) {
    let mut headless = HeadlessClient::of(&game);
    let mut random_player = RandomPlayer::new(1);
    let mut bot = Bot::new(game.scenario(), game.player(), 1);
    for tick in 0..TICKS {
        let mut command = random_player.command().with_angles(game.view_angles());
        command.buttons = command.buttons | Buttons::FIRE;
        if tick + 3 >= TICKS {
            command = bot.command(game.scenario(), &game.snapshot(), &[]);
        }
        let events = game.apply(&Step::Tick(vec![command])).expect("a tick cannot fail");
        headless.observe(game.snapshot(), &events);
    }
    game.hash();
}
