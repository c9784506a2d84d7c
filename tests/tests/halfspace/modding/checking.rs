//! Each finding of `halfspace check`, with its line.

use std::ops::ControlFlow;

use halfspace::check::{Finding, Kind, Severity, check};
use halfspace::library::Whereabouts;
use halfspace_sim::assets::Assets;
use halfspace_tests::binaries::{Sandbox, success};
use halfspace_tests::maps::{Brush, Map};
use serde_json::{Value, json};

use super::{plain, room};

fn exit(keys: &[(&str, &str)], map: Map) -> Map {
    map.entity("trigger_changelevel", keys, vec![Brush::block([224.0, 0.0, 0.0], [256.0, 256.0, 64.0], "trigger")])
}

fn sound_level() -> Map {
    exit(&[], room())
}

fn with(class: &str, keys: &[(&str, &str)]) -> Map {
    sound_level().entity(class, &[&[("origin", "128 128 24")], keys].concat(), Vec::new())
}

fn findings_in(user: &Sandbox, level: &str) -> Vec<Finding> {
    user.write("textures/wall.png", plain([128; 3]));
    check(
        &Whereabouts::of(level.as_ref(), &user.path(""), &Assets::built_in()).unwrap(),
        &|_| ControlFlow::Continue(()),
    )
}

fn findings(text: &str) -> Vec<Finding> {
    let user = Sandbox::new();
    user.write("cell.map", text);
    findings_in(&user, "cell.map")
}

/// Expects one finding of `kind`, on a line that holds `blamed`, whose message holds `said`.
#[track_caller]
fn assert_found(map: &Map, kind: Kind, blamed: &str, said: &str) -> Severity {
    let text = map.text();
    let [finding] = &findings(&text)[..] else { panic!("not one finding: {:#?}", findings(&text)) };
    let line = text.lines().nth(finding.line.unwrap() as usize - 1).unwrap();
    assert!(finding.kind == kind && line.contains(blamed) && finding.message.contains(said), "{finding:?} at {line}");
    assert!(finding.file.ends_with("cell.map"));
    finding.severity
}

#[test]
fn a_sound_level_has_no_findings_whatever_other_tools_left_in_it() {
    let litter = [("_tb_layer", "3"), ("_dirt", "1"), ("wait", "2"), ("angle", "")];
    assert_eq!(findings(&with("item_health", &litter).world_key("_sunlight3", "0").text()), []);
}

#[test]
fn a_leak_is_an_error_and_the_rest_is_still_checked() {
    let map = with("item_helth", &[]).entity("item_health", &[("origin", "900 0 0")], Vec::new());
    let kinds: Vec<_> = findings(&map.text()).iter().map(|finding| (finding.kind, finding.severity)).collect();
    assert_eq!(kinds, [(Kind::Leak, Severity::Error), (Kind::UnknownClass, Severity::Warning)]);
}

#[test]
fn a_missing_texture_gets_a_suggestion() {
    let map = sound_level().brush(Brush::block([0.0; 3], [16.0; 3], "concreet"));
    assert_found(&map, Kind::MissingTexture, "concreet", "did you mean `concrete`?");
}

#[test]
fn unknown_classes_and_keys_get_suggestions() {
    assert_found(&with("monster_ruhser", &[]), Kind::UnknownClass, "monster_ruhser", "did you mean `monster_rusher`?");
    assert_found(&with("light", &[("ligth", "9")]), Kind::UnknownKey, "ligth", "did you mean `light`?");
    assert_found(&with("light", &[("_colour", "1 0 0")]), Kind::UnknownKey, "_colour", "did you mean `_color`?");
    assert_found(&with("item_health", &[("flavour", "mint")]), Kind::UnknownKey, "flavour", "has no key `flavour`");
}

#[test]
fn a_word_is_no_number() {
    assert_found(&with("light", &[("light", "bright")]), Kind::BadValue, "bright", "should be a number");
}

#[test]
fn a_target_that_points_nowhere_gets_a_suggestion() {
    let map = with("trigger_relay", &[("targetname", "gate"), ("killtarget", "Gaet")]);
    assert_found(&map, Kind::MissingTarget, "killtarget", "did you mean `gate`?");
}

#[test]
fn what_stands_inside_a_wall_is_named() {
    let pillar = |map: Map| map.block([96.0, 96.0, 0.0], [160.0, 160.0, 128.0]);
    for class in ["item_health", "monster_gunner"] {
        assert_found(&pillar(with(class, &[])), Kind::InWall, "128 128 24", class);
    }
    assert_found(&pillar(with("light", &[])), Kind::InWall, "{", "light");
    let start = pillar(with("info_player_coop", &[]));
    assert_eq!(assert_found(&start, Kind::StartInWall, "128 128 24", "inside a wall"), Severity::Error);
}

