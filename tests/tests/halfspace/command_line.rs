//! The commands as a user meets them: their help, errors, exit status and cache, and the names that are promised.

use std::fs;
use std::path::PathBuf;

use halfspace_engine::asset::Image;
use halfspace_tests::binaries::{Sandbox, failure, success};
use halfspace_tests::maps::Map;
use serde_json::Value;

const PROMISED_FLAGS: &str = include_str!("../../version-1/flags.txt");
/// It can be finished, and `check` has a warning about it.
const CELL: &str = r#"carve(box([0, 0, 0], [256, 128, 128]));
entity("info_player_start", [64, 64, 24]);
entity("trigger_changelevel", box([224, 0, 0], [256, 128, 64]).paint("trigger"));
entity("no_such_class", [64, 64, 64]);"#;

pub(crate) fn room(length: f64) -> Map {
    let start = [("origin", "64 64 24")];
    Map::new().room([0.0; 3], [length, 128.0, 128.0]).entity("info_player_start", &start, Vec::new())
}

/// A sandbox with a room, and a script that walks to its far wall.
pub(crate) fn sandbox_with_walk() -> Sandbox {
    let user = Sandbox::new();
    user.write("room.map", room(256.0).text());
    user.write("walk.txt", "level room.map\nhold 120 forward\nexpect x == 240\n");
    user
}

/// A sandbox with an input for every command: `cell.rhai`, `step.txt` and `step.demo`.
pub(crate) fn sandbox_with_demo() -> Sandbox {
    let user = Sandbox::new();
    user.write("cell.rhai", CELL);
    user.write("step.txt", "level cell.rhai\nhold 5 forward\n");
    success(user.game().args(["demo", "record", "step.txt"]));
    user
}

