//! Keeps the stage at the frame that the transport asks for, in whichever level that is.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::Arc;

use glam::DVec2;
use halfspace_engine::level::Level;

use super::drone::Drone;
use super::keys;
use super::transport::Transport;
use crate::art::Art;
use crate::present::Canvas;
use crate::present::timeline::{Timeline, Track};
use crate::system::LoadedDemo;
use crate::{Arrival, Context, Outcome, Stage, Status, Supply};
use halfspace_sim::Rules;
use halfspace_sim::protocol::{PlayerId, TICKS_PER_SECOND};

/// Up to this far ahead, every frame on the way is observed, so that no shot or sound is lost. Farther is a cut.
const MAX_OBSERVED_FRAMES: usize = TICKS_PER_SECOND as usize;
/// The timeline goes when the demo has played untouched for so long.
const TIMELINE_SECONDS: f64 = 4.0;
/// A demo may have thousands of levels, and each that is held may be compiling. The library's cache has the rest.
const MAX_SETS: usize = 8;

pub(super) struct Show {
    pub(super) reel: LoadedDemo,
    pub(super) transport: Transport,
    pub(super) drone: Option<Drone>,
    pub(super) me: PlayerId,
    pub(super) is_timeline_hidden: bool,
    pub(super) seconds_untouched: f64,
    pub(super) pointer: Option<DVec2>,
    pub(super) is_dragging: bool,
    /// Where the timeline was last drawn.
    pub(super) track: Cell<Track>,
    art: Art,
    /// By venue: the nearest of those that the viewer has been to.
    sets: BTreeMap<usize, Set>,
    /// The venue that is on the stage.
    staged: Option<usize>,
    is_on_pad: bool,
}

struct Set {
    supply: Supply,
    /// The best compile so far.
    level: Option<Level>,
    rules: Arc<Rules>,
}

impl Show {
    pub(super) fn new(reel: LoadedDemo) -> Self {
        Self {
            transport: Transport::new(reel.projector.last()),
            art: Art::new(reel.assets.clone()),
            reel,
            drone: None,
            me: PlayerId(0),
            is_timeline_hidden: false,
            seconds_untouched: 0.0,
            pointer: None,
            is_dragging: false,
            track: Cell::default(),
            sets: BTreeMap::new(),
            staged: None,
            is_on_pad: false,
        }
    }

    pub(super) fn advance(&mut self, seconds: f64, context: &mut Context) -> Outcome<Status> {
        if self.staged == Some(self.venue()) {
            self.transport.advance(if self.is_dragging { 0.0 } else { seconds });
            self.catch_up(context.stage)?;
        }
        if let Some(waiting) = self.dress(context)? {
            return Ok(waiting);
        }
        let players = &self.reel.projector.frame().snapshot.players;
        if players.iter().all(|player| player.id != self.me) {
            self.me = players.first().map_or(self.me, |first| first.id);
        }
        let camera = self.drone.as_mut().map(|drone| drone.fly(seconds, context));
        context.stage.follow(self.me);
        if let Some(presenter) = context.stage.presenter() {
            presenter.free_camera = camera;
        }
        context.stage.share = self.transport.share();
        (self.seconds_untouched, self.is_on_pad) = (self.seconds_untouched + seconds, context.controls.is_on_pad);
        Ok(Status::Running)
    }

    pub(super) fn draw(&self, canvas: &mut Canvas) {
        let Self { reel: LoadedDemo { projector, outline, .. }, transport, .. } = self;
        let pointer = self.pointer.filter(|&pointer| self.is_dragging || self.track.get().holds(pointer));
        let is_wanted = transport.is_paused || pointer.is_some() || self.seconds_untouched < TIMELINE_SECONDS;
        if self.is_timeline_hidden || !is_wanted {
            return;
        }
        let snapshot = &projector.frame().snapshot;
        let view = match self.drone {
            Some(_) => ", free camera".to_owned(),
            None if snapshot.players.len() > 1 => format!(", player {}", self.me.0),
            None => String::new(),
        };
        let tick = if transport.is_paused { format!(", tick {}", snapshot.tick.0) } else { String::new() };
        let timeline = Timeline {
            outline,
            last: projector.last(),
            frame: transport.frame(),
            speed: transport.speed,
            is_paused: transport.is_paused,
            caption: format!("{}{view}{tick}", projector.venue().name.chars().take(32).collect::<String>()),
            pointed: pointer.map(|pointer| self.track.get().share_at(pointer)),
            keys: if self.is_on_pad { &keys::PAD_LEGEND } else { &keys::LEGEND },
        };
        self.track.set(timeline.draw(canvas));
    }

    fn venue(&self) -> usize {
        let projector = &self.reel.projector;
        projector.demo().parts[projector.frame().part].venue()
    }

    fn catch_up(&mut self, stage: &mut Stage) -> Outcome {
        let projector = &mut self.reel.projector;
        let (target, shown, part) = (self.transport.frame(), projector.frame().number, projector.frame().part);
        if (shown..=shown + MAX_OBSERVED_FRAMES).contains(&target) && target < projector.start_of(part + 1) {
            for number in shown + 1..=target {
                let frame = projector.seek(number)?;
                stage.observe(frame.snapshot.clone(), &frame.events);
            }
            return Ok(());
        }
        // The frame before is cut to, so that there are two to blend, and rewinding is as smooth as playing.
        let before = projector.seek(target.saturating_sub(1))?.clone();
        let frame = projector.seek(target)?.clone();
        if self.staged == Some(self.venue()) {
            stage.cut(if before.part == frame.part { before.snapshot } else { frame.snapshot.clone() });
            stage.observe(frame.snapshot, &[]);
        }
        Ok(())
    }

    /// Puts the best compile of the present frame's level on the stage. Until there is one, it says what it waits for.
    fn dress(&mut self, context: &mut Context) -> Outcome<Option<Status>> {
        let (index, venue) = (self.venue(), self.reel.projector.venue());
        if self.sets.len() > MAX_SETS {
            let farthest = self.sets.keys().copied().max_by_key(|other| other.abs_diff(index));
            self.sets.retain(|&other, _| Some(other) != farthest);
        }
        let set = match self.sets.entry(index) {
            Entry::Occupied(set) => set.into_mut(),
            Entry::Vacant(place) => {
                let supply = Supply::start(context.home.system.levels.load(venue.level(), &self.reel.assets)?, |_| ());
                place.insert(Set { supply, level: None, rules: venue.rules()? })
            }
        };
        if let Some(Arrival::Changed(level, _) | Arrival::Better(level)) = set.supply.poll()? {
            if self.staged == Some(index) {
                context.stage.relight(&level);
            }
            set.level = Some(level);
        }
        let Some(level) = &set.level else {
            self.staged = None;
            return Ok(Some(Status::Loading(venue.name.clone(), set.supply.work.clone().unwrap_or_default())));
        };
        if self.staged.replace(index) != Some(index) {
            let first = self.reel.projector.frame().snapshot.clone();
            context.stage.open(level, set.rules.clone(), self.art.clone(), self.me, first);
            self.drone = None;
        }
        Ok(None)
    }
}
