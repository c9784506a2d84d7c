//! `halfspace check` on levels whose skills have different entities.

use halfspace::check::{ProblemKind, Severity};
use halfspace_tests::maps::{Brush, Map};

use super::{problems, room};

fn with_exit(map: Map, spawnflags: &str) -> Map {
    let brushes = vec![Brush::block([224.0, 0.0, 0.0], [256.0, 256.0, 64.0], "trigger")];
    map.entity("trigger_changelevel", &[("spawnflags", spawnflags)], brushes)
}

/// A room whose exit is behind a gold door, with a key for each of `spawnflags`.
fn locked(spawnflags: &[&str]) -> Map {
    let door = vec![Brush::block([160.0, 0.0, 0.0], [176.0, 256.0, 128.0], "wall")];
    let map = with_exit(room(), "0").entity("func_door", &[("spawnflags", "8"), ("angle", "-1")], door);
    let add_key =
        |map: Map, flags: &&str| map.entity("item_key2", &[("origin", "64 192 24"), ("spawnflags", flags)], Vec::new());
    spawnflags.iter().fold(map, add_key)
}

#[track_caller]
fn assert_error(map: &Map, kind: ProblemKind, start: &str) {
    let problems = problems(&map.text());
    let [problem] = &problems[..] else { panic!("not one problem: {problems:#?}") };
    assert_eq!(problem.kind, kind);
    assert_eq!(problem.severity, Severity::Error);
    assert!(problem.message.starts_with(start), "{}", problem.message);
}

#[test]
fn an_unreachable_exit_names_the_skills_unless_it_is_so_on_all() {
    let kind = ProblemKind::UnreachableExit;
    assert_error(&locked(&["1024"]), kind, "this exit cannot be reached on hard (skill 2): ");
    assert_error(&locked(&["1280"]), kind, "this exit cannot be reached on easy and hard (skills 0 and 2): ");
    assert_error(&locked(&[]), kind, "this exit cannot be reached: ");
}

#[test]
fn each_skill_may_have_a_key_of_its_own() {
    assert_eq!(problems(&locked(&["1024", "768"]).text()), []);
}

#[test]
fn a_start_or_an_exit_that_one_skill_lacks_is_an_error() {
    assert_error(&with_exit(room(), "256"), ProblemKind::NoExit, "there is no `trigger_changelevel` on easy (skill 0)");
    let keys = [("origin", "64 64 24"), ("spawnflags", "1024")];
    let map = Map::new().room([0.0; 3], [256.0, 256.0, 128.0]).entity("info_player_start", &keys, Vec::new());
    assert_error(&with_exit(map, "0"), ProblemKind::NoStart, "there is no `info_player_start` on hard (skill 2)");
}
