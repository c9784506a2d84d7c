//! The attempts in a demo: for each of its parts, how the run through that level went.

use std::borrow::Borrow;
use std::cmp::Reverse;

use halfspace_sim::protocol::{Actor, Event, Tick};

use super::{Assists, RunLog, SplitSource};
use crate::demo::{Demo, DemoError, DemoPlayer};

/// One part of a demo. A part that loads a save of the level before it has that part's earlier splits.
#[derive(Clone, Debug)]
pub struct Attempt {
    /// Its index among the demo's parts.
    pub part: usize,
    /// Its level's name.
    pub level: String,
    /// The level's clock at its first frame.
    pub first_tick: Tick,
    /// And at its last.
    pub last_tick: Tick,
    /// Its splits and assists.
    pub log: RunLog,
    /// How it ended.
    pub outcome: Outcome,
    /// Whether its player brings nothing, or only what the demo shows being won.
    pub has_earned_start: bool,
}

/// How an attempt ended.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// When the level was finished, if it was.
    pub finish: Option<Tick>,
    /// The level that its exit leads to.
    pub exit: Option<String>,
    /// How often a player died.
    pub deaths: u32,
    /// The level's count at the end.
    pub kills: u32,
    /// Likewise.
    pub secrets: u32,
}

impl Attempt {
    /// Scans every frame of `demo`.
    pub fn all(demo: &Demo) -> Result<Vec<Self>, DemoError> {
        let sources: Vec<_> = demo.bundles.iter().map(|bundle| SplitSource::of(&bundle.source)).collect();
        let mut player = DemoPlayer::new(demo)?;
        let mut attempts: Vec<Self> = Vec::new();
        let mut has_carried_cheats = false;
        for (index, part) in demo.parts.iter().enumerate() {
            let level = &demo.bundle_of(part).name;
            let previous = attempts.last();
            if let Some(previous) = previous.filter(|it| it.outcome.finish.is_some() || it.level != *level) {
                has_carried_cheats = previous.log.assists.cheats;
            }
            let resumed = previous.filter(|it| part.is_resumed() && it.level == *level);
            let mut log = resumed.map(|it| it.log.clone()).unwrap_or_default();
            let frames = player.start_of(index)..player.start_of(index + 1);
            log.assists = Assists {
                cheats: log.assists.cheats || part.cheats() > 0 || has_carried_cheats && part.has_carry_over(),
                loads: part.is_resumed(),
                take_overs: log.assists.take_overs || demo.recording.take_overs.iter().any(|at| frames.contains(at)),
            };
            let has_earned_start = match previous {
                _ if !part.has_carry_over() => true,
                Some(previous) if previous.level == *level && part.starts_like(&demo.parts[previous.part]) => {
                    previous.has_earned_start
                }
                _ => previous.is_some_and(|previous| previous.outcome.finish.is_some() && previous.has_earned_start),
            };
            attempts
                .push(Self { has_earned_start, ..Self::scan(&mut player, index, log, sources[part.bundle_index()])? });
        }
        Ok(attempts)
    }

    /// Of those on `level`, the fastest that finishes, or else the one that gets furthest on the clock.
    pub fn best<'a>(attempts: &'a [Self], level: &str) -> Option<&'a Self> {
        let on_level = attempts.iter().filter(|attempt| attempt.level.eq_ignore_ascii_case(level));
        on_level.min_by_key(|attempt| (attempt.outcome.finish.unwrap_or(Tick::NEVER), Reverse(attempt.last_tick)))
    }

    fn scan(
        player: &mut DemoPlayer<impl Borrow<Demo>>,
        part: usize,
        mut log: RunLog,
        source: SplitSource,
    ) -> Result<Self, DemoError> {
        let mut before = player.seek(player.start_of(part))?.snapshot.clone();
        let first_tick = before.tick;
        let mut outcome = Outcome::default();
        log.rewind(first_tick);
        for number in player.start_of(part) + 1..player.start_of(part + 1) {
            let frame = player.seek(number)?;
            log.observe(source, &before, &frame.snapshot, &frame.events);
            for event in &frame.events {
                match event {
                    Event::Died { victim: Actor::Player(_), .. } => outcome.deaths = outcome.deaths.saturating_add(1),
                    Event::Finished { next, .. } => {
                        outcome.finish = Some(frame.snapshot.tick);
                        outcome.exit.clone_from(next);
                    }
                    _ => {}
                }
            }
            before.clone_from(&frame.snapshot);
        }
        let outcome = Outcome { kills: before.kills, secrets: before.secrets, ..outcome };
        Ok(Self {
            part,
            level: player.bundle().name.clone(),
            first_tick,
            last_tick: before.tick,
            log,
            outcome,
            has_earned_start: false,
        })
    }
}

impl Outcome {
    /// A sentence for each way in which `now` ends differently. A finish at another tick is no change.
    pub fn changes(&self, now: &Self) -> Vec<String> {
        let exit = |outcome: &Self| outcome.exit.as_deref().unwrap_or("nowhere").escape_debug().to_string();
        let mut changes = Vec::from_iter(match (self.finish, now.finish) {
            (Some(tick), None) => Some(format!("it finished at tick {}, and now does not finish", tick.0)),
            (None, Some(tick)) => Some(format!("it did not finish, and now finishes at tick {}", tick.0)),
            _ if self.exit != now.exit => Some(format!("its exit led to {}, and now to {}", exit(self), exit(now))),
            _ => None,
        });
        changes.extend(match (self.deaths, now.deaths) {
            (0, 1) => Some("the player lived, and now dies".to_owned()),
            (1, 0) => Some("the player died, and now lives".to_owned()),
            (old, new) => (old != new).then(|| format!("deaths: recorded {old}, now {new}")),
        });
        let counts = [("kills", self.kills, now.kills), ("secrets", self.secrets, now.secrets)];
        let changed = counts.into_iter().filter(|(_, old, new)| old != new);
        changes.extend(changed.map(|(what, old, new)| format!("{what}: recorded {old}, now {new}")));
        changes
    }
}
