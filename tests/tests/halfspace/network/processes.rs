//! `serve` and `join`, as real processes on the loopback interface.

use std::thread;

use halfspace_tests::binaries::{Sandbox, Server, success};
use halfspace_tests::maps::{Brush, Map};
use serde_json::Value;

use super::arena;

/// Has two bots join, and returns their JSON reports and the server's.
fn play_out(sandbox: &Sandbox, server: Server) -> [Value; 3] {
    let join = || success(sandbox.game().args(["join", &server.address, "--bot", "--json"]));
    let (first, second) = thread::scope(|scope| {
        let other = scope.spawn(join);
        (join(), other.join().unwrap())
    });
    [first, second, server.wait_for_stdout()].map(|output| serde_json::from_str(&output).unwrap())
}

#[test]
fn two_clients_play_a_deathmatch_to_its_end_and_its_demo_verifies() {
    let sandbox = Sandbox::new();
    sandbox.write("arena.map", arena().text());
    let server = sandbox.serve("arena.map --frag-limit=1 --rounds=1 --record=match.demo --json");
    for report in play_out(&sandbox, server) {
        assert_eq!(report["levels_finished"], 1, "{report}");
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
    for report in play_out(&sandbox, sandbox.serve("first.map --rounds=2 --json")) {
        assert_eq!(report["levels_finished"], 2, "{report}");
    }
}

#[test]
fn a_refusal_and_a_taken_port_are_explained() {
    let sandbox = Sandbox::new();
    sandbox.write("arena.map", arena().text());
    let server = sandbox.serve("arena.map --password=rust");
    let error_output = |arguments: &[&str]| {
        String::from_utf8(sandbox.game().args(arguments).assert().code(1).get_output().stderr.clone()).unwrap()
    };
    assert!(
        error_output(&["join", &server.address, "--bot"])
            .contains(&format!("{}: the password is wrong", server.address))
    );
    assert!(error_output(&["serve", "arena.map", "--listen", &server.address]).contains("cannot listen on"));
    sandbox.game().args(["join", &server.address, "--bot", "--password=rust", "--ticks=5"]).assert().success();
}

#[test]
fn two_clients_play_capture_the_flag_with_the_scripts_that_they_download() {
    let sandbox = Sandbox::new();
    let ctf = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/ctf/rules");
    for file in ["ctf.toml", "ctf.rhai", "flag.rhai"] {
        sandbox.write(&format!("ctf/rules/{file}"), std::fs::read_to_string(format!("{ctf}/{file}")).unwrap());
    }
    // Bots know nothing of flags, so each is launched from end to end of a passage that has both.
    let volume = |x: f64| vec![Brush::block([x, -128.0, 0.0], [x + 64.0, 128.0, 64.0], "trigger")];
    let mut map = Map::new().room([-512.0, -64.0, 0.0], [512.0, 64.0, 96.0]);
    for (team, x) in [("gold", -160), ("silver", 160)] {
        map = map.entity(&format!("item_flag_{team}"), &[("origin", &format!("{x} 0 0"))], vec![]);
        map = map.entity(
            "info_player_deathmatch",
            &[("origin", &format!("{} 0 24", 2 * x)), ("targetname", team)],
            vec![],
        );
    }
    let belt = vec![Brush::block([-512.0, -128.0, 0.0], [448.0, 128.0, 96.0], "trigger")];
    map = map.entity("trigger_push", &[("angle", "0"), ("speed", "80")], belt);
    map = map.entity("info_teleport_destination", &[("origin", "-440 0 4"), ("targetname", "west")], vec![]);
    sandbox.write("passage.map", map.entity("trigger_teleport", &[("target", "west")], volume(448.0)).text());

    let server = sandbox.serve("passage.map --mod=ctf --rounds=1 --record=match.demo --json");
    for report in play_out(&sandbox, server) {
        assert_eq!(report["levels_finished"], 1, "{report}");
    }
    sandbox.game().args(["demo", "verify", "match.demo"]).assert().success();
}
