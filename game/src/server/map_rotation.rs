//! The map rotation: which level a server plays next, and when it starts. Levels load in the background, so the tick
//! never waits for one.

use std::collections::BTreeSet;

use halfspace_net::{LoadProgress, Server};
use halfspace_sim::rules::SpawnRow;
use halfspace_sim::{Mode, Rules, Settings};

use super::level_fault::{LevelFault, download_warning};
use super::level_job::{Candidate, CompiledCandidate, JobMessage, LevelJob, LoadedLevel, exits};
use super::log_line::LogLine;
use super::rotation_check::check_rotation;
use crate::background_task::BackgroundTask;
use crate::level_loading::{LevelCache, LevelLocation, ResolvedLevel};

/// The levels that a server plays, their settings, and how many it plays.
pub struct RotationConfig {
    /// Played in order, and repeated; at least one. An exit to a level that exists takes precedence.
    pub levels: Vec<LevelLocation>,
    /// The settings of every level, except that each gets the next seed.
    pub settings: Settings,
    /// The rotation ends after this many finished levels.
    pub level_limit: Option<u32>,
}

/// The game mode that a level was made for: deathmatch if it has deathmatch starts and no machines.
pub fn default_mode(level: &ResolvedLevel, rules: &Rules) -> Mode {
    let classes: BTreeSet<_> = level.entities().into_iter().map(|entity| entity.class()).collect();
    let has_machines = classes.iter().any(|class| matches!(rules.row_for_class(class, 0), Some(SpawnRow::Machine(_))));
    if classes.contains("info_player_deathmatch") && !has_machines { Mode::Deathmatch } else { Mode::Coop }
}

/// Supplies a [`Server`] with its levels.
pub struct MapRotation {
    cache: LevelCache,
    config: RotationConfig,
    /// The index of the last level that was taken from the list.
    index: usize,
    levels_started: u32,
    current: Option<CurrentLevel>,
    /// `None` in the last level.
    next: Option<NextLevel>,
    check: BackgroundTask<String>,
    /// The warnings about later levels that have been given, so that none is repeated.
    warned: BTreeSet<String>,
    log: Vec<LogLine>,
}

struct CurrentLevel {
    compiled: CompiledCandidate,
    /// Its full compile, which stops when the level is finished.
    job: Option<LevelJob>,
}

struct NextLevel {
    job: LevelJob,
    state: NextState,
    progress: Option<LoadProgress>,
}

enum NextState {
    /// The current level is still being played, and is expected to end by the exit to this level.
    CompilingAhead(Option<String>),
    Loading,
    /// Waiting for the intermission to end.
    Loaded(Box<LoadedLevel>),
}

impl MapRotation {
    /// Starts to load the first level, and to check the others.
    pub fn start(cache: LevelCache, config: RotationConfig) -> Self {
        let first = &config.levels[0];
        let job = LevelJob::new(cache.clone());
        job.load(vec![Candidate::Listed(first.clone(), 0)], config.settings);
        let progress = Some(LoadProgress { level: first.name.clone(), percent: 0 });
        Self {
            next: Some(NextLevel { job, state: NextState::Loading, progress }),
            check: check_rotation(config.levels.clone(), config.settings.mode),
            cache,
            config,
            index: 0,
            levels_started: 0,
            current: None,
            warned: BTreeSet::new(),
            log: Vec::new(),
        }
    }

    /// Call it after each tick of `server`. It fails only if the first level is broken: any other is skipped.
    pub fn update(&mut self, server: &mut Server) -> Result<(), LevelFault> {
        while let Some(warning) = self.check.poll() {
            self.warn_once(warning);
        }
        self.poll_full_compile(server);
        if server.is_in_intermission() {
            self.begin_loading(server.next_level());
        }
        self.poll_loading(server)?;
        if self.current.is_none() || server.is_intermission_over() {
            self.start_if_loaded(server);
        }
        Ok(())
    }

    /// How many levels have been finished, and their scores shown.
    pub fn levels_finished(&self, server: &Server) -> u32 {
        self.levels_started.saturating_sub(1) + u32::from(server.is_intermission_over())
    }

    /// Whether the limit on finished levels has been reached.
    pub fn has_ended(&self, server: &Server) -> bool {
        self.current.is_some() && self.config.level_limit.is_some_and(|limit| self.levels_finished(server) >= limit)
    }

    /// Takes the log since the last call.
    pub fn take_log(&mut self) -> Vec<LogLine> {
        std::mem::take(&mut self.log)
    }

