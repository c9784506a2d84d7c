//! One level in the window, from its loading screen until the user leaves.

use halfspace_engine::level::Level;
use halfspace_engine::render::{Renderer, Scene};

use super::clock::Ticker;
use super::{Arrival, ClientError, Driver, Options, Screen, Supply};
use crate::demo::Run;
use crate::platform::{Button, Input};
use crate::present::{Canvas, Presenter, overlays};

const PLAYING_KEYS: [(&str, &str); 4] = [
    ("W A S D, mouse", "move and look"),
    ("Space, Ctrl", "jump, crouch"),
    ("Click, 1 2", "fire, choose a weapon"),
    ("E", "use"),
];
const SESSION_KEYS: [(&str, &str); 4] =
    [("F4", "freeze culling"), ("F11", "full screen"), ("Esc, click", "go on"), ("Q", "quit")];

/// Shows the level that `supply` brings, moved by `driver`, until the user leaves.
pub fn run(mut screen: Screen, mut supply: Supply, mut driver: Driver) -> Result<(), ClientError> {
    let Some((level, is_paused)) = wait_for_level(&mut screen, &mut supply)? else { return Ok(()) };
    let run = driver.begin(&supply.name, &level)?;
    let mut presenter =
        Presenter::new(&level, run.scenario().rules().clone(), Default::default(), run.player(), run.snapshot());
    presenter.messages.say(level.entities().first().and_then(|world| world.get("message")).unwrap_or_default());
    let (renderer, scene, ticker) = (Renderer::new(&level), Scene::default(), Ticker::default());
    let mut session =
        Session { screen, supply, driver, run, presenter, renderer, scene, ticker, is_paused, is_leaving: false };
    while session.screen.window.is_open() && !session.is_leaving {
        session.frame()?;
    }
    Ok(session.driver.finish()?)
}

/// The level, and whether the user has gone to another window meanwhile; or `None` if they gave up.
fn wait_for_level(screen: &mut Screen, supply: &mut Supply) -> Result<Option<(Level, bool)>, ClientError> {
    let mut is_away = false;
    while screen.window.is_open() {
        screen.begin_frame(true);
        if let Some(Arrival::Changed(level, _)) = supply.poll()? {
            return Ok(Some((level, is_away)));
        }
        for input in screen.window.inputs() {
            match input {
                Input::Press(Button::Escape | Button::F10) => return Ok(None),
                _ => is_away |= input == Input::FocusLost,
            }
        }
        overlays::loading(&mut screen.canvas(), &supply.name, &supply.work.clone().unwrap_or_default());
        screen.end_frame()?;
    }
    Ok(None)
}

struct Session {
    screen: Screen,
    supply: Supply,
    driver: Driver,
    run: Run,
    presenter: Presenter,
    renderer: Renderer,
    scene: Scene,
    ticker: Ticker,
    is_paused: bool,
    is_leaving: bool,
}

impl Session {
    fn frame(&mut self) -> Result<(), ClientError> {
        let seconds = self.screen.begin_frame(!self.is_running());
        self.take_better_level();
        self.screen.window.capture_mouse(self.is_running() && self.driver.controls().is_some());
        for input in self.screen.window.inputs() {
            self.hear(input);
        }
        self.advance(seconds)?;
        self.presenter.compose(self.ticker.share(), self.driver.view(), &mut self.scene);
        self.screen.draw(&mut self.renderer, &mut self.scene);
        self.write_over();
        Ok(self.screen.end_frame()?)
    }

    fn is_over(&self) -> bool {
        self.presenter.latest().finished || self.driver.is_spent()
    }

    fn is_running(&self) -> bool {
        !self.is_paused && !self.is_over()
    }

    /// The sim plays alike on either compile, so only the renderer needs the full one.
    fn take_better_level(&mut self) {
        match self.supply.poll() {
            Ok(Some(Arrival::Changed(level, _) | Arrival::Better(level))) => self.renderer = Renderer::new(&level),
            Ok(None) => {}
            Err(cause) => self.supply.warn(&format!("playing on with the fast compile: {cause}")),
        }
    }

    fn hear(&mut self, input: Input) {
        // Asked first, so that the click that ends a pause does not also fire.
        let reaches_game = self.is_running() || matches!(input, Input::Release(_));
        if let Some(controls) = self.driver.controls().filter(|_| reaches_game) {
            controls.hear(input, self.screen.options.sensitivity);
        }
        match input {
            Input::FocusLost => self.is_paused |= self.driver.controls().is_some(),
            Input::Press(key) => self.obey(key).into_iter().for_each(|news| self.presenter.messages.say(&news)),
            _ => {}
        }
    }

    /// Does what `key` asks of the session, if anything, and says what the user should be told.
    fn obey(&mut self, key: Button) -> Option<String> {
        match key {
            Button::F10 => self.is_leaving = true,
            Button::Q if !self.is_running() => self.is_leaving = true,
            Button::Escape if self.is_over() => self.is_leaving = true,
            Button::Escape | Button::Pause | Button::F1 => self.is_paused ^= true,
            Button::MouseLeft => self.is_paused = false,
            Button::F11 if !self.screen.window.toggle_full_screen() => return Some("No full screen here".into()),
            Button::F4 => {
                let frozen = &mut self.scene.frozen_camera;
                *frozen = frozen.is_none().then_some(self.scene.camera);
                return Some(if frozen.is_some() { "Culling frozen" } else { "Culling follows the view" }.into());
            }
            _ => return self.screen.options.adjust(key),
        }
        None
    }

    fn advance(&mut self, seconds: f64) -> Result<(), ClientError> {
        self.presenter.messages.age(seconds);
        if !self.is_running() {
            return Ok(());
        }
        if let Some(controls) = self.driver.controls() {
            controls.advance(seconds);
        }
        for _ in 0..self.ticker.advance(seconds) {
            if !self.is_over() {
                self.driver.tick(&mut self.run, &mut self.presenter)?;
            }
        }
        Ok(())
    }

    fn write_over(&mut self) {
        let (is_over, is_played) = (self.is_over(), self.driver.controls().is_some());
        let canvas = &mut self.screen.canvas();
        if is_over {
            results(canvas, &self.presenter);
        } else if self.is_paused {
            let playing = if is_played { &PLAYING_KEYS[..] } else { &[] };
            overlays::notice(canvas, "Paused", &[playing, &Options::KEYS, &SESSION_KEYS].concat());
        } else if is_played && self.presenter.latest().player(self.run.player()).is_some_and(|me| me.health <= 0) {
            overlays::notice(canvas, "You died", &[("Click", "start again")]);
        } else {
            overlays::crosshair(canvas);
            self.presenter.draw_hud(canvas);
        }
        if let Some(work) = &self.supply.work {
            overlays::refining(canvas, work);
        }
    }
}

fn results(canvas: &mut Canvas, presenter: &Presenter) {
    let world = presenter.latest();
    let (time, secrets) = (overlays::clock_time(world.tick.seconds()), world.secrets.to_string());
    let heading = if world.finished { "Level complete" } else { "End of the demo" };
    overlays::notice(canvas, heading, &[("Time", &time), ("Secrets", &secrets), ("", ""), ("Esc", "quit")]);
}
