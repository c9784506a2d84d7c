//! Single player: level, results, next level and ending, with deaths and saves. All of it is recorded as one demo.

mod level_change;
mod local_game;
mod pending;
mod race;
mod recorder;
mod saving;
mod state;

use halfspace_replay::save::LevelStats;
use halfspace_sim::protocol::Cheat;
pub(crate) use pending::DemoStart;
pub use state::SinglePlayer;

use self::local_game::LocalGame;
use self::pending::PendingGame;
use crate::input::{Action, Button, Input};
use crate::present::{Canvas, compile_error, menu, overlays};
use crate::snapshot_source::{Request, Role, SnapshotSource, SourceContext, Status};
use crate::system::Outcome;

/// Presses are ignored for this long after a death or an exit, so that a player who was firing skips nothing.
const INPUT_DELAY_SECONDS: f64 = 0.7;

/// A stick that is pushed further than any dead zone starts a game that is waiting.
const START_DEFLECTION: f64 = 0.5;

const DEFAULT_ENDING: &str = "The Overseer stops, and one by one the furnaces follow. For the first time in a hundred \
    years there is no sound in the foundry but water. You climb towards the daylight.";

impl SinglePlayer {
    /// Continues after a death, the results or the ending.
    fn proceed(&mut self, context: &mut SourceContext) -> Outcome {
        let Some(game) = &mut self.game else { return Ok(()) };
        match game.exit.clone() {
            _ if self.ending.is_some() => self.is_over = true,
            None => {
                let sim = game.checkpoint.clone().unwrap_or_else(|| game.sim.restarted());
                self.switch_to(sim, context);
            }
            // A mapper wants the level that they are making again, and not the one after it.
            Some(_) if self.is_watching => self.handle_request(Request::Restart, context)?,
            Some(exit) => {
                let campaign = game.assets.campaign();
                let ends_campaign = campaign.last().is_some_and(|last| last == game.sim.name());
                match game.next_level(exit.next.as_deref(), context.env)? {
                    Some(pending) => self.pending = Some(pending),
                    None if ends_campaign => {
                        self.ending = Some((0.0, format!("{}: main menu", context.controls.button_label(Action::Fire))))
                    }
                    None => self.is_over = true,
                }
                self.playthrough.levels.push(LevelStats::of(&game.sim));
            }
        }
        Ok(())
    }

    /// What to press, shown under the death message or the results.
    fn prompt(&self, game: &LocalGame, context: &SourceContext) -> String {
        let then = match (&game.exit, &game.checkpoint) {
            (Some(_), _) => "go on",
            (None, Some(_)) => "go back to your save",
            (None, None) => "try again",
        };
        format!("{}: {then}", context.controls.button_label(Action::Fire))
    }
}

impl SnapshotSource for SinglePlayer {
    fn role(&self) -> Role {
        Role::SinglePlayer
    }

    fn advance(&mut self, seconds: f64, context: &mut SourceContext) -> Outcome<Status> {
        if self.is_over {
            return Ok(Status::Ended);
        }
        if self.pending.is_some() {
            return self.wait_for_level(context);
        }
        self.poll_level(context);
        let Some(game) = &mut self.game else { return Ok(Status::Ended) };
        if let Some((shown, _)) = &mut self.ending {
            *shown += seconds;
        } else if !context.is_paused {
            game.advance(seconds, &mut self.recorder, context);
        }
        if game.exit.is_none() {
            self.race.choose_rival(&game.sim, context);
        } else if let Some(demo) = self.recorder.take_attempt().filter(|_| self.autosaves) {
            self.race.finish(&game.sim, &demo, context);
        }
        let skips_results = game.exit.as_ref().is_some_and(|exit| !exit.shows_results);
        self.autosave_checkpoint(context);
        if skips_results
            && self.ending.is_none()
            && let Err(cause) = self.proceed(context)
        {
            self.stay_at_results();
            context.warn(&cause.to_string());
        }
        if let Some(game) = &self.game {
            context.game_view.prompt = self.prompt(game, context);
        }
        for warning in self.recorder.take_warnings() {
            context.warn(&warning);
        }
        Ok(self.pending.as_ref().map_or(Status::Running, PendingGame::status))
    }

