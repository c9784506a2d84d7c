//! `halfspace demo run`: one script, with a trace or a recording if they are asked for.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use serde_json::json;

use crate::cli::{Outcome, open, terminal};
use crate::demo::{Content, Recorder, Replay, Run, Step};
use crate::library::Assets;
use crate::library::Quality;

#[derive(clap::Args)]
#[command(after_help = "\
A script has a line for each thing to do:
  level rooms.map       a built-in name, or a file from the script's folder
  seed 7                also: skill 0|1|2, monsters off, entities off
  place 0 0 28          the centre of the body
  look 90 0             yaw and pitch
  hold 60 forward jump  ticks, then any of: forward back left right jump crouch fire use
  give item_shells      also: weapon 2, spawn CLASS X Y Z
  expect z > 64         x y z speed on_ground health armour ammo kills secrets finished

Example:
  halfspace demo run stairs.txt --record stairs.demo")]
pub(in crate::cli) struct Arguments {
    /// The script's file
    script: PathBuf,
    /// Write a demo of the run, even if it fails
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Print a line of JSON for each tick: tick, position, radii, velocity, on_ground, health
    #[arg(long)]
    trace: bool,
}

pub(super) fn run(arguments: &Arguments, assets: &Assets) -> Outcome {
    let (replay, path) = (Replay::open(&arguments.script)?, arguments.script.display());
    let Content::Script(script) = &replay.content else {
        return Err(format!("{path}: this is a demo, not a script; `demo verify` and `demo play` take it").into());
    };
    let (name, level) =
        replay.with_level(assets, |found| Ok((found.name.clone(), open::compile(&found, Quality::Fast)?)))?;
    let record = |to: &PathBuf| Recorder::create(to, &name, &level, script.settings());
    let mut recorder = arguments.record.as_ref().map(record).transpose()?;
    let mut output = BufWriter::new(io::stdout().lock());

    let outcome = script.run(&level, |step, run| {
        if arguments.trace && matches!(step, Step::Tick(_)) {
            terminal::unless_closed(trace(run, &mut output))?;
        }
        recorder.as_mut().map_or(Ok(()), |recorder| recorder.add(step, run))
    });
    terminal::unless_closed(output.flush())?;
    recorder.map_or(Ok(()), Recorder::finish)?;
    terminal::note(format_args!("{path}: passed, {} ticks", outcome?.tick().0));
    Ok(())
}

fn trace(run: &Run, output: &mut impl Write) -> io::Result<()> {
    let snapshot = run.snapshot();
    let Some(player) = snapshot.player(run.player()) else { return Ok(()) };
    let line = json!({
        "tick": snapshot.tick,
        "position": player.position,
        "radii": [player.shape.wide(), player.shape.tall()],
        "velocity": player.velocity,
        "on_ground": player.on_ground,
        "health": player.health,
    });
    writeln!(output, "{line}")
}
