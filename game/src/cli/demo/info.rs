//! `halfspace demo info`: what a demo holds, and how its run ended.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::cli::{Outcome, open, terminal};
use crate::demo::{Content, Ending, Replay, Step};
use crate::library::Assets;
use crate::present::overlays::clock_time;
use crate::protocol::Tick;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  halfspace demo info walk.demo --json")]
pub(in crate::cli) struct Arguments {
    /// The demo's file
    demo: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments, assets: &Assets) -> Outcome {
    let replay = Replay::open(&arguments.demo)?;
    let Content::Demo(demo) = &replay.content else {
        return Err(
            format!("{}: this is a script; `demo run --record` makes a demo of it", arguments.demo.display()).into()
        );
    };
    let ticks = demo.steps.iter().filter(|(step, _)| matches!(step, Step::Tick(_))).count();
    let outcome = demo.verify(&replay.with_level(assets, |found| open::quietly(&found))?);
    let outcome = outcome.inspect_err(|cause| terminal::warn(&format!("how it ended is not known: {cause}"))).ok();
    let world = outcome.as_ref().map(|run| run.snapshot());
    let player = world.as_ref().zip(outcome.as_ref()).and_then(|(world, run)| world.player(run.player()));
    let facts = json!({
        "level": demo.level_name,
        "version": demo.game_version,
        "skill": demo.settings.skill,
        "seed": demo.settings.seed,
        "ticks": ticks,
        "time": clock_time(Tick(ticks as u32).seconds()),
        "cheats": demo.steps.len() - ticks,
        "file": match &demo.ending {
            Ending::Whole => "whole".to_owned(),
            Ending::Interrupted => "interrupted".to_owned(),
            Ending::Broken(cause) => cause.to_string(),
        },
        "finished": world.as_ref().map(|world| world.finished),
        "secrets": world.as_ref().map(|world| world.secrets),
        "kills": player.map(|player| player.kills),
        "health": player.map(|player| player.health),
        "position": player.map(|player| player.position),
        "view": player.map(|player| player.angles).map(|view| [view.yaw, view.pitch]),
    });
    if arguments.json {
        return Ok(terminal::result(facts)?);
    }
    for (name, value) in facts.as_object().into_iter().flatten() {
        match value {
            Value::Null => {}
            Value::String(text) => terminal::result(format_args!("{name:<10}{}", text.escape_debug()))?,
            other => terminal::result(format_args!("{name:<10}{other}"))?,
        }
    }
    Ok(())
}