    fn handle_input(&mut self, input: Input, context: &mut SourceContext) -> bool {
        let Some(game) = self.game.as_mut().filter(|_| self.pending.is_none()) else { return false };
        let is_steering = matches!(input, Input::Stick(_, deflection) if deflection.length() > START_DEFLECTION);
        game.is_waiting &= !is_steering && context.controls.action(input).is_none();
        let waited = self.ending.as_ref().map_or(game.seconds_over, |ending| ending.0);
        let is_asked = matches!(context.controls.action(input), Some(Action::Fire | Action::Jump | Action::Use))
            || input == Input::Press(Button::Enter);
        let proceeds = is_asked && waited >= INPUT_DELAY_SECONDS;
        if proceeds {
            self.proceed(context).unwrap_or_else(|cause| context.warn(&cause.to_string()));
        }
        proceeds
    }

    fn draw(&self, canvas: &mut Canvas) {
        if let Some((seconds, prompt)) = &self.ending {
            let own = self.game.as_ref().and_then(|game| game.sim.scenario().level().entities()[0].get("ending"));
            return menu::draw_ending(
                canvas,
                &own.unwrap_or(DEFAULT_ENDING).replace("\\n", "\n"),
                &self.playthrough.levels,
                prompt,
                *seconds,
            );
        }
        if self.game.as_ref().is_some_and(|game| game.is_waiting) {
            overlays::draw_waiting_prompt(canvas, "Move to start the clock");
        }
        let loader = match (&self.pending, &self.game) {
            (Some(pending), _) => pending.loader.as_ref(),
            (None, game) => game.as_ref().map(|game| &game.loader),
        };
        if let Some(progress) = loader.and_then(|loader| loader.progress.as_ref()).filter(|_| self.pending.is_none()) {
            overlays::draw_lighting_progress(canvas, progress);
        }
        if let Some(error) = loader.and_then(|loader| loader.error.as_ref()) {
            compile_error::draw(canvas, &error.text);
        }
    }

    fn handle_request(&mut self, request: Request, context: &mut SourceContext) -> Outcome {
        if let Request::Load(path) = &request {
            self.pending = Some(PendingGame::saved(path, self.game.as_ref().map(|game| &game.sim), context.env)?);
            return Ok(());
        }
        let game = self.game.as_mut().filter(|_| self.pending.is_none()).ok_or("The level is still loading")?;
        match request {
            Request::Save(_) if game.is_over() => return Err("This is no moment to save".into()),
            Request::Save(path) => {
                saving::write(&game.sim, &path, &self.playthrough, context)?;
                game.checkpoint = Some(game.sim.clone());
            }
            Request::Cheat(cheat) => {
                game.cheat(cheat.clone(), &mut self.recorder, context)?;
                if matches!(cheat, Cheat::God(_) | Cheat::Fly(_)) {
                    self.persistent_cheats
                        .retain(|other| std::mem::discriminant(other) != std::mem::discriminant(&cheat));
                    self.persistent_cheats.push(cheat);
                }
            }
            Request::Restart => {
                let sim = game.sim.restarted();
                game.checkpoint = None;
                if self.ending.take().is_some() {
                    self.playthrough.levels.pop();
                }
                self.switch_to(sim, context);
            }
            other => return other.unsupported(),
        }
        Ok(())
    }

    fn has_unsaved_progress(&self) -> bool {
        self.autosaves && self.ending.is_none() && self.game.as_ref().is_some_and(LocalGame::has_unsaved_progress)
    }

    fn is_watching_files(&self) -> bool {
        self.is_watching
    }

    fn flush_recording(&mut self) {
        self.recorder.flush();
    }

    fn finish(&mut self) -> Outcome {
        self.recorder.finish()
    }
}
