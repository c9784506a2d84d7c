//! The client's level and demo loading, which the level cache does on background threads.

use std::ops::ControlFlow;
use std::path::Path;

use halfspace_client::present::overlays::CompileProgress;
use halfspace_client::system::{
    CompileEvent, CompileJob, Job, LevelProvider, LoadError, LoadedDemo, LoadingLevel, Outcome, ServerLevel,
    ServerLevelJob,
};
use halfspace_net::{DisconnectReason, LevelRequest};
use halfspace_replay::{LevelRef, Replay};
use halfspace_sim::assets::Assets;

use crate::background_task::BackgroundTask;
use crate::disk::{AssetsOnDisk, Disk};
use crate::headless::PlayableDemo;
use crate::level_loading::{
    BackgroundCompile, CompileMessage, CompileQuality, CompiledLevel, LevelCache, LevelLoadError, LevelLocation,
    ResolvedLevel,
};
use crate::server::{DownloadCache, ResolvedServerLevel};

impl LevelProvider for LevelCache {
    fn load(&self, level: LevelRef, assets: &Assets) -> Result<LoadingLevel, LoadError> {
        let resolved = ResolvedLevel::from_ref(level, assets).map_err(|cause| match cause {
            LevelLoadError::Missing { .. } => LoadError::Missing(cause.to_string()),
            _ => LoadError::Broken(cause.to_string()),
        })?;
        Ok(start_compile(self, resolved))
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

    fn load_demo(&self, path: Option<&Path>, assets: &Assets) -> Outcome<Box<dyn Job<Outcome<LoadedDemo>>>> {
        let replay = match path {
            Some(path) => Replay::open(&Disk, path)?,
            None => Replay::tour(assets)?,
        };
        let path = path.unwrap_or(Path::new("tour")).to_owned();
        let level_cache = self.clone();
        let assets = assets.clone();
        Ok(Box::new(BackgroundTask::compute(move || prepare_demo(replay, &path, &level_cache, &assets))))
    }

    fn open_server_level(&self, request: LevelRequest, assets: &Assets) -> ServerLevelJob {
        let downloads = DownloadCache::new(self, assets);
        let task = BackgroundTask::compute(move || downloads.open(request));
        Box::new(OpeningLevel { task, level_cache: self.clone() })
    }
}

fn start_compile(level_cache: &LevelCache, resolved: ResolvedLevel) -> LoadingLevel {
    LoadingLevel {
        name: resolved.name.clone(),
        assets: resolved.assets.clone(),
        warnings: resolved.warnings(),
        job: Box::new(BackgroundCompile::start(level_cache.clone(), resolved)),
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

/// A server's level that is being read. Its compile starts when it is polled.
struct OpeningLevel {
    task: BackgroundTask<Result<Option<ResolvedServerLevel>, DisconnectReason>>,
    level_cache: LevelCache,
}

impl Job<Result<Option<ServerLevel>, DisconnectReason>> for OpeningLevel {
    fn poll(&mut self) -> Option<Result<Option<ServerLevel>, DisconnectReason>> {
        let start = |ResolvedServerLevel { resolved, rules, warning }| {
            let mut loading = start_compile(&self.level_cache, resolved);
            loading.warnings.extend(warning);
            ServerLevel { loading, rules }
        };
        Some(self.task.poll()?.map(|found| found.map(start)))
    }
}

fn prepare_demo(replay: Replay, path: &Path, level_cache: &LevelCache, assets: &Assets) -> Outcome<LoadedDemo> {
    let open = |resolved: &ResolvedLevel, quality| {
        Ok(level_cache.get_or_compile(resolved, quality, &|_| ControlFlow::Continue(()))?.level)
    };
    let PlayableDemo { demo, assets, fault } = PlayableDemo::of(replay, path, assets, &open)?;
    Ok(LoadedDemo::new(demo, assets, fault).map_err(|cause| format!("{}: {cause}", path.display()))?)
}
