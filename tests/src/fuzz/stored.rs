//! Levels, demos and saves, past their checksums and their packing.

use halfspace::disk::Disk;
use halfspace::level_loading::Found;
use std::io::{Read, Write};
use std::sync::LazyLock;

use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use glam::DVec3;
use halfspace_engine::container::{Tag, chunk};
use halfspace_engine::level::Level;
use halfspace_replay::demo::{Check, Demo, Ground, Outline, Projector, Recorder, Recording, Venue};
use halfspace_replay::save::{Save, Summary};
use halfspace_sim::protocol::{Buttons, Cheat, Command, PlayerId};
use halfspace_sim::{Rules, Scenario};
use halfspace_sim::{RunningGame, Step};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tempfile::NamedTempFile;

use super::chunks::{opened, sealed};
use super::sampler::SAMPLER;
use super::trial::{Audience, MAX_STEPS, play, visit};

const VENUE: Tag = *b"VENU";
/// Most of a demo or a save is its venue, so a seed may leave that out and get this one.
static USUAL_VENUE: LazyLock<Venue> = LazyLock::new(|| Venue::of(&SAMPLER.run()));

pub(super) fn level(input: &[u8]) -> Option<()> {
    let level = Level::from_bytes(&sealed(input, usual)).ok()?;
    let level = halfspace_tools::add_missing_navigation("fuzzed.level", level).ok()?;
    visit(&level, Rules::built_in());
    Some(())
}

pub(super) fn levels() -> Vec<Vec<u8>> {
    let file = include_bytes!("../../version-1/sampler.level");
    let without_light = |tag, data| if &tag == b"LITE" { Vec::new() } else { data };
    vec![file.to_vec(), opened(file, |_, data| data), opened(file, without_light)]
}

pub(super) fn demo(input: &[u8]) -> Option<()> {
    let demo = Demo::from_bytes(&sealed(input, usual)).ok()?;
    let grounds: Vec<Ground> = demo.venues.iter().map(ground).collect::<Option<_>>()?;
    if let Err(fault) = demo.verify(&grounds) {
        _ = fault.to_string();
        take_steps_unchecked(&demo, &grounds);
    }
    _ = demo.to_script(&grounds, "fuzzed");

    let mut projector = Projector::new(demo).ok()?;
    let Ground { level, rules } = &grounds[projector.demo().parts[0].venue()];
    let mut audience = Audience::new(level, rules, PlayerId(0), projector.frame().snapshot.clone());
    for _ in 0..MAX_STEPS {
        let Some(frame) = projector.advance().ok()? else { break };
        audience.observe(frame.snapshot.clone(), &frame.events);
    }
    audience.look();
    projector.seek(1).ok()?;
    Outline::of(&mut projector).ok().map(drop)
}

/// Whoever forges a step can forge its hash.
fn take_steps_unchecked(demo: &Demo, grounds: &[Ground]) -> Option<()> {
    let part = &demo.parts[0];
    let Ground { level, rules } = &grounds[part.venue()];
    let mut run = RunningGame::alone("fuzzed", Scenario::new(level, rules.clone(), part.settings().ok()?), None);
    part.steps().take(MAX_STEPS).try_for_each(|step| run.take(&step.ok()?.0).ok().map(drop))
}

pub(super) fn demos() -> Vec<Vec<u8>> {
    let recorded = |is_full: bool, is_resumed: bool| {
        let (mut run, mut recorder) = (SAMPLER.run(), Recorder::in_memory(Recording { is_full, script: None }));
        let steps = if is_resumed { skirmish().split_off(40) } else { skirmish() };
        if is_resumed {
            run = in_a_fight();
        }
        recorder.begin(&run).expect("memory takes any bytes");
        for step in steps {
            let events = run.take(&step).expect("a sound step");
            recorder.add(&step, &run, &events).expect("memory takes any bytes");
        }
        recorder.into_sink().expect("memory takes any bytes")
    };
    let plain = recorded(false, false);
    let others = [recorded(true, true), recorded(false, true)].map(|file| opened(&file, loosened));
    [vec![opened(&plain, loosened), opened(&plain, |_, data| data)], others.into()].concat()
}

