//! The ghosts of one demo: its best attempt at each of its levels.

use std::sync::Arc;

use halfspace_engine::text::printable;
use halfspace_replay::demo::{Demo, Ending, LevelBundle};
use halfspace_replay::race::{Attempt, Ghost};
use halfspace_sim::RunningGame;

use crate::present::Rival;
use crate::system::Outcome;

/// The levels that a message lists.
const MAX_LISTED: usize = 12;

/// A demo to race against.
pub struct Ghosts {
    name: String,
    /// In the order of the demo. There is at least one.
    levels: Vec<LevelGhost>,
}

struct LevelGhost {
    level: String,
    level_hash: String,
    skill: Option<u8>,
    ghost: Arc<Ghost>,
}

impl Ghosts {
    /// From a demo called `name`. One that is damaged is refused, since its times would be wrong.
    pub fn of(name: &str, demo: &Demo) -> Outcome<Self> {
        if let Ending::Broken(cause) = &demo.ending {
            return Err(cause.to_string().into());
        }
        let attempts = Attempt::all(demo)?;
        let mut levels: Vec<LevelGhost> = Vec::new();
        for attempt in &attempts {
            let is_new = levels.iter().all(|known| !known.level.eq_ignore_ascii_case(&attempt.level));
            let Some(best) = is_new.then(|| Attempt::best(&attempts, &attempt.level)).flatten() else { continue };
            let part = &demo.parts[best.part];
            levels.push(LevelGhost {
                level: best.level.clone(),
                level_hash: demo.bundle_of(part).level_hash(),
                skill: part.settings().ok().map(|settings| settings.skill),
                ghost: Arc::new(Ghost::of(demo, &attempts, best.part)?),
            });
        }
        Ok(Self { name: name.into(), levels })
    }

    /// The name of its first level.
    pub fn first_level(&self) -> &str {
        &self.levels[0].level
    }

    /// The skill that it played `level` at. It is an error if it has no run of that level.
    pub fn skill_on(&self, level: &str) -> Result<Option<u8>, String> {
        self.find(level).map(|found| found.skill).ok_or_else(|| {
            let names: Vec<_> = self.levels.iter().take(MAX_LISTED).map(|it| printable(&it.level)).collect();
            format!("it has no run of the level {}, only of {}", printable(level), names.join(", "))
        })
    }

    pub(crate) fn rival(&self, level: &str) -> Option<Rival> {
        self.find(level).map(|found| Rival { name: self.name.clone(), ghost: Arc::clone(&found.ghost), is_shown: true })
    }

    /// What makes a race against it uneven in `game`, if anything does.
    pub(crate) fn caveat(&self, game: &RunningGame) -> Option<&'static str> {
        let found = self.find(game.name())?;
        if found.level_hash != LevelBundle::of(game).level_hash() {
            Some("The ghost ran another version of this level")
        } else if found.skill.is_some_and(|skill| skill != game.scenario().settings().skill) {
            Some("The ghost ran at another skill")
        } else {
            (!found.ghost.log.assists.is_empty()).then_some("The ghost's run has cheats, loads or take-overs")
        }
    }

    fn find(&self, level: &str) -> Option<&LevelGhost> {
        self.levels.iter().find(|known| known.level.eq_ignore_ascii_case(level))
    }
}
