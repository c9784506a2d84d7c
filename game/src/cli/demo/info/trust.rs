//! What a leaderboard asks of a demo: that it replays as it says, and on which level and tables.

use halfspace_replay::demo::{Compare, Demo, Ending, LevelBundle};
use halfspace_replay::race::Attempt;
use halfspace_sim::Rules;
use halfspace_sim::assets::Assets;
use serde::Serialize;

use crate::cli::Outcome;
use crate::cli::demo::files::load_bundles;
use crate::level_loading::ResolvedLevel;

/// These are keys of `--json`, for each level.
#[derive(Serialize)]
pub(super) struct Provenance {
    level_hash: String,
    rules_hash: String,
    /// Whether the level is this release's of that name.
    built_in_level: bool,
    /// Whether the tables are the built-in ones of its revision.
    built_in_rules: bool,
}

impl Provenance {
    pub(super) fn of(bundle: &LevelBundle) -> Self {
        let rules = Rules::built_in_at(bundle.revision());
        let level = ResolvedLevel::from_name(&bundle.name, &Assets::built_in());
        let level = level.and_then(|level| level.at_revision(bundle.revision())).ok();
        let built_in = LevelBundle::new("", level.as_ref().map_or(&bundle.source, ResolvedLevel::source), &rules);
        let level_hash = bundle.level_hash();
        let rules_hash = bundle.rules_hash();
        Self {
            built_in_level: level.is_some() && level_hash == built_in.level_hash(),
            built_in_rules: rules_hash == built_in.rules_hash(),
            level_hash,
            rules_hash,
        }
    }
}

/// The hashes show that the input gives this World. Times and splits are read from the stored Snapshots, so those are
/// held against the replay too, as is what each level hands on to the next.
pub(super) fn verify(demo: &Demo) -> Outcome {
    if let Ending::Broken(cause) = &demo.ending {
        return Err(cause.to_string().into());
    }
    let loaded = load_bundles(demo, &Assets::built_in())?;
    for compare in [Compare::World, Compare::Play] {
        demo.verify_by(compare, &loaded, &mut |_| {})?;
    }
    let replayed = Attempt::all(&demo.replayed(&loaded)?)?;
    for (stored, replayed) in Attempt::all(demo)?.iter().zip(replayed) {
        if (&stored.log.splits, &stored.outcome) != (&replayed.log.splits, &replayed.outcome) {
            return Err(
                format!("the splits or the outcome of its part {} are not the replay's", stored.part + 1).into()
            );
        }
    }
    Ok(())
}
