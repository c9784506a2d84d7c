//! Menu navigation: maps keys, gamepad buttons and the left stick to menu keys, with key repeat.

use crate::input::{Button, Input, Stick};

const FIRST_REPEAT_SECONDS: f64 = 0.4;
const REPEAT_SECONDS: f64 = 0.06;
/// Hysteresis: a stick counts as pressed above this deflection, and as released below the next.
const STICK_PRESS: f64 = 0.6;
const STICK_RELEASE: f64 = 0.4;

/// A navigation input, from any device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MenuKey {
    /// This many rows down; negative is up.
    Down(i32),
    /// This many steps right; negative is left.
    Right(i32),
    Choose,
    Back,
    Erase,
}

#[derive(Debug, Default)]
pub(crate) struct KeyRepeat {
    /// The held key, its button (`None` for the stick), and the seconds until it repeats.
    held: Option<(MenuKey, Option<Button>, f64)>,
}

impl KeyRepeat {
    pub(crate) fn handle_input(&mut self, input: Input) -> Option<MenuKey> {
        let (key, button) = match (input, self.held) {
            (Input::Press(button), _) => (menu_key(button)?, Some(button)),
            (Input::Release(button), Some((_, held, _))) if held == Some(button) => return self.release(),
            (Input::Stick(Stick::Left, deflection), Some((_, None, _))) if deflection.length() < STICK_RELEASE => {
                return self.release();
            }
            (Input::Stick(Stick::Left, deflection), None) if deflection.length() > STICK_PRESS => {
                let direction = deflection.signum().as_ivec2();
                (
                    if deflection.y.abs() > deflection.x.abs() {
                        MenuKey::Down(-direction.y)
                    } else {
                        MenuKey::Right(direction.x)
                    },
                    None,
                )
            }
            _ => return None,
        };
        self.held = (!matches!(key, MenuKey::Choose | MenuKey::Back)).then_some((key, button, FIRST_REPEAT_SECONDS));
        Some(key)
    }

    /// The key that repeats as `seconds` pass. A slow frame counts as a short one: the key may be up already.
    pub(crate) fn advance(&mut self, seconds: f64) -> Option<MenuKey> {
        let (key, _, wait) = self.held.as_mut()?;
        *wait -= seconds.min(REPEAT_SECONDS);
        (*wait <= 0.0).then(|| {
            *wait = REPEAT_SECONDS;
            *key
        })
    }

    fn release(&mut self) -> Option<MenuKey> {
        self.held = None;
        None
    }
}

pub(super) fn menu_key(button: Button) -> Option<MenuKey> {
    const PAGE: i32 = 8;
    Some(match button {
        Button::Up | Button::PadUp => MenuKey::Down(-1),
        Button::Down | Button::PadDown => MenuKey::Down(1),
        Button::PageUp | Button::PadLeftBumper => MenuKey::Down(-PAGE),
        Button::PageDown | Button::PadRightBumper => MenuKey::Down(PAGE),
        Button::Home => MenuKey::Down(-i32::from(i16::MAX)),
        Button::End => MenuKey::Down(i16::MAX.into()),
        Button::Left | Button::PadLeft => MenuKey::Right(-1),
        Button::Right | Button::PadRight => MenuKey::Right(1),
        Button::Enter | Button::NumPadEnter | Button::PadSouth => MenuKey::Choose,
        Button::Escape | Button::MouseRight | Button::PadEast | Button::PadStart => MenuKey::Back,
        Button::Backspace | Button::Delete | Button::PadWest => MenuKey::Erase,
        _ => return None,
    })
}
