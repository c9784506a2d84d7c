//! Tests of the whole pipeline, on one small room.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use halfspace_engine::level::{Level, PlayableLevel, Revision};

use crate::floor_plan::{compile_geometry, compile_geometry_and_navigation};
use crate::{
    Error, LevelInput, Loaded, Options, Progress, SearchPaths, Stage, compile, compile_allowing_leak,
    compile_with_previews,
};

const ROOM: &str = r#"
    carve(box([0, 0, 0], [128, 128, 96]));
    entity("info_player_start", [64, 64, 24]);
    entity("light", [64, 64, 64]);
"#;

fn open(name: &str, bytes: &[u8]) -> LevelInput {
    LevelInput::from_bytes(name.into(), bytes, SearchPaths::default()).unwrap()
}

fn room() -> Loaded {
    let LevelInput::Source(loaded) = open("room.rhai", ROOM.as_bytes()) else { panic!("a blueprint is a source") };
    loaded
}

/// The geometry of a blueprint, for the tests of later stages.
pub(crate) fn blueprint_geometry(script: &str) -> Level {
    let LevelInput::Source(loaded) = open("test.rhai", script.as_bytes()) else { panic!("a blueprint is a source") };
    compile_geometry(&loaded).unwrap().0
}

fn never_cancel(_: Progress) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn stop_if(condition: bool) -> ControlFlow<()> {
    if condition { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

fn compile_fast(loaded: &Loaded) -> Level {
    compile(loaded, &Options { fast: true, ..Options::default() }, &never_cancel).unwrap().level
}

#[test]
fn every_kind_of_compile_builds_the_same_navigation() {
    let room = room();
    let full = compile(&room, &Options::default(), &never_cancel).unwrap().level;
    assert!(full.navigation().is_some());
    assert_eq!(compile_fast(&room).navigation(), full.navigation());
    assert_eq!(compile_allowing_leak(&room, &never_cancel).unwrap().0.level.navigation(), full.navigation());
    assert_eq!(compile_geometry_and_navigation(&room).unwrap().0.navigation(), full.navigation());
}

#[test]
fn a_level_that_leaks_gets_navigation_too() {
    let text = room().source().map.replace(r#""origin" "64 64 64""#, r#""origin" "64 64 150""#);
    let (compiled, leak) = compile_allowing_leak(&Loaded::from_text("leak.map", text).unwrap(), &never_cancel).unwrap();
    assert!(matches!(leak, Some(Error::Leak { .. })));
    assert!(compiled.level.navigation().is_some());
}

#[test]
fn previews_and_an_interrupted_compile_have_navigation() {
    let previews = AtomicUsize::new(0);
    let on_preview = |_: PlayableLevel| {
        previews.fetch_add(1, Ordering::Relaxed);
    };
    let watcher = |progress: Progress| stop_if(progress.unshot.is_some());
    let compiled = compile_with_previews(&room(), &Options::default(), &watcher, Some(&on_preview)).unwrap();
    assert!(compiled.interrupted);
    assert!(compiled.level.navigation().is_some());
    assert_ne!(previews.into_inner(), 0);
}

#[test]
fn a_fast_compile_that_is_stopped_during_navigation_gives_no_level() {
    let watcher = |progress: Progress| stop_if(progress.stage == Stage::Navigation && progress.done > 0.0);
    let outcome = compile(&room(), &Options { fast: true, ..Options::default() }, &watcher);
    assert_eq!(outcome.err(), Some(Error::Cancelled));
}

#[test]
fn a_level_file_without_navigation_gets_it_when_opened() {
    let room = room();
    let compiled = compile_fast(&room);
    let (bare, _) = compile_geometry(&room).unwrap();
    let old =
        bare.with_visibility(compiled.visibility().clone()).unwrap().with_light(compiled.light().clone()).unwrap();
    assert!(old.navigation().is_none());

    let LevelInput::Compiled(opened) = open("old.level", &old.to_bytes()) else { panic!("a .level is compiled") };
    assert!(opened.to_bytes() == compiled.to_bytes());
}

#[test]
fn a_freshly_loaded_map_takes_the_latest_revision() {
    let room = room();
    assert_eq!(compile_fast(&room).revision(), Revision::LATEST);
    let from_text = Loaded::from_text("room.map", room.source().map.clone()).unwrap();
    assert_eq!(from_text.source().revision, Revision::LATEST);
}

#[test]
fn a_revision_survives_a_compile_and_a_compile_of_the_levels_own_source() {
    let level = compile_fast(&room().with_revision(Revision::R1));
    assert_eq!(level.revision(), Revision::R1);
    let again = Loaded::from_source("room.level", level.source().clone()).unwrap();
    assert_eq!(compile_fast(&again).revision(), Revision::R1);
}
