//! The fuzz target for a mod's blueprints, rule tables, scripts, scores, sounds and models. An input's first byte says which.

use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::asset::{CrossFade, Model, Sound, Track};
use halfspace_engine::audio::{Mixer, Playback, Score};
use halfspace_engine::math::Angles;
use halfspace_engine::render::{Actor, Camera, Renderer, Scene};
use halfspace_engine::text::decode_text;
use halfspace_sim::protocol::Cheat;
use halfspace_sim::{RuleText, Rules, RunningGame, Scenario, Settings, Step};

use super::playthrough::{draw, play};
use super::sampler::SAMPLER;
use super::seeds::files_in;
use super::source_formats::source;
use crate::test_model::{Tentacle, tentacle};

pub(super) fn mod_file(input: &[u8]) -> Option<()> {
    match input.split_first()? {
        (b'B', text) => source("fuzzed.rhai", text, &[]),
        (b'T', text) => table(text),
        (b'R', text) => script(text),
        (b'S', text) => score(text),
        (b'W', bytes) => sound(bytes),
        (b'M', bytes) => model(bytes),
        _ => None,
    }
}

pub(super) fn mod_files() -> Vec<Vec<u8>> {
    let built_in =
        |paths: &[&str]| paths.iter().map(|path| halfspace_assets::file(path).expect("a file").to_vec()).collect();
    let kinds: [(u8, Vec<Vec<u8>>); 9] = [
        (
            b'R',
            files_in(
                &[
                    "../examples/gadgets/rules",
                    "../examples/keypad/rules",
                    "../examples/flanker/rules",
                    "../examples/ctf/rules",
                ],
                ".rhai",
            ),
        ),
        (b'B', files_in(&["version-1/levels"], ".rhai")),
        (b'T', files_in(&["version-1/rules", "../examples/stokehold/rules"], ".toml")),
        (b'T', built_in(&["rules/weapons.toml", "rules/items.toml", "rules/machines.toml"])),
        (b'S', built_in(&["music/undertow.score"])),
        (b'W', built_in(&["sounds/menus/tally.wav"])),
        (b'W', files_in(&["art"], ".ogg")),
        (b'M', built_in(&["models/projectiles/rivet.glb", "models/items/key_silver.glb"])),
        (b'M', vec![tentacle(Tentacle::SMALL)]),
    ];
    kinds.iter().flat_map(|(kind, files)| files.iter().map(|file| [&[*kind], &file[..]].concat())).collect()
}

/// Merges a table into the built-in ones, and fights its last machine with every weapon and item.
fn table(text: &[u8]) -> Option<()> {
    fight([RuleText { file: "fuzzed.toml".into(), text: decode_text(text) }])
}

/// Gives a script to a row of every kind.
fn script(text: &[u8]) -> Option<()> {
    const ROWS: [&str; 6] =
        ["game.fuzzed", "weapon.shotgun", "power.overdrive", "projectile.rivet", "item.shells", "prop.explosive"];
    let mut table = ROWS.map(|row| format!("[{row}]\nscript = 'fuzzed'\n")).concat();
    table +=
        "[machine.fuzzed]\nlike = 'gunner'\nscript = 'fuzzed'\n[entity.trigger_once]\ntitle = ''\nscript = 'fuzzed'";
    fight([
        RuleText { file: "fuzzed.toml".into(), text: table },
        RuleText { file: "fuzzed.rhai".into(), text: decode_text(text) },
    ])
}

fn fight(texts: impl IntoIterator<Item = RuleText>) -> Option<()> {
    let rules = Arc::new(Rules::built_in().with_texts(texts).ok()?);

    let class = format!("monster_{}", rules.machines.iter().last()?.1.name);
    let mut game = RunningGame::alone("fuzzed", Scenario::new(&SAMPLER.level, rules, Settings::default()), None);
    for cheat in [Cheat::Give("all".into()), Cheat::Spawn(class, DVec3::new(120.0, 64.0, 24.0))] {
        _ = game.apply(&Step::Cheat(game.player(), cheat));
    }
    play(game);
    Some(())
}

fn score(text: &[u8]) -> Option<()> {
    let tone = Sound::decode(halfspace_assets::file("sounds/menus/tally.wav")?).ok()?;
    let mut mixer = Mixer::new(8000);
    mixer.set_music(Some(&Score::parse(text, |_| Ok(tone.clone())).ok()?));
    mix(mixer)
}

fn sound(bytes: &[u8]) -> Option<()> {
    let mut mixer = Mixer::new(8000);
    mixer.set_track(Track::open(bytes.to_vec()).ok().as_ref());
    mixer.play_looped(&Sound::decode(bytes).ok()?, Playback::default());
    mix(mixer)
}

fn mix(mut mixer: Mixer) -> Option<()> {
    let mut samples = [0.0; 4096];
    mixer.fill(&mut samples);
    assert!(samples.iter().all(|sample| sample.abs() <= 1.0), "the mix is out of range");
    Some(())
}

fn model(bytes: &[u8]) -> Option<()> {
    let model = Arc::new(Model::decode(bytes).ok()?);
    let mut scene = Scene::new(Camera::new(DVec3::new(32.0, 64.0, 32.0), Angles::default()));
    let mut actor = Actor::new(model.clone(), DVec3::new(64.0, 64.0, 24.0), Angles::default());
    scene.weapon = Some(actor.clone());
    let mut clips = model.animations().map(|(clip, _)| clip);
    actor.animation = clips.next();
    actor.seconds = 0.3;
    actor.cross_fade = Some(CrossFade::new(clips.next(), 0.6, 0.5));
    actor.model = actor.animation.and_then(|clip| model.without_root_motion(clip)).map_or(actor.model, Arc::new);
    scene.actors.push(actor);
    draw(&mut Renderer::new(&SAMPLER.level), &scene);
    Some(())
}
