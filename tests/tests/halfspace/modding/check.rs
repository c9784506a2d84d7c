//! Each problem that `halfspace check` reports, with its line.

mod skills;

use std::ops::ControlFlow;

use halfspace::check::{Problem, ProblemKind, Severity, check};
use halfspace::level_loading::LevelLocation;
use halfspace_sim::assets::Assets;
use halfspace_tests::binaries::{Sandbox, success};
use halfspace_tests::maps::{Brush, Map};
use serde_json::{Value, json};

use super::{plain, room};

fn with_exit(keys: &[(&str, &str)], map: Map) -> Map {
    map.entity("trigger_changelevel", keys, vec![Brush::block([224.0, 0.0, 0.0], [256.0, 256.0, 64.0], "trigger")])
}

pub(super) fn valid_level() -> Map {
    with_exit(&[], room())
}

pub(super) fn with_entity(class: &str, keys: &[(&str, &str)]) -> Map {
    valid_level().entity(class, &[&[("origin", "128 128 24")], keys].concat(), Vec::new())
}

fn problems_in(user: &Sandbox, level: &str) -> Vec<Problem> {
    user.write("textures/wall.png", plain([128; 3]));
    check(&LevelLocation::from_path_or_name(level.as_ref(), &user.path(""), &Assets::built_in()).unwrap(), &|_| {
        ControlFlow::Continue(())
    })
}

pub(crate) fn problems(text: &str) -> Vec<Problem> {
    let user = Sandbox::new();
    user.write("cell.map", text);
    problems_in(&user, "cell.map")
}

/// Expects one problem of `kind`, on a line that holds `line_text`, whose message holds `message`.
#[track_caller]
pub(super) fn assert_found(map: &Map, kind: ProblemKind, line_text: &str, message: &str) -> Severity {
    let text = map.text();
    let [problem] = &problems(&text)[..] else { panic!("not one problem: {:#?}", problems(&text)) };
    let line = text.lines().nth(problem.line.unwrap() as usize - 1).unwrap();
    assert_eq!(problem.kind, kind, "{problem:?} at {line}");
    assert!(line.contains(line_text), "{problem:?} at {line}");
    assert!(problem.message.contains(message), "{problem:?} at {line}");
    assert!(problem.file.ends_with("cell.map"));
    problem.severity
}

#[test]
fn a_valid_level_has_no_problems_whatever_other_tools_left_in_it() {
    let foreign_keys = [("_tb_layer", "3"), ("_credits", "me"), ("wait", "0"), ("angle", ""), ("lip", "")];
    assert_eq!(problems(&with_entity("item_health", &foreign_keys).world_key("_sunlight3", "0").text()), []);
}

#[test]
fn a_leak_is_an_error_and_the_rest_is_still_checked() {
    let map = with_entity("item_helth", &[]).entity("item_health", &[("origin", "900 0 0")], Vec::new());
    let kinds: Vec<_> = problems(&map.text()).iter().map(|problem| (problem.kind, problem.severity)).collect();
    assert_eq!(kinds, [(ProblemKind::Leak, Severity::Error), (ProblemKind::UnknownClass, Severity::Warning)]);
}

#[test]
fn a_missing_texture_gets_a_suggestion() {
    let map = valid_level().brush(Brush::block([0.0; 3], [16.0; 3], "concreet"));
    assert_found(&map, ProblemKind::MissingTexture, "concreet", "did you mean `concrete`?");
}

#[test]
fn unknown_classes_and_keys_get_suggestions() {
    assert_found(
        &with_entity("monster_ruhser", &[]),
        ProblemKind::UnknownClass,
        "monster_ruhser",
        "did you mean `monster_rusher`?",
    );
    assert_found(&with_entity("light", &[("ligth", "9")]), ProblemKind::UnknownKey, "ligth", "did you mean `light`?");
    assert_found(
        &with_entity("light", &[("_colour", "1 0 0")]),
        ProblemKind::UnknownKey,
        "_colour",
        "did you mean `_color`?",
    );
    assert_found(
        &with_entity("item_health", &[("flavour", "mint")]),
        ProblemKind::UnknownKey,
        "flavour",
        "has no key `flavour`",
    );
}

#[test]
fn a_value_that_is_not_a_number_is_reported() {
    assert_found(&with_entity("light", &[("light", "bright")]), ProblemKind::BadValue, "bright", "should be a number");
}

#[test]
fn a_target_that_points_nowhere_gets_a_suggestion() {
    let map = with_entity("trigger_relay", &[("targetname", "gate"), ("killtarget", "Gaet")]);
    assert_found(&map, ProblemKind::MissingTarget, "killtarget", "did you mean `gate`?");
}

