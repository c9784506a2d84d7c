//! The commands as a user meets them: their help, errors, exit status and cache, and the names that are promised.

use std::fs;
use std::path::PathBuf;

use halfspace_engine::asset::Image;
use halfspace_tests::binaries::{Sandbox, failure, success};
use halfspace_tests::maps::Map;
use serde_json::Value;

const PROMISES: &str = include_str!("../../version-1/flags.txt");
/// It can be finished, and `check` has a warning about it.
const CELL: &str = r#"carve(box([0, 0, 0], [256, 128, 128]));
entity("info_player_start", [64, 64, 24]);
entity("trigger_changelevel", box([224, 0, 0], [256, 128, 64]).paint("trigger"));
entity("no_such_class", [64, 64, 64]);"#;

pub(crate) fn room(length: f64) -> Map {
    let start = [("origin", "64 64 24")];
    Map::new().room([0.0; 3], [length, 128.0, 128.0]).entity("info_player_start", &start, Vec::new())
}

/// A user with a room, and a script that walks to its far wall.
pub(crate) fn walker() -> Sandbox {
    let user = Sandbox::new();
    user.write("room.map", room(256.0).text());
    user.write("walk.txt", "level room.map\nhold 120 forward\nexpect x == 240\n");
    user
}

/// A user with something to give to every command: `cell.rhai`, `step.txt` and `step.demo`.
pub(crate) fn modder() -> Sandbox {
    let user = Sandbox::new();
    user.write("cell.rhai", CELL);
    user.write("step.txt", "level cell.rhai\nhold 5 forward\n");
    success(user.game().args(["demo", "record", "step.txt"]));
    user
}

/// What `line` prints on standard output, whatever its verdict.
fn printed(user: &Sandbox, line: &str) -> String {
    let output = user.typed(line).env("COLUMNS", "100").output().unwrap();
    assert!(!output.stdout.is_empty(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// `command` and every subcommand below it, each with its help.
fn helps(user: &Sandbox, command: &str) -> Vec<(String, String)> {
    let help = printed(user, &format!("{command} --help"));
    let listed = help.lines().skip_while(|line| *line != "Commands:").take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let below = names.filter(|name| !["", "help"].contains(name));
    let below: Vec<_> = below.flat_map(|name| helps(user, &format!("{command} {name}"))).collect();
    [vec![(command.to_owned(), help)], below].concat()
}

/// The flags that a help has entries for.
fn flags(help: &str) -> Vec<&str> {
    let entries = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
    entries.flat_map(|line| line.trim().split([' ', ',']).take(3)).filter(|word| word.starts_with('-')).collect()
}

pub(crate) fn cached(user: &Sandbox) -> Vec<PathBuf> {
    fs::read_dir(user.path("cache/halfspace/levels")).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn a_level_that_cannot_be_had_is_named_with_the_cause_before_any_window_opens() {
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
        let said = failure(user.game().args(["play", name]));
        assert!(said.contains(cause), "{said}");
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
fn with_no_display_the_bare_command_verifies_a_demo_and_draws_it() {
    let user = Sandbox::new();
    let output = user.game().assert().success().get_output().clone();
    let (results, notes) = (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
    assert!(notes.contains("no display") && results.contains("verified") && results.contains("demo.png"));
    let picture = Image::decode(&fs::read(user.path("data/halfspace/demo.png")).unwrap()).unwrap();
    assert!(picture.texels().iter().collect::<std::collections::BTreeSet<_>>().len() > 1000);
}

#[test]
fn a_source_is_compiled_once_and_again_when_it_changes() {
    let user = walker();
    success(user.game().args(["demo", "run", "walk.txt"]));
    // A second name for the file shows whether it is replaced: it would be left with the old bytes.
    let (entry, twin) = (cached(&user).remove(0), user.path("twin"));
    fs::hard_link(&entry, &twin).unwrap();
    success(user.game().args(["demo", "run", "walk.txt"]));
    fs::write(&twin, "same file").unwrap();
    assert_eq!(fs::read(&entry).unwrap(), b"same file");

    user.write("room.map", room(320.0).text());
    assert!(failure(user.game().args(["demo", "run", "walk.txt"])).contains("but it is 30"));
    assert_eq!(cached(&user).len(), 2);
}

#[test]
fn every_command_has_examples_and_each_is_right_usage() {
    let user = Sandbox::new();
    let all = [helps(&user, "halfspace"), helps(&user, "halfspace-tools")].concat();
    assert!(all.iter().any(|(command, _)| command == "halfspace demo verify"));
    for (command, help) in all {
        let lines = help.lines().skip_while(|line| !line.starts_with("Example"));
        let examples = lines.filter_map(|line| line[line.find("halfspace")?..].split(['#', '>']).next());
        let examples: Vec<&str> = examples.collect();
        assert!(examples.iter().any(|example| example.starts_with(&command)), "{command} has no example");
        for example in examples {
            let said = if example.starts_with("halfspace-tools") {
                // These do no harm, and most stop at a missing file.
                Sandbox::new().typed(example).output().unwrap()
            } else {
                // Mods are opened once the whole line is accepted, and before anything is done.
                let local = example.replace("192.0.2.7", "127.0.0.1:0").replace("0.0.0.0", "127.0.0.1");
                user.typed(&format!("{local} --mod missing")).output().unwrap()
            };
            assert!(matches!(said.status.code(), Some(0 | 1)), "{example}: {}", String::from_utf8_lossy(&said.stderr));
        }
    }
}

#[test]
fn the_completions_for_each_shell_know_every_command_and_flag() {
    let user = Sandbox::new();
    for binary in ["halfspace", "halfspace-tools"] {
        let all = helps(&user, binary);
        for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
            let script = printed(&user, &format!("{binary} completions {shell}"));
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
    let user = modder();
    // Now the demo does not verify with `--current`, which shows the keys of a mismatch.
    user.write("cell.rhai", CELL.replace("[64, 64, 24]", "[80, 64, 24]"));
    let server = user.serve("cell.rhai");
    for entry in PROMISES.split("\nhalfspace").skip(1) {
        let mut lines = entry.lines().filter(|line| !line.starts_with('#'));
        let command = format!("halfspace{}", lines.next().unwrap_or_default()).replace("SERVER", &server.address);
        let promised: Vec<&str> = lines.flat_map(str::split_whitespace).collect();
        if promised.iter().all(|word| word.starts_with('-')) {
            let help = printed(&user, &format!("{command} --help"));
            for mut words in promised.iter().map(|flag| flag.split(['=', '|'])) {
                let flag = words.next().unwrap();
                assert!(flags(&help).contains(&flag), "{command} {flag}");
                // A value is checked as it is read, and so before the help is asked for.
                words.for_each(|value| _ = printed(&user, &format!("{command} {flag}={value} --help")));
            }
        } else {
            let report: Value = serde_json::from_str(printed(&user, &command).lines().next().unwrap()).unwrap();
            for key in promised {
                let pointer = format!("/{}", key.replace("[]", "/0").replace('.', "/"));
                assert!(report.pointer(&pointer).is_some(), "{command}: there is no {key} in {report}");
            }
        }
    }
}
