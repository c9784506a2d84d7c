//! Best runs, ghosts and take-overs, as a player comes by them.

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use halfspace_client::input::{Button, Input};
use halfspace_replay::demo::{Demo, InputSource};
use halfspace_tests::binaries::{Sandbox, success};
use halfspace_tests::maps::Brush;
use serde_json::{Value, json};

use super::network::{confirm, hosting};
use super::{Driver, hall, user};

impl Driver {
    /// Starts the clock, waits, and then runs to the level's exit. Returns the tick of the finish.
    fn finish_after(&mut self, seconds: f64) -> u32 {
        self.tap(Button::E);
        self.wait(seconds);
        self.hold(Button::W, 2.5);
        assert!(self.snapshot().finished);
        self.snapshot().tick.0
    }

    fn assists(&self) -> Vec<&'static str> {
        self.app.game_view().race().log.assists.words().collect()
    }

    fn is_record(&self) -> bool {
        self.app.game_view().race().is_record
    }

    fn ghosts_finish(&self) -> Option<u32> {
        Some(self.app.game_view().race().shown_ghost()?.finish?.0)
    }
}

fn racer() -> Rc<Sandbox> {
    let user = user();
    user.write("config/halfspace/settings.toml", "[racing]\nghost = true\n");
    user
}

fn best_runs(user: &Sandbox) -> Vec<PathBuf> {
    let files = fs::read_dir(user.path("data/halfspace/demos")).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|path| path.file_name().unwrap().to_string_lossy().starts_with("best-")).collect()
}

fn info(user: &Sandbox, demo: impl AsRef<OsStr>) -> Value {
    serde_json::from_str(&success(user.game().args(["demo", "info", "--json"]).arg(demo))).unwrap()
}

#[test]
fn only_a_faster_run_with_no_assist_becomes_the_ghost() {
    let user = racer();
    let mut driver = Driver::playing(&user);
    let first = driver.finish_after(1.0);
    assert!(driver.is_record());

    driver.picture();
    driver.tap(Button::Backspace);
    driver.wait(1.0);
    assert_eq!((driver.snapshot().tick.0, driver.ghosts_finish()), (0, Some(first)));
    assert_eq!(driver.finish_after(1.5), first + 30);
    assert_eq!(driver.app.game_view().race().gap(0), Some(30));
    assert!(!driver.is_record());

    driver.enter_in_console("restart");
    driver.enter_in_console("give all");
    driver.finish_after(0.0);
    assert_eq!(driver.assists(), ["cheats"]);
    assert!(!driver.is_record());

    driver.enter_in_console("restart");
    driver.tap(Button::F5);
    driver.tap(Button::F9);
    driver.finish_after(0.0);
    assert_eq!(driver.assists(), ["loaded"]);
    assert!(!driver.is_record());

    driver.enter_in_console("restart");
    assert_eq!(driver.finish_after(0.5), first - 30);
    assert!(driver.is_record());
    driver.quit();
    let [best] = &best_runs(&user)[..] else { panic!("{:?}", best_runs(&user)) };
    let info = info(&user, best);
    assert_eq!(json!([info["clean"], info["input"], info["ticks"]]), json!([true, "player", first - 30]));
}

#[test]
fn a_cheat_marks_the_next_level_and_its_saves() {
    let user = racer();
    let mut driver = Driver::playing(&user);
    driver.enter_in_console("give all");
    driver.finish_after(0.0);
    driver.wait(1.0);
    driver.tap(Button::Enter);
    driver.finish_loading();
    assert_eq!((driver.title(), driver.assists()), ("Second".into(), vec!["cheats"]));
    driver.tap(Button::F5);
    driver.quit();
    let mut driver = Driver::launch(&user);
    driver.choose(&["Continue"]);
    assert_eq!(driver.assists(), ["cheats", "loaded"]);
}