#[test]
fn a_level_needs_a_start_and_an_exit_unless_it_is_an_arena() {
    let bare = |class| Map::new().room([0.0; 3], [256.0; 3]).entity(class, &[("origin", "64 64 24")], Vec::new());
    assert_found(&exit(&[], bare("item_health")), Kind::NoStart, "worldspawn", "info_player_start");
    assert_found(&room(), Kind::NoExit, "worldspawn", "trigger_changelevel");
    assert_eq!(findings(&bare("info_player_deathmatch").text()), []);
}

#[test]
fn a_key_or_an_exit_that_cannot_be_reached_is_named() {
    let tall =
        || Map::new().room([0.0; 3], [256.0; 3]).entity("info_player_start", &[("origin", "64 64 24")], Vec::new());
    let on_a_ledge = exit(&[], tall()).block([0.0, 192.0, 0.0], [64.0, 256.0, 160.0]);
    let key = on_a_ledge.entity("item_key1", &[("origin", "32 224 184")], Vec::new());
    assert_eq!(assert_found(&key, Kind::UnreachableKey, "item_key1", "cannot be reached"), Severity::Warning);

    let door = vec![Brush::block([160.0, 0.0, 0.0], [176.0, 256.0, 128.0], "wall")];
    let locked = sound_level().entity("func_door", &[("spawnflags", "8"), ("angle", "-1")], door);
    assert_eq!(assert_found(&locked, Kind::UnreachableExit, "trigger_changelevel", "gold key"), Severity::Error);
    assert_eq!(findings(&locked.entity("item_key2", &[("origin", "64 192 24")], Vec::new()).text()), []);
}

#[test]
fn levels_and_music_that_are_not_there_are_named() {
    assert_found(&exit(&[("map", "cel")], room()), Kind::MissingFile, "\"cel\"", "no level `cel`");
    assert_eq!(findings(&exit(&[("map", "cell")], room()).text()), []);
    let music = sound_level().world_key("music", "undertoe");
    assert_found(&music, Kind::MissingFile, "undertoe", "did you mean `undertow`?");
}

#[test]
fn a_mods_tables_and_art_are_checked_with_its_level() {
    let user = Sandbox::new();
    user.write("cell.map", sound_level().text());
    user.write("sounds/hum.wav", "not a sound");
    user.write("rules/mine.toml", "[weapon.wrench]\n\nheld = \"held/wrnch\"\n");
    let places = || findings_in(&user, "cell.map").into_iter().map(|finding| (finding.kind, finding.line));
    assert_eq!(places().collect::<Vec<_>>(), [(Kind::BrokenFile, None), (Kind::MissingFile, Some(3))]);
    user.write("rules/mine.toml", "[weapon.wrench]\ninterval = \"soon\"\n");
    assert_eq!(places().collect::<Vec<_>>(), [(Kind::BrokenFile, Some(2))]);
}

#[test]
fn errors_exit_1_and_json_gives_each_place() {
    let user = Sandbox::new();
    user.write("textures/wall.png", plain([128; 3]));
    user.write("odd.map", with("thing\u{1b}[2J", &[]).text());
    let said = success(user.game().args(["check", "odd.map"]));
    assert!(
        said.starts_with("odd.map:") && said.contains(": warning: the class") && !said.contains('\u{1b}'),
        "{said}"
    );
    user.game().args(["check", "odd.map", "--strict"]).assert().code(1);

    user.write("cut.map", "{\n\"classname\" \"worldspawn\"\n{\n( 0 0 x");
    let outcome = user.game().args(["check", "cut.map", "--json"]).assert().code(1);
    let report: Value = serde_json::from_slice(&outcome.get_output().stdout).unwrap();
    let finding = &report["findings"][0];
    let facts = json!([report["errors"], finding["severity"], finding["kind"], finding["file"], finding["line"]]);
    assert_eq!(facts, json!([1, "error", "broken-file", "cut.map", 4]));
}

#[test]
fn the_built_in_levels_have_no_findings() {
    let assets = Assets::built_in();
    for name in assets.levels() {
        let findings = check(&Whereabouts::of_name(&name, &assets).unwrap(), &|_| ControlFlow::Continue(()));
        assert!(findings.is_empty(), "{}", findings.iter().map(|finding| format!("{finding}\n")).collect::<String>());
    }
}