/// What `line` prints on standard output, whatever its exit status.
fn stdout_of(user: &Sandbox, line: &str) -> String {
    let output = user.command_line(line).env("COLUMNS", "100").output().unwrap();
    assert!(!output.stdout.is_empty(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// `command` and every subcommand below it, each with its help.
fn help_texts(user: &Sandbox, command: &str) -> Vec<(String, String)> {
    let help = stdout_of(user, &format!("{command} --help"));
    let listed = help.lines().skip_while(|line| *line != "Commands:").take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let below = names.filter(|name| !["", "help"].contains(name));
    let below: Vec<_> = below.flat_map(|name| help_texts(user, &format!("{command} {name}"))).collect();
    [vec![(command.to_owned(), help)], below].concat()
}

/// The flags that a help text lists.
fn flags(help: &str) -> Vec<&str> {
    let entries = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
    entries.flat_map(|line| line.trim().split([' ', ',']).take(3)).filter(|word| word.starts_with('-')).collect()
}

pub(crate) fn cache_entries(user: &Sandbox) -> Vec<PathBuf> {
    fs::read_dir(user.path("cache/halfspace/levels")).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn a_level_that_cannot_be_loaded_is_named_with_the_cause_before_any_window_opens() {
    let user = Sandbox::new();
    let mut level = room(256.0).compile().to_bytes();
    user.write("short.level", &level[..level.len() / 2]);
    *level.last_mut().unwrap() ^= 1;
    user.write("damaged.level", level);
    user.write(
        "broken.map",
        "{\n\"classname\" \"worldspawn\"\n{\n( 0 0 0 ) ( 1 0 zero ) ( 0 1 0 ) rock 0 0 0 1 1\n}\n}\n",
    );
    for (name, cause) in [
        ("gone.map", "gone.map: No such file"),
        ("gone.level", "gone.level: No such file"),
        ("intak", "no level of that name (there is: "),
        ("broken.map", "broken.map:4: "),
        ("short.level", "short.level: cut short"),
        ("damaged.level", "damaged.level: damaged: the checksum"),
    ] {
        let stderr = failure(user.game().args(["play", name]));
        assert!(stderr.contains(cause), "{stderr}");
    }
}

#[test]
fn playing_with_no_display_says_so() {
    assert!(failure(Sandbox::new().game().arg("play")).contains("no display"));
}

#[test]
fn wrong_usage_exits_2() {
    for arguments in ["fly", "play --skill 3", "play --fov nan", "play --render-scale 0", "demo", "demo verify"] {
        Sandbox::new().game().args(arguments.split(' ')).assert().code(2);
    }
}

#[test]
fn with_no_display_and_no_subcommand_it_verifies_a_demo_and_draws_it() {
    let user = Sandbox::new();
    let output = user.game().assert().success().get_output().clone();
    let stdout = String::from_utf8(output.stdout).unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(stderr.contains("no display"), "{stderr}");
    assert!(stdout.contains("verified"), "{stdout}");
    assert!(stdout.contains("demo.png"), "{stdout}");
    let picture = Image::decode(&fs::read(user.path("data/halfspace/demo.png")).unwrap()).unwrap();
    assert!(picture.texels().iter().collect::<std::collections::BTreeSet<_>>().len() > 1000);
}

#[test]
fn a_source_is_compiled_once_and_again_when_it_changes() {
    let user = sandbox_with_walk();
    success(user.game().args(["demo", "run", "walk.txt"]));
    // A hard link shows whether the entry is replaced: it would then no longer share its bytes.
    let entry = cache_entries(&user).remove(0);
    let link = user.path("twin");
    fs::hard_link(&entry, &link).unwrap();
    success(user.game().args(["demo", "run", "walk.txt"]));
    fs::write(&link, "same file").unwrap();
    assert_eq!(fs::read(&entry).unwrap(), b"same file");

    user.write("room.map", room(320.0).text());
    assert!(failure(user.game().args(["demo", "run", "walk.txt"])).contains("but it is 30"));
    assert_eq!(cache_entries(&user).len(), 2);
}

#[test]
fn every_command_has_examples_and_each_parses() {
    let user = Sandbox::new();
    let all = [help_texts(&user, "halfspace"), help_texts(&user, "halfspace-tools")].concat();
    assert!(all.iter().any(|(command, _)| command == "halfspace demo verify"));
    for (command, help) in all {
        let lines = help.lines().skip_while(|line| !line.starts_with("Example"));
        let examples = lines.filter_map(|line| line[line.find("halfspace")?..].split(['#', '>']).next());
        let examples: Vec<&str> = examples.collect();
        assert!(examples.iter().any(|example| example.starts_with(&command)), "{command} has no example");
        for example in examples {
            let output = if example.starts_with("halfspace-tools") {
                // These do no harm, and most stop at a missing file.
                Sandbox::new().command_line(example).output().unwrap()
            } else {
                // Mods are opened once the whole line is accepted, and before anything is done.
                let local = example.replace("192.0.2.7", "127.0.0.1:0").replace("0.0.0.0", "127.0.0.1");
                user.command_line(&format!("{local} --mod missing")).output().unwrap()
            };
            assert!(
                matches!(output.status.code(), Some(0 | 1)),
                "{example}: {}",
                String::from_utf8_lossy(&output.stderr)
            );
        }
    }
}

#[test]
fn the_completions_for_each_shell_know_every_command_and_flag() {
    let user = Sandbox::new();
    for binary in ["halfspace", "halfspace-tools"] {
        let all = help_texts(&user, binary);
        for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
            let script = stdout_of(&user, &format!("{binary} completions {shell}"));
            for (command, help) in &all {
                let mut names = command.split(' ').chain(flags(help)).map(|name| name.trim_start_matches('-'));
                assert_eq!(names.find(|name| !script.contains(name)), None, "{command} in {shell}");
            }
        }
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_the_flags_of_a_subcommand() {
    for (line, offered) in [
        ("halfspace editor-setup --d", "--dir"),
        ("halfspace demo verify --j", "--json --junit"),
        ("halfspace-tools compile --f", "--fast"),
    ] {
        let script = format!(
            r#"set -- {line}; eval "$($1 completions bash)"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            _${{1//-/__}} $1 "${{@: -1}}" "${{@: -2:1}}"; echo "${{COMPREPLY[*]}}""#
        );
        assert_eq!(success(&mut Sandbox::new().shell(&script)).trim(), offered);
    }
}

#[test]
fn every_flag_and_key_of_version_1_is_still_there() {
    let user = sandbox_with_demo();
    // Now the demo does not verify with `--current`, which shows the keys of a mismatch.
    user.write("cell.rhai", CELL.replace("[64, 64, 24]", "[80, 64, 24]"));
    let server = user.serve("cell.rhai");
    for entry in PROMISED_FLAGS.split("\nhalfspace").skip(1) {
        let mut lines = entry.lines().filter(|line| !line.starts_with('#'));
        let command = format!("halfspace{}", lines.next().unwrap_or_default()).replace("SERVER", &server.address);
        let promised: Vec<&str> = lines.flat_map(str::split_whitespace).collect();
        if promised.iter().all(|word| word.starts_with('-')) {
            let help = stdout_of(&user, &format!("{command} --help"));
            for mut words in promised.iter().map(|flag| flag.split(['=', '|'])) {
                let flag = words.next().unwrap();
                assert!(flags(&help).contains(&flag), "{command} {flag}");
                // A value is checked as it is read, and so before the help is asked for.
                for value in words {
                    stdout_of(&user, &format!("{command} {flag}={value} --help"));
                }
            }
        } else {
            let report: Value = serde_json::from_str(stdout_of(&user, &command).lines().next().unwrap()).unwrap();
            for key in promised {
                let pointer = format!("/{}", key.replace("[]", "/0").replace('.', "/"));
                assert!(report.pointer(&pointer).is_some(), "{command}: there is no {key} in {report}");
            }
        }
    }
}
