//! The fallback backend for an X server without XInput 2.1, which uses minifb alone. The pointer is hidden but not
//! grabbed, keys follow the layout, and there is no full screen.

use std::sync::mpsc::{self, Receiver, Sender};

use glam::{DVec2, Vec2};
use halfspace_client::input::{Button, Input};
use minifb::{MouseButton, MouseMode};

use super::backend::Backend;

const MOUSE_BUTTONS: [(MouseButton, Button); 5] = [
    (MouseButton::Left, Button::MouseLeft),
    (MouseButton::Middle, Button::MouseMiddle),
    (MouseButton::Right, Button::MouseRight),
    (MouseButton::Back, Button::MouseBack),
    (MouseButton::Forward, Button::MouseForward),
];

pub(super) struct MinifbInput {
    keys: Receiver<Input>,
    pointer: Option<DVec2>,
    was_active: bool,
}

impl MinifbInput {
    pub(super) fn attach(window: &mut minifb::Window) -> Self {
        let (sender, keys) = mpsc::channel();
        window.set_input_callback(Box::new(KeyListener(sender)));
        Self { keys, pointer: None, was_active: false }
    }
}

impl Backend for MinifbInput {
    /// Every mouse button's state is reported, whether or not it changed.
    fn poll(&mut self, window: &mut minifb::Window, _: bool, inputs: &mut Vec<Input>) {
        inputs.extend(self.keys.try_iter());
        let pointer = window.get_mouse_pos(MouseMode::Pass).map(|position| Vec2::from(position).as_dvec2());
        inputs.extend(pointer.zip(self.pointer).map(|(now, before)| Input::MouseMotion(now - before)));
        inputs.extend(pointer.filter(|_| pointer != self.pointer).map(Input::Pointer));
        self.pointer = pointer;

        inputs.extend(MOUSE_BUTTONS.map(|(source, button)| Input::from_button(button, window.get_mouse_down(source))));
        if let Some((_, scroll)) = window.get_scroll_wheel().filter(|(_, scroll)| *scroll != 0.0) {
            let notch = if scroll > 0.0 { Button::WheelUp } else { Button::WheelDown };
            inputs.extend([Input::Press(notch), Input::Release(notch)]);
        }

        let is_active = window.is_active();
        if self.was_active != is_active {
            inputs.push(if is_active { Input::FocusGained } else { Input::FocusLost });
        }
        self.was_active = is_active;
    }

    fn set_full_screen(&mut self, _: bool) -> bool {
        false
    }
}

/// Receives every key event. Polling once a frame would miss a quick tap.
struct KeyListener(Sender<Input>);

impl minifb::InputCallback for KeyListener {
    fn add_char(&mut self, code: u32) {
        if let Some(typed) = char::from_u32(code).filter(|typed| !typed.is_control()) {
            _ = self.0.send(Input::Text(typed));
        }
    }

    fn set_key_state(&mut self, key: minifb::Key, is_down: bool) {
        if let Some(button) = super::key_codes::from_minifb(key) {
            // The receiver is gone once the window is closing.
            let _ = self.0.send(Input::from_button(button, is_down));
        }
    }
}
