//! The client's level and demo loading, which the level cache does on background threads.
#![expect(clippy::disallowed_types, reason = "it uses threads")]

use std::ops::ControlFlow;
use std::panic::resume_unwind;
use std::path::Path;
use std::thread::{self, JoinHandle};

use halfspace_client::present::overlays::CompileProgress;
use halfspace_client::system::{
    CompileEvent, CompileJob, DemoJob, LevelProvider, LoadError, LoadedDemo, LoadingLevel, Outcome,
};
use halfspace_net::LevelStore;
use halfspace_replay::{LevelRef, Replay};
use halfspace_sim::assets::Assets;

use crate::disk::{AssetsOnDisk, Disk};
use crate::headless::PlayableDemo;
use crate::level_loading::{
    BackgroundCompile, CompileMessage, CompileQuality, CompiledLevel, LevelCache, LevelLoadError, LevelLocation,
    ResolvedLevel,
};
use crate::server::DownloadCache;

impl LevelProvider for LevelCache {
    fn load(&self, level: LevelRef, assets: &Assets) -> Result<LoadingLevel, LoadError> {
        let resolved = ResolvedLevel::from_ref(level, assets).map_err(|cause| match cause {
            LevelLoadError::Missing { .. } => LoadError::Missing(cause.to_string()),
            _ => LoadError::Broken(cause.to_string()),
        })?;
        Ok(LoadingLevel {
            name: resolved.name.clone(),
            assets: resolved.assets.clone(),
            warnings: resolved.warnings(),
            job: Box::new(BackgroundCompile::start(self.clone(), resolved)),
        })
    }

    fn watch(&self, level: &Path, assets: &Assets) -> Outcome<(String, Box<dyn CompileJob>)> {
        let level = LevelLocation::from_path_or_name(level, Path::new(""), assets)?;
        Ok((level.name.clone(), Box::new(BackgroundCompile::watch(self.clone(), level))))
    }

    fn precache(&self, name: &str, assets: &Assets) -> Box<dyn CompileJob> {
        Box::new(BackgroundCompile::precache(self.clone(), name.to_owned(), assets.clone()))
    }

    fn assets_around(&self, level: &Path, assets: &Assets) -> Assets {
        assets.with_enclosing_mod(level)
    }

    fn load_demo(&self, path: Option<&Path>, assets: &Assets) -> Outcome<Box<dyn DemoJob>> {
        let replay = match path {
            Some(path) => Replay::open(&Disk, path)?,
            None => Replay::tour(assets)?,
        };
        let path = path.unwrap_or(Path::new("tour")).to_owned();
        let level_cache = self.clone();
        let assets = assets.clone();
        let thread = thread::Builder::new().spawn(move || prepare_demo(replay, &path, &level_cache, &assets))?;
        Ok(Box::new(DemoThread(Some(thread))))
    }

    fn store(&self, assets: &Assets) -> Box<dyn LevelStore> {
        Box::new(DownloadCache::new(self, assets))
    }
}

impl CompileJob for BackgroundCompile {
    fn poll(&mut self) -> Option<CompileEvent> {
        Some(match BackgroundCompile::poll(self)? {
            CompileMessage::Reloaded { assets, warnings, broken } => {
                CompileEvent::Reloaded { assets, warnings, broken }
            }
            CompileMessage::Progress(progress) => CompileEvent::Progress(CompileProgress {
                stage: progress.stage.to_string(),
                fraction: progress.overall.into(),
            }),
            CompileMessage::Ready(CompiledLevel { level, quality, warnings }) => {
                CompileEvent::Ready { level, is_full: quality == CompileQuality::Full, warnings }
            }
            CompileMessage::Preview(level) => CompileEvent::Preview(level),
            CompileMessage::Failed(cause) => {
                CompileEvent::Failed { message: cause.to_string(), leak_trail: cause.leak_trail().to_vec() }
            }
        })
    }
}

struct DemoThread(Option<JoinHandle<Outcome<LoadedDemo>>>);

impl DemoJob for DemoThread {
    fn poll(&mut self) -> Option<Outcome<LoadedDemo>> {
        let thread = self.0.take_if(|thread| thread.is_finished())?;
        Some(thread.join().unwrap_or_else(|panic| resume_unwind(panic)))
    }
}

fn prepare_demo(replay: Replay, path: &Path, level_cache: &LevelCache, assets: &Assets) -> Outcome<LoadedDemo> {
    let open = |resolved: &ResolvedLevel, quality| {
        Ok(level_cache.get_or_compile(resolved, quality, &|_| ControlFlow::Continue(()))?.level)
    };
    let PlayableDemo { demo, assets, fault } = PlayableDemo::of(replay, path, assets, &open)?;
    Ok(LoadedDemo::new(demo, assets, fault).map_err(|cause| format!("{}: {cause}", path.display()))?)
}
