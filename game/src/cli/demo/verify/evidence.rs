//! Draws a failure for the report: the recorded and the present frame side by side, and both paths.

use std::borrow::Borrow;
use std::path::Path;

use halfspace_engine::png;
use halfspace_engine::render::{Framebuffer, Settings};
use halfspace_replay::Storage;
use halfspace_replay::demo::{Demo, Mismatch};
use halfspace_replay::race::{Attempt, Ghost};
use halfspace_replay::script::{Script, ScriptError};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{PlayerId, TICKS_PER_SECOND};

use super::file_result::Picture;
use super::replayed_level::ReplayedLevels;
use crate::cli::demo::path_plan;
use crate::cli::{Outcome, open};
use crate::disk::Disk;
use crate::headless::{DemoRenderer, PlayableDemo};

const SIZE: [u32; 2] = [640, 360];
/// The first frames that differ look alike, so a second pair is taken this much later.
const LATER_TICKS: usize = TICKS_PER_SECOND as usize;

pub(super) fn of_demo(demo: &Demo, levels: &ReplayedLevels, mismatch: &Mismatch) -> Outcome<Vec<Vec<Picture>>> {
    let present = demo.replayed(&levels.loaded)?;
    let part = mismatch.part - 1;
    let player = mismatch.state.as_ref().map(|state| state.player).unwrap_or_default();
    let mut rows = vec![Vec::new(), Vec::new()];
    let mut ghosts = Vec::new();
    for (name, demo) in [("Recorded", demo), ("Now", &present)].into_iter().filter(|(_, demo)| part < demo.parts.len())
    {
        let attempts = Attempt::all(demo)?;
        let start: usize = demo.parts[..part].iter().map(|part| part.frames()).sum();
        let last = start + demo.parts[part].frames() - 1;
        let first = last.min(start + mismatch.tick.0.saturating_sub(attempts[part].first_tick.0) as usize);
        let mut renderer = DemoRenderer::new(demo, first, player, &levels.assets, &open::compile_quietly)?;
        rows[0].push(picture(name, &mut renderer)?);
        while renderer.number() < last.min(first + LATER_TICKS) && renderer.advance()? {}
        if first < last {
            rows[1].push(picture(name, &mut renderer)?);
        }
        ghosts.push(Ghost::of(demo, &attempts, part)?);
    }
    if let [recorded, now] = &ghosts[..] {
        let level = &levels.loaded[demo.parts[part].bundle_index()].level;
        let plan =
            path_plan::draw(level, &mismatch.level, [("recorded", recorded), ("now", now)], Some(mismatch.tick))?;
        rows.push(vec![Picture { caption: "Both paths".into(), png: png::encode(&plan)? }]);
    }
    Ok(rows)
}

/// For `expect frame`, the stored picture and the present one. For any other line, the frame at which it failed.
pub(super) fn of_script(script: &Script, error: &ScriptError, assets: &Assets) -> Outcome<Vec<Vec<Picture>>> {
    if let ScriptError::Line { line, .. } = error
        && let Some(stored) = script.picture_at(*line)
    {
        let [actual, difference] = ["actual.png", "difference.png"].map(|extension| stored.with_extension(extension));
        let read =
            |(caption, path): (&str, &Path)| Some(Picture { caption: caption.into(), png: Disk.read(path).ok()? });
        let pair = [("Stored", stored.as_path()), ("Now", &actual)].into_iter().filter_map(read).collect();
        return Ok(vec![pair, Vec::from_iter(read(("The pixels that differ", &difference)))]);
    }
    let PlayableDemo { demo, assets, .. } = PlayableDemo::record(script, assets, &open::compile_quietly)?.1;
    let mut renderer = DemoRenderer::new(&demo, demo.frames() - 1, PlayerId(0), &assets, &open::compile_quietly)?;
    Ok(vec![vec![picture("Now", &mut renderer)?]])
}

fn picture(name: &str, renderer: &mut DemoRenderer<impl Borrow<Demo>>) -> Outcome<Picture> {
    let mut frame = Framebuffer::new(SIZE[0], SIZE[1]);
    renderer.view.draw(1.0, &Settings::default(), true, &mut frame);
    let caption = format!("{name}, at tick {}", renderer.view.presenter.latest().tick.0);
    Ok(Picture { caption, png: png::encode(&frame)? })
}
