//! The script interpreter: turns each action into steps of the running game.

use std::collections::BTreeMap;
use std::path::Path;

use glam::{DVec2, DVec3};
use halfspace_engine::level::Revision;
use halfspace_engine::math::Angles;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Command, Event, PlayerId, PlayerView, TICKS_PER_SECOND};
use halfspace_sim::{RunningGame, Scenario, Settings, Step, forced_angles};

use super::syntax::Action;
use super::{PictureMode, Script, ScriptError, ScriptEvent, ScriptHost};
use crate::condition::{Condition, EventLog, positions_of};
use crate::demo::Check;
use crate::{LevelRef, Storage};

/// A `go` that takes longer is blocked: this is enough to run 9,000 units.
pub(super) const MAX_GO_TICKS: u32 = 30 * TICKS_PER_SECOND;
/// The player's horizontal radius.
const ARRIVAL_RADIUS: f64 = 16.0;

/// A player's view angles, and the class that they track, if any.
#[derive(Clone, Default)]
struct Aim {
    view: Angles,
    tracked: Option<String>,
}

pub(super) struct Interpreter<'a> {
    script: &'a Script,
    storage: &'a dyn Storage,
    host: &'a mut dyn ScriptHost,
    picture_mode: PictureMode,
    game: RunningGame,
    assets: Assets,
    saved: Option<RunningGame>,
    log: EventLog,
    aims: BTreeMap<PlayerId, Aim>,
    /// The player that the actions apply to.
    me: PlayerId,
}

impl<'a> Interpreter<'a> {
    pub(super) fn new(
        script: &'a Script,
        storage: &'a dyn Storage,
        host: &'a mut dyn ScriptHost,
        picture_mode: PictureMode,
        game: RunningGame,
        assets: Assets,
    ) -> Self {
        Self {
            script,
            storage,
            host,
            picture_mode,
            game,
            assets,
            saved: None,
            log: EventLog::default(),
            aims: BTreeMap::new(),
            me: PlayerId::default(),
        }
    }

    /// Executes `actions`, and returns the final state.
    pub(super) fn play(mut self, actions: &[(usize, Action)]) -> Result<RunningGame, ScriptError> {
        let script = self.script;
        self.begin().map_err(|cause| script.error_at(1, cause))?;
        for (line, action) in actions {
            self.execute(*line, action).map_err(|cause| script.error_at(*line, cause))?;
        }
        Ok(self.game)
    }

    fn execute(&mut self, line: usize, action: &Action) -> Result<(), String> {
        match action {
            Action::Look(view) => self.look(*view),
            Action::AimAt(point) => self.look(Angles::along(*point - self.player()?.eye)),
            Action::Track(class) => {
                self.nearest(class)?.ok_or_else(|| format!("there is no {} to aim at", class.escape_debug()))?;
                self.aims.entry(self.me).or_default().tracked = Some(class.clone());
            }
            Action::Hold(ticks, command) => (0..*ticks).try_for_each(|_| self.tick(*command))?,
            Action::Until(ticks, command, condition) => {
                for _ in 0..*ticks {
                    if condition.holds(&self.game, self.me, &self.log)? {
                        break;
                    }
                    self.tick(*command)?;
                }
                self.expect(line, condition)?;
            }
            Action::Go(x, y) => self.go(DVec2::new(*x, *y))?,
            Action::Bot(ticks) => self.let_bot_play(*ticks)?,
            Action::Cheat(cheat) => self.take(&Step::Cheat(self.me, cheat.clone()))?,
            Action::Join => {
                self.take(&Step::Join(None))?;
                self.me = self.game.last_joined();
                self.look(self.player()?.angles);
            }
            Action::Leave => {
                self.take(&Step::Leave(self.player()?.id))?;
                self.aims.remove(&self.me);
                self.me = self.aims.keys().next().copied().unwrap_or_default();
            }
            Action::SelectPlayer(player) => {
                self.me = *player;
                self.player()?;
            }
            Action::Next(level) => self.next(level.as_deref())?,
            Action::Restart => self.switch_to(self.game.restarted())?,
            Action::Save(None) => self.saved = Some(self.game.clone()),
            Action::Save(Some(path)) => self.host.save(&self.script.folder().join(path), &self.game)?,
            Action::Load(None) => self.switch_to(self.saved.clone().ok_or("there has been no `save`")?)?,
            Action::Load(Some(path)) => {
                let game = self.host.load(&self.script.folder().join(path), &self.assets)?;
                self.switch_to(game)?;
            }
            Action::Forget => {
                self.log = EventLog::default();
                self.report_check(line, Check::FORGET)?;
            }
            Action::Expect(condition) => self.expect(line, condition)?,
            Action::Frame(check) => {
                let draw = |request| self.host.draw(self.me, request);
                if let Some(notice) = check.run(self.storage, self.script.folder(), self.picture_mode, draw)? {
                    let notice = format!("{}:{line}: {notice}", self.script.path.display());
                    self.host.on_event(ScriptEvent::Notice(&notice))?;
                }
            }
        }
        Ok(())
    }

