//! The application's state, and the notifications and queries that the other files share.

use std::collections::BTreeSet;

use crate::art::{Art, UiArt};
use crate::console::{Console, InputLine};
use crate::controls::Controls;
use crate::environment::Environment;
use crate::game_view::GameView;
use crate::input::Button;
use crate::menu::{GameStatus, Menu, MenuContext, Page};
use crate::options::{Options, SettingsFile};
use crate::present::SoundSystem;
use crate::present::menu::PageView;
use crate::present::overlays::FrameTimes;
use crate::snapshot_source::{Role, SnapshotSource, SourceContext, Status};
use crate::system::Outcome;

const MAX_TOASTS: usize = 4;
const TOAST_SECONDS: f64 = 2.0;
const TOAST_SECONDS_PER_CHARACTER: f64 = 0.04;

/// The whole application.
pub struct App {
    pub(super) env: Environment,
    pub(super) controls: Controls,
    pub(super) game_view: GameView,
    pub(super) menu: Menu,
    pub(super) console: Console,
    /// The chat message that is being typed.
    pub(super) chat: Option<InputLine>,
    pub(super) active: Option<ActiveSource>,

    pub(super) settings_file: SettingsFile,
    /// The options as they were last applied.
    pub(super) applied_options: Options,
    /// The options as last saved, or as the flags left them. Only differences from these are written.
    pub(super) saved_options: Options,

    pub(super) art: Art,
    pub(super) ui_art: UiArt,
    pub(super) sounds: SoundSystem,
    /// Notifications, oldest first, each with its expiry time.
    pub(super) toasts: Vec<(String, f64)>,
    /// The automap's zoom, while it is open.
    pub(super) automap: Option<f64>,
    pub(super) times: FrameTimes,
    pub(super) seconds: f64,

    /// The buttons that are down, whichever handler took the press.
    pub(super) held: BTreeSet<Button>,
    pub(super) has_focus: bool,
    /// Whether the last press triggered an action, so that its text event must not be typed as well.
    pub(super) was_press_used: bool,
    pub(super) wants_screenshot: bool,
    /// The application's result, once it has quit.
    pub(super) result: Option<Outcome>,
}

pub(super) struct ActiveSource {
    pub(super) source: Box<dyn SnapshotSource>,
    pub(super) status: Status,
    pub(super) origin: Origin,
}

/// Why a source was started, which decides how its failure is handled.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    /// The attract demo behind the menu. A failure is ignored.
    Attract,
    /// Chosen in the menu, which shows the error.
    Menu,
    /// Named on the command line, so the command fails with the error.
    CommandLine,
}

impl App {
    /// An application with no source yet. `options` are those of `file`, overridden by the command line's flags.
    pub fn new(mut env: Environment, file: SettingsFile, options: Options) -> Self {
        let mod_error = env.use_mods(&options.mods).err();
        let art = Art::new(env.assets.clone());
        let mut app = Self {
            env,
            controls: Controls::new(options.clone()),
            game_view: GameView::default(),
            menu: Menu::default(),
            console: Console::default(),
            chat: None,
            active: None,
            settings_file: file,
            applied_options: options.clone(),
            saved_options: options,
            ui_art: UiArt::new(&art),
            sounds: SoundSystem::new(art.clone()),
            art,
            toasts: Vec::new(),
            automap: None,
            times: FrameTimes::default(),
            seconds: 0.0,
            held: BTreeSet::new(),
            has_focus: true,
            was_press_used: false,
            wants_screenshot: false,
            result: None,
        };
        if let Some(cause) = mod_error {
            app.warn(&format!("Playing without the menu's mods: {cause}"));
        }
        app
    }

    /// The system interface, assets and user folders.
    pub fn environment(&self) -> &Environment {
        &self.env
    }

    /// The options in force.
    pub fn options(&self) -> &Options {
        &self.controls.options
    }

    /// The view of the current level.
    pub fn game_view(&self) -> &GameView {
        &self.game_view
    }

    /// The menu's page, if it is open.
    pub fn menu_page(&self) -> Option<&PageView> {
        self.menu.page_view()
    }

    /// Whether a level is loading, other than the attract demo's.
    pub fn is_loading(&self) -> bool {
        self.game().is_some_and(|game| matches!(game.status, Status::Loading(..)))
    }

    /// Whether the user has quit, or the command line's source has failed.
    pub fn is_done(&self) -> bool {
        self.result.is_some()
    }

    /// Shows a brief notification in a corner.
    pub fn notify(&mut self, message: &str) {
        let until = self.seconds + TOAST_SECONDS + message.len().min(200) as f64 * TOAST_SECONDS_PER_CHARACTER;
        self.toasts.retain(|(earlier, _)| earlier != message);
        self.toasts.push((message.to_owned(), until));
        self.toasts.drain(..self.toasts.len().saturating_sub(MAX_TOASTS));
    }

    /// Shows a warning as a notification, and also on the terminal, where it does not expire.
    pub fn warn(&mut self, message: &str) {
        (self.env.system.warn)(message);
        self.notify(message);
    }

    /// Opens an error dialog, and writes the error to the terminal.
    pub fn show_error(&mut self, heading: &'static str, message: &str) {
        (self.env.system.warn)(message);
        // In the dialog, repeating the settings file's path before each error would bury them.
        let file = self.settings_file.name();
        let errors = message.replace(&format!("{file}: "), "").replace(&format!("{file}:"), "Line ");
        let text = if message.starts_with(&file) { format!("In {file}\n{errors}") } else { message.to_owned() };
        self.with_menu(|menu, context| menu.open(Page::Notice(heading, text), context));
    }

    /// The source that is being played or watched. The attract demo does not count.
    pub(super) fn game(&self) -> Option<&ActiveSource> {
        self.active.as_ref().filter(|active| active.origin != Origin::Attract)
    }

    pub(super) fn role(&self) -> Option<Role> {
        self.game().map(|game| game.source.role())
    }

    /// Whether the menu, the console or chat is open and takes the keys.
    pub(super) fn is_covered(&self) -> bool {
        self.menu.is_open() || self.console.is_open || self.chat.is_some()
    }

    /// Whether the game is covered or has lost the focus. A demo keeps playing without the focus.
    pub(super) fn wants_pause(&self) -> bool {
        self.game().is_some_and(|game| self.is_covered() || !self.has_focus && game.source.has_controls())
    }

    pub(super) fn is_paused(&self) -> bool {
        self.wants_pause() && self.role() != Some(Role::NetworkPlayer)
    }

    pub(super) fn with_source<T>(
        &mut self,
        body: impl FnOnce(&mut dyn SnapshotSource, &mut SourceContext) -> T,
    ) -> Option<T> {
        let is_paused = self.wants_pause();
        let Self { game_view, controls, env, active, .. } = self;
        Some(body(active.as_mut()?.source.as_mut(), &mut SourceContext { game_view, controls, env, is_paused }))
    }

    pub(super) fn with_menu<T>(&mut self, body: impl FnOnce(&mut Menu, &mut MenuContext) -> T) -> T {
        let game_status = GameStatus {
            role: self.role(),
            can_save: !self.is_loading() && !self.game_view.is_dead() && !self.game_view.is_finished(),
            has_unsaved_progress: self.game().is_some_and(|game| game.source.has_unsaved_progress()),
        };
        body(&mut self.menu, &mut MenuContext { options: &mut self.controls.options, env: &self.env, game_status })
    }
}
