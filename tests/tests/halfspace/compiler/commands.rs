//! The `halfspace-tools` binary.

use std::fs;

use assert_cmd::Command;
use halfspace_tests::binaries::Sandbox;
use serde_json::{Value, json};

use super::leaks::slotted;
use super::room;

fn with_room() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("room.map", room().block([0.0; 3], [64.0, 64.0, 256.0]).text());
    sandbox
}

fn json_lines(command: &mut Command) -> Vec<Value> {
    let output = command.assert().success().get_output().stdout.clone();
    String::from_utf8(output).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn failure(command: &mut Command) -> String {
    String::from_utf8(command.assert().code(1).stdout("").get_output().stderr.clone()).unwrap()
}

#[test]
fn compile_reports_what_info_does_and_writes_the_portals() {
    let sandbox = with_room();
    let report = &json_lines(sandbox.tools().args(["compile", "room.map", "--json", "--portals"]))[0];
    let info = &json_lines(sandbox.tools().args(["info", "room.level", "--json"]))[0];
    for (key, value) in info.as_object().unwrap() {
        assert_eq!(&report[key], value, "{key}");
    }
    assert_eq!(info["file_bytes"], fs::metadata(sandbox.path("room.level")).unwrap().len());
    assert!(report["stages"]["visibility"].is_f64());
    let portals = fs::read_to_string(sandbox.path("room.prt")).unwrap();
    assert!(portals.starts_with(&format!("PRT1\n{}\n{}\n4 ", info["cells"], info["portals"])));
    assert!(portals.ends_with('\n'));
    assert_eq!(info["portals"], portals.lines().count() - 3);
}

#[test]
fn query_answers_every_line() {
    let questions =
        "contents 9 9 9\r\nray -9 -9 64 -9 -9 -64\nsweep 16 28 -99 -99 128 -99 -99 -72\npvs -9 -9 9 -9 -9 99\n";
    let nonsense = format!("ray 1 2\ncontents 0 0 nan\nsweep 0 0 1 1 1 2 2 2\n\n{}\n", "9".repeat(9000));
    let answers =
        json_lines(with_room().tools().args(["query", "room.map"]).write_stdin(format!("{questions}{nonsense}")));
    assert_eq!([&answers[0], &answers[3]], [&json!({"contents": "solid"}), &json!({"visible": true})]);
    for answer in &answers[1..3] {
        assert!((answer["fraction"].as_f64().unwrap() - 0.5).abs() < 1e-3);
    }
    assert_eq!(answers[4..].iter().map(|answer| answer["error"].is_string()).collect::<Vec<_>>(), [true; 5]);
}

#[test]
fn a_missing_broken_or_damaged_file_is_named_with_the_cause() {
    let sandbox = with_room();
    assert!(failure(sandbox.tools().args(["compile", "gone.map"])).contains("gone.map: No such file"));
    sandbox.write("broken.map", "{\n\"classname\" \"worldspawn\"\n{\n( 0 0 x )");
    let output = failure(sandbox.tools().args(["compile", "broken.map"]));
    assert!(output.contains("broken.map:4: expected a finite number, but found `x`\n      4 | ( 0 0 x )"), "{output}");
    sandbox.tools().args(["compile", "room.map", "--fast"]).assert().success();
    let mut bytes = fs::read(sandbox.path("room.level")).unwrap();
    bytes[200] ^= 1;
    sandbox.write("room.level", bytes);
    let output = failure(sandbox.tools().args(["info", "room.level"]));
    assert!(output.contains("room.level: "), "{output}");
    assert!(output.contains("damaged"), "{output}");
}

#[test]
fn the_output_never_replaces_the_map() {
    let sandbox = with_room();
    assert!(failure(sandbox.tools().args(["compile", "room.map", "-o", "./room.map"])).contains("replace"));
    assert!(fs::read(sandbox.path("room.map")).unwrap().starts_with(b"{"));
}

#[test]
fn a_picture_never_replaces_a_level_but_a_level_may_be_compiled_in_place() {
    let sandbox = with_room();
    sandbox.tools().args(["compile", "room.map", "--fast"]).assert().success();
    let level = fs::read(sandbox.path("room.level")).unwrap();
    assert!(failure(sandbox.tools().args(["plan", "room.level", "-o", "room.level"])).contains("replace"));
    assert!(failure(sandbox.game().args(["shot", "room.level", "-o", "./room.level"])).contains("replace"));
    assert!(fs::read(sandbox.path("room.level")).unwrap() == level);
    sandbox.tools().args(["compile", "room.level", "--fast", "-o", "room.level"]).assert().success();
}

#[test]
fn both_commands_complete_their_subcommands_in_a_shell() {
    let sandbox = Sandbox::new();
    for (mut command, subcommand) in [(sandbox.tools(), "compile"), (sandbox.game(), "levels")] {
        let script = command.args(["completions", "fish"]).assert().success().get_output().stdout.clone();
        assert!(String::from_utf8(script).unwrap().contains(&format!("-a \"{subcommand}\"")));
    }
}

#[test]
fn a_leak_keeps_the_old_level_and_shows_in_the_pointfile_and_the_plan() {
    let sandbox = with_room();
    sandbox.write("leaky.map", slotted(8.0).text());
    sandbox.write("out/a.level", "old");
    assert!(failure(sandbox.tools().args(["compile", "leaky.map", "-o", "out/a.level"])).contains("info_player_start"));
    assert_eq!(fs::read(sandbox.path("out/a.level")).unwrap(), b"old");
    assert!(fs::read_to_string(sandbox.path("out/a.pts")).unwrap().starts_with("-200.000 -200.000 24.000\n"));
    let red_pixels = ["room.map", "leaky.map"].map(|map| {
        sandbox.tools().args(["plan", map, "-o", "plan.png", "--size=600"]).assert().success();
        image::open(sandbox.path("plan.png"))
            .unwrap()
            .into_rgb8()
            .pixels()
            .filter(|pixel| pixel.0 == [255, 48, 48])
            .count()
    });
    assert_eq!(red_pixels[0], 0, "{red_pixels:?}");
    assert!(red_pixels[1] > 500, "{red_pixels:?}");
}
