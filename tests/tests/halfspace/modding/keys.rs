//! The warnings about keys: values that cannot be read, unsupported keys, and keys that a class ignores.

use halfspace::check::ProblemKind;
use halfspace_sim::{ClassShape, KeyKind, Rules, classes};
use halfspace_tests::binaries::Sandbox;
use halfspace_tests::maps::{Brush, Map};
use halfspace_tools::Loaded;

use super::check::{assert_found, problems, valid_level, with_entity};

fn crate_brush() -> Vec<Brush> {
    vec![Brush::block([96.0, 192.0, 0.0], [128.0, 224.0, 32.0], "concrete")]
}

/// What every compile says of an entity with one key.
fn compile_warnings(class: &str, has_brushes: bool, key: &str, value: &str) -> Vec<String> {
    let map = match class {
        "worldspawn" => Map::new().world_key(key, value),
        _ => Map::new().entity(class, &[(key, value)], if has_brushes { crate_brush() } else { Vec::new() }),
    };
    let loaded = Loaded::from_text("one.map", map.text()).unwrap();
    let causes = loaded.warnings().iter().map(|warning| warning.cause.clone());
    causes.filter(|cause| cause.starts_with(&format!("`{key}`"))).collect()
}

/// The compiler has its own list of the game's numeric keys, in tools/src/keys/game.rs.
#[test]
fn the_compiler_knows_the_form_of_every_key_of_every_class() {
    for class in classes(&Rules::built_in()).iter().filter(|class| class.alias_of.is_none()) {
        let shared = [("origin", KeyKind::Vector), ("spawnflags", KeyKind::Number)];
        for (key, kind) in class.keys.iter().map(|key| (key.name, key.kind)).chain(shared) {
            let warnings = |value| compile_warnings(&class.name, class.shape == ClassShape::Brush, key, value);
            let (good, bad) = match kind {
                KeyKind::Number => ("1", Some("1,5")),
                KeyKind::Vector | KeyKind::Colour => ("1 1 1", Some("1 1 1,5")),
                KeyKind::Name | KeyKind::Target => ("1,5", None),
                KeyKind::Text | KeyKind::Unused => continue,
            };
            assert_eq!(warnings(good), [""; 0], "`{key}` of {}", class.name);
            if let Some(bad) = bad {
                assert_eq!(warnings(bad).len(), 1, "`{key}` of {}", class.name);
            }
        }
    }
}

#[test]
fn a_value_that_cannot_be_read_in_whole_is_quoted_with_its_effect() {
    for (key, value, expected) in [
        ("origin", "0 0 24,5", "3 numbers, not `0 0 24,5`, so it is ignored; write a decimal point"),
        ("origin", "0 24", "3 numbers, not `0 24`, so it is ignored"),
        ("origin", "0 0 24 8", "only the first 3 numbers are read"),
        ("speed", "1 000", "only the first number is read"),
        ("wait", "3s", "a number, not `3s`, so it is ignored"),
        ("health", "inf", "it is ignored"),
        ("angle", "\u{2212}1", "it is ignored"),
    ] {
        let warnings = compile_warnings("a_mods_class", false, key, value);
        assert!(matches!(&warnings[..], [warning] if warning.contains(expected)), "{value}: {warnings:?}");
    }
    for value in ["", " 2 ", "+2", "-.5", "1e3"] {
        assert_eq!(compile_warnings("func_door", true, "wait", value), [""; 0]);
    }
}

#[test]
fn a_compile_and_the_game_warn_at_the_line_of_the_key() {
    let user = Sandbox::new();
    let text = with_entity("item_health", &[("message", "two\nlines"), ("delay", "1,5")]).text();
    let line = 1 + text.lines().position(|line| line.contains("1,5")).unwrap();
    user.write("cell.map", text);
    for command in [user.tools().args(["compile", "cell.map", "--fast"]), user.game().args(["bot", "cell.map"])] {
        let stderr = String::from_utf8(command.output().unwrap().stderr).unwrap();
        assert!(stderr.contains(&format!("warning: cell.map:{line}: `delay` should be a number")), "{stderr}");
    }
}

#[test]
fn every_key_that_the_manual_calls_unsupported_is_known_to_the_compiler() {
    let light = include_str!("../../../../docs/light.md");
    let (_, section) = light.split_once("## Not supported").unwrap();
    let (table, _) = section.split_once("\n## ").unwrap();
    // `_surflight` stands for several keys that start with it.
    let keys: Vec<&str> = table.split('`').filter(|word| word.starts_with('_') && *word != "_surflight").collect();
    assert!(keys.len() > 20);
    for key in keys {
        assert!(halfspace_tools::keys::is_known(key), "{key}");
    }
}

