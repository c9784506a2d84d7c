//! `halfspace play`: a level in a window, with the mapper's flags.

use std::path::{Path, PathBuf};

use halfspace_client::{Ghosts, SinglePlayer};
use halfspace_sim::Settings;
use halfspace_sim::assets::Assets;

use super::window::{WindowFlags, range_parser};
use super::{Outcome, demo};

#[derive(clap::Args)]
#[command(after_help = "\
Move with W, A, S, D and the mouse. Esc opens the menu, and the key under it the console.

Examples:
  halfspace play rooms.map --record walk.demo
  halfspace play intake --ghost record.demo
  halfspace play rooms.rhai --watch --fly --show triggers
  halfspace play --full-screen --render-scale 3 --dither")]
pub(super) struct Arguments {
    /// A level's name, a .rhai blueprint, a .map or a compiled .level [default: the ghost's first, or else the campaign's]
    level: Option<PathBuf>,
    /// 0 is easy, 1 normal and 2 hard [default: the ghost's, or else 1]
    #[arg(long, value_name = "N", value_parser = range_parser(0..=2u8))]
    skill: Option<u8>,
    /// Race against this demo's best run of each level
    #[arg(long, value_name = "DEMO")]
    ghost: Option<PathBuf>,
    /// Record a demo while playing
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    #[command(flatten)]
    mapper: MapperFlags,
    #[command(flatten)]
    window: WindowFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "For mappers")]
struct MapperFlags {
    /// Reload the level, its art and its tables whenever one is saved
    #[arg(long)]
    watch: bool,
    /// Fly through walls (noclip)
    #[arg(long)]
    fly: bool,
    /// Take no damage
    #[arg(long)]
    god: bool,
    /// Start with an item or a weapon, or with `all`; may be repeated
    #[arg(long, value_name = "CLASS")]
    give: Vec<String>,
    /// Start at "X Y Z", at "X Y Z YAW PITCH", or at the entity with this targetname or class
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    go: Option<String>,
    /// Turn on a debug view; may be repeated
    #[arg(long, value_name = "WHAT", value_delimiter = ',',
        value_parser = ["triggers", "portals", "navigation", "light", "cells", "overdraw"])]
    show: Vec<String>,
}

impl MapperFlags {
    /// The console commands that these flags stand for.
    fn console_commands(&self) -> Vec<String> {
        let mut commands = Vec::new();
        if self.fly {
            commands.push("fly".to_owned());
        }
        if self.god {
            commands.push("god".to_owned());
        }
        commands.extend(self.give.iter().map(|class| format!("give {class}")));
        commands.extend(self.go.iter().map(|place| format!("go {place}")));
        commands.extend(self.show.iter().map(|view| format!("show {view}")));
        commands
    }
}

pub(super) fn run(Arguments { level, skill, ghost, record, mapper, window }: Arguments, assets: &Assets) -> Outcome {
    let ghosts = ghost.as_deref().map(|path| open_ghosts(path, assets)).transpose()?;
    window.show(assets, |app| {
        let level = level.or_else(|| Some(ghosts.as_ref()?.first_level().into()));
        let level = level.unwrap_or_else(|| app.environment().first_level());
        let start = if mapper.watch { SinglePlayer::with_hot_reload } else { SinglePlayer::new_game };
        let mut game = start(&level, skill.unwrap_or(Settings::default().skill), app.environment())?;
        if let (Some(path), Some(ghosts), Some(level)) = (&ghost, &ghosts, game.first_level()) {
            let ghosts_skill = ghosts.skill_on(level).map_err(|cause| format!("{}: {cause}", path.display()))?;
            if let Some(skill) = skill.or(ghosts_skill) {
                game = game.at_skill(skill);
            }
        }
        let commands = mapper.console_commands();
        let game = if commands.is_empty() { game } else { game.without_autosaves() };
        app.queue_console_commands(commands);
        Ok(game.against(ghosts).record_to(record))
    })
}

fn open_ghosts(path: &Path, assets: &Assets) -> Outcome<Ghosts> {
    let (demo, _) = demo::open_whole(path, assets)?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    Ok(Ghosts::of(&name, &demo).map_err(|cause| format!("{}: {cause}", path.display()))?)
}
