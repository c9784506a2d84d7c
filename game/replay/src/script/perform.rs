//! Turns a script's actions into steps, one line after the other.

use std::collections::BTreeMap;
use std::path::Path;

use glam::{DVec2, DVec3};
use halfspace_engine::math::Angles;

use super::quantity::members;
use super::witness::FORGET;
use super::{Action, Condition, Crew, Cue, Pictures, Script, ScriptError, Witness};
use crate::demo::Check;
use crate::{LevelRef, Storage};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Command, PlayerId, PlayerView, TICKS_PER_SECOND};
use halfspace_sim::{RunningGame, Step, turn_of};
use halfspace_sim::{Scenario, Settings};

/// A `go` that takes longer has met a wall: this is time enough to run 9,000 units.
pub(super) const MAX_GO_TICKS: u32 = 30 * TICKS_PER_SECOND;
/// A body's radius.
const ARRIVED: f64 = 16.0;

/// Where a player is told to look.
#[derive(Clone, Default)]
struct Gaze {
    view: Angles,
    tracked: Option<String>,
}

pub(super) struct Performance<'a> {
    script: &'a Script,
    storage: &'a dyn Storage,
    crew: &'a mut dyn Crew,
    pictures: Pictures,
    run: RunningGame,
    assets: Assets,
    saved: Option<RunningGame>,
    witness: Witness,
    gazes: BTreeMap<PlayerId, Gaze>,
    /// Whom the lines are about.
    me: PlayerId,
}

impl<'a> Performance<'a> {
    pub(super) fn play(
        script: &'a Script,
        storage: &'a dyn Storage,
        crew: &'a mut dyn Crew,
        pictures: Pictures,
        run: RunningGame,
        assets: Assets,
        actions: &[(usize, Action)],
    ) -> Result<RunningGame, ScriptError> {
        let (saved, witness, gazes, me) = Default::default();
        let mut show = Self { script, storage, crew, pictures, run, assets, saved, witness, gazes, me };
        show.begin().map_err(|cause| script.blame(1, cause))?;
        for (line, action) in actions {
            show.act(*line, action).map_err(|cause| script.blame(*line, cause))?;
        }
        Ok(show.run)
    }

    fn act(&mut self, line: usize, action: &Action) -> Result<(), String> {
        match action {
            Action::Look(view) => self.look(*view),
            Action::AimAt(point) => self.look(Angles::along(*point - self.player()?.eye)),
            Action::Track(class) => {
                self.nearest(class)?.ok_or_else(|| format!("there is no {} to aim at", class.escape_debug()))?;
                self.gazes.entry(self.me).or_default().tracked = Some(class.clone());
            }
            Action::Hold(ticks, command) => (0..*ticks).try_for_each(|_| self.press(*command))?,
            Action::Until(ticks, command, condition) => {
                for _ in 0..*ticks {
                    if condition.holds(&self.run, self.me, &self.witness)? {
                        break;
                    }
                    self.press(*command)?;
                }
                self.expect(line, condition)?;
            }
            Action::Go(x, y) => self.go(DVec2::new(*x, *y))?,
            Action::Bot(ticks) => self.let_bot_play(*ticks)?,
            Action::Cheat(cheat) => self.take(&Step::Cheat(self.me, cheat.clone()))?,
            Action::Join => {
                self.take(&Step::Join(None))?;
                self.me = self.run.newcomer();
                self.look(self.player()?.angles);
            }
            Action::Leave => {
                self.take(&Step::Leave(self.player()?.id))?;
                self.gazes.remove(&self.me);
                self.me = self.gazes.keys().next().copied().unwrap_or_default();
            }
            Action::Become(player) => {
                self.me = *player;
                self.player()?;
            }
            Action::Next(level) => self.next(level.as_deref())?,
            Action::Restart => self.go_on_with(self.run.restarted())?,
            Action::Save(None) => self.saved = Some(self.run.clone()),
            Action::Save(Some(path)) => self.crew.save(&self.script.folder().join(path), &self.run)?,
            Action::Load(None) => self.go_on_with(self.saved.clone().ok_or("there has been no `save`")?)?,
            Action::Load(Some(path)) => {
                let run = self.crew.load(&self.script.folder().join(path), &self.assets)?;
                self.go_on_with(run)?;
            }
            Action::Forget => {
                self.witness = Witness::default();
                self.note(line, FORGET)?;
            }
            Action::Expect(condition) => self.expect(line, condition)?,
            Action::Frame(picture) => {
                picture.check(self.storage, self.script.folder(), self.pictures, |framing| {
                    self.crew.draw(self.me, framing)
                })?;
            }
        }
        Ok(())
    }

