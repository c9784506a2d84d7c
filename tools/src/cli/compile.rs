//! `halfspace-tools compile`: a map into a `.level`, or into a `.pts` pointfile if it leaks.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::path::{Path, PathBuf};

use glam::DVec3;
use halfspace_engine::level::Level;
use halfspace_tools::mods::ModStack;
use halfspace_tools::terminal::{self, AtomicFile, Outcome};
use halfspace_tools::{Error, Options};
use serde_json::{Map, Value, json};

use super::info;
use super::level_argument::LevelArgument;
use super::monitor::Monitor;

/// Older editors draw a pointfile as dots, so its points are at most this far apart.
const DOT_SPACING: f64 = 8.0;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  halfspace-tools compile rooms.map -o rooms.level
  halfspace-tools compile rooms.map --fast --wad-path ~/quake/wads
  halfspace-tools compile rooms.map --mod my-mod")]
pub(super) struct Arguments {
    #[command(flatten)]
    source: LevelArgument,
    /// The level to write [default: the source's name, ending in .level]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// For the edit loop: a looser PVS and direct light only. The level plays the same
    #[arg(long)]
    fast: bool,
    /// Stop after light has bounced this often [default: when under 1% is left]
    #[arg(long, value_name = "N")]
    bounces: Option<u32>,
    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Also write the portals beside OUT, as a .prt file that editors can show
    #[arg(long)]
    portals: bool,
    /// Print the level's counts and each stage's time as JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments, mods: &ModStack) -> Outcome {
    let Arguments { source, .. } = arguments;
    let output = arguments.output.clone().unwrap_or_else(|| source.level.with_extension("level"));
    let inputs = &[source.level.as_path()];
    // A level carries its source, so compiling it again in place loses nothing.
    let protected =
        if source.level.extension().is_some_and(|extension| extension == "level") { &[][..] } else { inputs };
    terminal::guard_output(&output, protected)?;
    let mut options = Options::default();
    options.fast = arguments.fast;
    options.bounces = arguments.bounces;
    options.threads = arguments.threads.map(usize::from);

    let monitor = Monitor::start();
    let loaded = source.source(mods, &monitor)?;
    check_output_path(&output)?;
    monitor.catch_interrupts();
    let compiled = match halfspace_tools::compile(&loaded, &options, &|progress| monitor.watch(progress)) {
        Err(Error::Leak { diagnostic, trail, .. }) => {
            let path = output.with_extension("pts");
            return Err(match terminal::write_output(&path, pointfile(&trail).as_bytes(), inputs) {
                Ok(()) => format!("{diagnostic}\n  The pointfile is {}.", path.display()).into(),
                Err(cause) => format!("{diagnostic}\n  The pointfile was not written: {cause}").into(),
            });
        }
        outcome => outcome?,
    };
    monitor.warn(&compiled.warnings);
    monitor.begin_stage("write");
    let bytes = compiled.level.to_bytes();
    terminal::write_output(&output, &bytes, protected)?;
    if arguments.portals {
        terminal::write_output(&output.with_extension("prt"), portal_file(&compiled.level).as_bytes(), inputs)?;
    }

    let stages = monitor.finish();
    let seconds: f64 = stages.iter().map(|(_, seconds)| seconds).sum();
    if compiled.interrupted {
        let bounces = compiled.bounces;
        let left = compiled.unshot * 100.0;
        terminal::note(format_args!(
            "Stopped: the level has the light so far, with {left:.1}% left after bounce {bounces}."
        ));
    }
    terminal::note(format_args!("Wrote {} in {seconds:.2} s.", output.display()));
    if arguments.json {
        let mut report = info::statistics(&compiled.level, bytes.len());
        let stages: Map<String, Value> = stages.into_iter().map(|(stage, seconds)| (stage, seconds.into())).collect();
        let warnings = loaded.warnings().len() + compiled.warnings.len();
        let more =
            [("bounces", json!(compiled.bounces)), ("unshot", json!(compiled.unshot)), ("warnings", json!(warnings))];
        let times = [("seconds", json!(seconds)), ("stages", json!(stages))];
        report.extend(more.into_iter().chain(times).map(|(key, value)| (key.to_owned(), value)));
        terminal::result(Value::Object(report))?;
    }
    Ok(())
}

/// Checks that the output can be created, so that a wrong path fails before the compile and not after it.
fn check_output_path(path: &Path) -> Outcome {
    // Opening and closing a pipe would give its reader an early end of file.
    if !path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir()) {
        AtomicFile::create(path).map_err(|cause| format!("{}: {cause}", path.display()))?;
    }
    Ok(())
}

fn pointfile(trail: &[DVec3]) -> String {
    let dots = trail.windows(2).flat_map(|segment| {
        let count = (segment[0].distance(segment[1]) / DOT_SPACING).ceil();
        (0..count as u32).map(move |dot| segment[0].lerp(segment[1], f64::from(dot) / count))
    });
    dots.chain(trail.last().copied()).map(|DVec3 { x, y, z }| format!("{x:.3} {y:.3} {z:.3}\n")).collect()
}

/// PRT1: the counts, then for each portal its corners' count, its cells, and its corners clockwise from the first cell.
fn portal_file(level: &Level) -> String {
    let geometry = level.geometry();
    let portals = geometry.portals.iter().map(|portal| {
        let corners: String = portal.winding.iter().rev().map(|DVec3 { x, y, z }| format!("({x} {y} {z} ) ")).collect();
        let [front, back] = portal.cells.map(usize::from);
        format!("{} {front} {back} {corners}\n", portal.winding.len())
    });
    format!("PRT1\n{}\n{}\n{}", geometry.cells.len(), geometry.portals.len(), portals.collect::<String>())
}
