//! Input routing (key destination): each event goes to the console, the menu, chat, the snapshot source or the player's
//! controls, whichever takes it first.

use halfspace_net::MAX_CHAT;

use super::state::App;
use crate::app_command::AppCommand;
use crate::console::InputLine;
use crate::input::{Action, Bindings, Input};
use crate::menu::Page;
use crate::snapshot_source::{Request, Role};

/// The limits of the automap's zoom.
const MIN_ZOOM: f64 = 0.25;
const MAX_ZOOM: f64 = 4.0;
/// The factor by which a held key changes the zoom in a second.
const ZOOM_PER_SECOND: f64 = 4.0;

impl App {
    /// Handles one input event.
    pub fn handle_input(&mut self, input: Input) {
        match input {
            // Every program receives gamepad events, so ignore them while another window has the focus.
            Input::Press(button) if button.is_on_pad() && !self.has_focus => return,
            Input::Stick(_, deflection) if deflection != glam::DVec2::ZERO && !self.has_focus => return,
            Input::Text(_) if self.was_press_used => return,
            Input::Press(button) => {
                self.held.insert(button);
                self.controls.is_on_pad = button.is_on_pad();
                self.was_press_used = false;
            }
            Input::Release(button) => drop(self.held.remove(&button)),
            Input::Stick(_, deflection) => self.controls.is_on_pad |= deflection.length() > 0.5,
            Input::MouseMotion(_) | Input::Pointer(_) => self.controls.is_on_pad = false,
            Input::FocusGained => self.has_focus = true,
            Input::FocusLost => {
                self.has_focus = false;
                self.open_pause_menu();
            }
            Input::PadConnected => self.notify("Gamepad connected"),
            Input::PadDisconnected => {
                self.notify("Gamepad disconnected");
                if std::mem::take(&mut self.controls.is_on_pad) {
                    self.open_pause_menu();
                }
            }
            Input::Text(_) => {}
        }
        self.route(input);
    }

    /// Whether the pointer should be hidden and captured for mouse look.
    pub fn captures_mouse(&self) -> bool {
        let has_controls = self.game().is_some_and(|game| game.source.has_controls());
        has_controls && self.has_focus && !self.menu.is_open() && !self.console.is_open
    }

    /// Says whether the input comes from on-screen touch controls, so that prompts name those and no key.
    pub fn set_touch(&mut self, is_on_touch: bool) {
        self.controls.is_on_touch = is_on_touch;
    }

    /// Sets the option, when the system has entered or left full screen by itself.
    pub fn set_full_screen(&mut self, is_full_screen: bool) {
        self.controls.options.full_screen = is_full_screen;
    }

    fn route(&mut self, input: Input) {
        let action = self.controls.action(input);
        let is_typing = self.menu.is_editing() || self.console.is_open || self.chat.is_some();
        // While a menu is open, its navigation buttons take priority over their bindings.
        let allows_binding =
            !self.is_covered() || matches!(input, Input::Press(button) if !self.menu.uses_button(button));
        if action.is_some_and(|action| {
            allows_binding
                && (!is_typing || self.console.is_open && action == Action::Console)
                && self.run_global_action(action)
        }) {
            self.was_press_used = true;
        } else if self.console.is_open {
            self.handle_console_input(input);
        } else if self.menu.is_open() {
            if let Some(command) = self.with_menu(|menu, context| menu.handle_input(input, context)) {
                self.execute(command);
            }
        } else if let Some(line) = &mut self.chat {
            if let Some(text) = line.handle_input(input) {
                self.chat = None;
                if let Some(text) = text.filter(|text| !text.trim().is_empty()) {
                    self.execute(AppCommand::Request(Request::Chat(text)));
                }
            }
        } else if matches!(input, Input::Press(button) if Bindings::RESERVED.contains(&button)) {
            if self.game().is_some_and(|game| game.source.can_cancel()) {
                self.show_main_menu();
            } else {
                self.with_menu(|menu, context| menu.open(Page::Main, context));
            }
        } else if self.with_source(|source, context| source.handle_input(input, context)) == Some(true) {
            // The source consumed it.
        } else if action.is_some_and(|action| self.run_game_action(action)) {
            self.was_press_used = true;
        } else if self.captures_mouse() {
            return self.controls.handle_input(input);
        }
        // The controls always see releases and stick positions, or a key would stick down behind a menu.
        if matches!(input, Input::Release(_) | Input::Stick(..)) {
            self.controls.handle_input(input);
        }
    }

    /// Performs `action` if it also works over a menu. Returns whether it did.
    fn run_global_action(&mut self, action: Action) -> bool {
        match action {
            Action::FullScreen => self.controls.options.full_screen ^= true,
            Action::Statistics => self.controls.options.statistics ^= true,
            Action::Screenshot => self.wants_screenshot = true,
            Action::Console => self.console.toggle(),
            _ => return false,
        }
        true
    }

    /// Performs `action` if it belongs to the application rather than to the player's Command. Returns whether it did.
    fn run_game_action(&mut self, action: Action) -> bool {
        match action {
            Action::Automap => self.automap = self.automap.is_none().then_some(1.0),
            Action::Chat if self.role() == Some(Role::NetworkPlayer) => self.chat = Some(InputLine::new(MAX_CHAT)),
            // It asks nothing, so it is only for a player who is racing.
            Action::Restart if self.role() == Some(Role::SinglePlayer) && self.game_view.race.has_timer() => {
                self.execute(AppCommand::Request(Request::Restart));
            }
            Action::QuickSave | Action::QuickLoad => match self.env.save_path("quick") {
                Ok(path) if action == Action::QuickSave => self.execute(AppCommand::Request(Request::Save(path))),
                Ok(_) if self.role() != Some(Role::SinglePlayer) => self.notify("Saves work only when playing alone"),
                Ok(path) if self.env.system.storage.locate(&path).is_some() => {
                    self.execute(AppCommand::Request(Request::Load(path)))
                }
                Ok(_) => self.notify("There is no quick save yet"),
                Err(cause) => self.warn(cause),
            },
            _ => return false,
        }
        true
    }

    pub(super) fn zoom_automap(&mut self, seconds: f64) {
        let direction = f64::from(i8::from(self.is_held(Action::ZoomIn)) - i8::from(self.is_held(Action::ZoomOut)));
        if let Some(zoom) = &mut self.automap {
            *zoom = (*zoom * libm::pow(ZOOM_PER_SECOND, direction * seconds)).clamp(MIN_ZOOM, MAX_ZOOM);
        }
    }

    pub(super) fn is_held(&self, action: Action) -> bool {
        !self.is_covered() && self.options().bindings.buttons(action).iter().any(|button| self.held.contains(button))
    }

    /// Opens the pause menu when the focus or the gamepad in use is lost.
    fn open_pause_menu(&mut self) {
        let has_controls =
            self.game().is_some_and(|game| game.source.has_controls() && !game.source.is_watching_files());
        if has_controls && !self.menu.is_open() && !self.console.is_open {
            self.with_menu(|menu, context| menu.open(Page::Main, context));
        }
    }
}
