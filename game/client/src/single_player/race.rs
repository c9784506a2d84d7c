//! Racing in single player: notes what helps each attempt, chooses its rival, and keeps the best run of each level.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use halfspace_replay::demo::{Demo, LevelBundle};
use halfspace_replay::race::{Assists, RunLog};
use halfspace_sim::{Mode, RunningGame};

use crate::environment::{Environment, with_path};
use crate::ghosts::Ghosts;
use crate::present::Rival;
use crate::snapshot_source::SourceContext;
use crate::system::Outcome;

const BEST: &str = "your best";

#[derive(Default)]
pub(super) struct Race {
    /// The demo that the player has chosen to race. It takes the place of the best run, on the levels that it has.
    pub(super) ghosts: Option<Ghosts>,
    /// Whether what the player has brought to this level may have come from a cheat.
    pub(super) has_carried_cheats: bool,
    /// The file of this level's best run, and that run once it has been looked for.
    best: Option<(PathBuf, Option<Option<Rival>>)>,
}

impl Race {
    /// Begins to follow a new level.
    pub(super) fn enter_level(&mut self, sim: &RunningGame, context: &mut SourceContext) {
        let settings = sim.scenario().settings();
        let is_standard = settings.mode == Mode::Single && settings.monsters && settings.entities;
        let path = context.env.best_run_path(&LevelBundle::of(sim), settings.skill).ok().filter(|_| is_standard);
        self.best = path.map(|path| (path, None));
        let caveat = self.ghosts.as_ref().and_then(|ghosts| ghosts.caveat(sim));
        context.game_view.notifications.extend(caveat.map(String::from));
    }

    /// Begins an attempt: from the level's start, or else from a save, whose splits the view has.
    pub(super) fn begin(&self, sim: &RunningGame, context: &mut SourceContext) {
        let view = &mut context.game_view.race;
        view.is_record = false;
        if sim.is_fresh() {
            let cheats = self.has_carried_cheats && sim.starting_players().has_carry_over();
            view.log = RunLog { splits: Vec::new(), assists: Assists { cheats, ..Assists::default() } };
        } else {
            view.log.rewind(sim.tick());
            view.log.assists.loads = true;
        }
    }

    /// Gives the view its rival. The best run is read only once an option wants it.
    pub(super) fn choose_rival(&mut self, sim: &RunningGame, context: &mut SourceContext) {
        let options = &context.controls.options;
        let is_shown = options.ghost;
        let wants_best = options.timer || is_shown;
        let chosen = self.ghosts.as_ref().and_then(|ghosts| ghosts.rival(sim.name()));
        context.game_view.race.rival = chosen.or_else(|| {
            let best = wants_best.then(|| self.best_run(sim, context)).flatten()?;
            Some(Rival { is_shown, ..best })
        });
    }

    /// Keeps `demo`, of the attempt that has just finished, if it has no assist and is the fastest so far.
    pub(super) fn finish(&mut self, sim: &RunningGame, demo: &[u8], context: &mut SourceContext) {
        let to_beat = self.best_run(sim, context).and_then(|best| best.ghost.finish);
        let is_best = context.game_view.race.log.assists.is_empty() && to_beat.is_none_or(|best| sim.tick() < best);
        let Some((path, best)) = self.best.as_mut().filter(|_| is_best) else { return };
        *best = None;
        match context.env.system.storage.write(path, demo).map_err(with_path(path)) {
            Ok(()) => context.game_view.race.is_record = true,
            Err(cause) => context.warn(&format!("Your best run is not being kept. {cause}")),
        }
    }

    fn best_run(&mut self, sim: &RunningGame, context: &mut SourceContext) -> Option<Rival> {
        let (path, best) = self.best.as_mut()?;
        let read = || {
            read_best(path, sim.name(), context.env).unwrap_or_else(|cause| {
                context.warn(&format!("Your best run cannot be raced. {}: {cause}", path.display()));
                None
            })
        };
        best.get_or_insert_with(read).clone()
    }
}

fn read_best(path: &Path, level: &str, env: &Environment) -> Outcome<Option<Rival>> {
    match env.system.storage.read(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(None),
        bytes => Ok(Ghosts::of(BEST, &Demo::from_bytes(&bytes?)?)?.rival(level)),
    }
}
