//! The client's level and demo loading, which the level library does on background threads.

use std::ops::ControlFlow;
use std::panic::resume_unwind;
use std::path::Path;
use std::thread::{self, JoinHandle};

use halfspace_client::present::overlays::Work;
use halfspace_client::system::{
    CompileEvent, CompileJob, DemoJob, Levels, LoadError, LoadedDemo, LoadingLevel, Outcome,
};
use halfspace_net::LevelStore;
use halfspace_replay::{LevelRef, Replay};
use halfspace_sim::assets::Assets;

use crate::disk::{AssetsOnDisk, Disk};
use crate::library::{Compilation, Found, Library, LibraryError, News, Opened, Quality, Whereabouts};
use crate::server::Downloads;
use crate::studio::Film;

impl Levels for Library {
    fn load(&self, level: LevelRef, assets: &Assets) -> Result<LoadingLevel, LoadError> {
        let found = Found::of(level, assets).map_err(|cause| match cause {
            LibraryError::Missing { .. } => LoadError::Missing(cause.to_string()),
            _ => LoadError::Broken(cause.to_string()),
        })?;
        Ok(LoadingLevel {
            name: found.name.clone(),
            assets: found.assets.clone(),
            warnings: found.warnings(),
            job: Box::new(Compilation::start(self.clone(), found)),
        })
    }

    fn watch(&self, level: &Path, assets: &Assets) -> Outcome<(String, Box<dyn CompileJob>)> {
        let level = Whereabouts::of(level, Path::new(""), assets)?;
        Ok((level.name.clone(), Box::new(Compilation::watch(self.clone(), level))))
    }

    fn precache(&self, name: &str, assets: &Assets) -> Box<dyn CompileJob> {
        Box::new(Compilation::ahead(self.clone(), name.to_owned(), assets.clone()))
    }

    fn assets_around(&self, level: &Path, assets: &Assets) -> Assets {
        assets.around(level)
    }

    fn load_demo(&self, path: Option<&Path>, assets: &Assets) -> Outcome<Box<dyn DemoJob>> {
        let replay = match path {
            Some(path) => Replay::open(&Disk, path)?,
            None => Replay::tour(assets)?,
        };
        let path = path.unwrap_or(Path::new("tour")).to_owned();
        let library = self.clone();
        let assets = assets.clone();
        let thread = thread::Builder::new().spawn(move || prepare_demo(replay, &path, &library, &assets))?;
        Ok(Box::new(DemoThread(Some(thread))))
    }

    fn store(&self, assets: &Assets) -> Box<dyn LevelStore> {
        Box::new(Downloads::new(self, assets))
    }
}

impl CompileJob for Compilation {
    fn poll(&mut self) -> Option<CompileEvent> {
        Some(match Compilation::poll(self)? {
            News::Reread { assets, warnings, broken } => CompileEvent::Reread { assets, warnings, broken },
            News::Progress(progress) => {
                CompileEvent::Progress(Work { stage: progress.stage.to_string(), share: progress.overall.into() })
            }
            News::Ready(Opened { level, quality, warnings }) => {
                CompileEvent::Ready { level, is_full: quality == Quality::Full, warnings }
            }
            News::Draft(level) => CompileEvent::Draft(level),
            News::Failed(cause) => CompileEvent::Failed { message: cause.to_string(), trail: cause.trail().to_vec() },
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

fn prepare_demo(replay: Replay, path: &Path, library: &Library, assets: &Assets) -> Outcome<LoadedDemo> {
    let open = |found: &Found, quality| Ok(library.open(found, quality, &|_| ControlFlow::Continue(()))?.level);
    let Film { demo, assets, fault } = Film::of(replay, path, assets, &open)?;
    Ok(LoadedDemo::new(demo, assets, fault).map_err(|cause| format!("{}: {cause}", path.display()))?)
}
