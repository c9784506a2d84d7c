//! The client's level and demo loading, from a site's compiled levels.

use std::path::Path;
use std::rc::Rc;

use halfspace_client::present::overlays::CompileProgress;
use halfspace_client::system::{
    CompileEvent, CompileJob, Job, LevelProvider, LoadError, LoadedDemo, LoadingLevel, Outcome, ServerLevelJob,
};
use halfspace_engine::level::{Level, PlayableLevel, Source};
use halfspace_engine::text::printable;
use halfspace_net::LevelRequest;
use halfspace_replay::demo::{Demo, Ending};
use halfspace_replay::{LevelRef, Replay};
use halfspace_sim::assets::Assets;

use crate::downloads::{Download, DownloadState, Downloads};
use crate::network::Finished;
use crate::site::{Manifest, SiteLevel, source_id};
use crate::user_files::UserFiles;

/// A site's levels, each downloaded when it is asked for.
pub(crate) struct SiteLevels {
    pub(crate) manifest: Manifest,
    pub(crate) downloads: Rc<Downloads>,
    pub(crate) files: UserFiles,
}

impl SiteLevels {
    fn by_name(&self, name: &str) -> Result<&SiteLevel, LoadError> {
        let found = self.manifest.levels.iter().find(|level| level.name.to_lowercase() == name.to_lowercase());
        found.ok_or_else(|| {
            let names = self.names().join(", ");
            LoadError::Missing(format!("{}: this site has no level of that name (there is: {names})", printable(name)))
        })
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for level in &self.manifest.levels {
            if names.iter().all(|name| name.to_lowercase() != level.name.to_lowercase()) {
                names.push(level.name.clone());
            }
        }
        names
    }

    fn download(&self, level: &SiteLevel) -> LevelDownload {
        LevelDownload {
            path: level.file.path.clone(),
            download: self.downloads.request(&level.file),
            phase: Phase::Waiting,
        }
    }
}

/// The site's compile of the level `name` that a demo or a save carries.
pub(crate) fn by_source<'a>(manifest: &'a Manifest, name: &str, source: &Source) -> Result<&'a SiteLevel, LoadError> {
    let id = source_id(source);
    manifest.levels.iter().find(|level| level.source == id).ok_or_else(|| {
        let is_name_known = manifest.levels.iter().any(|level| level.name == name);
        let held = if is_name_known { "has another version of" } else { "does not have" };
        LoadError::Broken(format!("this site {held} the level `{}`; the desktop game can open it", printable(name)))
    })
}

/// Reads the bytes of a `.level` file.
pub(crate) fn read_level(bytes: &[u8]) -> Outcome<PlayableLevel> {
    Ok(Level::from_bytes(bytes)?.try_into()?)
}

impl LevelProvider for SiteLevels {
    fn published_levels(&self) -> Option<Vec<String>> {
        Some(self.names())
    }

    fn load(&self, level: LevelRef, assets: &Assets) -> Result<LoadingLevel, LoadError> {
        let found = match level {
            LevelRef::Typed { level, .. } => self.by_name(&level.to_string_lossy())?,
            LevelRef::Name(name) => self.by_name(name)?,
            LevelRef::Embedded { name, source } => by_source(&self.manifest, name, source)?,
        };
        let job = Box::new(self.download(found));
        Ok(LoadingLevel { name: found.name.clone(), assets: assets.clone(), warnings: Vec::new(), job })
    }

    fn watch(&self, _: &Path, _: &Assets) -> Outcome<(String, Box<dyn CompileJob>)> {
        Err("a browser cannot watch files".into())
    }

    fn precache(&self, name: &str, _: &Assets) -> Box<dyn CompileJob> {
        Box::new(Prefetch { _download: self.by_name(name).ok().map(|level| self.downloads.request(&level.file)) })
    }

    fn assets_around(&self, _: &Path, assets: &Assets) -> Assets {
        assets.clone()
    }

    fn load_demo(&self, path: Option<&Path>, assets: &Assets) -> Outcome<Box<dyn Job<Outcome<LoadedDemo>>>> {
        let Some(path) = path else {
            let download = Some(self.downloads.request(&self.manifest.tour));
            return Ok(Box::new(TourDownload { download, assets: assets.clone() }));
        };
        let named = |cause: &dyn ToString| format!("{}: {}", path.display(), cause.to_string());
        let Replay::Demo(demo) = Replay::open(&self.files, path)? else {
            return Err(named(&"a browser plays no scripts; `halfspace demo record` makes a demo of one").into());
        };
        for bundle in &demo.bundles {
            by_source(&self.manifest, &bundle.name, &bundle.source).map_err(|cause| named(&cause))?;
        }
        let fault = if let Ending::Broken(cause) = &demo.ending { Some(named(cause)) } else { None };
        let loaded = LoadedDemo::new(demo, assets.clone(), fault).map_err(|cause| named(&cause))?;
        Ok(Box::new(Finished(Some(Ok(loaded)))))
    }

    /// There is no connection that could ask for one.
    fn open_server_level(&self, _: LevelRequest, _: &Assets) -> ServerLevelJob {
        Box::new(Finished(Some(Ok(None))))
    }
}

/// A level's download, which the client follows as it would a compile.
struct LevelDownload {
    path: String,
    download: Download,
    phase: Phase,
}

/// The client polls until there is no event, so each is reported once.
#[derive(PartialEq)]
enum Phase {
    Waiting,
    Reported(f64),
    Over,
}

impl CompileJob for LevelDownload {
    fn poll(&mut self) -> Option<CompileEvent> {
        let level = match self.download.borrow().clone() {
            _ if self.phase == Phase::Over => return None,
            DownloadState::Running(fraction) if self.phase == Phase::Reported(fraction) => return None,
            DownloadState::Running(fraction) => {
                self.phase = Phase::Reported(fraction);
                return Some(CompileEvent::Progress(CompileProgress { stage: "downloading".into(), fraction }));
            }
            DownloadState::Done(bytes) => read_level(&bytes).map_err(|cause| format!("{}: {cause}", self.path)),
            DownloadState::Failed(message) => Err(message),
        };
        self.phase = Phase::Over;
        Some(match level {
            Ok(level) => CompileEvent::Ready { level, is_full: true, warnings: Vec::new() },
            Err(message) => CompileEvent::Failed { message, leak_trail: Vec::new() },
        })
    }
}

/// Holds the next level's download until that level is loaded. If it fails, the load tries again and reports it.
struct Prefetch {
    _download: Option<Download>,
}

impl CompileJob for Prefetch {
    fn poll(&mut self) -> Option<CompileEvent> {
        None
    }
}

struct TourDownload {
    download: Option<Download>,
    assets: Assets,
}

impl Job<Outcome<LoadedDemo>> for TourDownload {
    fn poll(&mut self) -> Option<Outcome<LoadedDemo>> {
        let state = self.download.as_ref()?.borrow().clone();
        let loaded = match state {
            DownloadState::Running(_) => return None,
            DownloadState::Done(bytes) => Demo::from_bytes(&bytes)
                .and_then(|demo| LoadedDemo::new(demo, self.assets.clone(), None))
                .map_err(|cause| format!("the built-in demo: {cause}")),
            DownloadState::Failed(message) => Err(message),
        };
        self.download = None;
        Some(loaded.map_err(Into::into))
    }
}
