//! Input through minifb alone, for systems with nothing better. The pointer is hidden but not held, and there is no
//! full screen. Keys go by their place on Windows and macOS, and by the layout on X11.

use std::ops::RangeInclusive;
use std::sync::mpsc::{self, Receiver, Sender};

use glam::{DVec2, Vec2};
use minifb::{MouseButton, MouseMode};

use halfspace_client::input::{Button, Input};

const MOUSE_BUTTONS: [(MouseButton, Button); 5] = [
    (MouseButton::Left, Button::MouseLeft),
    (MouseButton::Middle, Button::MouseMiddle),
    (MouseButton::Right, Button::MouseRight),
    (MouseButton::Back, Button::MouseBack),
    (MouseButton::Forward, Button::MouseForward),
];
/// macOS types these for the arrows, the function keys and their like.
const FUNCTION_KEYS: RangeInclusive<char> = '\u{f700}'..='\u{f8ff}';

pub(super) struct Portable {
    keys: Receiver<Input>,
    pointer: Option<DVec2>,
    was_active: bool,
}

impl Portable {
    pub(super) fn attach(window: &mut minifb::Window) -> Self {
        let (sender, keys) = mpsc::channel();
        window.set_input_callback(Box::new(KeyListener(sender)));
        Self { keys, pointer: None, was_active: false }
    }

    /// Mouse buttons are reported as they stand, whether or not they changed.
    pub(super) fn poll(&mut self, window: &mut minifb::Window, inputs: &mut Vec<Input>) {
        inputs.extend(self.keys.try_iter());
        let pointer = window.get_mouse_pos(MouseMode::Pass).map(|place| Vec2::from(place).as_dvec2());
        inputs.extend(pointer.zip(self.pointer).map(|(now, before)| Input::Motion(now - before)));
        inputs.extend(pointer.filter(|_| pointer != self.pointer).map(Input::Pointer));
        self.pointer = pointer;

        inputs.extend(MOUSE_BUTTONS.map(|(theirs, ours)| Input::of(ours, window.get_mouse_down(theirs))));
        if let Some((_, rolled)) = window.get_scroll_wheel().filter(|(_, rolled)| *rolled != 0.0) {
            let notch = if rolled > 0.0 { Button::WheelUp } else { Button::WheelDown };
            inputs.extend([Input::Press(notch), Input::Release(notch)]);
        }

        // On macOS minifb does not know whether the window is active.
        let is_active = cfg!(target_os = "macos") || window.is_active();
        if self.was_active != is_active {
            inputs.push(if is_active { Input::FocusGained } else { Input::FocusLost });
        }
        self.was_active = is_active;
    }
}

/// Hears every key, where asking once a frame would miss a quick tap.
struct KeyListener(Sender<Input>);

impl minifb::InputCallback for KeyListener {
    fn add_char(&mut self, code: u32) {
        if let Some(typed) = char::from_u32(code).filter(|typed| !typed.is_control() && !FUNCTION_KEYS.contains(typed))
        {
            // On macOS minifb has no name for the console's key, which is known only by what it types.
            let key = (cfg!(target_os = "macos") && typed == '`').then_some(Button::Backquote);
            let tap = key.into_iter().flat_map(|key| [Input::Press(key), Input::Release(key)]);
            tap.chain([Input::Text(typed)]).for_each(|input| _ = self.0.send(input));
        }
    }

    fn set_key_state(&mut self, key: minifb::Key, is_down: bool) {
        if let Some(button) = super::keys::from_minifb(key) {
            // Nobody listens once the window is closing.
            let _ = self.0.send(Input::of(button, is_down));
        }
    }
}