#[test]
fn the_ghost_is_drawn_and_a_damaged_best_run_is_not() {
    let user = racer();
    let mut driver = Driver::playing(&user);
    driver.finish_after(0.0);
    driver.quit();
    let middle_of_the_view = || {
        let mut driver = Driver::playing(&user);
        driver.tap(Button::E);
        driver.wait(0.6);
        (driver.ghosts_finish().is_some(), driver.picture().pixels()[640 * 170..640 * 220].to_vec())
    };
    let (has_ghost, with_ghost) = middle_of_the_view();
    assert!(has_ghost);
    let best = &best_runs(&user)[0];
    let bytes = fs::read(best).unwrap();
    fs::write(best, &bytes[..bytes.len() - 60]).unwrap();
    let (has_ghost, without) = middle_of_the_view();
    assert!(!has_ghost);
    let differing = with_ghost.iter().zip(&without).filter(|(a, b)| a != b).count();
    assert!((200..5000).contains(&differing), "{differing}");
}

#[test]
fn a_take_over_goes_on_from_the_tick_that_is_shown_and_its_demo_has_all_before_it() {
    let user = user();
    let mut driver = Driver::playing(&user);
    driver.finish_after(0.0);
    driver.wait(1.0);
    driver.tap(Button::Enter);
    driver.finish_loading();
    driver.finish_after(0.0);
    driver.quit();

    let mut driver = Driver::launch(&user);
    driver.choose(&["Demos", "Your last run"]);
    driver.tap(Button::PageDown);
    driver.finish_loading();
    driver.wait(0.75);
    let shown = driver.snapshot();
    driver.tap(Button::T);
    driver.wait(1.0);
    assert_eq!(driver.snapshot().tick, shown.tick, "it waits for the player");
    assert!(driver.me().position.distance(shown.players[0].position) < 0.1);
    assert_eq!(driver.assists(), ["taken over"]);
    driver.hold(Button::S, 0.5);
    driver.finish_after(0.0);
    assert!(!driver.is_record());
    driver.quit();

    let info = info(&user, "data/halfspace/demos/last.demo");
    assert_eq!(json!([info["verified"], info["clean"]]), json!([true, false]), "{info}");
    assert_eq!([0, 1].map(|part| info["levels"][part]["taken_over"].clone()), [false, true]);
    let first_level = info["levels"][0]["ticks"].as_u64().unwrap();
    assert_eq!(info["take_overs"], json!([first_level + 1 + u64::from(shown.tick.0)]));
}

#[test]
fn any_demo_is_raced_from_the_viewers_menu() {
    let user = user();
    let mut driver = Driver::playing(&user);
    let finish = driver.finish_after(1.0);
    driver.quit();
    let mut driver = Driver::launch(&user);
    driver.choose(&["Demos", "Best: First, normal"]);
    driver.wait(0.5);
    driver.tap(Button::Escape);
    driver.choose(&["Race this demo"]);
    driver.wait(1.0);
    assert_eq!((driver.snapshot().tick.0, driver.ghosts_finish()), (0, Some(finish)));
    assert_eq!(driver.finish_after(0.0), finish - 60);
    assert!(driver.is_record());
}

#[test]
fn a_match_that_is_hosted_from_the_menu_is_recorded_and_its_players_get_its_splits() {
    let user = user();
    let gate = vec![Brush::block([110.0, 0.0, 0.0], [140.0, 256.0, 128.0], "trigger")];
    user.write("halls/levels/first.map", hall("First").entity("trigger_split", &[("message", "Gate")], gate).text());
    let mut driver = hosting(&user);
    confirm(&mut driver);
    driver.app.handle_input(Input::Press(Button::W));
    while driver.app.game_view().race().log.splits.is_empty() {
        assert!(driver.snapshot().tick.seconds() < 60.0, "no split has come");
        std::thread::sleep(Duration::from_millis(5));
        driver.app.advance(0.005);
    }
    let demo = Demo::from_bytes(&driver.quit()).unwrap();
    assert_eq!(demo.recording.input, InputSource::Server);
    let info = info(&user, "data/halfspace/demos/last.demo");
    assert_eq!(json!([info["verified"], info["state"], info["levels"][0]["mode"]]), json!([true, "whole", "coop"]));
    assert_eq!(info["levels"][0]["splits"][0]["name"], "Gate");
}
