//! The sampler: the small level that is used for inputs that contain no level.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use halfspace::disk::AssetsOnDisk;
use halfspace::level_loading::{CompileQuality, LevelCache, ResolvedLevel};
use halfspace_engine::level::PlayableLevel;
use halfspace_sim::assets::Assets;
use halfspace_sim::{Rules, RunningGame, Scenario, Settings};

pub(super) const NAME: &str = "sampler";

pub(super) struct Sampler {
    /// The built-in assets, and the mod that holds the level.
    pub assets: Assets,
    pub level: PlayableLevel,
    pub rules: Arc<Rules>,
}

pub(super) static SAMPLER: LazyLock<Sampler> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("version-1");
    let assets = Assets::built_in().with_mods(&[folder]).expect("a valid mod");
    let level = compile(&ResolvedLevel::from_name(NAME, &assets).expect("a valid map")).expect("a sealed map");
    Sampler { rules: assets.rules().expect("valid tables"), assets, level }
});

impl Sampler {
    pub(super) fn scenario(&self, settings: Settings) -> Scenario {
        Scenario::new(&self.level, self.rules.clone(), settings)
    }

    pub(super) fn run(&self) -> RunningGame {
        RunningGame::alone(NAME, self.scenario(Settings::default()), None)
    }

    /// The sampler's level if `resolved` has the same source, or else a fast compile of `resolved`.
    pub(super) fn or_compile(&self, resolved: &ResolvedLevel) -> Option<PlayableLevel> {
        if resolved.source() == self.level.source() { Some(self.level.clone()) } else { compile(resolved) }
    }
}

fn compile(resolved: &ResolvedLevel) -> Option<PlayableLevel> {
    Some(
        LevelCache::new(None)
            .get_or_compile(resolved, CompileQuality::Fast, &|_| ControlFlow::Continue(()))
            .ok()?
            .level,
    )
}
