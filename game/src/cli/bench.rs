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
use serde_json::{Map, Value, json};

use super::demo::{is_replay, open_playable};
use super::render_flags::{RenderFlags, parse_view};
use super::timing::{StageTimes, timed, timed_by_stage};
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

/// The times of each frame, and the sums of what was drawn.
#[derive(Default)]
struct Measurements {
    frames: Vec<StageTimes>,
    /// The number of the first frame of each of a demo's levels.
    level_starts: Vec<usize>,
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
    let is_demo = is_replay(&level);
    let Measurements { frames, level_starts, draws, totals } = match views {
        None if is_demo => timedemo(&level, &render, assets)?,
        Some(_) if is_demo => return Err("a demo has its own views, so it takes no --views".into()),
        views => time_views(&level, views.as_deref(), &render, assets)?,
    };
    let mut frame = render.framebuffer();
    let fills = (0..FRAMES_PER_TURN as u32).map(|colour| timed(|| black_box(frame.pixels_mut()).fill(colour)).0);
    let fill = fills.fold(f64::MAX, f64::min);
    let Summary { mean, median, p99, worst, worst_tick, stages } = Summary::of(&frames, &level_starts);
    let frames = frames.len();
    let [cells, faces, spans, texels] = totals.map(|total| total / draws);
    if json {
        let stages: Map<String, Value> = stages.0.iter().map(|&(name, time)| (name.into(), time.into())).collect();
        return terminal::result(json!({
            "mean_ms": mean, "p99_ms": p99, "frames": frames, "worst_ms": worst, "fill_ms": fill,
            "cells": cells, "faces": faces, "spans": spans, "texels_lit": texels,
            "median_ms": median, "worst_tick": worst_tick, "stages_ms": stages,
        }));
    }
    let unit = if is_demo { "tick" } else { "frame" };
    let stages: Vec<String> = stages.0.iter().map(|(name, time)| format!("{name} {time:.3}")).collect();
    terminal::result(format_args!(
        "{frames} frames: mean {mean:.3} ms, 99th percentile {p99:.3} ms; a plain fill takes {fill:.3} ms"
    ))?;
    terminal::result(format_args!("the median is {median:.3} ms, and the worst {worst:.3} ms at {unit} {worst_tick}"))?;
    terminal::result(format_args!("mean ms by stage: {}", stages.join(", ")))?;
    terminal::result(format_args!(
        "a frame has {cells} cells, {faces} faces, {spans} spans and {texels} newly lit texels"
    ))
}

/// Statistics of frame times, in milliseconds.
struct Summary {
    mean: f64,
    median: f64,
    p99: f64,
    /// A level's first frame ends its loading, and so is not the worst unless it is the only one.
    worst: f64,
    /// The number of the worst frame, from 0. A demo has a frame for each tick.
    worst_tick: usize,
    /// The mean of each stage.
    stages: StageTimes,
}

impl Summary {
    fn of(frames: &[StageTimes], level_starts: &[usize]) -> Self {
        let count = frames.len();
        let mut times: Vec<(usize, f64)> = frames.iter().map(StageTimes::total).enumerate().collect();
        times.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut stages = StageTimes::default();
        for &(stage, time) in frames.iter().flat_map(|frame| &frame.0) {
            stages.add(stage, time / count as f64);
        }
        let (worst_tick, worst) =
            *times.iter().rfind(|(tick, _)| !level_starts.contains(tick)).unwrap_or(&times[count - 1]);
        let p99 = times[(count * 99).div_ceil(100) - 1].1;
        Self { mean: stages.total(), median: times[count / 2].1, p99, worst, worst_tick, stages }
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
    let mut frames = vec![StageTimes::default(); views.len() * FRAMES_PER_TURN];
    let mut measurements = Measurements::default();
    for pass in 0..PASSES {
        for (view, times) in views.iter().zip(frames.chunks_mut(FRAMES_PER_TURN)) {
            renderer.clear_caches();
            for (step, best) in times.iter_mut().enumerate() {
                scene.camera = *view;
                scene.camera.angles.yaw.0 += 360.0 * step as f64 / FRAMES_PER_TURN as f64;
                let (time, stats) = timed_by_stage(|on_stage| {
                    renderer.draw_profiled(&scene, &settings, &mut frame, &|stage| on_stage(stage.name()))
                });
                if pass == 0 || time.total() < best.total() {
                    *best = time;
                }
                measurements.add_stats(stats);
            }
        }
    }
    Ok(Measurements { frames, ..measurements })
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
    let mut preloaded = None;
    loop {
        // As a window does for each level.
        if preloaded.replace(player.part()) != preloaded {
            player.view.presenter.preload().run();
            measurements.level_starts.push(measurements.frames.len());
        }
        let (time, stats) =
            timed_by_stage(|on_stage| player.view.draw_profiled(1.0, &settings, true, &mut frame, on_stage));
        measurements.frames.push(time);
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
