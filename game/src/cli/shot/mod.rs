//! `halfspace shot`: a screenshot of a level or a sheet of a model's clips, with no display.

mod model;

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
  halfspace shot rooms.map -o cells.png --view \"0 0 64 90 0\" --world-only --show cells
  halfspace shot fox.glb -o fox.png --clip Walk --clip Run --size 256x256")]
pub(super) struct Arguments {
    /// A level's name, a .rhai blueprint, a .map or a compiled .level; or a .glb or .gltf model
    level: PathBuf,
    /// Where to write the picture
    #[arg(short, long, value_name = "PNG")]
    output: PathBuf,
    /// The camera's position and angles [default: the player's at the start]
    #[arg(long, value_name = "X Y Z YAW PITCH", allow_hyphen_values = true, value_parser = parse_view)]
    view: Option<Camera>,
    /// A clip of the model to draw; may be repeated. --size is that of one pose [default: all, at 160x160]
    #[arg(long = "clip", value_name = "NAME")]
    clips: Vec<String>,
    #[command(flatten)]
    render: RenderFlags,
}

pub(super) fn run(Arguments { level: input, output, view, clips, render }: Arguments, assets: &Assets) -> Outcome {
    terminal::guard_output(&output, &[&input])?;
    if model::is_model(&input) {
        if view.is_some() || render.world_only {
            return Err("--view and --world-only are for a level, and this is a model".into());
        }
        return model::run(&input, &clips, &render, &output);
    }
    if !clips.is_empty() {
        return Err("--clip is for a .glb or .gltf model".into());
    }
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
