//! Loads a server's next level in the background: it compiles ahead of time, and passes over levels that are broken.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use halfspace_engine::level::{Entity, PlayableLevel};
use halfspace_net::{LoadProgress, PreparedLevel};
use halfspace_sim::{Rules, Scenario, Settings};

use super::level_fault::LevelFault;
use crate::background_task::{BackgroundTask, TaskContext};
use crate::level_loading::{CompileQuality, LevelCache, LevelLoadError, LevelLocation, Progress, ResolvedLevel};

/// A level that may be played next.
#[derive(Clone)]
pub(super) enum Candidate {
    /// The level that an exit of this one names.
    Exit(LevelLocation, String),
    /// The level at this index of the rotation.
    Listed(LevelLocation, usize),
    /// A level that is still in memory, and so cannot be broken.
    Replay(CompiledCandidate),
}

/// A level with all that is needed to start it.
#[derive(Clone)]
pub(super) struct CompiledCandidate {
    pub(super) location: LevelLocation,
    pub(super) level: PlayableLevel,
    pub(super) rules: Arc<Rules>,
}

/// A level that is ready to start.
pub(super) struct LoadedLevel {
    pub(super) compiled: CompiledCandidate,
    pub(super) prepared: PreparedLevel,
    /// Its index in the rotation, if it was taken from there.
    pub(super) index: Option<usize>,
    pub(super) source_warnings: Vec<String>,
}

/// What a [`LevelJob`] sends, in this order.
pub(super) enum JobMessage {
    Progress(LoadProgress),
    /// The candidate of this name is broken, and the next one is tried.
    Skipped(String, LevelFault),
    Loaded(Box<LoadedLevel>),
    /// The result of the loaded level's full compile, which has a tighter PVS.
    Refined(Result<PlayableLevel, LevelFault>),
}

/// The loading of one level. Dropping it stops the work.
pub(super) struct LevelJob {
    task: BackgroundTask<JobMessage>,
    order: Sender<(Vec<Candidate>, Settings)>,
}

impl LevelJob {
    /// Compiles the first of the `likely` candidates that is not broken, on spare cores, and waits for [`Self::load`].
    pub(super) fn compile_ahead(cache: LevelCache, likely: Vec<Candidate>) -> Self {
        let (order, orders) = mpsc::channel::<(Vec<Candidate>, Settings)>();
        let task = BackgroundTask::spawn(move |context| {
            let worker = Worker { cache, context };
            let early = worker.compile_ahead(&likely);
            if let Ok((candidates, settings)) = orders.recv() {
                worker.load_first(&candidates, settings, early.as_ref());
            }
        });
        Self { task, order }
    }

    /// A job with nothing to do until [`Self::load`].
    pub(super) fn new(cache: LevelCache) -> Self {
        Self::compile_ahead(cache, Vec::new())
    }

    /// Loads the first of `candidates` that is not broken. Its files are read again, in case they have been edited.
    pub(super) fn load(&self, candidates: Vec<Candidate>, settings: Settings) {
        // The thread is waiting for this, unless it has panicked, which `poll` reports.
        let _ = self.order.send((candidates, settings));
    }

    pub(super) fn poll(&mut self) -> Option<JobMessage> {
        self.task.poll()
    }
}

/// The names of the levels that the exits among `entities` lead to.
pub(crate) fn exits<'a>(entities: impl IntoIterator<Item = &'a Entity>) -> impl Iterator<Item = &'a str> {
    let exits = entities.into_iter().filter(|entity| entity.class() == "trigger_changelevel");
    exits.filter_map(|exit| exit.get("map")).filter(|name| !name.is_empty())
}

impl Candidate {
    fn name(&self) -> &str {
        match self {
            Self::Exit(_, name) => name,
            Self::Listed(location, _) | Self::Replay(CompiledCandidate { location, .. }) => &location.name,
        }
    }

    /// Whether it is the exit that ends the campaign, which need not lead anywhere.
    fn is_last_exit(&self) -> bool {
        matches!(self, Self::Exit(from, _) if from.ends_campaign())
    }

