//! Fuzz targets for levels, demos and saves, which bypass their checksums and compression.

use std::io::{Read, Write};
use std::sync::LazyLock;

use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use glam::DVec3;
use halfspace::disk::Disk;
use halfspace::level_loading::ResolvedLevel;
use halfspace_engine::container::{Tag, chunk};
use halfspace_engine::level::Level;
use halfspace_replay::demo::{Check, Demo, DemoPlayer, Highlights, LevelBundle, LoadedBundle, Recorder, Recording};
use halfspace_replay::save::{Save, Summary};
use halfspace_sim::protocol::{Buttons, Cheat, Command, PlayerId};
use halfspace_sim::{Rules, RunningGame, Scenario, Step};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tempfile::NamedTempFile;

use super::chunks::{to_file, to_input};
use super::playthrough::{HeadlessClient, MAX_STEPS, play, play_level};
use super::sampler::SAMPLER;

const BUNDLE_TAG: Tag = *b"VENU";
/// Most of a demo or a save is its level bundle, so a seed may omit that chunk and get this one.
static DEFAULT_BUNDLE: LazyLock<LevelBundle> = LazyLock::new(|| LevelBundle::of(&SAMPLER.run()));

pub(super) fn level(input: &[u8]) -> Option<()> {
    let level = Level::from_bytes(&to_file(input, default_chunk)).ok()?;
    let level = halfspace_tools::add_missing_navigation("fuzzed.level", level).ok()?;
    play_level(&level, Rules::built_in());
    Some(())
}

pub(super) fn levels() -> Vec<Vec<u8>> {
    let file = include_bytes!("../../version-1/sampler.level");
    let without_light = |tag, data| if &tag == b"LITE" { Vec::new() } else { data };
    let latest = SAMPLER.level.to_bytes();
    vec![file.to_vec(), to_input(file, |_, data| data), to_input(file, without_light), to_input(&latest, without_light)]
}

pub(super) fn demo(input: &[u8]) -> Option<()> {
    let demo = Demo::from_bytes(&to_file(input, default_chunk)).ok()?;
    let loaded: Vec<LoadedBundle> = demo.bundles.iter().map(load_bundle).collect::<Option<_>>()?;
    if let Err(fault) = demo.verify(&loaded) {
        _ = fault.to_string();
        take_steps_unchecked(&demo, &loaded);
    }
    _ = demo.to_script(&loaded, "fuzzed");

    let mut player = DemoPlayer::new(demo).ok()?;
    let LoadedBundle { level, rules } = &loaded[player.demo().parts[0].bundle_index()];
    let mut headless = HeadlessClient::new(level, rules, PlayerId(0), player.frame().snapshot.clone());
    for _ in 0..MAX_STEPS {
        let Some(frame) = player.advance().ok()? else { break };
        headless.observe(frame.snapshot.clone(), &frame.events);
    }
    headless.render_frame();
    player.seek(1).ok()?;
    Highlights::of(&mut player).ok().map(drop)
}

/// Runs the steps without verifying them, because a forged demo can forge its hashes too.
fn take_steps_unchecked(demo: &Demo, loaded: &[LoadedBundle]) -> Option<()> {
    let part = &demo.parts[0];
    let LoadedBundle { level, rules } = &loaded[part.bundle_index()];
    let mut game = RunningGame::alone("fuzzed", Scenario::new(level, rules.clone(), part.settings().ok()?), None);
    part.steps().take(MAX_STEPS).try_for_each(|step| game.apply(&step.ok()?.0).ok().map(drop))
}

pub(super) fn demos() -> Vec<Vec<u8>> {
    let recorded = |is_full: bool, is_resumed: bool| {
        let mut game = SAMPLER.run();
        let mut recorder = Recorder::in_memory(Recording { is_full, ..Recording::default() });
        let steps = if is_resumed { fight_steps().split_off(40) } else { fight_steps() };
        if is_resumed {
            game = in_a_fight();
        }
        recorder.begin(&game).expect("writing to memory cannot fail");
        for step in steps {
            let events = game.apply(&step).expect("a valid step");
            recorder.add(&step, &game, &events).expect("writing to memory cannot fail");
        }
        recorder.into_sink().expect("writing to memory cannot fail")
    };
    let plain = recorded(false, false);
    let others = [recorded(true, true), recorded(false, true)].map(|file| to_input(&file, uncompressed));
    [vec![to_input(&plain, uncompressed), to_input(&plain, |_, data| data)], others.into()].concat()
}

