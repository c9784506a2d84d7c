//! The application's state, with no device in it. Each frame it [hears](App::hear) input, [advances](App::advance),
//! [sounds](App::sound) and [draws](App::draw); and only the first two can change a game.

mod input;
mod orders;
mod output;

use std::collections::BTreeSet;
use std::mem;

use super::console::{Console, Line};
use super::menu::{Menu, Page, Scope, Situation};
use super::options::SettingsFile;
use super::{Context, Controls, Home, Options, Outcome, Role, Source, Stage, Status};
use crate::art::{Art, Interface};
use crate::input::Button;
use crate::present::Sounds;
use crate::present::menu::Sheet;
use crate::present::overlays::FrameTimes;

/// Enough for a menu, a pause or a loading bar.
const IDLE_FRAME_CAP: u32 = 60;
const MAX_TOASTS: usize = 4;
const TOAST_SECONDS: f64 = 2.0;
const TOAST_SECONDS_PER_CHARACTER: f64 = 0.04;

/// The whole application.
pub struct App {
    home: Home,
    controls: Controls,
    stage: Stage,
    menu: Menu,
    console: Console,
    /// The line that is being typed to the other players.
    chat: Option<Line>,
    showing: Option<Showing>,

    file: SettingsFile,
    /// The options as they were when last acted on.
    settled: Options,
    /// The options as they were last kept, or as the flags left them. Only what differs from these is written.
    kept: Options,

    art: Art,
    interface: Interface,
    sounds: Sounds,
    /// News, the oldest first, and the time at which each goes.
    toasts: Vec<(String, f64)>,
    /// The automap's zoom, while it is open.
    automap: Option<f64>,
    times: FrameTimes,
    seconds: f64,

    /// What is down, whoever heard it go down.
    held: BTreeSet<Button>,
    has_focus: bool,
    /// Whether the last press did something, so that the character which follows it is not typed as well.
    was_press_used: bool,
    wants_screenshot: bool,
    /// How it ended, once it has.
    end: Option<Outcome>,
}

struct Showing {
    source: Box<dyn Source>,
    status: Status,
    purpose: Purpose,
}

/// Why a source is shown, which decides what its failure means.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// It only plays behind the menu, which can do without it.
    Backdrop,
    /// It was chosen in the menu, which says what went wrong.
    Chosen,
    /// It was named on the command line, so the command fails with it.
    Commanded,
}

impl App {
    /// An application that shows nothing yet. `options` are those of `file`, under the command line's flags.
    pub fn new(mut home: Home, file: SettingsFile, options: Options) -> Self {
        let unusable = home.use_mods(&options.mods).err();
        let art = Art::new(home.assets.clone());
        let mut app = Self {
            home,
            controls: Controls::new(options.clone()),
            stage: Stage::default(),
            menu: Menu::default(),
            console: Console::default(),
            chat: None,
            showing: None,
            file,
            settled: options.clone(),
            kept: options,
            interface: Interface::new(&art),
            sounds: Sounds::new(art.clone()),
            art,
            toasts: Vec::new(),
            automap: None,
            times: FrameTimes::default(),
            seconds: 0.0,
            held: BTreeSet::new(),
            has_focus: true,
            was_press_used: false,
            wants_screenshot: false,
            end: None,
        };
        unusable.into_iter().for_each(|cause| app.complain(&format!("Playing without the menu's mods: {cause}")));
        app
    }

    /// Shows what the command line asked for. If that fails, the application ends with its error.
    pub fn start(&mut self, source: impl Source + 'static) {
        self.show(Box::new(source), Purpose::Commanded);
    }

    /// What it has on this computer.
    pub fn home(&self) -> &Home {
        &self.home
    }

    /// The options in force.
    pub fn options(&self) -> &Options {
        &self.controls.options
    }

    /// What is being shown.
    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    /// The menu's page, if it is open.
    pub fn page(&self) -> Option<&Sheet> {
        self.menu.sheet()
    }

    /// Whether a level is being waited for, other than one behind the menu.
    pub fn is_loading(&self) -> bool {
        self.game().is_some_and(|game| matches!(game.status, Status::Loading(..)))
    }

    /// Whether the user has left.
    pub fn is_done(&self) -> bool {
        self.end.is_some()
    }

    /// Shows brief news in a corner.
    pub fn tell(&mut self, news: &str) {
        let until = self.seconds + TOAST_SECONDS + news.len().min(200) as f64 * TOAST_SECONDS_PER_CHARACTER;
        self.toasts.retain(|(earlier, _)| earlier != news);
        self.toasts.push((news.to_owned(), until));
        self.toasts.drain(..self.toasts.len().saturating_sub(MAX_TOASTS));
    }

    /// Shows what went wrong in a corner, and puts it on the terminal, where it can be read at leisure.
    pub fn complain(&mut self, trouble: &str) {
        (self.home.system.warn)(trouble);
        self.tell(trouble);
    }