    fn locate(&self) -> Result<LevelLocation, LevelLoadError> {
        match self {
            Self::Exit(from, name) => from.next_level(name),
            Self::Listed(location, _) | Self::Replay(CompiledCandidate { location, .. }) => Ok(location.clone()),
        }
    }
}

struct Worker {
    cache: LevelCache,
    context: TaskContext<JobMessage>,
}

impl Worker {
    /// A fault is not reported yet: the owner may mend it before the level is due.
    fn compile_ahead(&self, likely: &[Candidate]) -> Option<PlayableLevel> {
        let compile = |candidate: &Candidate| {
            let resolved = candidate.locate()?.read()?;
            let watcher = |progress| self.report(&resolved, progress);
            Ok(self.cache.get_or_compile_on_spare_cores(&resolved, CompileQuality::Fast, &watcher)?.level)
        };
        self.until_cancelled(likely).find_map(|candidate| LevelFault::catch(|| compile(candidate)).ok())
    }

    fn load_first(&self, candidates: &[Candidate], settings: Settings, early: Option<&PlayableLevel>) {
        for candidate in self.until_cancelled(candidates) {
            match LevelFault::catch(|| self.load(candidate, settings, early)) {
                Ok(None) => return,
                Ok(Some(resolved)) => return self.refine(&resolved),
                Err(LevelFault::Load(LevelLoadError::Missing { .. })) if candidate.is_last_exit() => {}
                Err(fault) => self.context.send(JobMessage::Skipped(candidate.name().into(), fault)),
            }
        }
    }

    /// Sends the level, and returns its source if that was read.
    fn load(
        &self,
        candidate: &Candidate,
        settings: Settings,
        early: Option<&PlayableLevel>,
    ) -> Result<Option<ResolvedLevel>, LevelLoadError> {
        if let Candidate::Replay(compiled) = candidate {
            self.send_loaded(compiled.clone(), settings, None, Vec::new());
            return Ok(None);
        }
        let location = candidate.locate()?;
        let resolved = location.read()?;
        let rules = resolved.rules()?;
        let level = match early.filter(|early| early.source() == resolved.source()) {
            Some(early) => early.clone(),
            None => self.cache.get_or_compile(&resolved, CompileQuality::Fast, &|it| self.report(&resolved, it))?.level,
        };
        let index = if let Candidate::Listed(_, index) = candidate { Some(*index) } else { None };
        self.send_loaded(CompiledCandidate { location, level, rules }, settings, index, resolved.warnings());
        Ok(Some(resolved))
    }

    fn send_loaded(
        &self,
        compiled: CompiledCandidate,
        settings: Settings,
        index: Option<usize>,
        source_warnings: Vec<String>,
    ) {
        let scenario = Scenario::new(&compiled.level, Arc::clone(&compiled.rules), settings);
        let prepared = PreparedLevel::new(&compiled.location.name, scenario);
        self.context.send(JobMessage::Loaded(Box::new(LoadedLevel { compiled, prepared, index, source_warnings })));
    }

    fn refine(&self, resolved: &ResolvedLevel) {
        let watcher = |_| self.context.keep_going();
        let full =
            LevelFault::catch(|| self.cache.get_or_compile_on_spare_cores(resolved, CompileQuality::Full, &watcher));
        self.context.send(JobMessage::Refined(full.map(|compiled| compiled.level)));
    }

    fn report(&self, resolved: &ResolvedLevel, progress: Progress) -> ControlFlow<()> {
        let percent = (progress.overall * 100.0) as u8;
        self.context.send(JobMessage::Progress(LoadProgress { level: resolved.name.clone(), percent }));
        self.context.keep_going()
    }

    fn until_cancelled<'a>(&self, candidates: &'a [Candidate]) -> impl Iterator<Item = &'a Candidate> {
        candidates.iter().take_while(|_| self.context.keep_going().is_continue())
    }
}