    /// The levels that may follow the current one, in order of preference.
    fn candidates(&self, exit: Option<&str>) -> Vec<Candidate> {
        let Some(CurrentLevel { compiled, .. }) = &self.current else { return Vec::new() };
        let levels = &self.config.levels;
        let indices = (1..=levels.len()).map(|step| (self.index + step) % levels.len());
        let listed = indices.map(|index| Candidate::Listed(levels[index].clone(), index));
        let exit =
            exit.filter(|name| !name.is_empty()).map(|name| Candidate::Exit(compiled.location.clone(), name.into()));
        exit.into_iter().chain(listed).chain([Candidate::Replay(compiled.clone())]).collect()
    }

    fn compile_ahead(&self, exit: Option<&str>) -> NextLevel {
        let job = LevelJob::compile_ahead(self.cache.clone(), self.candidates(exit));
        NextLevel { job, state: NextState::CompilingAhead(exit.map(str::to_owned)), progress: None }
    }

    fn poll_full_compile(&mut self, server: &mut Server) {
        let Some(CurrentLevel { compiled, job: Some(job) }) = &mut self.current else { return };
        match job.poll() {
            Some(JobMessage::Refined(Ok(level))) => {
                server.update_pvs(&level);
                compiled.level = level;
            }
            Some(JobMessage::Refined(Err(fault))) => {
                let name = compiled.location.name.escape_debug();
                self.log.push(LogLine::Warning(format!("{name} goes on with its fast compile: {fault}")));
            }
            _ => {}
        }
    }

    /// Begins to load the next level, unless that has begun. The intermission hides the time that it takes.
    fn begin_loading(&mut self, exit: Option<&str>) {
        let Some(NextLevel { state: NextState::CompilingAhead(expected_exit), .. }) = &self.next else { return };
        if expected_exit.as_deref() != exit {
            let job = LevelJob::new(self.cache.clone());
            self.next = Some(NextLevel { job, state: NextState::Loading, progress: None });
        }
        let candidates = self.candidates(exit);
        let seed = self.config.settings.seed.wrapping_add(self.levels_started.into());
        if let Some((current, next)) = self.current.as_mut().zip(self.next.as_mut()) {
            current.job = None;
            next.job.load(candidates, Settings { seed, ..self.config.settings });
            next.state = NextState::Loading;
        }
    }

    fn poll_loading(&mut self, server: &mut Server) -> Result<(), LevelFault> {
        let Some(next) = &mut self.next else { return Ok(()) };
        while !matches!(next.state, NextState::Loaded(_))
            && let Some(message) = next.job.poll()
        {
            match message {
                JobMessage::Progress(progress) => next.progress = Some(progress),
                JobMessage::Skipped(name, fault) => {
                    let name = name.escape_debug();
                    if self.current.is_none() {
                        server.announce(&format!("* {name} cannot be played: {}", fault.summary()));
                        return Err(fault);
                    }
                    server.announce(&format!("* {name} is skipped: {}", fault.summary()));
                    self.log.push(LogLine::Warning(format!("{name} is skipped: {fault}")));
                }
                JobMessage::Loaded(loaded) => next.state = NextState::Loaded(loaded),
                JobMessage::Refined(_) => {}
            }
        }
        Ok(())
    }

    fn start_if_loaded(&mut self, server: &mut Server) {
        match self.next.take() {
            Some(NextLevel { job, state: NextState::Loaded(loaded), .. }) => self.start_level(*loaded, job, server),
            next => self.next = next,
        }
        if let Some(NextLevel { state: NextState::Loading, progress: Some(progress), .. }) = &self.next {
            server.report_progress(progress);
        }
    }

    fn start_level(&mut self, loaded: LoadedLevel, job: LevelJob, server: &mut Server) {
        let LoadedLevel { compiled, prepared, index, source_warnings } = loaded;
        self.log.extend(source_warnings.into_iter().map(LogLine::SourceWarning));
        if let Err(cause) = prepared.check_download_size() {
            self.warn_once(download_warning(&compiled.location.name, cause));
        }
        self.log.push(LogLine::Event(format!("* {} begins", compiled.location.name.escape_debug())));
        server.start_level(prepared);
        self.index = index.unwrap_or(self.index);
        self.levels_started += 1;

        // Of several exits, the first is the likeliest: mappers add the secret ones later.
        let is_coop = self.config.settings.mode == Mode::Coop;
        let exit = exits(compiled.level.entities()).next().filter(|_| is_coop).map(str::to_owned);
        self.current = Some(CurrentLevel { compiled, job: Some(job) });
        let is_last = self.config.level_limit.is_some_and(|limit| self.levels_started >= limit);
        self.next = (!is_last).then(|| self.compile_ahead(exit.as_deref()));
    }

    fn warn_once(&mut self, warning: String) {
        if self.warned.insert(warning.clone()) {
            self.log.push(LogLine::Warning(warning));
        }
    }
}
