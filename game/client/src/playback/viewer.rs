//! The demo viewer: seeks to the transport's frame, loads that frame's level and draws the timeline.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::Arc;

use glam::DVec2;
use halfspace_engine::level::PlayableLevel;
use halfspace_engine::text::truncate;
use halfspace_replay::demo::LoadedBundle;
use halfspace_replay::race::RunLog;
use halfspace_sim::Rules;
use halfspace_sim::protocol::{PlayerId, TICKS_PER_SECOND};

use super::free_camera::FreeCamera;
use super::transport::Transport;
use crate::art::Art;
use crate::game_view::GameView;
use crate::level_loader::{LevelLoader, LevelUpdate};
use crate::present::Canvas;
use crate::present::timeline::{Timeline, TimelineBounds};
use crate::snapshot_source::{SourceContext, Status};
use crate::system::{LoadedDemo, Outcome};

/// Up to this far ahead, every frame on the way is observed, so that no shot or sound is lost. Farther is a jump.
const MAX_OBSERVED_FRAMES: usize = TICKS_PER_SECOND as usize;
/// The timeline hides after this long without input.
const TIMELINE_SECONDS: f64 = 4.0;
/// A demo may have thousands of levels, and each loaded one may be compiling. The disk cache has the rest.
const MAX_LOADED_LEVELS: usize = 8;

pub(super) struct DemoViewer {
    pub(super) demo: LoadedDemo,
    pub(super) transport: Transport,
    pub(super) free_camera: Option<FreeCamera>,
    pub(super) me: PlayerId,
    pub(super) is_timeline_hidden: bool,
    pub(super) idle_seconds: f64,
    pub(super) pointer: Option<DVec2>,
    pub(super) is_dragging: bool,
    /// Where the timeline was last drawn.
    pub(super) timeline_bounds: Cell<TimelineBounds>,
    art: Art,
    /// The visited levels nearest to the current one, by their index in the demo.
    levels: BTreeMap<usize, LoadedLevel>,
    /// The index of the level that the game view has open.
    open_level: Option<usize>,
}

struct LoadedLevel {
    loader: LevelLoader,
    /// The best compile so far.
    level: Option<PlayableLevel>,
    rules: Arc<Rules>,
}

impl DemoViewer {
    pub(super) fn new(demo: LoadedDemo) -> Self {
        Self {
            transport: Transport::new(demo.demo_player.last()),
            art: Art::new(demo.assets.clone()),
            demo,
            free_camera: None,
            me: PlayerId(0),
            is_timeline_hidden: false,
            idle_seconds: 0.0,
            pointer: None,
            is_dragging: false,
            timeline_bounds: Cell::default(),
            levels: BTreeMap::new(),
            open_level: None,
        }
    }

    pub(super) fn advance(&mut self, seconds: f64, context: &mut SourceContext) -> Outcome<Status> {
        if self.open_level == Some(self.level_index()) {
            self.transport.advance(if self.is_dragging { 0.0 } else { seconds });
            self.seek_to_transport(context.game_view)?;
        }
        if let Some(waiting) = self.load_level(context)? {
            return Ok(waiting);
        }
        let players = &self.demo.demo_player.frame().snapshot.players;
        if players.iter().all(|player| player.id != self.me) {
            self.me = players.first().map_or(self.me, |first| first.id);
        }
        let camera = self.free_camera.as_mut().map(|free_camera| free_camera.fly(seconds, context));
        context.game_view.follow(self.me);
        if let Some(presenter) = context.game_view.presenter() {
            presenter.free_camera = camera;
        }
        context.game_view.tick_fraction = self.transport.fraction();
        context.game_view.race.log = self.log();
        context.game_view.race.is_watched = true;
        self.idle_seconds += seconds;
        Ok(Status::Running)
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, legend: &'static [(&'static str, &'static str)]) {
        let Self { demo: LoadedDemo { demo_player, overview, .. }, transport, .. } = self;
        let pointer = self.pointer.filter(|&pointer| self.is_dragging || self.timeline_bounds.get().contains(pointer));
        let is_wanted = transport.is_paused || pointer.is_some() || self.idle_seconds < TIMELINE_SECONDS;
        if self.is_timeline_hidden || !is_wanted {
            return;
        }
        let snapshot = &demo_player.frame().snapshot;
        let camera_label = match self.free_camera {
            Some(_) => ", free camera".to_owned(),
            None if snapshot.players.len() > 1 => format!(", player {}", self.me.0),
            None => String::new(),
        };
        let tick = if transport.is_paused { format!(", tick {}", snapshot.tick.0) } else { String::new() };
        let timeline = Timeline {
            summary: overview,
            last_frame: demo_player.last(),
            frame: transport.frame(),
            speed: transport.speed,
            is_paused: transport.is_paused,
            caption: format!("{}{camera_label}{tick}", truncate(&demo_player.bundle().name, 32)),
            hover: pointer.map(|pointer| self.timeline_bounds.get().fraction_at(pointer)),
            keys: legend,
        };
        self.timeline_bounds.set(timeline.draw(canvas));
    }

