//! The small level that an input is tried on when it brings none of its own.

use halfspace::disk::AssetsOnDisk;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use halfspace::level_loading::{Found, Library, Quality};
use halfspace_engine::level::Level;
use halfspace_sim::RunningGame;
use halfspace_sim::assets::Assets;
use halfspace_sim::{Rules, Scenario, Settings};

pub(super) const NAME: &str = "sampler";

pub(super) struct Sampler {
    /// The level is among these.
    pub assets: Assets,
    pub level: Level,
    pub rules: Arc<Rules>,
}

pub(super) static SAMPLER: LazyLock<Sampler> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("version-1");
    let assets = Assets::built_in().with_mods(&[folder]).expect("a sound mod");
    let level = compile(&Found::next(NAME, &assets).expect("a sound map")).expect("a sealed map");
    Sampler { rules: assets.rules().expect("sound tables"), assets, level }
});

impl Sampler {
    pub(super) fn scenario(&self, settings: Settings) -> Scenario {
        Scenario::new(&self.level, self.rules.clone(), settings)
    }

    pub(super) fn run(&self) -> RunningGame {
        RunningGame::alone(NAME, self.scenario(Settings::default()), None)
    }

    /// The level that was found, which is compiled only if it is another.
    pub(super) fn or_compile(&self, found: &Found) -> Option<Level> {
        if found.origin() == self.level.source() { Some(self.level.clone()) } else { compile(found) }
    }
}

fn compile(found: &Found) -> Option<Level> {
    Some(Library::new(None).open(found, Quality::Fast, &|_| ControlFlow::Continue(())).ok()?.level)
}
