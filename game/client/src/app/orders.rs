//! Carries out what the menu and the console ask for.

use super::{App, Purpose, Showing};
use crate::console::Reply;
use crate::home::about;
use crate::input::Input;
use crate::menu::{Order, Page};
use crate::present::MenuSound;
use crate::present::overlays::Work;
use crate::{Online, Options, Outcome, Playback, Request, Role, Solo, Source, Stage, Status};
use halfspace_net::Credentials;

impl App {
    /// Leaves whatever is shown for the front page, with a demo behind it.
    pub fn show_front(&mut self) {
        self.close_source();
        if let Ok(backdrop) = Playback::backdrop(&self.home) {
            self.show(Box::new(backdrop), Purpose::Backdrop);
        }
        self.menu.close();
        self.with_menu(|menu, scope| menu.open(Page::Front, scope));
    }

    /// Runs these lines in the console as soon as there is a level.
    pub fn run_in_console(&mut self, lines: Vec<String>) {
        self.console.waiting = lines;
    }

    pub(super) fn obey(&mut self, order: Order) {
        match self.try_to_obey(order) {
            Ok(()) => {}
            Err(cause) if self.menu.is_open() => self.report("Not done", &cause.to_string()),
            Err(cause) => self.complain(&cause.to_string()),
        }
    }

    fn try_to_obey(&mut self, order: Order) -> Outcome {
        let source: Box<dyn Source> = match order {
            Order::Play(level, skill) => Box::new(Solo::play(&level, skill, &self.home)?),
            Order::Ask(Request::Load(path)) if self.role() != Some(Role::Player) => {
                Box::new(Solo::load(&path, &self.home)?)
            }
            Order::Ask(request) => return self.ask(request),
            Order::Watch(demo) => Box::new(Playback::open(demo.as_deref(), &self.home)?),
            Order::Host(hosting) => {
                // A server of its own may still hold the port.
                if self.role() == Some(Role::Guest) {
                    self.close_source();
                }
                Box::new(Online::host(hosting, self.options().name.clone(), &self.home)?)
            }
            Order::Join(password) => {
                let Options { name, address, .. } = self.options();
                let server =
                    self.home.system.network.resolve(address.trim()).map_err(|cause| format!("{address}: {cause}"))?;
                Box::new(Online::join(server, Credentials { name: name.clone(), password }, &self.home)?)
            }
            Order::KeepLastRun => return self.keep_last_run(),
            Order::Resume | Order::Leave | Order::Quit => {
                self.menu.close();
                match order {
                    Order::Leave => self.show_front(),
                    Order::Quit => self.end = Some(Ok(())),
                    _ => {}
                }
                return Ok(());
            }
        };
        self.show(source, Purpose::Chosen);
        Ok(())
    }

    fn ask(&mut self, request: Request) -> Outcome {
        if self.game().is_none() {
            return Err("There is no game".into());
        }
        let (is_save, is_cheat) = (matches!(request, Request::Save(_)), matches!(request, Request::Cheat(_)));
        self.with_source(|source, context| source.ask(request, context)).transpose()?;
        if is_save {
            self.menu.sounds.push(MenuSound::Save);
            self.tell("Game saved");
        }
        if !is_cheat {
            self.menu.close();
        }
        Ok(())
    }

    fn keep_last_run(&mut self) -> Outcome {
        let last = self.home.last_run_path()?;
        let demo = self.home.system.storage.read(&last).map_err(about(&last))?;
        let copy = self.home.store_new("demos", "run", "demo", &demo)?;
        self.tell(&format!("Kept as {}", copy.display()));
        self.with_menu(|menu, scope| menu.refresh(scope));
        Ok(())
    }

    pub(super) fn show(&mut self, source: Box<dyn Source>, purpose: Purpose) {
        self.close_source();
        self.menu.close();
        self.showing = Some(Showing { source, status: Status::Loading(String::new(), Work::default()), purpose });
    }

    pub(super) fn close_source(&mut self) {
        if let Some(Err(cause)) = self.showing.take().map(|mut showing| showing.source.finish()) {
            self.complain(&cause.to_string());
        }
        (self.stage, self.automap, self.chat) = (Stage::default(), None, None);
        self.console.forget_cheats();
    }

    pub(super) fn hear_console(&mut self, input: Input) {
        if let Some(line) = self.console.hear(input, &self.stage) {
            self.run_line(&line).unwrap_or_else(|cause| self.console.print(&cause.to_string()));
        }
    }

    pub(super) fn run_waiting_lines(&mut self) {
        if self.game().is_some() && !self.is_loading() {
            for line in std::mem::take(&mut self.console.waiting) {
                self.run_line(&line).unwrap_or_else(|cause| self.complain(&format!("{line}: {cause}")));
            }
        }
    }

    fn run_line(&mut self, line: &str) -> Outcome {
        let Reply { order, view, said } = self.console.run(line, &mut self.stage, &mut self.controls)?;
        order.map(|order| self.try_to_obey(order)).transpose()?;
        self.controls.view = view.unwrap_or(self.controls.view);
        self.console.print(&said);
        Ok(())
    }
}
