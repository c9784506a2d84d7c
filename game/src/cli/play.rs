//! `halfspace play`: a level in a window, with the mapper's flags.

use std::path::PathBuf;

use super::Outcome;
use super::window::{WindowFlags, within};
use halfspace_client::Solo;
use halfspace_sim::Settings;
use halfspace_sim::assets::Assets;

#[derive(clap::Args)]
#[command(after_help = "\
Move with W, A, S, D and the mouse. Esc opens the menu, and the key under it the console.

Examples:
  halfspace play rooms.map --record walk.demo
  halfspace play rooms.rhai --watch --fly --show triggers
  halfspace play --full-screen --render-scale 3 --dither")]
pub(super) struct Arguments {
    /// A level's name, a .rhai blueprint, a .map or a compiled .level [default: the campaign's first]
    level: Option<PathBuf>,
    /// 0 is easy, 1 normal and 2 hard
    #[arg(long, value_name = "N", default_value_t = Settings::default().skill, value_parser = within(0..=2u8))]
    skill: u8,
    /// Write a demo of the run as it goes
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
    /// Swap in the level, its art and its tables whenever one is saved
    #[arg(long)]
    watch: bool,
    /// Fly through walls
    #[arg(long)]
    fly: bool,
    /// Take no harm
    #[arg(long)]
    god: bool,
    /// Start with an item or a weapon, or with `all`; may be repeated
    #[arg(long, value_name = "CLASS")]
    give: Vec<String>,
    /// Start at "X Y Z", at "X Y Z YAW PITCH", or at the entity with this targetname or class
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    go: Option<String>,
    /// Show what is not usually seen; may be repeated
    #[arg(long, value_name = "WHAT", value_delimiter = ',',
        value_parser = ["triggers", "portals", "navigation", "light", "cells", "overdraw"])]
    show: Vec<String>,
}

impl MapperFlags {
    /// Each flag is a line for the console.
    fn lines(&self) -> Vec<String> {
        let switches =
            [(self.fly, "fly"), (self.god, "god")].into_iter().filter(|flag| flag.0).map(|flag| flag.1.to_owned());
        let worded = [("give", &self.give[..]), ("go", self.go.as_slice()), ("show", &self.show)];
        let worded =
            worded.into_iter().flat_map(|(command, words)| words.iter().map(move |word| format!("{command} {word}")));
        switches.chain(worded).collect()
    }
}

pub(super) fn run(Arguments { level, skill, record, mapper, window }: Arguments, assets: &Assets) -> Outcome {
    window.show(assets, |app| {
        let level = level.unwrap_or_else(|| app.home().first_level());
        let solo = if mapper.watch { Solo::watch } else { Solo::play }(&level, skill, app.home())?;
        let solo = if mapper.lines().is_empty() { solo } else { solo.without_autosaves() };
        app.run_in_console(mapper.lines());
        Ok(solo.recorded_to(record))
    })
}
