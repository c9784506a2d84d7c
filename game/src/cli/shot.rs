//! `halfspace shot`: a screenshot of a level, with no display.

use std::path::{Path, PathBuf};

use clap::Args;
use halfspace_client::art::{Art, UiArt};
use halfspace_client::present::Canvas;
use halfspace_engine::render::{Camera, Renderer};
use halfspace_sim::assets::Assets;

use super::render_flags::{RenderFlags, parse_view};
use super::{Outcome, open, terminal};
use crate::level_loading::{CompileQuality, ResolvedLevel};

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
    /// The camera's position and angles [default: the player's at the start]
    #[arg(long, value_name = "X Y Z YAW PITCH", allow_hyphen_values = true, value_parser = parse_view)]
    view: Option<Camera>,
    #[command(flatten)]
    render: RenderFlags,
}

pub(super) fn run(Arguments { level: input, output, view, render }: Arguments, assets: &Assets) -> Outcome {
    terminal::guard_output(&output, &[&input])?;
    let resolved = ResolvedLevel::from_path_or_name(&input, Path::new(""), assets)?;
    let level = open::compile(&resolved, CompileQuality::Full)?;
    let (scene, presenter) = render.scene(&level, &resolved.assets, view)?;
    let mut frame = render.framebuffer();
    Renderer::new(&level).draw(&scene, &render.settings(), &mut frame);
    if let Some(presenter) = presenter {
        presenter.draw_hud(&mut Canvas::new(&mut frame, &UiArt::new(&Art::new(resolved.assets))));
    }
    terminal::write_png(&output, &frame, &[&input])
}
