//! The bare command without a display: runs the tour, verifies it, and draws its first hit.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::fs;
use std::path::Path;

use halfspace_engine::render::{Framebuffer, Settings};
use halfspace_replay::Replay;
use halfspace_replay::demo::{DemoPlayer, Highlights};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::PlayerId;

use super::files::load_bundles;
use crate::cli::{Outcome, open, terminal};
use crate::headless::{DemoRenderer, PlayableDemo};
use crate::level_loading::{CompileQuality, ResolvedLevel};
use crate::platform::folders;

/// This soon after a hit, its flash and sparks are still visible.
const FRAMES_AFTER_THE_HIT: usize = 2;

pub(in crate::cli) fn tour(assets: &Assets) -> Outcome {
    // The picture needs the full compile, which then serves for the rest too.
    let open = |resolved: &ResolvedLevel, _| open::compile(resolved, CompileQuality::Full);
    let PlayableDemo { demo, assets, fault } = PlayableDemo::of(Replay::tour(assets)?, Path::new(""), assets, &open)?;
    fault.map_or(Ok(()), Err)?;
    demo.verify(&load_bundles(&demo, &assets)?)?;
    terminal::result(format_args!("The built-in demo verified: all {} ticks replayed alike.", demo.ticks()))?;

    let mut demo_player = DemoPlayer::new(demo)?;
    let first_hit =
        Highlights::of(&mut demo_player)?.damage.first().map_or(0, |(frame, _)| frame + FRAMES_AFTER_THE_HIT);
    let mut renderer = DemoRenderer::new(demo_player.into_demo(), first_hit, PlayerId(0), &assets, &open)?;
    let mut frame = Framebuffer::new(1280, 720);
    renderer.view.draw(1.0, &Settings::default(), true, &mut frame);

    let folder = folders::data().ok_or("there is no folder for the picture: set HOME or XDG_DATA_HOME")?;
    fs::create_dir_all(&folder).map_err(|cause| format!("{}: {cause}", folder.display()))?;
    let path = folder.join("demo.png");
    terminal::write_png(&path, &frame, &[])?;
    terminal::result(format_args!("A picture of it is in {}", path.display()))?;
    terminal::note("`halfspace --help` lists what else works without a window.");
    Ok(())
}
