//! The example mods, through the binaries.

use std::fs;

use halfspace_tests::binaries::{Sandbox, success};

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples");

#[test]
fn each_examples_tests_pass_and_their_demos_verify_without_the_mod() {
    let user = Sandbox::new();
    for name in ["gadgets", "keypad", "flanker", "ctf", "hall"] {
        for script in fs::read_dir(format!("{EXAMPLES}/{name}/tests")).unwrap() {
            success(user.game().args(["demo", "run", "--record", "run.demo"]).arg(script.unwrap().path()));
            success(user.game().args(["demo", "verify", "run.demo"]));
        }
    }
}

#[test]
fn an_exported_script_brings_the_mods_scripts() {
    let user = Sandbox::new();
    success(user.game().args([
        "demo",
        "run",
        "--record",
        "run.demo",
        &format!("{EXAMPLES}/flanker/tests/flanker.txt"),
    ]));
    success(user.game().args(["demo", "export", "run.demo", "-o", "run.txt"]));
    success(user.game().args(["demo", "verify", "run.txt"]));
}

#[test]
fn a_scripts_keys_reach_check_and_the_editor() {
    let user = Sandbox::new();
    let keypad = format!("{EXAMPLES}/keypad");
    let level = fs::read_to_string(format!("{keypad}/levels/vault.rhai")).unwrap();
    user.write("typo.rhai", level.replace("code:", "cdoe:"));
    let output = user.game().args(["check", "typo.rhai", "--mod", &keypad]).output().unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(said.contains("a `logic_keypad` has no key `cdoe`; did you mean `code`?"), "{said}");

    success(user.game().args(["editor-setup", "--dir", "editor", "--mod", &keypad]));
    let is_fgd = |path: &std::path::PathBuf| path.extension().is_some_and(|extension| extension == "fgd");
    let fgd = fs::read_dir(user.path("editor")).unwrap().map(|entry| entry.unwrap().path()).find(is_fgd).unwrap();
    assert!(fs::read_to_string(fgd).unwrap().contains("code(string) : \"The digits"));
}

#[test]
fn a_script_that_is_stopped_fails_a_playback_test() {
    let user = Sandbox::new();
    user.write("hall.map", super::hall().text());
    user.write("mine/rules/mine.toml", super::GAME);
    user.write("mine/rules/mine.rhai", "fn on_tick(me) {\n    if tick() == 7 { loop { now(); } }\n}");
    user.write("test.txt", "level hall.map\nmod mine\nwait 60");
    let output = user.game().args(["demo", "run", "test.txt"]).assert().code(1).get_output().clone();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(said.contains("mine.rhai:2: it passes the limit"), "{said}");
    assert!(said.contains("stopped for the game at tick 7"), "{said}");
}
