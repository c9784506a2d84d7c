//! Executes the menu's and the console's commands, and switches between snapshot sources.

use std::path::Path;

use halfspace_net::Credentials;

use super::state::{ActiveSource, App, Origin};
use crate::app_command::AppCommand;
use crate::console::CommandResult;
use crate::environment::with_path;
use crate::game_view::GameView;
use crate::input::Input;
use crate::menu::Page;
use crate::network_game::NetworkGame;
use crate::options::Options;
use crate::playback::DemoPlayback;
use crate::present::MenuSound;
use crate::present::overlays::CompileProgress;
use crate::single_player::SinglePlayer;
use crate::snapshot_source::{Request, Role, SnapshotSource, Status};
use crate::system::Outcome;

impl App {
    /// Shows what the command line asked for. If that fails, the application ends with its error.
    pub fn start(&mut self, source: impl SnapshotSource + 'static) {
        self.open_source(Box::new(source), Origin::CommandLine);
    }

    /// Closes the current source and opens the main menu, with the attract demo behind it.
    pub fn show_main_menu(&mut self) {
        self.close_source();
        if let Ok(attract) = DemoPlayback::attract(&self.env) {
            self.open_source(Box::new(attract), Origin::Attract);
        }
        self.menu.close();
        self.with_menu(|menu, context| menu.open(Page::Main, context));
    }

    /// Plays a demo, as the menu does. If it cannot be read, nothing changes.
    pub fn play_demo(&mut self, path: &Path) -> Outcome {
        self.try_execute(AppCommand::PlayDemo(Some(path.to_owned())))
    }

    /// Loads a save, as the menu does. If it cannot be read, nothing changes.
    pub fn load_game(&mut self, path: &Path) -> Outcome {
        self.try_execute(AppCommand::Request(Request::Load(path.to_owned())))
    }

    /// Queues console commands, to run as soon as a level has loaded.
    pub fn queue_console_commands(&mut self, lines: Vec<String>) {
        self.console.queued = lines;
    }

    pub(super) fn execute(&mut self, command: AppCommand) {
        match self.try_execute(command) {
            Ok(()) => {}
            Err(cause) if self.menu.is_open() => self.show_error("Not done", &cause.to_string()),
            Err(cause) => self.warn(&cause.to_string()),
        }
    }

    fn try_execute(&mut self, command: AppCommand) -> Outcome {
        let source: Box<dyn SnapshotSource> = match command {
            AppCommand::NewGame(level, skill) => Box::new(SinglePlayer::new_game(&level, skill, &self.env)?),
            AppCommand::Request(Request::Load(path)) if self.role() != Some(Role::SinglePlayer) => {
                Box::new(SinglePlayer::load(&path, &self.env)?)
            }
            AppCommand::Request(request) => return self.handle_request(request),
            AppCommand::PlayDemo(demo) => Box::new(DemoPlayback::open(demo.as_deref(), &self.env)?),
            AppCommand::Host(config) => {
                // Our previous listen server may still hold the port.
                if self.role() == Some(Role::NetworkPlayer) {
                    self.close_source();
                }
                Box::new(NetworkGame::host(config, self.options().name.clone(), &self.env)?)
            }
            AppCommand::Join(password) => {
                let Options { name, address, .. } = self.options();
                Box::new(NetworkGame::join(address.trim(), Credentials { name: name.clone(), password }, &self.env))
            }
            AppCommand::KeepLastRun => return self.keep_last_run(),
            AppCommand::Resume | AppCommand::Leave | AppCommand::Quit => {
                self.menu.close();
                match command {
                    AppCommand::Leave => self.show_main_menu(),
                    AppCommand::Quit => self.result = Some(Ok(())),
                    _ => {}
                }
                return Ok(());
            }
        };
        self.open_source(source, Origin::Menu);
        Ok(())
    }

    fn handle_request(&mut self, request: Request) -> Outcome {
        if self.game().is_none() {
            return Err("There is no game".into());
        }
        let is_save = matches!(request, Request::Save(_));
        let is_cheat = matches!(request, Request::Cheat(_));
        self.with_source(|source, context| source.handle_request(request, context)).transpose()?;
        if is_save {
            self.menu.sounds.push(MenuSound::Save);
            self.notify("Game saved");
        }
        if !is_cheat {
            self.menu.close();
        }
        Ok(())
    }

    fn keep_last_run(&mut self) -> Outcome {
        let last = self.env.last_run_path()?;
        let demo = self.env.system.storage.read(&last).map_err(with_path(&last))?;
        let copy = self.env.store_new("demos", "run", "demo", &demo)?;
        self.notify(&format!("Kept as {}", copy.display()));
        self.with_menu(|menu, context| menu.refresh(context));
        Ok(())
    }

    pub(super) fn open_source(&mut self, source: Box<dyn SnapshotSource>, origin: Origin) {
        self.close_source();
        self.menu.close();
        self.active =
            Some(ActiveSource { source, status: Status::Loading(String::new(), CompileProgress::default()), origin });
    }

    pub(super) fn close_source(&mut self) {
        if let Some(Err(cause)) = self.active.take().map(|mut active| active.source.finish()) {
            self.warn(&cause.to_string());
        }
        self.game_view = GameView::default();
        self.automap = None;
        self.chat = None;
        self.console.reset_cheats();
    }

    pub(super) fn handle_console_input(&mut self, input: Input) {
        if let Some(line) = self.console.handle_input(input, &self.game_view) {
            self.run_line(&line).unwrap_or_else(|cause| self.console.print(&cause.to_string()));
        }
    }

    pub(super) fn run_queued_commands(&mut self) {
        if self.game().is_some() && !self.is_loading() {
            for line in std::mem::take(&mut self.console.queued) {
                self.run_line(&line).unwrap_or_else(|cause| self.warn(&format!("{line}: {cause}")));
            }
        }
    }

    fn run_line(&mut self, line: &str) -> Outcome {
        let CommandResult { command, view_angles, text } =
            self.console.run(line, &mut self.game_view, &mut self.controls)?;
        if let Some(command) = command {
            self.try_execute(command)?;
        }
        self.controls.view_angles = view_angles.unwrap_or(self.controls.view_angles);
        self.console.print(&text);
        Ok(())
    }
}
