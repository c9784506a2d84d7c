//! `halfspace demo diff`: where two demos first differ, the gap at each split, and both paths on the level's plan.

use std::path::{Path, PathBuf};

use halfspace_client::present::overlays::{format_gap, format_time};
use halfspace_engine::render::Framebuffer;
use halfspace_engine::text::{character_count, printable};
use halfspace_replay::demo::{Demo, DemoDiff, Divergence};
use halfspace_replay::race::{Attempt, Ghost};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::Tick;
use serde::Serialize;
use serde_json::{Value, json};

use super::{files, path_plan};
use crate::cli::{Outcome, open, terminal};
use crate::level_loading::{CompileQuality, ResolvedLevel};

#[derive(clap::Args)]
#[command(after_help = "\
The exit status is 1 if they differ. Splits and paths are of each demo's best attempt at a level.

Example:
  halfspace demo diff best.demo last.demo --plan routes.png")]
pub(in crate::cli) struct Arguments {
    /// A demo or a script
    a: PathBuf,
    /// Another. A gap is how much later this one is.
    b: PathBuf,
    /// Draw both paths on the level's plan, as a PNG
    #[arg(long, value_name = "FILE")]
    plan: Option<PathBuf>,
    /// The level of the plan [default: that of the first difference, or else the first that both have]
    #[arg(long, value_name = "NAME", requires = "plan")]
    level: Option<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

struct Side {
    name: String,
    demo: Demo,
    attempts: Vec<Attempt>,
}

/// These are keys of `--json`. Times are in ticks.
#[derive(Serialize)]
struct SplitRow {
    level: String,
    name: String,
    a: Option<Tick>,
    b: Option<Tick>,
    gap: Option<i64>,
}

pub(super) fn run(arguments: &Arguments, assets: &Assets) -> Outcome {
    let inputs = [arguments.a.as_path(), &arguments.b];
    let sides = [Side::open(inputs[0], assets)?, Side::open(inputs[1], assets)?];
    let diff = DemoDiff::between(sides.each_ref().map(|side| &side.demo))?;
    let shared = shared_attempts(&sides);
    let splits: Vec<SplitRow> = shared.iter().flat_map(|&attempts| split_rows(attempts)).collect();
    if arguments.json {
        let first = |divergence: &Option<Divergence>| divergence.as_ref().map(to_json);
        terminal::result(json!({
            "same": diff.is_empty(), "play": first(&diff.play), "input": first(&diff.input),
            "world": first(&diff.world), "splits": splits,
        }))?;
    } else {
        print_differences(&sides, &diff)?;
        print_splits(&splits)?;
    }
    match &arguments.plan {
        Some(plan) => {
            let attempts = plan_attempts(&shared, arguments.level.as_deref(), &diff)?;
            terminal::write_png(plan, &draw_plan(&sides, attempts, &diff, assets)?, &inputs)?;
            terminal::note(format_args!("Wrote {}", plan.display()));
        }
        None if diff.play.is_some() && !arguments.json => terminal::note("--plan FILE draws both paths"),
        None => {}
    }
    if diff.is_empty() { Ok(()) } else { Err("the demos differ".into()) }
}

impl Side {
    fn open(path: &Path, assets: &Assets) -> Outcome<Self> {
        let (demo, _) = files::open_whole(path, assets)?;
        let name = printable(&path.display().to_string());
        let attempts = Attempt::all(&demo).map_err(|cause| format!("{name}: {cause}"))?;
        Ok(Self { name, demo, attempts })
    }
}

/// For each level that both have, the best attempt of each.
fn shared_attempts([a, b]: &[Side; 2]) -> Vec<[&Attempt; 2]> {
    let mut shared: Vec<[&Attempt; 2]> = Vec::new();
    for Attempt { level, .. } in &a.attempts {
        if shared.iter().all(|[known, _]| !known.level.eq_ignore_ascii_case(level)) {
            shared.extend(Attempt::best(&a.attempts, level).zip(Attempt::best(&b.attempts, level)).map(<[_; 2]>::from));
        }
    }
    shared
}

fn split_rows([a, b]: [&Attempt; 2]) -> Vec<SplitRow> {
    let row = |name: &str, ticks: [Option<Tick>; 2]| {
        let gap = ticks[0].zip(ticks[1]).map(|(a, b)| i64::from(b.0) - i64::from(a.0));
        SplitRow { level: a.level.clone(), name: name.into(), a: ticks[0], b: ticks[1], gap }
    };
    let of_a = a.log.splits.iter().enumerate().map(|(index, split)| {
        row(&split.name, [Some(split.tick), a.log.counterpart(index, &b.log).map(|at| b.log.splits[at].tick)])
    });
    let only_b = b.log.splits.iter().enumerate().filter(|&(index, _)| b.log.counterpart(index, &a.log).is_none());
    of_a.chain(only_b.map(|(_, split)| row(&split.name, [None, Some(split.tick)]))).collect()
}

fn to_json(Divergence { part, level, tick, differences }: &Divergence) -> Value {
    let fields =
        differences.iter().map(|it| json!({"name": it.name, "field": it.field, "a": it.recorded, "b": it.now}));
    json!({"part": part, "level": level, "tick": tick, "differences": fields.collect::<Vec<_>>()})
}

fn print_differences([a, b]: &[Side; 2], diff: &DemoDiff) -> Outcome {
    terminal::result(format_args!("A is {}, and B is {}.", a.name, b.name))?;
    let place = |Divergence { part, level, tick, .. }: &Divergence| {
        let part = if *part > 1 { format!(" (part {part})") } else { String::new() };
        format!("tick {} ({:.2} s) of {}{part}", tick.0, tick.seconds(), level.escape_debug())
    };
    match &diff.play {
        _ if diff.is_empty() => return terminal::result("They are the same at every tick."),
        None => terminal::result("The player meets the same in both.")?,
        Some(first) => terminal::result(format_args!("They first play differently at {}:", place(first)))?,
    }
    for difference in diff.play.iter().flat_map(|first| &first.differences) {
        terminal::result(format_args!("  {}: A {}, B {}", difference.subject(), difference.recorded, difference.now))?;
    }
    match &diff.input {
        Some(first) => terminal::result(format_args!("Their input first differs at {}.", place(first)))?,
        None => terminal::result("Their input is the same, as far as both go.")?,
    }
    match &diff.world {
        Some(first) if diff.input.as_ref().is_none_or(|input| (first.part, first.tick) < (input.part, input.tick)) => {
            terminal::result(format_args!("The world around the player first differs at {}.", place(first)))
        }
        _ => Ok(()),
    }
}

fn print_splits(splits: &[SplitRow]) -> Outcome {
    if splits.is_empty() {
        return Ok(());
    }
    let time = |tick: Option<Tick>| tick.map_or("-".into(), |tick| format_time(tick.seconds()));
    let cells = |row: &SplitRow| {
        [printable(&row.level), row.name.clone(), time(row.a), time(row.b), row.gap.map(format_gap).unwrap_or_default()]
    };
    let rows: Vec<_> =
        [["level", "split", "A", "B", "gap"].map(String::from)].into_iter().chain(splits.iter().map(cells)).collect();
    let [level_width, name_width] =
        [0, 1].map(|column| rows.iter().map(|row| character_count(&row[column])).max().unwrap_or(0));
    terminal::result("")?;
    rows.iter().try_for_each(|[level, name, a, b, gap]| {
        terminal::result(format!("{level:<level_width$}  {name:<name_width$}  {a:>9}  {b:>9}  {gap:>9}").trim_end())
    })
}

fn plan_attempts<'a>(shared: &[[&'a Attempt; 2]], level: Option<&str>, diff: &DemoDiff) -> Outcome<[&'a Attempt; 2]> {
    let on = |level: &str| shared.iter().find(|[a, _]| a.level.eq_ignore_ascii_case(level));
    let found = match level {
        Some(level) => on(level).ok_or_else(|| format!("--level: they do not both have {}", printable(level)))?,
        None => diff
            .play
            .as_ref()
            .and_then(|first| on(&first.level))
            .or(shared.first())
            .ok_or("they share no level to draw")?,
    };
    Ok(*found)
}

fn draw_plan(sides: &[Side; 2], attempts: [&Attempt; 2], diff: &DemoDiff, assets: &Assets) -> Outcome<Framebuffer> {
    let ghost = |side: usize| Ghost::of(&sides[side].demo, &sides[side].attempts, attempts[side].part);
    let names = [format!("A: {}", sides[0].name), format!("B: {}", sides[1].name)];
    let demo = &sides[0].demo;
    let bundle = demo.bundle_of(&demo.parts[attempts[0].part]);
    let level = open::compile(&ResolvedLevel::from_ref(bundle.level(), assets)?, CompileQuality::Fast)?;
    let difference = diff.play.as_ref().filter(|first| first.part == attempts[0].part + 1).map(|first| first.tick);
    path_plan::draw(&level, &bundle.name, [(&names[0], &ghost(0)?), (&names[1], &ghost(1)?)], difference)
}
