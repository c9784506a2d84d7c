//! Verifies and times a demo with no page, as `halfspace demo verify` and `halfspace bench` do natively.

use halfspace_client::OffscreenView;
use halfspace_client::system::Outcome;
use halfspace_engine::render::{Framebuffer, Settings};
use halfspace_replay::demo::{Demo, DemoPlayer, Ending, LoadedBundle};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::PlayerId;
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::host;
use crate::levels::{by_source, read_level};
use crate::site::{Manifest, PackedMod, stacked};

/// A demo, and its levels as they are added.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub struct DemoRunner {
    manifest: Manifest,
    assets: Assets,
    demo_player: DemoPlayer,
    loaded: Vec<LoadedBundle>,
}

#[cfg_attr(target_family = "wasm", wasm_bindgen)]
impl DemoRunner {
    /// Reads a demo, given the site's manifest as JSON and its file of mods.
    pub fn open(manifest: &str, mods: &[u8], demo: &[u8]) -> Result<Self, String> {
        let demo = Demo::from_bytes(demo).map_err(|cause| cause.to_string())?;
        if let Ending::Broken(cause) = &demo.ending {
            return Err(cause.to_string());
        }
        Ok(Self {
            manifest: Manifest::parse(manifest)?,
            assets: stacked(&PackedMod::from_bytes(mods)?),
            demo_player: DemoPlayer::new(demo).map_err(|cause| cause.to_string())?,
            loaded: Vec::new(),
        })
    }

    /// The index in the manifest of the level to add next, until the demo has them all.
    pub fn wanted_level(&self) -> Result<Option<usize>, String> {
        let Some(bundle) = self.demo_player.demo().bundles.get(self.loaded.len()) else { return Ok(None) };
        let wanted = by_source(&self.manifest, &bundle.name, &bundle.source).map_err(|cause| cause.to_string())?;
        Ok(self.manifest.levels.iter().position(|level| level.file == wanted.file))
    }

    /// Adds the `.level` file that is wanted.
    pub fn add_level(&mut self, bytes: &[u8]) -> Result<(), String> {
        let bundle = self.demo_player.demo().bundles.get(self.loaded.len()).ok_or("no level is wanted")?;
        let level = read_level(bytes).map_err(|cause| cause.to_string())?;
        self.loaded.push(LoadedBundle { level, rules: bundle.rules().map_err(|cause| cause.to_string())? });
        Ok(())
    }

    /// Replays the demo, and compares the World's hash after every step. Returns the number of ticks.
    pub fn verify(&self) -> Result<usize, String> {
        self.require_levels()?;
        let demo = self.demo_player.demo();
        demo.verify(&self.loaded).map(|_| demo.ticks()).map_err(|cause| cause.to_string())
    }

    /// Draws every tick, and returns each frame's milliseconds: the scene, the rendering and the HUD.
    pub fn time(&mut self, width: u32, height: u32) -> Result<Vec<f64>, String> {
        self.require_levels()?;
        self.timedemo(&mut Framebuffer::new(width, height)).map_err(|cause| cause.to_string())
    }
}

impl DemoRunner {
    fn require_levels(&self) -> Result<(), String> {
        self.wanted_level()?.map_or(Ok(()), |_| Err("a level has not been added".into()))
    }

    fn timedemo(&mut self, frame: &mut Framebuffer) -> Outcome<Vec<f64>> {
        let settings = Settings::default();
        let mut times = Vec::new();
        let mut part = self.demo_player.seek(0)?.part;
        let mut view = self.new_view();
        loop {
            let start = host::uptime();
            view.draw(1.0, &settings, true, frame);
            times.push((host::uptime() - start).as_secs_f64() * 1000.0);
            match self.demo_player.advance()? {
                None => return Ok(times),
                Some(next) if next.part == part => view.observe(next.snapshot.clone(), &next.events),
                Some(next) => {
                    part = next.part;
                    view = self.new_view();
                }
            }
        }
    }

    fn new_view(&self) -> OffscreenView {
        let frame = self.demo_player.frame();
        let LoadedBundle { level, rules } = &self.loaded[self.demo_player.demo().parts[frame.part].bundle_index()];
        OffscreenView::new(level, rules, &self.assets, PlayerId(0), frame.snapshot.clone())
    }
}