    /// The splits up to the current frame, and the assists of its whole attempt.
    pub(super) fn log(&self) -> RunLog {
        let frame = self.demo.demo_player.frame();
        let mut log = self.demo.attempts[frame.part].log.clone();
        log.rewind(frame.snapshot.tick);
        log
    }

    /// The current frame's level and tables, once they have loaded.
    pub(super) fn loaded_bundle(&self) -> Option<LoadedBundle> {
        let loaded = self.levels.get(&self.level_index())?;
        Some(LoadedBundle { level: loaded.level.clone()?, rules: Arc::clone(&loaded.rules) })
    }

    fn level_index(&self) -> usize {
        let demo_player = &self.demo.demo_player;
        demo_player.demo().parts[demo_player.frame().part].bundle_index()
    }

    fn seek_to_transport(&mut self, game_view: &mut GameView) -> Outcome {
        let demo_player = &mut self.demo.demo_player;
        let target = self.transport.frame();
        let shown = demo_player.frame().number;
        let part = demo_player.frame().part;
        if (shown..=shown + MAX_OBSERVED_FRAMES).contains(&target) && target < demo_player.start_of(part + 1) {
            for number in shown + 1..=target {
                let frame = demo_player.seek(number)?;
                game_view.observe(frame.snapshot.clone(), &frame.events);
            }
            return Ok(());
        }
        // Jump to the previous frame, so that there are two to interpolate and rewinding is as smooth as playing.
        let before = demo_player.seek(target.saturating_sub(1))?.clone();
        let frame = demo_player.seek(target)?.clone();
        if self.open_level == Some(self.level_index()) {
            game_view.jump_to(if before.part == frame.part { before.snapshot } else { frame.snapshot.clone() });
            game_view.observe(frame.snapshot, &[]);
        }
        Ok(())
    }

    /// Gives the game view the best compile of the current frame's level. Until there is one, returns the loading
    /// status.
    fn load_level(&mut self, context: &mut SourceContext) -> Outcome<Option<Status>> {
        let index = self.level_index();
        let bundle = self.demo.demo_player.bundle();
        if self.levels.len() > MAX_LOADED_LEVELS {
            let farthest = self.levels.keys().copied().max_by_key(|other| other.abs_diff(index));
            self.levels.retain(|&other, _| Some(other) != farthest);
        }
        let loaded = match self.levels.entry(index) {
            Entry::Occupied(loaded) => loaded.into_mut(),
            Entry::Vacant(place) => {
                let loader =
                    LevelLoader::start(context.env.system.levels.load(bundle.level(), &self.demo.assets)?, |_| ());
                place.insert(LoadedLevel { loader, level: None, rules: bundle.rules()? })
            }
        };
        if let Some(LevelUpdate::Changed(level, _) | LevelUpdate::Refined(level)) = loaded.loader.poll()? {
            if self.open_level == Some(index) {
                context.game_view.refine_level(&level);
            }
            loaded.level = Some(level);
        }
        let Some(level) = &loaded.level else {
            self.open_level = None;
            return Ok(Some(Status::Loading(bundle.name.clone(), loaded.loader.progress.clone().unwrap_or_default())));
        };
        if self.open_level.replace(index) != Some(index) {
            let first = self.demo.demo_player.frame().snapshot.clone();
            context.game_view.open(level, loaded.rules.clone(), self.art.clone(), self.me, first);
            self.free_camera = None;
        }
        Ok(None)
    }
}
