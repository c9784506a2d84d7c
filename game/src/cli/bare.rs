//! `halfspace` alone: the game, or where there can be no window, proof that it works.

use std::fs;
use std::path::Path;

use halfspace_engine::render::{Framebuffer, Renderer, Scene};

use super::{Outcome, open, terminal};
use crate::client::{self, Driver, Options, Screen};
use crate::demo::{Replay, Run};
use crate::library::{Assets, FIRST_LEVEL, Found, Quality};
use crate::platform::folders;
use crate::present::Presenter;
use crate::sim::Settings;

pub(super) fn run(assets: &Assets) -> Outcome {
    match Screen::open(FIRST_LEVEL, Options::default()) {
        Ok(screen) => {
            let supply = open::supply(Found::named(Path::new(FIRST_LEVEL), Path::new(""), assets)?);
            Ok(client::run(screen, supply, Driver::player(Settings::default(), None))?)
        }
        Err(why) => {
            terminal::note(format_args!("Playing the built-in demo unseen, because {why}."));
            tour(assets)
        }
    }
}

/// Records the built-in script, replays that against its hashes, and draws where it ends.
fn tour(assets: &Assets) -> Outcome {
    let replay = Replay::built_in()?;
    let level = replay.with_level(assets, |found| open::compile(&found, Quality::Full))?;
    let mut run = Run::new(&level, replay.settings());
    let (steps, fault) = replay.into_steps(&level);
    fault.map_or(Ok(()), Err)?;
    let mut presenter = Presenter::new(&level, run.player(), run.snapshot());
    for (step, hash) in &steps {
        let events = run.repeat(step, *hash)?;
        presenter.observe(run.snapshot(), &events);
    }
    terminal::result(format_args!("The built-in demo verified: all {} ticks replayed alike.", run.tick().0))?;

    let Options { size, drawing: settings, .. } = Options::default();
    let (mut scene, mut frame) = (Scene::default(), Framebuffer::new(size.x, size.y));
    presenter.compose(1.0, None, &mut scene);
    Renderer::new(&level).draw(&scene, &settings, &mut frame);

    let folder = folders::data().ok_or("there is no folder for the picture: set HOME or XDG_DATA_HOME")?;
    fs::create_dir_all(&folder).map_err(|cause| format!("{}: {cause}", folder.display()))?;
    let path = folder.join("demo.png");
    terminal::write_png(&path, &frame, &[])?;
    terminal::result(format_args!("A picture of it is in {}", path.display()))?;
    terminal::note("`halfspace --help` lists what else works without a window.");
    Ok(())
}
