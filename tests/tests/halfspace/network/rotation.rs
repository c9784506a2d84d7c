//! The map rotation, in simulated time: levels that are slow to load, broken or edited.

use std::fs;
use std::path::Path;
use std::thread;
use std::time::Duration;

use halfspace::level_loading::{LevelCache, LevelLocation};
use halfspace::server::{DownloadCache, MapRotation, RotationConfig};
use halfspace_engine::level::Level;
use halfspace_net::{ConnectionState, Credentials, LoadProgress, Server, ServerOptions};
use halfspace_sim::assets::Assets;
use halfspace_sim::{Mode, Settings};
use halfspace_tests::binaries::Sandbox;
use halfspace_tests::maps::{Brush, Map};

use super::arena;
use super::harness::{Harness, prepared};

/// A room whose player starts in an exit with these keys, so that it is finished at once.
fn room(exit_keys: &[(&str, &str)]) -> Map {
    let map = Map::new().room([0.0; 3], [128.0; 3]).entity("info_player_start", &[("origin", "64 64 24")], vec![]);
    map.entity("trigger_changelevel", exit_keys, vec![Brush::block([0.0; 3], [128.0; 3], "trigger")])
}

fn leaking() -> String {
    room(&[]).entity("item_shells", &[("origin", "512 64 24")], vec![]).text()
}

/// A co-op server on the maps of a sandbox, with one player.
struct Match {
    harness: Harness,
    rotation: MapRotation,
    log: Vec<String>,
}

impl Match {
    fn start(sandbox: &Sandbox, files: &[&str]) -> Self {
        let locate = |file| LevelLocation::from_path_or_name(Path::new(file), &sandbox.path(""), &Assets::built_in());
        let levels = files.iter().map(|file| locate(file).unwrap()).collect();
        let settings = Settings { mode: Mode::Coop, ..Settings::default() };
        let cache = LevelCache::new(Some(sandbox.path("cache")));
        let rotation = MapRotation::start(cache, RotationConfig { levels, settings, level_limit: None });
        let mut harness = Harness::around(Server::new(ServerOptions::default(), None));
        harness.add_peer(Credentials::default(), DownloadCache::default());
        Self { harness, rotation, log: Vec::new() }
    }

    /// Polls the rotation, with no time passing in the game.
    fn wait_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        for _ in 0..60_000 {
            self.rotation.update(&mut self.harness.server).unwrap();
            self.log.extend(self.rotation.take_log().iter().map(ToString::to_string));
            if is_done(self) {
                return;
            }
            thread::sleep(Duration::from_millis(1));
        }
        panic!("{:#?}", self.log);
    }

    /// Finishes the current level, if there is one, and returns the name of the next once the player is in it.
    fn next_level(&mut self) -> String {
        if self.harness.server.game().is_some() {
            self.harness.run_until(|harness| harness.server.is_intermission_over());
        }
        self.wait_until(|it| it.harness.server.game().is_some() && !it.harness.server.is_in_intermission());
        self.harness.run_until(|harness| harness.server.is_in_intermission());
        assert_eq!(self.harness.peers[0].disconnect_reason, None);
        self.harness.game().name().into()
    }

    fn has_logged(&self, start: &str, cause: &str) -> bool {
        self.log.iter().any(|line| line.starts_with(start) && line.contains(cause))
    }

    fn skips_announced(&self) -> Vec<&str> {
        self.harness.peers[0].lines.iter().map(String::as_str).filter(|line| line.contains("skipped")).collect()
    }
}

