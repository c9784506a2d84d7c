//! Fuzz targets for maps, WADs and demo scripts.

use std::io;
use std::ops::ControlFlow;

use halfspace::disk::Disk;
use halfspace_engine::text::decode_text;
use halfspace_replay::script::Script;
use halfspace_sim::Rules;
use halfspace_tools::{Error, LevelInput, Options, SearchPaths, compile};

use super::playthrough::{HeadlessClient, MAX_STEPS, play_level};
use super::sampler::SAMPLER;
use super::seeds::files_in;

const MAP: &[u8] = include_bytes!("../../version-1/levels/sampler.map");
const WAD: &[u8] = include_bytes!("../../version-1/levels/sampler.wad");

pub(super) fn map(input: &[u8]) -> Option<()> {
    source("fuzzed.map", input, WAD)
}

pub(super) fn maps() -> Vec<Vec<u8>> {
    let varied =
        String::from_utf8_lossy(MAP).replace("{net", "glass").replace("+0panel", "mirror").replace("*pool", "*lava");
    [vec![MAP.to_vec(), varied.into_bytes()], files_in(&["rules", "machines", "movement"], ".map")].concat()
}

pub(super) fn wad(input: &[u8]) -> Option<()> {
    source("fuzzed.map", MAP, input)
}

pub(super) fn wads() -> Vec<Vec<u8>> {
    // A WAD3 has a palette after each texture, and any bytes will do for one.
    vec![WAD.to_vec(), [b"WAD3", &WAD[4..], &[128; 768]].concat()]
}

/// Compiles a map or a blueprint that can open `wad` and no other file. One input in sixteen gets the slower, full
/// compile.
pub(super) fn source(name: &str, text: &[u8], wad: &[u8]) -> Option<()> {
    let mod_file = |path: &str| path.ends_with(".wad").then(|| (path.to_owned(), Ok(wad.to_vec())));
    let search_paths = SearchPaths { mod_file: Some(&mod_file), ..SearchPaths::default() };
    let LevelInput::Source(loaded) = LevelInput::from_bytes(name.into(), text, search_paths).ok()? else { return None };
    let mut options = Options::default();
    options.fast = !(text.iter().chain(wad).fold(0, |sum, byte| sum ^ byte)).is_multiple_of(16);
    options.threads = Some(1);
    let compiled = compile(&loaded, &options, &|_| ControlFlow::Continue(()));
    if let Err(Error::Input(fault)) = &compiled {
        assert!(!fault.lines.is_empty(), "the compiler made a level that the engine refuses: {fault}");
    }
    play_level(&compiled.ok()?.playable_level(), Rules::built_in());
    Some(())
}

/// Runs a script on the sampler. Given a level, a script writes no file. Its expectations may fail.
pub(super) fn script(input: &[u8]) -> Option<()> {
    let text = decode_text(input);
    let script = Script::parse(concat!(env!("CARGO_MANIFEST_DIR"), "/rules/fuzzed.txt"), &text).ok()?;
    // A path could lead out of the script's folder and read any file.
    if !text.contains(['/', '\\']) {
        let mut headless = None;
        let mut steps = 0..MAX_STEPS;
        _ = script.run(&Disk, &SAMPLER.level, |_, game| {
            headless.get_or_insert_with(|| HeadlessClient::of(game)).observe(game.snapshot(), &[]);
            steps.next().map(drop).ok_or_else(|| io::Error::other("enough"))
        });
    }
    Some(())
}

pub(super) fn scripts() -> Vec<Vec<u8>> {
    let texts = files_in(&["version-1", "golden", "rules", "machines", "movement"], ".txt").into_iter();
    texts.filter(|text| Script::is_recognised(&decode_text(text))).collect()
}