pub(super) fn save(input: &[u8]) -> Option<()> {
    let mut file = NamedTempFile::new().expect("a file");
    file.write_all(&to_file(input, default_chunk)).expect("room for a save");
    Summary::read(&Disk, file.path()).ok()?;
    let save = Save::read(&Disk, file.path()).ok()?;
    let game = save
        .resume(&SAMPLER.or_compile(&save.open_level(|level| ResolvedLevel::from_ref(level, &SAMPLER.assets)).ok()?)?)
        .ok()?;
    HeadlessClient::of(&game).presenter.set_explored(save.explored());
    game.restarted();
    play(game);
    Some(())
}

pub(super) fn saves() -> Vec<Vec<u8>> {
    let file = NamedTempFile::new().expect("a file");
    Save::of(&in_a_fight()).with_explored(vec![3, 1]).write(&Disk, file.path()).expect("room for a save");
    let fresh = std::fs::read(file.path()).expect("a save");
    let old = include_bytes!("../../version-1/sampler.save");
    // The default bundle has the latest layout, so an old file keeps its own.
    let with_bundle = |tag, data| if tag == BUNDLE_TAG { data } else { uncompressed(tag, data) };
    vec![to_input(&fresh, uncompressed), to_input(old, with_bundle), to_input(old, |_, data| data)]
}

/// Every kind of step, ending with projectiles in flight.
fn fight_steps() -> Vec<Step> {
    let cheats = [
        Cheat::God(true),
        Cheat::Fly(false),
        Cheat::Give("all".into()),
        Cheat::Place(DVec3::new(120.0, 64.0, 28.0)),
        Cheat::Spawn("monster_crawler".into(), DVec3::new(32.0, 32.0, 24.0)),
    ];
    let fire = Command { buttons: Buttons::FIRE | Buttons::JUMP, weapon: 4, right: 20, ..Command::default() };
    let join_and_leave = vec![Step::Join(SAMPLER.run().carry_over()), Step::Leave(PlayerId(1))];
    [cheats.map(|cheat| Step::Cheat(PlayerId(0), cheat)).into(), join_and_leave, vec![Step::Tick(vec![fire]); 40]]
        .concat()
}

fn in_a_fight() -> RunningGame {
    let mut game = SAMPLER.run();
    for step in fight_steps() {
        game.apply(&step).expect("a valid step");
    }
    game
}

fn default_chunk(tag: Tag) -> Vec<u8> {
    match &tag {
        b"LITE" => chunk(tag, &halfspace_engine::level::parts::BakedLighting::default()),
        _ => chunk(tag, &*DEFAULT_BUNDLE),
    }
}

fn load_bundle(bundle: &LevelBundle) -> Option<LoadedBundle> {
    if *bundle == *DEFAULT_BUNDLE {
        return Some(LoadedBundle { level: SAMPLER.level.clone(), rules: SAMPLER.rules.clone() });
    }
    Some(LoadedBundle {
        rules: bundle.rules().ok()?,
        level: SAMPLER.or_compile(&ResolvedLevel::from_ref(bundle.level(), &SAMPLER.assets).ok()?)?,
    })
}

/// Re-encodes the deflated fields of a demo or save chunk as stored blocks, so that mutating a byte changes one byte.
fn uncompressed(tag: Tag, data: Vec<u8>) -> Vec<u8> {
    type Bytes = Vec<u8>;
    type PartHeader = (usize, Bytes, Bytes, bool, Bytes, u64);
    type Batch = (usize, Bytes, Vec<[u8; 8]>, Bytes, Vec<(usize, Check)>, usize, bool, Bytes);
    match &tag {
        &BUNDLE_TAG => Vec::new(),
        b"HEAD" | b"GAME" => store_fields(&data, |packed: &mut Bytes| vec![packed]),
        b"PART" => store_fields(&data, |(_, settings, starting_players, _, world, _): &mut PartHeader| {
            vec![settings, starting_players, world]
        }),
        b"STEP" => {
            store_fields(&data, |(_, steps, _, changes, .., snapshots): &mut Batch| vec![steps, changes, snapshots])
        }
        _ => data,
    }
}

fn store_fields<T: Serialize + DeserializeOwned>(data: &[u8], deflated: fn(&mut T) -> Vec<&mut Vec<u8>>) -> Vec<u8> {
    let mut value: T = postcard::from_bytes(data).expect("a valid chunk");
    for packed in deflated(&mut value).into_iter().filter(|packed| !packed.is_empty()) {
        let mut plain = Vec::new();
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::none());
        DeflateDecoder::new(&packed[..]).read_to_end(&mut plain).expect("valid bytes");
        *packed = encoder.write_all(&plain).and_then(|()| encoder.finish()).expect("writing to memory cannot fail");
    }
    postcard::to_stdvec(&value).expect("plain data")
}
