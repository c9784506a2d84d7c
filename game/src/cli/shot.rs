//! `halfspace shot`: one picture of a level, with no display.

use std::path::{Path, PathBuf};

use clap::Args;
use halfspace_engine::render::{Camera, Renderer};

use super::{Outcome, drawing, open, terminal};
use crate::library::{Found, Quality};
use halfspace_client::art::{Art, Interface};
use halfspace_client::present::Canvas;
use halfspace_sim::assets::Assets;

#[derive(Args)]
#[command(after_help = "\
Examples:
  halfspace shot intake -o intake.png
  halfspace shot rooms.map -o cells.png --view \"0 0 64 90 0\" --world-only --show cells")]
pub(super) struct Arguments {
    /// A level's name, a .rhai blueprint, a .map or a compiled .level
    level: PathBuf,
    /// Where to write the picture
    #[arg(short, long, value_name = "PNG")]
    output: PathBuf,
    /// The eye and where it looks [default: the player's at the start]
    #[arg(long, value_name = "X Y Z YAW PITCH", allow_hyphen_values = true, value_parser = drawing::parse_view)]
    view: Option<Camera>,
    #[command(flatten)]
    drawing: drawing::Flags,
}

pub(super) fn run(Arguments { level: input, output, view, drawing }: Arguments, assets: &Assets) -> Outcome {
    terminal::guard_output(&output, &[&input])?;
    let found = Found::named(&input, Path::new(""), assets)?;
    let level = open::compile(&found, Quality::Full)?;
    let ((scene, presenter), mut frame) = (drawing.scene(&level, &found.assets, view)?, drawing.frame());
    Renderer::new(&level).draw(&scene, &drawing.settings(), &mut frame);
    if let Some(presenter) = presenter {
        presenter.draw_hud(&mut Canvas::new(&mut frame, &Interface::new(&Art::new(found.assets))));
    }
    terminal::write_png(&output, &frame, &[&input])
}