#[test]
fn check_reports_an_unsupported_key_once_and_unless_it_asks_for_nothing() {
    assert_found(&valid_level().world_key("_skyfog", "0.5"), ProblemKind::Unsupported, "_skyfog", "is not supported");
    assert_eq!(problems(&valid_level().world_key("_skyfog", "0").text()), []);
    let portal = valid_level().entity("func_areaportal", &[], crate_brush());
    assert_found(&portal, ProblemKind::Unsupported, "func_areaportal", "is not supported");
}

#[test]
fn a_key_of_ericw_tools_is_never_taken_for_a_typo() {
    let keys = [("_maxlight", "100"), ("_sunlight3", "50"), ("_bouncestyled", "1"), ("_dirtscale", "2")];
    let map = keys.iter().fold(with_entity("item_health", &keys), |map, (key, value)| map.world_key(key, value));
    let problems = problems(&map.text());
    assert_eq!(problems.iter().filter(|problem| problem.kind == ProblemKind::IgnoredKey).count(), keys.len());
    assert!(problems.iter().all(|problem| !problem.message.contains("did you mean")), "{problems:#?}");
}

#[test]
fn a_key_or_a_spawnflag_that_its_class_ignores_is_reported() {
    let gunner = |key, value| with_entity("monster_gunner", &[(key, value)]);
    assert_found(&gunner("speed", "500"), ProblemKind::IgnoredKey, "speed", "a `monster_gunner` ignores `speed`");
    assert_found(&gunner("spawnflags", "4361"), ProblemKind::IgnoredKey, "4361", "the spawnflags 8, 4096");
    assert_found(&gunner("wait", "3"), ProblemKind::IgnoredKey, "wait", "ignores `wait`");
    let wall = |key, value| valid_level().entity("func_wall", &[(key, value)], crate_brush());
    assert_found(&wall("health", "40"), ProblemKind::IgnoredKey, "health", "a `func_wall` ignores `health`");
    assert_found(&wall("_targetname", "a"), ProblemKind::UnknownKey, "_targetname", "did you mean `targetname`?");
    assert_found(&with_entity("light_of_mine", &[("lip", "4")]), ProblemKind::IgnoredKey, "lip", "`light_of_mine`");
}

#[test]
fn keys_that_only_the_compiler_or_the_renderer_reads_are_accepted() {
    let map = with_entity("info_camera", &[("targetname", "eye")])
        .entity("func_wall", &[("target", "eye"), ("phong", "1")], crate_brush())
        .entity("light", &[("origin", "64 64 96"), ("_light", "200"), ("anglescale", "0.2")], Vec::new())
        .world_key("_fog", "0.02 0.5 0.5 0.5")
        .world_key("telealpha", "0.5");
    assert_eq!(problems(&map.text()), []);
}

#[test]
fn a_map_hack_has_the_keys_of_the_class_that_it_acts_as() {
    let hack = |function| with_entity("info_notnull", &[("targetname", "a"), ("use", function), ("count", "3")]);
    assert_eq!(problems(&hack("counter_use").text()), []);
    assert_found(&hack("SUB_UseTargets"), ProblemKind::IgnoredKey, "count", "ignores `count`");
    assert_found(&hack("W_FireAxe"), ProblemKind::Unsupported, "{", "W_FireAxe");
}

#[test]
fn what_the_game_replaces_is_reported_once() {
    assert_found(&with_entity("monster_gaunt", &[]), ProblemKind::UnknownClass, "monster_gaunt", "stands in");
    assert_found(&valid_level().world_key("gravity", "9999"), ProblemKind::Oddity, "{", "`gravity`");
}

#[test]
fn many_entities_that_ignore_one_key_are_one_problem() {
    let item = [("origin", "128 64 24"), ("lip", "4")];
    let map = (0..3).fold(valid_level(), |map, _| map.entity("item_health", &item, Vec::new()));
    let [problem] = &problems(&map.text())[..] else { panic!("not one problem") };
    assert_eq!(problem.more_lines.len(), 2);
}

#[test]
fn art_that_an_entity_names_and_that_is_missing_is_reported_at_its_key() {
    for (class, key, value, suggestion) in [
        ("play_sound", "noise", "world/secrte", "world/secret"),
        ("trigger_cdtrack", "music", "undertwo", "undertow"),
        ("monster_gunner", "model", "machines/rushre", "machines/rusher"),
        ("monster_gunner", "sounds", "machines/rushre", "machines/rusher_wake"),
        ("item_health", "sound", "world/secrte", "world/secret"),
    ] {
        assert_found(&with_entity(class, &[(key, value)]), ProblemKind::MissingFile, value, suggestion);
    }
    let overridden = [("model", "machines/rusher"), ("sounds", "machines/rusher")];
    assert_eq!(problems(&with_entity("monster_gunner", &overridden).text()), []);
}
