//! Playing alone: from level to results to the next level and at last the ending, through deaths and saves.
//! All of it is recorded as one demo.

mod arrivals;
mod game;
mod tape;

use std::path::{Path, PathBuf};

use arrivals::{Coming, Start};
use game::Game;
use tape::Tape;

use super::{Action, Context, Home, Outcome, Request, Role, Source, Status, Supply};
use crate::input::{Button, Input};
use crate::present::{Canvas, menu, overlays, trouble};
use halfspace_replay::LevelRef;
use halfspace_replay::save::{Journey, Record};
use halfspace_sim::Settings;
use halfspace_sim::protocol::Cheat;

/// Whoever was firing when they died or reached the exit has this long to stop, before a press goes on.
const HASTE_SECONDS: f64 = 0.7;

const LAST_WORDS: &str = "The Overseer stops, and one by one the furnaces follow. For the first time in a hundred \
    years there is no sound in the foundry but water. You climb towards the daylight.";

/// A game with one player, who sits at this computer.
pub struct Solo {
    game: Option<Game>,
    /// The level that is being waited for. Until it comes, the game before it is kept.
    coming: Option<Coming>,
    journey: Journey,
    tape: Tape,
    /// God mode and flying, which a mapper wants in every level and after every restart.
    standing_cheats: Vec<Cheat>,
    autosaves: bool,
    is_watching: bool,
    /// How long the ending has been shown, and what to press, once the campaign is over.
    ending: Option<(f64, String)>,
    is_over: bool,
}

impl Solo {
    /// A new game, from a level's file or name.
    pub fn play(level: &Path, skill: u8, home: &Home) -> Outcome<Self> {
        let (supply, assets) = home.supply(LevelRef::typed(level), &home.assets)?;
        assets.rules()?;
        Ok(Self::starting(level, supply, skill, home))
    }

    /// As [`play`](Self::play), and each save of the level's files is swapped in round the player.
    pub fn watch(level: &Path, skill: u8, home: &Home) -> Outcome<Self> {
        let (name, job) = home.system.levels.watch(level, &home.assets)?;
        let supply = Supply::watch(name, job, home.system.warn);
        Ok(Self { is_watching: true, ..Self::starting(level, supply, skill, home).without_autosaves() })
    }

    /// A game that goes on from a save.
    pub fn load(path: &Path, home: &Home) -> Outcome<Self> {
        Ok(Self::awaiting(Coming::saved(path, None, home)?, Journey::default()))
    }

    /// This game, recorded to a file of the user's choice.
    pub fn recorded_to(self, path: Option<PathBuf>) -> Self {
        Self { tape: Tape::new(path), ..self }
    }

    /// This game, for a mapper who is only looking round and whose last real game should stay the one to continue.
    pub fn without_autosaves(self) -> Self {
        Self { autosaves: false, ..self }
    }

    fn starting(level: &Path, supply: Supply, skill: u8, home: &Home) -> Self {
        let origin = home.system.storage.locate(level);
        let start = Start::Fresh(Settings { skill, ..Settings::default() }, None);
        Self::awaiting(Coming::new(supply, start), Journey::new(origin, &home.assets))
    }

    fn awaiting(coming: Coming, journey: Journey) -> Self {
        let (game, tape, standing_cheats, is_watching, ending, is_over) = Default::default();
        Self {
            game,
            coming: Some(coming),
            journey,
            tape,
            standing_cheats,
            autosaves: true,
            is_watching,
            ending,
            is_over,
        }
    }

    /// Does what comes next after a death, the results or the ending.
    fn go_on(&mut self, context: &mut Context) -> Outcome {
        let Some(game) = &mut self.game else { return Ok(()) };
        match game.exit.clone() {
            _ if self.ending.is_some() => self.is_over = true,
            None => {
                let run = game.checkpoint.clone().unwrap_or_else(|| game.run.restarted());
                self.cut_to(run, context);
            }
            // A mapper wants the level that they are making again, and not the one after it.
            Some(_) if self.is_watching => self.ask(Request::Restart, context)?,
            Some(exit) => {
                let campaign = game.assets.campaign();
                let ends_campaign = campaign.last().is_some_and(|last| last == game.run.name());
                match game.next_level(exit.next.as_deref(), context.home)? {
                    Some(coming) => self.coming = Some(coming),
                    None if ends_campaign => {
                        self.ending = Some((0.0, format!("{}: main menu", context.controls.prompt(Action::Fire))))
                    }
                    None => self.is_over = true,
                }
                self.journey.records.push(Record::of(&game.run));
            }
        }
        Ok(())
    }

