//! `halfspace-tools plan`: a level's floor plan, as a PNG.

use std::path::PathBuf;

use halfspace_engine::level::Level;
use halfspace_tools::LevelInput;
use halfspace_tools::floor_plan::{self, FloorPlanOptions};
use halfspace_tools::mods::ModStack;
use halfspace_tools::terminal::{self, Outcome};

use super::level_argument::LevelArgument;
use super::monitor::Monitor;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  halfspace-tools plan rooms.map -o rooms.png
  halfspace-tools plan rooms.level -o cellar.png --below=-64 --navigation")]
pub(super) struct Arguments {
    #[command(flatten)]
    level: LevelArgument,
    /// The picture to write
    #[arg(short, long, value_name = "PNG")]
    output: PathBuf,
    /// Pixels along the longer side
    #[arg(long, value_name = "N", default_value_t = 1600, value_parser = clap::value_parser!(u32).range(540..=8192))]
    size: u32,
    /// Leave out all above this height, to show a lower storey
    #[arg(long, value_name = "Z", allow_negative_numbers = true)]
    below: Option<i32>,
    /// Draw where the player can walk, in place of the portals
    #[arg(long)]
    navigation: bool,
}

pub(super) fn run(arguments: &Arguments, mods: &ModStack) -> Outcome {
    let (level, leak) = match arguments.level.open(mods, &Monitor::start())? {
        LevelInput::Compiled(level) => (Level::clone(&level), None),
        LevelInput::Source(loaded) if arguments.navigation => floor_plan::compile_geometry_and_navigation(&loaded)?,
        LevelInput::Source(loaded) => floor_plan::compile_geometry(&loaded)?,
    };
    if let Some(leak) = &leak {
        terminal::note(format_args!("warning: {leak}"));
    }
    let Arguments { size, navigation, .. } = *arguments;
    let title = &arguments.level.level.file_name().unwrap_or_default().to_string_lossy();
    let below = arguments.below.map_or(f64::INFINITY, f64::from);
    let picture = floor_plan::draw(&level, &FloorPlanOptions { title, size, below, navigation, leak: leak.as_ref() })?;
    terminal::write_png(&arguments.output, &picture, &[&arguments.level.level])
}
