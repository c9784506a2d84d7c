//! The two commands, as real processes on the loopback.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::thread;

use halfspace_tests::binaries::Sandbox;
use halfspace_tests::maps::{Brush, Map};
use serde_json::Value;

use super::arena;

/// A server on a port of its own. It is stopped if the test ends first.
struct Serving(Option<Child>, String);

impl Serving {
    fn start(sandbox: &Sandbox, arguments: &[&str]) -> Self {
        let mut command = sandbox.game_process();
        command.args(["serve", "--listen=127.0.0.1:0", "--ticks=7200", "--json"]).args(arguments);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        let address = lines.find(|line| line.starts_with("Serving")).unwrap().rsplit(' ').next().unwrap().to_owned();
        thread::spawn(|| lines.count());
        Self(Some(child), address)
    }

    /// Has two bots join, and gives what they and the server say at the end.
    fn play_out(mut self, sandbox: &Sandbox) -> [Value; 3] {
        let join = || sandbox.game().args(["join", &self.1, "--bot", "--json"]).assert().success().get_output().clone();
        let (first, second) = thread::scope(|scope| {
            let other = scope.spawn(join);
            (join(), other.join().unwrap())
        });
        let server = self.0.take().unwrap().wait_with_output().unwrap();
        assert!(server.status.success());
        [first, second, server].map(|output| serde_json::from_slice(&output.stdout).unwrap())
    }
}

impl Drop for Serving {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            _ = child.kill();
            _ = child.wait();
        }
    }
}

#[test]
fn two_clients_play_a_deathmatch_to_its_end_and_its_demo_verifies() {
    let sandbox = Sandbox::new();
    sandbox.write("arena.map", arena().text());
    let server = Serving::start(&sandbox, &["arena.map", "--frag-limit=1", "--rounds=1", "--record=match.demo"]);
    for end in server.play_out(&sandbox) {
        assert_eq!(end["levels_finished"], 1, "{end}");
    }
    sandbox.game().args(["demo", "verify", "match.demo"]).assert().success();
}

#[test]
fn two_clients_go_through_two_levels_together() {
    let sandbox = Sandbox::new();
    for (name, next) in [("first.map", "second"), ("second.map", "nowhere")] {
        let exit = vec![Brush::block([1400.0, -128.0, 0.0], [1464.0, 128.0, 128.0], "trigger")];
        let map = Map::new().room([-128.0, -128.0, 0.0], [1536.0, 128.0, 128.0]);
        let map = map.entity("info_player_start", &[("origin", "0 0 24")], vec![]);
        sandbox.write(name, map.entity("trigger_changelevel", &[("map", next)], exit).text());
    }
    for end in Serving::start(&sandbox, &["first.map", "--rounds=2"]).play_out(&sandbox) {
        assert_eq!(end["levels_finished"], 2, "{end}");
    }
}

#[test]
fn a_refusal_and_a_taken_port_are_explained() {
    let sandbox = Sandbox::new();
    sandbox.write("arena.map", arena().text());
    let server = Serving::start(&sandbox, &["arena.map", "--password=rust"]);
    let complaint = |arguments: &[&str]| {
        String::from_utf8(sandbox.game().args(arguments).assert().code(1).get_output().stderr.clone()).unwrap()
    };
    assert!(complaint(&["join", &server.1, "--bot"]).contains(&format!("{}: the password is wrong", server.1)));
    assert!(complaint(&["serve", "arena.map", "--listen", &server.1]).contains("cannot listen on"));
    sandbox.game().args(["join", &server.1, "--bot", "--password=rust", "--ticks=5"]).assert().success();
}
