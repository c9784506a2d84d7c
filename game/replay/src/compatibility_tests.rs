//! Release 1's demos and saves open under revision 1, and both formats can gain fields and chunks.

use std::path::Path;

use halfspace_engine::container::{Format, Tag, chunk};
use halfspace_engine::level::{Level, PlayableLevel, Revision};
use halfspace_sim::protocol::Command;
use halfspace_sim::{RunningGame, Step, World};
use serde::Deserialize;

use crate::demo::format::DEMO;
use crate::demo::{Demo, Ending, LevelBundle, LoadedBundle, Recorder, Recording};
use crate::limits::chunk_sizes;
use crate::save::{SAVE, Save, SaveError};
use crate::script::Script;
use crate::storage::MemoryStorage;
use crate::value::Value;
use crate::{Packed, Storage};

const OLD_LEVEL: &[u8] = include_bytes!("../../../tests/version-1/sampler.level");
const OLD_DEMO: &[u8] = include_bytes!("../../../tests/version-1/sampler.demo");
const OLD_SAVE: &[u8] = include_bytes!("../../../tests/version-1/sampler.save");
/// An optional chunk that a later release might add.
const WIND: Tag = *b"WIND";

fn old_level() -> PlayableLevel {
    Level::from_bytes(OLD_LEVEL).unwrap().try_into().unwrap()
}

fn load_bundles(demo: &Demo) -> Vec<LoadedBundle> {
    demo.bundles.iter().map(|bundle| LoadedBundle { level: old_level(), rules: bundle.rules().unwrap() }).collect()
}

fn read_save(bytes: &[u8]) -> Result<Save, SaveError> {
    let storage = MemoryStorage::default();
    storage.write(Path::new("a.save"), bytes).unwrap();
    Save::read(&storage, Path::new("a.save"))
}

fn old_game() -> RunningGame {
    read_save(OLD_SAVE).unwrap().resume(&old_level()).unwrap()
}

/// Release 1's game, saved by this build.
fn new_save() -> Vec<u8> {
    let storage = MemoryStorage::default();
    Save::of(&old_game()).write(&storage, Path::new("a.save")).unwrap();
    storage.read(Path::new("a.save")).unwrap()
}

/// One more tick of release 1's game, recorded by this build.
fn new_demo() -> Vec<u8> {
    let mut game = old_game();
    let mut recorder = Recorder::in_memory(Recording::default());
    recorder.begin(&game).unwrap();
    let step = Step::Tick(vec![Command::default()]);
    let events = game.apply(&step).unwrap();
    recorder.add(&step, &game, &events).unwrap();
    recorder.into_sink().unwrap()
}

/// The container's header, and then each chunk.
fn split(file: &[u8]) -> Vec<Vec<u8>> {
    let (header, mut rest) = file.split_at(DEMO.header().len());
    let mut pieces = vec![header.to_vec()];
    while let Some((length, _)) = chunk_sizes(rest) {
        pieces.push(rest.split_off(..length).unwrap().to_vec());
    }
    pieces
}

/// `file` with a `WIND` chunk after its `HEAD`.
fn with_wind_chunk(file: &[u8]) -> Vec<u8> {
    let mut pieces = split(file);
    pieces.insert(2, chunk(WIND, &7u32));
    pieces.concat()
}

/// The packed value in the chunk `tag`.
fn packed(format: Format, file: &[u8], tag: Tag) -> Packed {
    format.open(file).unwrap().read_optional(tag).unwrap().unwrap()
}

/// `file` with a `wind` field added to the packed struct in the chunk `tag`.
fn with_wind_field(format: Format, file: &[u8], tag: Tag) -> Vec<u8> {
    let Value::Map(mut fields) = packed(format, file, tag).value().unwrap() else { panic!("not a struct") };
    fields.insert(0, (Value::String("wind".into()), Value::Integer(7)));
    let changed = chunk(tag, &Packed::of(&Value::Map(fields)));
    split(file).into_iter().flat_map(|piece| if piece.starts_with(&tag) { changed.clone() } else { piece }).collect()
}

#[test]
fn a_version_1_demo_verifies_under_revision_1() {
    let demo = Demo::from_bytes(OLD_DEMO).unwrap();
    assert!(demo.bundles.iter().all(|bundle| bundle.revision() == Revision::R1));
    demo.verify(&load_bundles(&demo)).unwrap();
}

#[test]
fn an_updated_demo_is_version_2_and_keeps_revision_1() {
    let old = Demo::from_bytes(OLD_DEMO).unwrap();
    let bytes = old.updated(&load_bundles(&old)).unwrap();
    assert_eq!(DEMO.open(&bytes).unwrap().version(), 2);
    let updated = Demo::from_bytes(&bytes).unwrap();
    assert_eq!(updated.revision(), Revision::R1);
    assert!(updated.bundles == old.bundles);
}

