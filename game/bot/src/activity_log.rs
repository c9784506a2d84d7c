//! Activity log: the bot's goals, path failures and damage, and when it last made progress.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;
use halfspace_sim::protocol::{Actor, DamageCause, Event, Tick};

use crate::path_failure::PathFailure;
use crate::perception::Perception;
use crate::planning::Goal;

/// Entering a cube of this size for the first time counts as progress.
const REGION_SIZE: f64 = 256.0;

#[derive(Clone, Copy, Debug)]
pub(super) enum LogEntry {
    NewGoal(Goal, DVec3),
    Failed(PathFailure, DVec3),
    Hurt { by: Actor, cause: DamageCause, damage: i32 },
}

#[derive(Clone, Debug, Default)]
pub(super) struct ActivityLog {
    /// The entries of the last tick.
    pub(super) entries: Vec<LogEntry>,
    pub(super) goal: Option<(Goal, DVec3)>,
    /// Each failure since the last progress: its count, and where it first happened.
    pub(super) failures: BTreeMap<PathFailure, (u32, DVec3)>,
    pub(super) last_hurt: Option<(Actor, DamageCause)>,
    regions: BTreeSet<[i32; 3]>,
    /// The regions visited plus the entities activated.
    score: usize,
    pub(super) last_progress: Tick,
}

impl ActivityLog {
    pub(super) fn observe(&mut self, perception: &Perception, events: &[Event]) {
        self.entries.clear();
        let me = Actor::Player(perception.me.id);
        let mut has_hit = false;
        for event in events {
            let Event::Hurt { victim, by, cause, damage, .. } = *event else { continue };
            has_hit |= by == me && victim != me;
            if victim == me {
                self.last_hurt = Some((by, cause));
                self.entries.push(LogEntry::Hurt { by, cause, damage });
            }
        }
        self.regions.insert((perception.me.position / REGION_SIZE).floor().as_ivec3().to_array());
        let score = self.regions.len() + perception.memory.activations as usize;
        if score != self.score || has_hit {
            self.score = score;
            self.last_progress = perception.now();
            self.failures.clear();
        }
    }

    pub(super) fn record(&mut self, entry: LogEntry) {
        match entry {
            LogEntry::NewGoal(goal, to) if self.goal.replace((goal, to)).is_some_and(|(last, _)| last == goal) => {
                return;
            }
            LogEntry::Failed(failure, at) => self.failures.entry(failure).or_insert((0, at)).0 += 1,
            _ => {}
        }
        self.entries.push(entry);
    }
}