pub(super) fn save(input: &[u8]) -> Option<()> {
    let mut file = NamedTempFile::new().expect("a file");
    file.write_all(&sealed(input, usual)).expect("room for a save");
    Summary::read(&Disk, file.path()).ok()?;
    let save = Save::read(&Disk, file.path()).ok()?;
    let run =
        save.resume(&SAMPLER.or_compile(&save.open_level(|level| Found::of(level, &SAMPLER.assets)).ok()?)?).ok()?;
    Audience::of(&run).presenter.set_explored(save.explored());
    run.restarted();
    play(run);
    Some(())
}

pub(super) fn saves() -> Vec<Vec<u8>> {
    let file = NamedTempFile::new().expect("a file");
    Save::of(&in_a_fight()).with_explored(vec![3, 1]).write(&Disk, file.path()).expect("room for a save");
    let (fresh, old) = (std::fs::read(file.path()).expect("a save"), include_bytes!("../../version-1/sampler.save"));
    vec![opened(&fresh, loosened), opened(old, loosened), opened(old, |_, data| data)]
}

/// Every kind of step, and shots that are still in the air at its end.
fn skirmish() -> Vec<Step> {
    let cheats = [
        Cheat::God(true),
        Cheat::Fly(false),
        Cheat::Give("all".into()),
        Cheat::Place(DVec3::new(120.0, 64.0, 28.0)),
        Cheat::Spawn("monster_crawler".into(), DVec3::new(32.0, 32.0, 24.0)),
    ];
    let fire = Command { buttons: Buttons::FIRE | Buttons::JUMP, weapon: 4, right: 20, ..Command::default() };
    let comings = vec![Step::Join(SAMPLER.run().carry()), Step::Leave(PlayerId(1))];
    [cheats.map(|cheat| Step::Cheat(PlayerId(0), cheat)).into(), comings, vec![Step::Tick(vec![fire]); 40]].concat()
}

fn in_a_fight() -> RunningGame {
    let mut run = SAMPLER.run();
    skirmish().iter().for_each(|step| drop(run.take(step).expect("a sound step")));
    run
}

fn usual(tag: Tag) -> Vec<u8> {
    match &tag {
        b"LITE" => chunk(tag, &halfspace_engine::level::parts::Light::default()),
        _ => chunk(tag, &*USUAL_VENUE),
    }
}

fn ground(venue: &Venue) -> Option<Ground> {
    if *venue == *USUAL_VENUE {
        return Some(Ground { level: SAMPLER.level.clone(), rules: SAMPLER.rules.clone() });
    }
    Some(Ground {
        rules: venue.rules().ok()?,
        level: SAMPLER.or_compile(&Found::of(venue.level(), &SAMPLER.assets).ok()?)?,
    })
}

/// A chunk of a demo or a save with all that is deflated in it stored plainly, where a change to a byte is one change.
fn loosened(tag: Tag, data: Vec<u8>) -> Vec<u8> {
    type Bytes = Vec<u8>;
    type Opening = (usize, Bytes, Bytes, bool, Bytes, u64);
    type Batch = (usize, Bytes, Vec<[u8; 8]>, Bytes, Vec<(usize, Check)>, usize, bool, Bytes);
    match &tag {
        &VENUE => Vec::new(),
        b"HEAD" | b"GAME" => loosen(&data, |packed: &mut Bytes| vec![packed]),
        b"PART" => loosen(&data, |(_, settings, arrival, _, world, _): &mut Opening| vec![settings, arrival, world]),
        b"STEP" => loosen(&data, |(_, steps, _, changes, .., film): &mut Batch| vec![steps, changes, film]),
        _ => data,
    }
}

fn loosen<T: Serialize + DeserializeOwned>(data: &[u8], deflated: fn(&mut T) -> Vec<&mut Vec<u8>>) -> Vec<u8> {
    let mut value: T = postcard::from_bytes(data).expect("a sound chunk");
    for packed in deflated(&mut value).into_iter().filter(|packed| !packed.is_empty()) {
        let (mut plain, mut storer) = (Vec::new(), DeflateEncoder::new(Vec::new(), Compression::none()));
        DeflateDecoder::new(&packed[..]).read_to_end(&mut plain).expect("sound bytes");
        *packed = storer.write_all(&plain).and_then(|()| storer.finish()).expect("memory takes any bytes");
    }
    postcard::to_stdvec(&value).expect("plain data")
}
