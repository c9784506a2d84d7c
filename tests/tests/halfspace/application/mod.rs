//! The application as a player uses it, with no window: input and time go in, and menus, games and files come out.

mod checkpoints;
mod console;
mod cutscenes;
mod determinism;
mod files;
mod gamepad;
mod menus;
mod network;
mod progression;
mod racing;
mod settings;
mod turntables;

use std::fs;
use std::rc::Rc;
use std::time::Duration;

use halfspace::disk::{AssetsOnDisk, Disk};
use halfspace::level_loading::LevelCache;
use halfspace_client::input::{Button, Input};
use halfspace_client::options::SettingsFile;
use halfspace_client::system::System;
use halfspace_client::{App, Environment};
use halfspace_engine::render::Framebuffer;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{PlayerView, Snapshot};
use halfspace_tests::binaries::Sandbox;
use halfspace_tests::maps::{Brush, Map};

/// A hall whose player starts at its west end, facing east.
fn hall(title: &str) -> Map {
    let room = Map::new().room([0.0; 3], [640.0, 256.0, 128.0]).world_key("message", title);
    room.entity("info_player_start", &[("origin", "64 128 24")], Vec::new())
}

/// `map` with an exit across its east end.
fn leading_to(map: Map, next: &str) -> Map {
    map.entity(
        "trigger_changelevel",
        &[("map", next)],
        vec![Brush::block([560.0, 0.0, 0.0], [640.0, 256.0, 128.0], "trigger")],
    )
}

/// A user with a mod that is a campaign of two halls. The first has armour on the way to its exit.
fn user() -> Rc<Sandbox> {
    let user = Sandbox::new();
    let first = hall("First").entity("item_armor1", &[("origin", "300 128 24")], Vec::new());
    user.write("halls/levels/first.map", leading_to(first, "second").text());
    user.write("halls/levels/second.map", leading_to(hall("Second"), "nowhere").text());
    user.write("halls/levels/campaign.txt", "first\nsecond\n");
    user.write("halls/demos/tour.txt", "level second\nhold 60 forward\n");
    Rc::new(user)
}

/// One launch of the application, driven by synthetic input.
struct Driver {
    app: App,
    user: Rc<Sandbox>,
}

impl Driver {
    /// Launches it, at the main menu.
    fn launch(user: &Rc<Sandbox>) -> Self {
        Self::launch_with(user, |_| {})
    }

    /// Launches it with a system interface that `adjust` has changed.
    fn launch_with(user: &Rc<Sandbox>, adjust: impl FnOnce(&mut System)) -> Self {
        let assets = Assets::built_in().with_mods(&[user.path("halls")]).unwrap();
        let mut system = halfspace::desktop::system(LevelCache::new(Some(user.path("cache"))), |_| {});
        adjust(&mut system);
        let environment = Environment::new(system, assets, Some(user.path("data/halfspace")));
        let file = SettingsFile::in_folder(Rc::new(Disk), Some(user.path("config/halfspace")));
        let (options, _) = file.read();
        let mut app = App::new(environment, file, options);
        app.show_main_menu();
        Self { app, user: Rc::clone(user) }
    }

    /// Launches it, at the first tick of a new game.
    fn playing(user: &Rc<Sandbox>) -> Self {
        let mut driver = Self::launch(user);
        driver.choose(&["New game", "Normal"]);
        driver
    }

    fn tap(&mut self, button: Button) {
        self.app.handle_input(Input::Press(button));
        self.app.handle_input(Input::Release(button));
        self.finish_loading();
    }

    fn hold(&mut self, button: Button, seconds: f64) {
        self.app.handle_input(Input::Press(button));
        self.wait(seconds);
        self.app.handle_input(Input::Release(button));
    }

    fn wait(&mut self, seconds: f64) {
        for _ in 0..(seconds * 20.0).round() as u32 {
            self.app.advance(0.05);
        }
    }

    /// Waits for any level to load, without advancing game time.
    fn finish_loading(&mut self) {
        self.app.advance(0.0);
        while self.app.is_loading() && !self.app.is_done() {
            std::thread::sleep(Duration::from_millis(1));
            self.app.advance(0.0);
        }
    }

    fn type_text(&mut self, text: &str) {
        for letter in text.chars() {
            for input in [Input::Press(Button::X), Input::Text(letter), Input::Release(Button::X)] {
                self.app.handle_input(input);
            }
        }
    }

    fn enter_in_console(&mut self, line: &str) {
        self.tap(Button::Backquote);
        self.type_text(line);
        self.tap(Button::Enter);
        self.tap(Button::Backquote);
    }

    /// Moves down to the row whose label starts with `label`.
    fn select(&mut self, label: &str) {
        for _ in 0..self.rows().len() {
            if self.selected().starts_with(label) {
                return;
            }
            self.tap(Button::Down);
        }
        panic!("no `{label}` among {:?}", self.rows());
    }

    fn choose(&mut self, labels: &[&str]) {
        for label in labels {
            self.select(label);
            self.tap(Button::Enter);
        }
    }

    fn rows(&self) -> Vec<String> {
        self.app.menu_page().expect("a menu is open").rows.iter().map(|row| row.label.clone()).collect()
    }

    fn selected(&self) -> String {
        self.rows().swap_remove(self.app.menu_page().unwrap().selected)
    }

    /// The title of the menu page, or else of the level.
    fn title(&self) -> String {
        self.app.title().replace("Halfspace - ", "")
    }

    fn snapshot(&self) -> Snapshot {
        self.app.game_view().local_player().expect("there is a game").snapshot.clone()
    }

    fn me(&self) -> PlayerView {
        self.snapshot().players.remove(0)
    }

    fn picture(&mut self) -> Framebuffer {
        let mut frame = Framebuffer::new(640, 360);
        self.app.draw(&mut frame);
        frame
    }

    /// Quits, and returns the demo of the last run.
    fn quit(self) -> Vec<u8> {
        self.app.finish().unwrap();
        fs::read(self.user.path("data/halfspace/demos/last.demo")).unwrap_or_default()
    }
}
