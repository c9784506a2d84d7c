//! `halfspace demo run`: one script, with a trace or a recording if they are asked for.

use crate::disk::Disk;
use crate::studio::script_recording;
use std::io;
use std::path::PathBuf;

use serde_json::json;

use super::files;
use crate::cli::{Outcome, open, terminal};
use crate::studio::{self, Studio};
use halfspace_replay::demo::Recorder;
use halfspace_replay::script::{Cue, Pictures};
use halfspace_sim::assets::Assets;
use halfspace_sim::{RunningGame, Step};

#[derive(clap::Args)]
#[command(after_help = "\
A script has a line for each thing to do. docs/demos.md, in Halfspace's source, has them all.
  level rooms.map       a name, or a file from the script's folder
  seed 7                also: skill 0|1|2, monsters off, entities off, mod FOLDER, rules FILE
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
    let pictures = if arguments.update { Pictures::Store } else { Pictures::Compare };
    let (mut recorder, mut ticks) = (None, 0);
    let outcome = Studio::perform(&script, assets, pictures, &open::compile, &mut |cue| {
        match (cue, &arguments.record) {
            // Not before, so that a script that cannot begin costs no earlier demo.
            (Cue::Began(..), Some(demo)) if recorder.is_none() => {
                recorder =
                    Some(Recorder::create(&Disk, demo, script_recording(&arguments.script, demo, arguments.full))?);
            }
            (Cue::Took(Step::Tick(_), run, _), _) => {
                ticks += 1;
                if arguments.trace {
                    trace(run).map_err(io::Error::other)?;
                }
            }
            _ => {}
        }
        recorder.as_mut().map_or(Ok(()), |recorder| studio::record(recorder, cue))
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
