//! Who hears each input: the menu, the console, chat, the source or the player's controls, in that order.

use super::App;
use crate::console::Line;
use crate::input::{Button, Input};
use crate::menu::{Order, Page};
use crate::{Action, Bindings, Request, Role};
use halfspace_net::MAX_CHAT;

/// The automap's least and greatest zoom, and the factor by which a held key changes it in a second.
const ZOOMS: (f64, f64) = (0.25, 4.0);
const ZOOM_PER_SECOND: f64 = 4.0;

impl App {
    /// Takes in one thing that the user did.
    pub fn hear(&mut self, input: Input) {
        match input {
            // A gamepad is heard by every program at once, so it is ours only while the keyboard is.
            Input::Press(button) if button.is_on_pad() && !self.has_focus => return,
            Input::Stick(_, lean) if lean != glam::DVec2::ZERO && !self.has_focus => return,
            Input::Text(_) if self.was_press_used => return,
            Input::Press(button) => {
                self.held.insert(button);
                (self.controls.is_on_pad, self.was_press_used) = (button.is_on_pad(), false);
            }
            Input::Release(button) => drop(self.held.remove(&button)),
            Input::Stick(_, lean) => self.controls.is_on_pad |= lean.length() > 0.5,
            Input::Motion(_) | Input::Pointer(_) => self.controls.is_on_pad = false,
            Input::FocusGained => self.has_focus = true,
            Input::FocusLost => {
                self.has_focus = false;
                self.step_away();
            }
            Input::PadFound => self.tell("Gamepad connected"),
            Input::PadLost => {
                self.tell("Gamepad disconnected");
                if std::mem::take(&mut self.controls.is_on_pad) {
                    self.step_away();
                }
            }
            Input::Text(_) => {}
        }
        self.route(input);
    }

    /// Whether the pointer is hidden, and turns the view.
    pub fn holds_mouse(&self) -> bool {
        let is_steered = self.game().is_some_and(|game| game.source.is_steered());
        is_steered && self.has_focus && !self.menu.is_open() && !self.console.is_open
    }

    fn route(&mut self, input: Input) {
        let action = self.controls.action(input);
        let is_typing = self.menu.is_editing() || self.console.is_open || self.chat.is_some();
        // Over a menu, the buttons that work it come before whatever they are bound to.
        let is_free = !self.is_covered() || matches!(input, Input::Press(button) if !self.menu.is_worked_by(button));
        if action.is_some_and(|action| {
            is_free && (!is_typing || self.console.is_open && action == Action::Console) && self.act_anywhere(action)
        }) {
            self.was_press_used = true;
        } else if self.console.is_open {
            self.hear_console(input);
        } else if self.menu.is_open() {
            let order = self.with_menu(|menu, scope| menu.hear(input, scope));
            order.into_iter().for_each(|order| self.obey(order));
        } else if let Some(line) = &mut self.chat {
            if let Some(said) = line.hear(input) {
                self.chat = None;
                said.filter(|said| !said.trim().is_empty())
                    .into_iter()
                    .for_each(|said| self.obey(Order::Ask(Request::Chat(said))));
            }
        } else if matches!(input, Input::Press(button) if Bindings::RESERVED.contains(&button)) {
            self.with_menu(|menu, scope| menu.open(Page::Front, scope));
        } else if self.with_source(|source, context| source.hear(input, context)) == Some(true) {
        } else if action.is_some_and(|action| self.act_in_game(action)) {
            self.was_press_used = true;
        } else if self.holds_mouse() {
            return self.controls.hear(input);
        }
        // Whoever heard it, a button that came up is up, and a stick leans as it leans.
        if matches!(input, Input::Release(_) | Input::Stick(..)) {
            self.controls.hear(input);
        }
    }

    /// Does `action` if it makes sense over a menu too.
    fn act_anywhere(&mut self, action: Action) -> bool {
        match action {
            Action::FullScreen => self.controls.options.full_screen ^= true,
            Action::Statistics => self.controls.options.statistics ^= true,
            Action::Screenshot => self.wants_screenshot = true,
            Action::Console => self.console.toggle(),
            _ => return false,
        }
        true
    }

    /// Does `action` if it is the application's, and not the player's.
    fn act_in_game(&mut self, action: Action) -> bool {
        match action {
            Action::Automap => self.automap = self.automap.is_none().then_some(1.0),
            Action::Chat if self.role() == Some(Role::Guest) => self.chat = Some(Line::new(MAX_CHAT)),
            Action::QuickSave | Action::QuickLoad => match self.home.save_path("quick") {
                Ok(path) if action == Action::QuickSave => self.obey(Order::Ask(Request::Save(path))),
                Ok(_) if self.role() != Some(Role::Player) => self.tell("Saves work only when playing alone"),
                Ok(path) if self.home.system.storage.locate(&path).is_some() => {
                    self.obey(Order::Ask(Request::Load(path)))
                }
                Ok(_) => self.tell("There is no quick save yet"),
                Err(cause) => self.complain(cause),
            },
            _ => return false,
        }
        true
    }

    pub(super) fn zoom_automap(&mut self, seconds: f64) {
        let way = f64::from(i8::from(self.is_held(Action::ZoomIn)) - i8::from(self.is_held(Action::ZoomOut)));
        if let Some(zoom) = &mut self.automap {
            *zoom = (*zoom * libm::pow(ZOOM_PER_SECOND, way * seconds)).clamp(ZOOMS.0, ZOOMS.1);
        }
    }

    pub(super) fn is_held(&self, action: Action) -> bool {
        !self.is_covered()
            && self.options().bindings.buttons(action).iter().any(|button: &Button| self.held.contains(button))
    }

    /// Opens the menu over a game that the user can no longer steer.
    fn step_away(&mut self) {
        let is_steered = self.game().is_some_and(|game| game.source.is_steered() && !game.source.is_watching_files());
        if is_steered && !self.menu.is_open() && !self.console.is_open {
            self.with_menu(|menu, scope| menu.open(Page::Front, scope));
        }
    }
}
