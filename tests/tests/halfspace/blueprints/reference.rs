//! docs/blueprints.md, checked against the source of the kit and the language.

use std::collections::BTreeSet;
use std::fs;

use super::load;

const REFERENCE: &str = include_str!("../../../../docs/blueprints.md");
const LANGUAGE_SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tools/src/blueprint/script");

/// The calls in the first column of the tables of a part of the reference.
fn calls(part: &str) -> BTreeSet<&str> {
    let cells = part.lines().filter_map(|line| line.strip_prefix("| `")?.split(" | ").next());
    cells.flat_map(|cell| cell.split('`')).filter(|code| code.ends_with(')')).collect()
}

fn kit_source() -> String {
    halfspace_assets::files("kit").iter().map(|(_, bytes)| String::from_utf8_lossy(bytes)).collect()
}

fn name(call: &str) -> &str {
    call.split('(').next().unwrap().trim_start_matches("shape.")
}

#[test]
fn the_kits_functions_are_listed_with_their_parameters_and_no_others_are() {
    let source = kit_source().replace(", given)", ", options)");
    let declared = source.lines().filter_map(|line| line.strip_prefix("fn ")?.split(" {").next());
    let declared: Vec<&str> = declared.collect();
    let is_longest = |call: &&str| !declared.iter().any(|other| name(other) == name(call) && other.len() > call.len());
    let (kit_part, _) = REFERENCE.split_once("## The language").unwrap();
    assert_eq!(declared.iter().copied().filter(is_longest).collect::<BTreeSet<_>>(), calls(kit_part));
}

#[test]
fn every_option_of_the_kit_is_described() {
    let source = kit_source();
    let defaults = source.split("options(given, #{").skip(1).filter_map(|rest| rest.split("})").next());
    let keys: Vec<&str> = defaults.flat_map(str::split_whitespace).filter_map(|word| word.strip_suffix(':')).collect();
    assert!(keys.len() > 50);
    assert_eq!(keys.iter().find(|key| !REFERENCE.contains(&format!("`{key}`"))), None);
}

#[test]
fn the_languages_functions_are_listed_and_no_others_are() {
    let files = fs::read_dir(LANGUAGE_SOURCE).unwrap();
    let source: String = files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    let (_, language_part) = REFERENCE.split_once("## The language").unwrap();
    let listed: BTreeSet<&str> = calls(language_part).into_iter().map(name).collect();
    assert_eq!(listed.iter().find(|name| !source.contains(&format!("\"{name}\","))), None);

    let after = |start| source.split(start).skip(1).filter_map(|rest| rest.split('"').next());
    let markers = ["define!(engine, context, \"", "register_fn(\""];
    for marker in markers {
        assert!(source.contains(marker), "no function is registered with `{marker}`");
    }
    let mut registered = markers.into_iter().flat_map(after);
    let is_named = |name: &str| name.starts_with(char::is_alphabetic) && name != "pad";
    assert_eq!(registered.find(|name| is_named(name) && !listed.contains(name)), None);
}

#[test]
fn the_examples_run() {
    let examples: Vec<&str> = REFERENCE.split("```rhai").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(!examples.is_empty());
    for example in examples {
        assert_eq!(load(example).unwrap_or_else(|error| panic!("{error}")).warnings(), []);
    }
}