    /// What to press, for the stage to write under a death or the results.
    fn prompt(&self, game: &Game, context: &Context) -> String {
        let then = match (&game.exit, &game.checkpoint) {
            (Some(_), _) => "go on",
            (None, Some(_)) => "go back to your save",
            (None, None) => "try again",
        };
        format!("{}: {then}", context.controls.prompt(Action::Fire))
    }
}

impl Source for Solo {
    fn role(&self) -> Role {
        Role::Player
    }

    fn advance(&mut self, seconds: f64, context: &mut Context) -> Outcome<Status> {
        if self.is_over {
            return Ok(Status::Over);
        }
        if self.coming.is_some() {
            return self.wait_for_level(context);
        }
        self.take_changes(context);
        let Some(game) = &mut self.game else { return Ok(Status::Over) };
        if let Some((shown, _)) = &mut self.ending {
            *shown += seconds;
        } else if !context.is_paused {
            game.advance(seconds, &mut self.tape, context);
        }
        if game.exit.as_ref().is_some_and(|exit| !exit.shows_results)
            && self.ending.is_none()
            && let Err(cause) = self.go_on(context)
        {
            self.stay_at_results();
            context.complain(&cause.to_string());
        }
        if let Some(game) = &self.game {
            context.stage.prompt = self.prompt(game, context);
        }
        self.tape.take_news().iter().for_each(|news| context.complain(news));
        Ok(self.coming.as_ref().map_or(Status::Running, Coming::status))
    }

    fn hear(&mut self, input: Input, context: &mut Context) -> bool {
        let Some(game) = self.game.as_ref().filter(|_| self.coming.is_none()) else { return false };
        let waited = self.ending.as_ref().map_or(game.seconds_over, |ending| ending.0);
        let is_asked = matches!(context.controls.action(input), Some(Action::Fire | Action::Jump | Action::Use))
            || input == Input::Press(Button::Enter);
        let goes_on = is_asked && waited >= HASTE_SECONDS;
        if goes_on {
            self.go_on(context).unwrap_or_else(|cause| context.complain(&cause.to_string()));
        }
        goes_on
    }

    fn draw(&self, canvas: &mut Canvas) {
        if let Some((seconds, prompt)) = &self.ending {
            let own = self.game.as_ref().and_then(|game| game.run.scenario().level().entities()[0].get("ending"));
            return menu::ending(
                canvas,
                &own.unwrap_or(LAST_WORDS).replace("\\n", "\n"),
                &self.journey.records,
                prompt,
                *seconds,
            );
        }
        let supply = match (&self.coming, &self.game) {
            (Some(coming), _) => coming.supply.as_ref(),
            (None, game) => game.as_ref().map(|game| &game.supply),
        };
        if let Some(work) = supply.and_then(|supply| supply.work.as_ref()).filter(|_| self.coming.is_none()) {
            overlays::refining(canvas, work);
        }
        if let Some(found) = supply.and_then(|supply| supply.trouble.as_ref()) {
            trouble::draw(canvas, &found.text);
        }
    }

    fn ask(&mut self, request: Request, context: &mut Context) -> Outcome {
        if let Request::Load(path) = &request {
            self.coming = Some(Coming::saved(path, self.game.as_ref(), context.home)?);
            return Ok(());
        }
        let game = self.game.as_mut().filter(|_| self.coming.is_none()).ok_or("The level is still loading")?;
        match request {
            Request::Save(_) if game.is_over() => return Err("This is no moment to save".into()),
            Request::Save(path) => {
                game.save(&path, &self.journey, context)?;
                game.checkpoint = Some(game.run.clone());
            }
            Request::Cheat(cheat) => {
                game.cheat(cheat.clone(), &mut self.tape, context)?;
                if matches!(cheat, Cheat::God(_) | Cheat::Fly(_)) {
                    self.standing_cheats
                        .retain(|other| std::mem::discriminant(other) != std::mem::discriminant(&cheat));
                    self.standing_cheats.push(cheat);
                }
            }
            Request::Restart => {
                let run = game.run.restarted();
                game.checkpoint = None;
                if self.ending.take().is_some() {
                    self.journey.records.pop();
                }
                self.cut_to(run, context);
            }
            other => return other.refuse(),
        }
        Ok(())
    }

    fn has_unsaved_progress(&self) -> bool {
        self.autosaves && self.ending.is_none() && self.game.as_ref().is_some_and(Game::has_unsaved_progress)
    }

    fn is_watching_files(&self) -> bool {
        self.is_watching
    }

    fn finish(&mut self) -> Outcome {
        self.tape.finish()
    }
}