    fn begin(&mut self) -> Result<(), String> {
        let aim = |player: &PlayerView| (player.id, Aim { view: player.angles, tracked: None });
        self.aims = self.game.snapshot().players.iter().map(aim).collect();
        self.log = EventLog::default();
        self.me = self.game.player();
        self.host.on_event(ScriptEvent::Started(&self.game, &self.assets))
    }

    fn switch_to(&mut self, game: RunningGame) -> Result<(), String> {
        self.game = game;
        self.begin()
    }

    fn next(&mut self, level: Option<&Path>) -> Result<(), String> {
        let level = match level {
            Some(level) => LevelRef::Typed { level, folder: self.script.folder() },
            None => LevelRef::Name(self.log.exit().ok_or("no exit to another level has been reached")?),
        };
        // The tables carry over to the next level, so an older revision does too.
        let older = Some(self.game.scenario().level().revision()).filter(|&revision| revision < Revision::LATEST);
        let found = self.host.open_level(level, self.script.revision().or(older), &self.assets)?;
        let scenario =
            Scenario::new(&found.level, self.game.scenario().rules().clone(), next_level_settings(&self.game));
        self.assets = found.assets;
        self.switch_to(RunningGame::begin(&found.name, scenario, self.game.onward_player()))
    }

    fn go(&mut self, goal: DVec2) -> Result<(), String> {
        for _ in 0..MAX_GO_TICKS {
            let PlayerView { position, teleports, .. } = self.player()?;
            if position.truncate().distance(goal) < ARRIVAL_RADIUS || self.game.snapshot().finished {
                return Ok(());
            }
            self.look(Angles::along(goal.extend(position.z) - position));
            self.tick(Command { forward: Command::FULL, ..Command::default() })?;
            if self.player()?.teleports != teleports {
                return Ok(());
            }
        }
        let DVec3 { x, y, z } = self.player()?.position;
        Err(format!("the player has not got there in {MAX_GO_TICKS} ticks, and is at {x:.0} {y:.0} {z:.0}"))
    }

    fn let_bot_play(&mut self, ticks: u32) -> Result<(), String> {
        for _ in 0..ticks {
            if self.game.snapshot().finished {
                break;
            }
            let command = self.host.bot_command(&self.game, self.me)?;
            self.look(command.angles());
            self.tick(command)?;
        }
        Ok(())
    }

    fn look(&mut self, view: Angles) {
        self.aims.insert(self.me, Aim { view, tracked: None });
    }

    /// Runs one tick. The other players stand still and keep their aim.
    fn tick(&mut self, command: Command) -> Result<(), String> {
        if let Some(Aim { tracked: Some(class), .. }) = self.aims.get(&self.me)
            && let Some(target) = self.nearest(class)?
        {
            let view = Angles::along(target - self.player()?.eye);
            self.aims.entry(self.me).or_default().view = view;
        }
        let mut commands = vec![Command::default(); self.aims.keys().last().map_or(0, |last| last.index() + 1)];
        for (id, aim) in &self.aims {
            commands[id.index()] = if *id == self.me { command } else { Command::default() }.with_angles(aim.view);
        }
        self.take(&Step::Tick(commands))
    }

    fn take(&mut self, step: &Step) -> Result<(), String> {
        let carried: Vec<_> = self.aims.keys().map(|&id| self.game.world().carried_yaw(id)).collect();
        let events = self.game.apply(step).map_err(|cause| cause.to_string())?;
        for ((id, aim), carried) in self.aims.iter_mut().zip(carried) {
            aim.view.yaw.0 += carried.swing(self.game.world().carried_yaw(*id));
            aim.view = forced_angles(*id, &events).unwrap_or(aim.view);
        }
        self.log.record_events(&events);
        self.host.on_event(ScriptEvent::Stepped(step, &self.game, &events))?;
        events.iter().try_for_each(|event| match event {
            Event::Printed { text } => self.host.on_event(ScriptEvent::Notice(text)),
            Event::ScriptStopped { text } => Err(text.clone()),
            _ => Ok(()),
        })
    }

    fn expect(&mut self, line: usize, condition: &Condition) -> Result<(), String> {
        condition.check(&self.game, self.me, &self.log)?;
        self.report_check(line, condition.text())
    }

    fn report_check(&mut self, line: usize, text: &str) -> Result<(), String> {
        self.host.on_event(ScriptEvent::Checked(&Check { line, player: self.me, text: text.to_owned() }))
    }

    fn player(&self) -> Result<PlayerView, String> {
        self.game.snapshot().player(self.me).cloned().ok_or_else(|| format!("player {} is not in the game", self.me.0))
    }

    fn nearest(&self, class: &str) -> Result<Option<DVec3>, String> {
        let eye = self.player()?.eye;
        let positions = positions_of(class, &self.game.snapshot(), self.game.scenario().rules())?;
        Ok(positions.into_iter().min_by(|a, b| a.distance(eye).total_cmp(&b.distance(eye))))
    }
}

/// The settings for the level that follows `game`.
pub(super) fn next_level_settings(game: &RunningGame) -> Settings {
    let settings = game.scenario().settings();
    Settings { skill: game.carry_over().and_then(|carry_over| carry_over.skill).unwrap_or(settings.skill), ..settings }
}