#[test]
fn a_version_1_save_keeps_revision_1_when_it_is_saved_recorded_and_exported() {
    assert_eq!(read_save(OLD_SAVE).unwrap().revision(), Revision::R1);
    assert_eq!(SAVE.open(&new_save()).unwrap().version(), 2);
    assert_eq!(read_save(&new_save()).unwrap().revision(), Revision::R1);
    let demo = Demo::from_bytes(&new_demo()).unwrap();
    assert_eq!(demo.revision(), Revision::R1);
    let script = demo.to_script(&load_bundles(&demo), "files").unwrap().text;
    assert_eq!(Script::parse("s", &script).unwrap().revision(), Some(Revision::R1));
}

#[test]
fn a_script_is_not_run_on_a_level_of_another_revision() {
    let run = |text| Script::parse("s", text).unwrap().run(&MemoryStorage::default(), &old_level(), |_, _| Ok(()));
    assert!(run("revision 1").is_ok());
    assert!(run("revision 2").is_err_and(|error| error.to_string().starts_with("s:1: the level is of revision 1")));
}

#[test]
fn a_later_revision_is_refused_with_its_number() {
    let from_the_future = |file: &[u8]| {
        let mut pieces = split(file);
        // A name, a map, no textures, no tables and the revision.
        pieces[2] = chunk(LevelBundle::TAG, &("room", "", [0u8; 2], 99u32));
        pieces.concat()
    };
    let demo_error = Demo::from_bytes(&from_the_future(&new_demo())).unwrap_err().to_string();
    assert!(demo_error.starts_with("there is no revision 99"), "{demo_error}");
    let save_error = read_save(&from_the_future(&new_save())).unwrap_err().to_string();
    assert!(save_error.starts_with("a.save: there is no revision 99"), "{save_error}");
}

#[test]
fn a_later_version_is_refused_with_its_number() {
    let message = "its format is version 3, but this build reads versions 1 to 2";
    assert_eq!(Demo::from_bytes(&Format { version: 3, ..DEMO }.header()).unwrap_err().to_string(), message);
    assert!(read_save(&Format { version: 3, ..SAVE }.header()).unwrap_err().to_string().ends_with(message));
}

#[test]
fn a_demo_can_gain_a_field() {
    #[derive(Deserialize)]
    struct LaterHeader {
        game_version: String,
        #[serde(default)]
        wind: u32,
    }
    let newer = with_wind_field(DEMO, OLD_DEMO, *b"HEAD");
    for (file, wind) in [(OLD_DEMO, 0), (&newer, 7)] {
        let demo = Demo::from_bytes(file).unwrap();
        let header: LaterHeader = packed(DEMO, file, *b"HEAD").value().unwrap();
        assert!(matches!(demo.ending, Ending::Whole));
        assert_eq!(header.game_version, demo.game_version);
        assert_eq!(header.wind, wind);
    }
}

#[test]
fn a_save_can_gain_a_field() {
    #[derive(Deserialize)]
    struct LaterGame {
        #[serde(default)]
        wind: u32,
        world: World,
    }
    let newer = with_wind_field(SAVE, OLD_SAVE, *b"GAME");
    for (file, wind) in [(OLD_SAVE, 0), (&newer, 7)] {
        let game: LaterGame = packed(SAVE, file, *b"GAME").value().unwrap();
        assert_eq!(game.wind, wind);
        assert_eq!(game.world.hash(), read_save(file).unwrap().resume(&old_level()).unwrap().hash());
    }
}

#[test]
fn a_demo_can_gain_an_optional_chunk() {
    let newer = with_wind_chunk(&new_demo());
    for (bytes, wind) in [(OLD_DEMO, None), (&new_demo(), None), (&newer, Some(7u32))] {
        let mut file = DEMO.open(bytes).unwrap();
        assert_eq!(file.read_optional(WIND).unwrap(), wind);
        let demo = Demo::read(file, false).unwrap();
        assert!(matches!(demo.ending, Ending::Whole));
        demo.verify(&load_bundles(&demo)).unwrap();
    }
}

#[test]
fn a_save_can_gain_an_optional_chunk() {
    let newer = with_wind_chunk(&new_save());
    for (bytes, wind) in [(OLD_SAVE, None), (&new_save(), None), (&newer, Some(7u32))] {
        let mut file = SAVE.open(bytes).unwrap();
        assert_eq!(file.read_optional(WIND).unwrap(), wind);
        let save = Save::read_chunks(Path::new("a.save"), file).unwrap();
        assert_eq!(save.resume(&old_level()).unwrap().hash(), old_game().hash());
    }
}

#[test]
fn an_unknown_chunk_is_refused_with_its_tag() {
    let errors = [
        Demo::from_bytes(&with_wind_chunk(&new_demo())).unwrap_err().to_string(),
        read_save(&with_wind_chunk(&new_save())).unwrap_err().to_string(),
        read_save(&[new_save(), chunk(WIND, &7u32)].concat()).unwrap_err().to_string(),
    ];
    for error in errors {
        assert!(error.contains("tagged WIND"), "{error}");
    }
}
