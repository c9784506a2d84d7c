//! `halfspace demo run`: one script, with a trace or a recording if they are asked for.

use std::io;
use std::path::PathBuf;

use halfspace_replay::demo::Recorder;
use halfspace_replay::script::{PictureMode, ScriptEvent};
use halfspace_sim::assets::Assets;
use halfspace_sim::{RunningGame, Step};
use serde_json::json;

use super::files;
use crate::cli::{Outcome, open, terminal};
use crate::disk::Disk;
use crate::headless::{self, ScriptRunner, script_recording};

#[derive(clap::Args)]
#[command(after_help = "\
A script has a line for each thing to do. docs/demos.md, in Halfspace's source, has them all.
  level rooms.map       a name, or a file from the script's folder
  seed 7                also: skill 0|1|2, monsters off, entities off, mod FOLDER, rules FILE, revision N
  place 0 0 28          the centre of the body
  look 90 0             yaw and pitch; also: aim X Y Z, aim CLASS
  hold 60 forward jump  ticks, then any of: forward back left right jump crouch fire use
  go 256 0              also: wait TICKS, until TICKS CONDITION [holding KEYS], bot TICKS
  give item_shells      also: weapon 2, spawn CLASS X Y Z, god on
  expect z > 64         x y z health armour ammo kills secrets finished machines, and more
  expect frame a.png    what the player sees

Example:
  halfspace demo run stairs.txt --record stairs.demo")]
pub(in crate::cli) struct Arguments {
    /// The script's file
    script: PathBuf,
    /// Write a demo of the run, even if it fails
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Keep every change of the world in the demo, so that a mismatch names the entity and the field
    #[arg(long, requires = "record")]
    full: bool,
    /// Print a line of JSON for each tick: tick, position, radii, velocity, on_ground, health
    #[arg(long)]
    trace: bool,
    /// Store the frames of `expect frame` as the pictures to compare with
    #[arg(long)]
    update: bool,
}

pub(super) fn run(arguments: &Arguments, assets: &Assets) -> Outcome {
    let script = files::script(&arguments.script)?;
    let picture_mode = if arguments.update { PictureMode::Store } else { PictureMode::Compare };
    let mut recorder = None;
    let mut ticks = 0;
    let outcome = ScriptRunner::execute(&script, assets, picture_mode, &open::compile, &mut |event| {
        match (event, &arguments.record) {
            // Created only now, so that a script that cannot start leaves an older demo untouched.
            (ScriptEvent::Started(..), Some(demo)) if recorder.is_none() => {
                recorder =
                    Some(Recorder::create(&Disk, demo, script_recording(&arguments.script, demo, arguments.full))?);
            }
            (ScriptEvent::Stepped(Step::Tick(_), run, _), _) => {
                ticks += 1;
                if arguments.trace {
                    trace(run).map_err(io::Error::other)?;
                }
            }
            (ScriptEvent::Notice(notice), _) => terminal::note(notice),
            _ => {}
        }
        recorder.as_mut().map_or(Ok(()), |recorder| headless::record(recorder, event))
    });
    recorder.map_or(Ok(()), Recorder::finish)?;
    outcome?;
    terminal::note(format_args!("{}: passed, {ticks} ticks", arguments.script.display()));
    Ok(())
}

fn trace(run: &RunningGame) -> Outcome {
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
    terminal::result(line)
}