#[test]
fn broken_levels_are_reported_at_the_start_and_then_skipped() {
    let sandbox = Sandbox::new();
    sandbox.write("first.map", room(&[("map", "garbled")]).text());
    sandbox.write("garbled.map", "{\n{\n( 0 0 x )");
    sandbox.write("holed.map", leaking());
    sandbox.write("last.map", room(&[("map", "absent")]).text());
    let mut game = Match::start(&sandbox, &["first.map", "holed.map", "last.map"]);
    assert_eq!(game.next_level(), "first");
    game.wait_until(|it| it.has_logged("warning: garbled will be skipped", "garbled.map:3"));
    assert!(game.has_logged("warning: holed will be skipped", "leak"));
    assert!(game.has_logged("warning: an exit of last", "absent"));

    assert_eq!(game.next_level(), "last");
    assert_eq!(game.next_level(), "first");
    assert!(game.has_logged("warning: holed is skipped", "holed.map:"));
    let expected = [
        "* garbled is skipped: it does not compile",
        "* holed is skipped: it leaks",
        "* absent is skipped: the server has no such level",
    ];
    assert_eq!(game.skips_announced(), expected);
    assert_eq!(game.rotation.levels_finished(&game.harness.server), 2);
}

#[test]
fn the_next_level_is_compiled_ahead_and_still_follows_an_edit() {
    let sandbox = Sandbox::new();
    sandbox.write("first.map", room(&[("map", "second")]).text());
    sandbox.write("second.map", room(&[]).world_key("message", "Draft").text());
    let mut game = Match::start(&sandbox, &["first.map"]);
    let is_draft = |file: fs::DirEntry| {
        let level = fs::read(file.path()).ok().and_then(|bytes| Level::from_bytes(&bytes).ok());
        level.is_some_and(|level| level.source().map.contains("Draft"))
    };
    game.wait_until(|_| sandbox.path("cache/levels").read_dir().is_ok_and(|files| files.flatten().any(is_draft)));
    assert_eq!(game.harness.game().name(), "first");

    sandbox.write("second.map", room(&[]).world_key("message", "Final").text());
    assert_eq!(game.next_level(), "second");
    assert!(game.harness.game().scenario().level().source().map.contains("Final"));
}

#[test]
fn the_current_level_is_played_again_when_every_file_has_been_spoilt() {
    let sandbox = Sandbox::new();
    let first = sandbox.write("first.map", room(&[]).text());
    sandbox.write("second.map", room(&[]).text());
    let mut game = Match::start(&sandbox, &["first.map", "second.map"]);
    assert_eq!(game.next_level(), "first");
    fs::remove_file(first).unwrap();
    sandbox.write("second.map", leaking());
    assert_eq!(game.next_level(), "first");
    let expected = ["* second is skipped: it leaks", "* first is skipped: the server cannot read its files"];
    assert_eq!(game.skips_announced(), expected);

    sandbox.write("second.map", room(&[]).text());
    assert_eq!(game.next_level(), "second");
}

#[test]
fn a_client_outwaits_the_timeout_while_the_first_level_compiles() {
    let mut harness = Harness::around(Server::new(ServerOptions::default(), None));
    let progress = LoadProgress { level: "table".into(), percent: 40 };
    harness.server.report_progress(&progress);
    let ada = harness.add_peer(Credentials::default(), DownloadCache::default());
    harness.run_ticks(30 * 60);
    assert_eq!(harness.peers[ada].disconnect_reason, None);
    assert_eq!(harness.peers[ada].client.server_progress(), Some(&progress));

    harness.server.start_level(prepared("table", &arena().compile(), Mode::Deathmatch));
    harness.run_until(|harness| harness.peers[ada].client.state() == ConnectionState::Playing);
    assert_eq!(harness.peers[ada].client.server_progress(), None);
}

#[test]
fn the_levels_of_a_hub_are_as_the_players_left_them() {
    let sandbox = Sandbox::new();
    let hub_room = |next| room(&[("map", next)]).world_key("hub", "works");
    let key = [("origin", "64 64 24"), ("keyname", "brass tag")];
    sandbox.write("hall.map", hub_room("cellar").entity("item_key_custom", &key, vec![]).text());
    sandbox.write("cellar.map", hub_room("hall").text());
    let mut game = Match::start(&sandbox, &["hall.map"]);
    for name in ["hall", "cellar", "hall"] {
        assert_eq!(game.next_level(), name);
        assert_eq!(game.harness.game().snapshot().named_keys, ["brass tag"], "in {name}");
    }
}