    fn begin(&mut self) -> Result<(), String> {
        let gaze = |player: &PlayerView| (player.id, Gaze { view: player.angles, tracked: None });
        self.gazes = self.run.snapshot().players.iter().map(gaze).collect();
        (self.witness, self.me) = (Witness::default(), self.run.player());
        self.crew.hear(Cue::Began(&self.run, &self.assets))
    }

    fn go_on_with(&mut self, run: RunningGame) -> Result<(), String> {
        self.run = run;
        self.begin()
    }

    fn next(&mut self, level: Option<&Path>) -> Result<(), String> {
        let level = match level {
            Some(level) => LevelRef::Typed { level, folder: self.script.folder() },
            None => LevelRef::Name(self.witness.exit().ok_or("no exit to another level has been reached")?),
        };
        let found = self.crew.open_level(level, &self.assets)?;
        let scenario = Scenario::new(&found.level, self.run.scenario().rules().clone(), settings_after(&self.run));
        self.assets = found.assets;
        self.go_on_with(RunningGame::alone(&found.name, scenario, self.run.carry()))
    }

    fn go(&mut self, goal: DVec2) -> Result<(), String> {
        for _ in 0..MAX_GO_TICKS {
            let PlayerView { position, teleports, .. } = self.player()?;
            if position.truncate().distance(goal) < ARRIVED || self.run.snapshot().finished {
                return Ok(());
            }
            self.look(Angles::along(goal.extend(position.z) - position));
            self.press(Command { forward: Command::FULL, ..Command::default() })?;
            if self.player()?.teleports != teleports {
                return Ok(());
            }
        }
        let DVec3 { x, y, z } = self.player()?.position;
        Err(format!("the player has not got there in {MAX_GO_TICKS} ticks, and is at {x:.0} {y:.0} {z:.0}"))
    }

    fn let_bot_play(&mut self, ticks: u32) -> Result<(), String> {
        for _ in 0..ticks {
            if self.run.snapshot().finished {
                break;
            }
            let command = self.crew.pilot(&self.run, self.me)?;
            self.look(command.angles());
            self.press(command)?;
        }
        Ok(())
    }

    fn look(&mut self, view: Angles) {
        self.gazes.insert(self.me, Gaze { view, tracked: None });
    }

    /// One tick, in which the other players stand and look on.
    fn press(&mut self, command: Command) -> Result<(), String> {
        if let Some(Gaze { tracked: Some(class), .. }) = self.gazes.get(&self.me)
            && let Some(target) = self.nearest(class)?
        {
            let view = Angles::along(target - self.player()?.eye);
            self.gazes.entry(self.me).or_default().view = view;
        }
        let mut commands = vec![Command::default(); self.gazes.keys().last().map_or(0, |last| last.index() + 1)];
        for (id, gaze) in &self.gazes {
            commands[id.index()] = if *id == self.me { command } else { Command::default() }.looking(gaze.view);
        }
        self.take(&Step::Tick(commands))
    }

    fn take(&mut self, step: &Step) -> Result<(), String> {
        let events = self.run.take(step).map_err(|cause| cause.to_string())?;
        for (id, gaze) in &mut self.gazes {
            gaze.view = turn_of(*id, &events).unwrap_or(gaze.view);
        }
        self.witness.see(&events);
        self.crew.hear(Cue::Took(step, &self.run, &events))
    }

    fn expect(&mut self, line: usize, condition: &Condition) -> Result<(), String> {
        condition.check(&self.run, self.me, &self.witness)?;
        self.note(line, condition.text())
    }

    fn note(&mut self, line: usize, text: &str) -> Result<(), String> {
        self.crew.hear(Cue::Checked(&Check { line, player: self.me, text: text.to_owned() }))
    }

    fn player(&self) -> Result<PlayerView, String> {
        self.run.snapshot().player(self.me).cloned().ok_or_else(|| format!("player {} is not in the game", self.me.0))
    }

    fn nearest(&self, class: &str) -> Result<Option<DVec3>, String> {
        let (eye, places) = (self.player()?.eye, members(class, &self.run.snapshot(), self.run.scenario().rules())?);
        Ok(places.into_iter().min_by(|a, b| a.distance(eye).total_cmp(&b.distance(eye))))
    }
}

/// What the level after `run`'s is played with.
pub(super) fn settings_after(run: &RunningGame) -> Settings {
    let settings = run.scenario().settings();
    Settings { skill: run.carry().and_then(|carry| carry.skill).unwrap_or(settings.skill), ..settings }
}