#[test]
fn what_stands_inside_a_wall_is_named() {
    let pillar = |map: Map| map.block([96.0, 96.0, 0.0], [160.0, 160.0, 128.0]);
    for class in ["item_health", "monster_gunner"] {
        assert_found(&pillar(with_entity(class, &[])), ProblemKind::InWall, "128 128 24", class);
    }
    assert_found(&pillar(with_entity("light", &[])), ProblemKind::InWall, "{", "light");
    let start = pillar(with_entity("info_player_coop", &[]));
    assert_eq!(assert_found(&start, ProblemKind::StartInWall, "128 128 24", "inside a wall"), Severity::Error);
}

#[test]
fn a_level_needs_a_start_and_an_exit_unless_it_is_an_arena() {
    let room_with = |class| Map::new().room([0.0; 3], [256.0; 3]).entity(class, &[("origin", "64 64 24")], Vec::new());
    assert_found(&with_exit(&[], room_with("item_health")), ProblemKind::NoStart, "worldspawn", "info_player_start");
    assert_found(&room(), ProblemKind::NoExit, "worldspawn", "trigger_changelevel");
    assert_eq!(problems(&room_with("info_player_deathmatch").text()), []);
}

#[test]
fn a_key_or_an_exit_that_cannot_be_reached_is_named() {
    let tall =
        || Map::new().room([0.0; 3], [256.0; 3]).entity("info_player_start", &[("origin", "64 64 24")], Vec::new());
    let on_a_ledge = with_exit(&[], tall()).block([0.0, 192.0, 0.0], [64.0, 256.0, 160.0]);
    let key = on_a_ledge.entity("item_key1", &[("origin", "32 224 184")], Vec::new());
    assert_eq!(assert_found(&key, ProblemKind::UnreachableKey, "item_key1", "cannot be reached"), Severity::Warning);

    let door = vec![Brush::block([160.0, 0.0, 0.0], [176.0, 256.0, 128.0], "wall")];
    let locked = valid_level().entity("func_door", &[("spawnflags", "8"), ("angle", "-1")], door);
    assert_eq!(assert_found(&locked, ProblemKind::UnreachableExit, "trigger_changelevel", "gold key"), Severity::Error);
    assert_eq!(problems(&locked.entity("item_key2", &[("origin", "64 192 24")], Vec::new()).text()), []);
}

#[test]
fn levels_and_music_that_are_not_there_are_named() {
    assert_found(&with_exit(&[("map", "cel")], room()), ProblemKind::MissingFile, "\"cel\"", "no level `cel`");
    assert_eq!(problems(&with_exit(&[("map", "cell")], room()).text()), []);
    let music = valid_level().world_key("music", "undertoe");
    assert_found(&music, ProblemKind::MissingFile, "undertoe", "did you mean `undertow`?");
}

#[test]
fn a_mods_tables_and_art_are_checked_with_its_level() {
    let user = Sandbox::new();
    user.write("cell.map", valid_level().text());
    user.write("sounds/hum.wav", "not a sound");
    user.write("rules/mine.toml", "[weapon.wrench]\n\nheld = \"held/wrnch\"\n");
    let places = || problems_in(&user, "cell.map").into_iter().map(|problem| (problem.kind, problem.line));
    assert_eq!(places().collect::<Vec<_>>(), [(ProblemKind::BrokenFile, None), (ProblemKind::MissingFile, Some(3))]);
    user.write("rules/mine.toml", "[weapon.wrench]\ninterval = \"soon\"\n");
    assert_eq!(places().collect::<Vec<_>>(), [(ProblemKind::BrokenFile, Some(2))]);
}

#[test]
fn errors_exit_1_and_json_gives_each_place() {
    let user = Sandbox::new();
    user.write("textures/wall.png", plain([128; 3]));
    user.write("odd.map", with_entity("thing\u{1b}[2J", &[]).text());
    let stdout = success(user.game().args(["check", "odd.map"]));
    assert!(stdout.starts_with("odd.map:"), "{stdout}");
    assert!(stdout.contains(": warning: the class"), "{stdout}");
    assert!(!stdout.contains('\u{1b}'), "{stdout}");
    user.game().args(["check", "odd.map", "--strict"]).assert().code(1);

    user.write("cut.map", "{\n\"classname\" \"worldspawn\"\n{\n( 0 0 x");
    let outcome = user.game().args(["check", "cut.map", "--json"]).assert().code(1);
    let report: Value = serde_json::from_slice(&outcome.get_output().stdout).unwrap();
    let problem = &report["findings"][0];
    let facts = json!([report["errors"], problem["severity"], problem["kind"], problem["file"], problem["line"]]);
    assert_eq!(facts, json!([1, "error", "broken-file", "cut.map", 4]));
}

#[test]
fn the_built_in_levels_have_no_problems() {
    let assets = Assets::built_in();
    for name in assets.levels() {
        let problems = check(&LevelLocation::from_name(&name, &assets).unwrap(), &|_| ControlFlow::Continue(()));
        assert!(problems.is_empty(), "{}", problems.iter().map(|problem| format!("{problem}\n")).collect::<String>());
    }
}