    /// Lets `seconds` pass.
    pub fn advance(&mut self, seconds: f64) {
        self.seconds += seconds;
        self.toasts.retain(|&(_, until)| until > self.seconds);
        self.times.add_frame(seconds);
        if self.menu.is_open() {
            self.with_menu(|menu, scope| menu.advance(seconds, scope));
        }
        self.console.line.advance(seconds);
        self.chat.iter_mut().for_each(|line| line.advance(seconds));
        self.zoom_automap(seconds);
        if !self.is_paused() {
            self.stage.age(seconds);
        }
        self.advance_source(seconds);
        self.run_waiting_lines();
        if self.held.is_empty() && !self.menu.is_editing() {
            self.settle_options();
        }
    }

    /// Closes what is open, and says how it all ended.
    pub fn finish(mut self) -> Outcome {
        self.settle_options();
        self.keep_options();
        let closed = self.showing.take().map_or(Ok(()), |mut showing| showing.source.finish());
        self.end.unwrap_or(Ok(())).and(closed)
    }

    fn advance_source(&mut self, seconds: f64) {
        let Some(status) = self.with_source(|source, context| source.advance(seconds, context)) else { return };
        let Some(showing) = &mut self.showing else { return };
        match (status, showing.purpose) {
            (Ok(Status::Over) | Err(_), Purpose::Backdrop) => self.close_source(),
            (Ok(Status::Over), _) => self.show_front(),
            (Ok(status), _) => {
                // The pause menu offers to save only once there is a game.
                if mem::discriminant(&mem::replace(&mut showing.status, status)) != mem::discriminant(&showing.status) {
                    self.with_menu(|menu, scope| (!menu.is_editing()).then(|| menu.refresh(scope)));
                }
            }
            (Err(cause), Purpose::Commanded) => self.end = Some(Err(cause)),
            (Err(cause), Purpose::Chosen) => {
                self.show_front();
                self.report("Stopped", &cause.to_string());
            }
        }
        for news in mem::take(&mut self.stage.news) {
            self.tell(&news);
        }
    }

    /// Keeps what the user has changed, and takes up any other choice of mods.
    fn settle_options(&mut self) {
        if self.controls.options.mods != self.settled.mods {
            match self.home.use_mods(&self.controls.options.mods) {
                Ok(()) => self.stage.new_art = Some(Art::new(self.home.assets.clone())),
                // Switching one off is never refused, or two broken mods could not be got rid of.
                Err(cause) if self.controls.options.mods.len() < self.settled.mods.len() => {
                    self.complain(&cause.to_string())
                }
                Err(cause) => {
                    self.controls.options.mods.clone_from(&self.settled.mods);
                    self.report("Broken mod", &cause.to_string());
                }
            }
        }
        if self.controls.options != self.settled {
            self.settled = self.controls.options.clone();
            self.keep_options();
        }
    }

    /// What cannot be written now is tried again with the next change, and at the end.
    fn keep_options(&mut self) {
        if self.settled != self.kept {
            match self.file.keep_changes(&self.kept, &self.settled) {
                Ok(()) => self.kept = self.settled.clone(),
                Err(cause) => self.complain(&format!("Your options are not being kept. {cause}")),
            }
        }
    }

    /// Stops the user with what went wrong.
    pub fn report(&mut self, heading: &'static str, trouble: &str) {
        (self.home.system.warn)(trouble);
        // On a plate, the settings file's path before each of its faults would bury them.
        let file = self.file.name();
        let faults = trouble.replace(&format!("{file}: "), "").replace(&format!("{file}:"), "Line ");
        let text = if trouble.starts_with(&file) { format!("In {file}\n{faults}") } else { trouble.to_owned() };
        self.with_menu(|menu, scope| menu.open(Page::Notice(heading, text), scope));
    }

    /// What is being played or watched, which the menu's backdrop is not.
    fn game(&self) -> Option<&Showing> {
        self.showing.as_ref().filter(|showing| showing.purpose != Purpose::Backdrop)
    }

    fn role(&self) -> Option<Role> {
        self.game().map(|game| game.source.role())
    }

    /// Whether something lies over the game and takes the keys.
    fn is_covered(&self) -> bool {
        self.menu.is_open() || self.console.is_open || self.chat.is_some()
    }

    /// Whether there is a game, and the user's mind is elsewhere. A demo plays on while they are in another window.
    fn is_unattended(&self) -> bool {
        self.game().is_some_and(|game| self.is_covered() || !self.has_focus && game.source.is_steered())
    }

    fn is_paused(&self) -> bool {
        self.is_unattended() && self.role() != Some(Role::Guest)
    }

    fn with_source<T>(&mut self, work: impl FnOnce(&mut dyn Source, &mut Context) -> T) -> Option<T> {
        let is_paused = self.is_unattended();
        let Self { stage, controls, home, showing, .. } = self;
        Some(work(showing.as_mut()?.source.as_mut(), &mut Context { stage, controls, home, is_paused }))
    }

    fn with_menu<T>(&mut self, work: impl FnOnce(&mut Menu, &mut Scope) -> T) -> T {
        let situation = Situation {
            role: self.role(),
            can_save: !self.is_loading() && !self.stage.is_dead() && !self.stage.is_finished(),
            has_unsaved_progress: self.game().is_some_and(|game| game.source.has_unsaved_progress()),
        };
        work(&mut self.menu, &mut Scope { options: &mut self.controls.options, home: &self.home, situation })
    }
}
