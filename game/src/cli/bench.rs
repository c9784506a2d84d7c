//! `halfspace bench`: how long frames take. The camera turns once round at each view, starting with empty caches.
//! Each frame counts at its best of several passes, which leaves out what else the machine was doing.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;
use halfspace_engine::render::{Camera, Renderer, Stats};
use serde_json::json;

use super::demo::{is_replay, watchable};
use super::{Outcome, drawing, open, terminal};
use crate::headless::Screening;
use crate::library::{Found, Quality};
use halfspace_engine::text::decode_text;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::PlayerId;
use halfspace_tools::read_file;

const FRAMES_A_TURN: usize = 128;
const PASSES: usize = 3;
/// Hours of drawing.
const MAX_VIEWS: usize = 10_000;

#[derive(Args)]
#[command(after_help = "\
The camera turns once round at each view. Each frame counts at its best of three passes.

Examples:
  halfspace bench intake --size 1920x1080 --threads 1
  halfspace bench rooms.map --views views.txt --world-only --json
  halfspace bench walk.demo")]
pub(super) struct Arguments {
    /// A level's name or file; or a .demo or a .txt script, to time each of its ticks once
    level: PathBuf,
    /// A file with one view a line, as X Y Z YAW PITCH [default: the player's at the start]
    #[arg(long, value_name = "FILE")]
    views: Option<PathBuf>,
    /// Print the figures as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    drawing: drawing::Flags,
}

/// The milliseconds of each frame, and the sums of what was drawn.
#[derive(Default)]
struct Figures {
    times: Vec<f64>,
    draws: usize,
    totals: [usize; 4],
}

impl Figures {
    fn count(&mut self, stats: Stats) {
        self.draws += 1;
        let counts = [stats.cells, stats.faces, stats.spans, stats.texels_lit];
        self.totals.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
    }
}

pub(super) fn run(Arguments { level, views, json, drawing }: Arguments, assets: &Assets) -> Outcome {
    let Figures { mut times, draws, totals } = match views {
        None if is_replay(&level) => play(&level, &drawing, assets)?,
        Some(_) if is_replay(&level) => return Err("a demo has its own views, so it takes no --views".into()),
        views => turn(&level, views.as_deref(), &drawing, assets)?,
    };
    let mut frame = drawing.frame();
    let fills = (0..FRAMES_A_TURN as u32).map(|colour| timed(|| black_box(frame.pixels_mut()).fill(colour)).0);
    let fill = fills.fold(f64::MAX, f64::min);
    times.sort_by(f64::total_cmp);
    let frames = times.len();
    let (mean, p99) = (times.iter().sum::<f64>() / frames as f64, times[(frames * 99).div_ceil(100) - 1]);
    let [cells, faces, spans, texels] = totals.map(|total| total / draws);
    if json {
        terminal::result(json!({
            "mean_ms": mean, "p99_ms": p99, "frames": frames, "worst_ms": times[frames - 1], "fill_ms": fill,
            "cells": cells, "faces": faces, "spans": spans, "texels_lit": texels,
        }))
    } else {
        terminal::result(format_args!(
            "{frames} frames: mean {mean:.3} ms, 99th percentile {p99:.3} ms; a plain fill takes {fill:.3} ms\n\
             a frame has {cells} cells, {faces} faces, {spans} spans and {texels} newly lit texels"
        ))
    }
}

fn turn(level: &Path, views: Option<&Path>, drawing: &drawing::Flags, assets: &Assets) -> Outcome<Figures> {
    let views = views.map(read_views).transpose()?;
    let found = Found::named(level, Path::new(""), assets)?;
    let level = open::compile(&found, Quality::Full)?;
    let (mut scene, settings, mut frame) =
        (drawing.scene(&level, &found.assets, None)?.0, drawing.settings(), drawing.frame());
    let (views, mut renderer) = (views.unwrap_or(vec![scene.camera]), Renderer::new(&level));
    let (mut times, mut figures) = (vec![f64::MAX; views.len() * FRAMES_A_TURN], Figures::default());
    for _ in 0..PASSES {
        for (view, times) in views.iter().zip(times.chunks_mut(FRAMES_A_TURN)) {
            renderer.clear_caches();
            for (step, best) in times.iter_mut().enumerate() {
                scene.camera = *view;
                scene.camera.angles.yaw.0 += 360.0 * step as f64 / FRAMES_A_TURN as f64;
                let (time, stats) = timed(|| renderer.draw(&scene, &settings, &mut frame));
                *best = best.min(time);
                figures.count(stats);
            }
        }
    }
    Ok(Figures { times, ..figures })
}

/// A timedemo. A frame's time is all that a window spends on its picture: the scene, the drawing and the HUD.
fn play(path: &Path, drawing: &drawing::Flags, assets: &Assets) -> Outcome<Figures> {
    if drawing.world_only {
        return Err("a demo is timed with all that is in it, so it takes no --world-only".into());
    }
    let (demo, assets) = watchable(path, assets)?;
    let mut screening = Screening::new(demo, 0, PlayerId(0), &assets, &open::compile)?;
    let (settings, mut frame, mut figures) = (drawing.settings(), drawing.frame(), Figures::default());
    loop {
        let (time, stats) = timed(|| screening.viewfinder.draw(1.0, &settings, true, &mut frame));
        figures.times.push(time);
        figures.count(stats);
        if !screening.advance()? {
            return Ok(figures);
        }
    }
}

/// How many milliseconds `work` takes, and what it gives.
#[expect(clippy::disallowed_methods, reason = "the clock only measures")]
pub(super) fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64() * 1000.0, result)
}

fn read_views(path: &Path) -> Outcome<Vec<Camera>> {
    let name = path.display();
    let text = decode_text(&read_file(path).map_err(|cause| format!("{name}: {cause}"))?);
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let views =
        lines.map(|(number, line)| drawing::parse_view(line).map_err(|cause| format!("{name}:{number}: {cause}")));
    let views = views.take(MAX_VIEWS + 1).collect::<Result<Vec<_>, _>>()?;
    match views.len() {
        0 => Err(format!("{name}: it holds no view").into()),
        1..=MAX_VIEWS => Ok(views),
        _ => Err(format!("{name}: it holds more than the limit of {MAX_VIEWS} views").into()),
    }
}
