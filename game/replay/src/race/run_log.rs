//! The splits of a run through one level, and the assists that keep its time from being a record.

use halfspace_engine::level::{Revision, Source};
use halfspace_engine::text::printable_line;
use halfspace_sim::protocol::{Event, Keys, Snapshot, Tick};
use serde::{Deserialize, Serialize};

/// Later splits are dropped, but for the exit's.
const MAX_SPLITS: usize = 256;
const MAX_NAME: usize = 60;
const EXIT: &str = "Exit";

/// A named point of a level, and when it was reached.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Split {
    /// The mapper's name, a key's, or `Exit`.
    pub name: String,
    /// On the level's clock.
    pub tick: Tick,
}

/// What has helped a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Assists {
    /// A cheat, in this level or in one that the player has come from.
    pub cheats: bool,
    /// A save was loaded, or a death returned to a checkpoint.
    pub loads: bool,
    /// It was taken over from a recording.
    pub take_overs: bool,
}

impl Assists {
    /// A word for each that is set.
    pub fn words(self) -> impl Iterator<Item = &'static str> {
        let assists = [(self.cheats, "cheats"), (self.loads, "loaded"), (self.take_overs, "taken over")];
        assists.into_iter().filter_map(|(is_set, word)| is_set.then_some(word))
    }

    /// Whether none is set.
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }
}

/// Where a level takes its splits, besides at its exit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SplitSource {
    /// At each key.
    #[default]
    Keys,
    /// At its `trigger_split` and `target_split` entities.
    Triggers,
}

impl SplitSource {
    /// It reads the map's text, so that a demo's splits need no compile.
    pub fn of(source: &Source) -> Self {
        let has_triggers = ["\"trigger_split\"", "\"target_split\""].iter().any(|class| source.map.contains(class));
        if has_triggers && source.revision > Revision::R1 { Self::Triggers } else { Self::Keys }
    }
}

/// The splits and assists of a run so far.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct RunLog {
    /// In the order that they were taken.
    pub splits: Vec<Split>,
    /// What has helped it.
    pub assists: Assists,
}

impl RunLog {
    /// Takes the splits between two Snapshots.
    pub fn observe(&mut self, source: SplitSource, before: &Snapshot, after: &Snapshot, events: &[Event]) {
        let mut take = |name: &str| {
            if self.splits.len() < MAX_SPLITS {
                self.splits.push(Split { name: printable_line(name, MAX_NAME), tick: after.tick });
            }
        };
        for event in events {
            if let Event::Split { name } = event {
                take(name);
            }
        }
        if source == SplitSource::Keys {
            let [had, has] = [before, after].map(|it| it.players.first().map_or(Keys::default(), |first| first.keys));
            let keys = [("Silver key", has.silver && !had.silver), ("Gold key", has.gold && !had.gold)];
            let keys = keys.into_iter().filter_map(|(name, is_new)| is_new.then_some(name));
            let named = after.named_keys.iter().filter(|name| !before.named_keys.contains(name));
            for name in keys.chain(named.map(String::as_str)) {
                take(name);
            }
        }
        if after.finished && !before.finished && self.splits.len() <= MAX_SPLITS {
            self.splits.push(Split { name: EXIT.into(), tick: after.tick });
        }
    }

    /// Drops the splits after `tick`.
    pub fn rewind(&mut self, tick: Tick) {
        self.splits.retain(|split| split.tick <= tick);
    }

    /// The index in `other` of the split that answers to the one at `index`: of a name, the second goes with the second.
    pub fn counterpart(&self, index: usize, other: &Self) -> Option<usize> {
        let name = &self.splits[index].name;
        let earlier = self.splits[..index].iter().filter(|split| split.name == *name).count();
        (0..other.splits.len()).filter(|&at| other.splits[at].name == *name).nth(earlier)
    }

    /// How many ticks later than `other` it took the split at `index`.
    pub fn gap(&self, index: usize, other: &Self) -> Option<i64> {
        let theirs = other.splits[self.counterpart(index, other)?].tick;
        Some(i64::from(self.splits[index].tick.0) - i64::from(theirs.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn log(splits: &[(&str, u32)]) -> RunLog {
        let splits = splits.iter().map(|&(name, tick)| Split { name: name.into(), tick: Tick(tick) }).collect();
        RunLog { splits, ..RunLog::default() }
    }

    #[test]
    fn splits_are_matched_by_name_and_turn_whatever_the_route() {
        let mine = log(&[("Gold key", 10), ("Lap", 20), ("Lap", 40), ("Lap", 60), ("Exit", 70)]);
        let theirs = log(&[("Lap", 15), ("Gold key", 30), ("Lap", 45), ("Exit", 70)]);
        let gaps: Vec<_> = (0..5).map(|index| mine.gap(index, &theirs)).collect();
        assert_eq!(gaps, [Some(-20), Some(5), Some(-5), None, Some(0)]);
    }
}
