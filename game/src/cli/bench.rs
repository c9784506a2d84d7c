//! `halfspace bench`: the renderer benchmark and timedemo. The camera turns full circle at each view, starting with
//! empty caches. Each frame counts at its best of several passes, which filters out other load on the computer.

use std::hint::black_box;
use std::path::{Path, PathBuf};

use clap::Args;
use halfspace_engine::render::{Camera, Renderer, Stats};
use halfspace_engine::text::decode_text;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::PlayerId;
use halfspace_tools::read_file;
use serde_json::json;

use super::demo::{is_replay, open_playable};
use super::render_flags::{RenderFlags, parse_view};
use super::timing::timed;
use super::{Outcome, open, terminal};
use crate::headless::DemoRenderer;
use crate::level_loading::{CompileQuality, ResolvedLevel};

const FRAMES_PER_TURN: usize = 128;
const PASSES: usize = 3;
/// This many would take hours to draw.
const MAX_VIEWS: usize = 10_000;

#[derive(Args)]
#[command(after_help = "\
The camera turns full circle at each view. Each frame's time is the best of three passes.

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
    render: RenderFlags,
}

/// The milliseconds of each frame, and the sums of what was drawn.
#[derive(Default)]
struct Measurements {
    times: Vec<f64>,
    draws: usize,
    /// Cells, faces, spans and texels lit.
    totals: [usize; 4],
}

impl Measurements {
    fn add_stats(&mut self, stats: Stats) {
        self.draws += 1;
        let counts = [stats.cells, stats.faces, stats.spans, stats.texels_lit];
        for (total, count) in self.totals.iter_mut().zip(counts) {
            *total += count;
        }
    }
}

pub(super) fn run(Arguments { level, views, json, render }: Arguments, assets: &Assets) -> Outcome {
    let Measurements { mut times, draws, totals } = match views {
        None if is_replay(&level) => timedemo(&level, &render, assets)?,
        Some(_) if is_replay(&level) => return Err("a demo has its own views, so it takes no --views".into()),
        views => time_views(&level, views.as_deref(), &render, assets)?,
    };
    let mut frame = render.framebuffer();
    let fills = (0..FRAMES_PER_TURN as u32).map(|colour| timed(|| black_box(frame.pixels_mut()).fill(colour)).0);
    let fill = fills.fold(f64::MAX, f64::min);
    times.sort_by(f64::total_cmp);
    let frames = times.len();
    let mean = times.iter().sum::<f64>() / frames as f64;
    let p99 = times[(frames * 99).div_ceil(100) - 1];
    let [cells, faces, spans, texels] = totals.map(|total| total / draws);
    if json {
        terminal::result(json!({
            "mean_ms": mean, "p99_ms": p99, "frames": frames, "worst_ms": times[frames - 1], "fill_ms": fill,
            "cells": cells, "faces": faces, "spans": spans, "texels_lit": texels,
        }))
    } else {
        terminal::result(format_args!(
            "{frames} frames: mean {mean:.3} ms, 99th percentile {p99:.3} ms; a plain fill takes {fill:.3} ms"
        ))?;
        terminal::result(format_args!(
            "a frame has {cells} cells, {faces} faces, {spans} spans and {texels} newly lit texels"
        ))
    }
}

fn time_views(level: &Path, views: Option<&Path>, render: &RenderFlags, assets: &Assets) -> Outcome<Measurements> {
    let views = views.map(read_views).transpose()?;
    let resolved = ResolvedLevel::from_path_or_name(level, Path::new(""), assets)?;
    let level = open::compile(&resolved, CompileQuality::Full)?;
    let (mut scene, _) = render.scene(&level, &resolved.assets, None)?;
    let settings = render.settings();
    let mut frame = render.framebuffer();
    let views = views.unwrap_or(vec![scene.camera]);
    let mut renderer = Renderer::new(&level);
    let mut times = vec![f64::MAX; views.len() * FRAMES_PER_TURN];
    let mut measurements = Measurements::default();
    for _ in 0..PASSES {
        for (view, times) in views.iter().zip(times.chunks_mut(FRAMES_PER_TURN)) {
            renderer.clear_caches();
            for (step, best) in times.iter_mut().enumerate() {
                scene.camera = *view;
                scene.camera.angles.yaw.0 += 360.0 * step as f64 / FRAMES_PER_TURN as f64;
                let (time, stats) = timed(|| renderer.draw(&scene, &settings, &mut frame));
                *best = best.min(time);
                measurements.add_stats(stats);
            }
        }
    }
    Ok(Measurements { times, ..measurements })
}

/// A frame's time is all that a window spends on its picture: the scene, the rendering and the HUD.
fn timedemo(path: &Path, render: &RenderFlags, assets: &Assets) -> Outcome<Measurements> {
    if render.world_only {
        return Err("a demo is timed with all that is in it, so it takes no --world-only".into());
    }
    let (demo, assets) = open_playable(path, assets)?;
    let mut player = DemoRenderer::new(demo, 0, PlayerId(0), &assets, &open::compile)?;
    let settings = render.settings();
    let mut frame = render.framebuffer();
    let mut measurements = Measurements::default();
    loop {
        let (time, stats) = timed(|| player.view.draw(1.0, &settings, true, &mut frame));
        measurements.times.push(time);
        measurements.add_stats(stats);
        if !player.advance()? {
            return Ok(measurements);
        }
    }
}

fn read_views(path: &Path) -> Outcome<Vec<Camera>> {
    let name = path.display();
    let text = decode_text(&read_file(path).map_err(|cause| format!("{name}: {cause}"))?);
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let views = lines.map(|(number, line)| parse_view(line).map_err(|cause| format!("{name}:{number}: {cause}")));
    let views = views.take(MAX_VIEWS + 1).collect::<Result<Vec<_>, _>>()?;
    match views.len() {
        0 => Err(format!("{name}: it holds no view").into()),
        1..=MAX_VIEWS => Ok(views),
        _ => Err(format!("{name}: it holds more than the limit of {MAX_VIEWS} views").into()),
    }
}
