//! Writes the saves of a single-player game: those that the player asks for, and each level's autosave.

use std::mem;
use std::path::Path;

use halfspace_replay::save::{CampaignProgress, Save};
use halfspace_sim::RunningGame;

use super::state::SinglePlayer;
use crate::snapshot_source::SourceContext;
use crate::system::Outcome;

pub(super) fn write(
    sim: &RunningGame,
    path: &Path,
    playthrough: &CampaignProgress,
    context: &mut SourceContext,
) -> Outcome {
    let explored = context.game_view.presenter().map(|presenter| presenter.explored()).unwrap_or_default();
    let save = Save::of(sim).with_explored(explored).with_progress(playthrough.clone());
    let save = save.with_run_log(context.game_view.race.log.clone());
    Ok(save.write(&*context.env.system.storage, path)?)
}

impl SinglePlayer {
    /// Replaces the level's autosave with `sim`. A failure is only a warning.
    pub(super) fn autosave(&self, sim: &RunningGame, context: &mut SourceContext) {
        if self.autosaves
            && let Err(cause) = self.write_autosave(sim, context)
        {
            context.warn(&cause.to_string());
        }
    }

    /// Autosaves the checkpoint, if a `target_autosave` has just set it.
    pub(super) fn autosave_checkpoint(&mut self, context: &mut SourceContext) {
        let is_due = self.game.as_mut().is_some_and(|game| mem::take(&mut game.is_autosave_due));
        if is_due && let Some(checkpoint) = self.game.as_ref().and_then(|game| game.checkpoint.as_ref()) {
            self.autosave(checkpoint, context);
        }
    }

    fn write_autosave(&self, sim: &RunningGame, context: &mut SourceContext) -> Outcome {
        write(sim, &context.env.autosave_path(sim.name())?, &self.playthrough, context)?;
        context.env.prune_autosaves();
        Ok(())
    }
}
