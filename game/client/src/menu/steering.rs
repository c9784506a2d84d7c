//! Keys, pad buttons and the left stick as the few things that a menu can be told. A held direction repeats.

use crate::input::{Button, Input, Stick};

const FIRST_REPEAT_SECONDS: f64 = 0.4;
const REPEAT_SECONDS: f64 = 0.06;
/// A stick counts as pushed past the first lean, and as let go under the second, so that it does not chatter.
const STICK_LEANS: (f64, f64) = (0.6, 0.4);

/// What a menu is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Nudge {
    /// So many rows down.
    Down(i32),
    /// So many steps right.
    Right(i32),
    Choose,
    Back,
    Erase,
}

#[derive(Debug, Default)]
pub(crate) struct Steering {
    /// What is held, by a button or else by the stick, and the seconds until it repeats.
    held: Option<(Nudge, Option<Button>, f64)>,
}

impl Steering {
    pub(crate) fn hear(&mut self, input: Input) -> Option<Nudge> {
        let (nudge, button) = match (input, self.held) {
            (Input::Press(button), _) => (nudge_of(button)?, Some(button)),
            (Input::Release(button), Some((_, held, _))) if held == Some(button) => return self.let_go(),
            (Input::Stick(Stick::Left, lean), Some((_, None, _))) if lean.length() < STICK_LEANS.1 => {
                return self.let_go();
            }
            (Input::Stick(Stick::Left, lean), None) if lean.length() > STICK_LEANS.0 => {
                let way = lean.signum().as_ivec2();
                (if lean.y.abs() > lean.x.abs() { Nudge::Down(-way.y) } else { Nudge::Right(way.x) }, None)
            }
            _ => return None,
        };
        self.held = (!matches!(nudge, Nudge::Choose | Nudge::Back)).then_some((nudge, button, FIRST_REPEAT_SECONDS));
        Some(nudge)
    }

    /// What repeats as `seconds` pass. A slow frame repeats nothing: the key may have come up long ago.
    pub(crate) fn advance(&mut self, seconds: f64) -> Option<Nudge> {
        let (nudge, _, wait) = self.held.as_mut()?;
        *wait -= seconds.min(REPEAT_SECONDS);
        (*wait <= 0.0).then(|| {
            *wait = REPEAT_SECONDS;
            *nudge
        })
    }

    fn let_go(&mut self) -> Option<Nudge> {
        self.held = None;
        None
    }
}

pub(super) fn nudge_of(button: Button) -> Option<Nudge> {
    const PAGE: i32 = 8;
    Some(match button {
        Button::Up | Button::PadUp => Nudge::Down(-1),
        Button::Down | Button::PadDown => Nudge::Down(1),
        Button::PageUp | Button::PadLeftBumper => Nudge::Down(-PAGE),
        Button::PageDown | Button::PadRightBumper => Nudge::Down(PAGE),
        Button::Home => Nudge::Down(-i32::from(i16::MAX)),
        Button::End => Nudge::Down(i16::MAX.into()),
        Button::Left | Button::PadLeft => Nudge::Right(-1),
        Button::Right | Button::PadRight => Nudge::Right(1),
        Button::Enter | Button::NumPadEnter | Button::PadSouth => Nudge::Choose,
        Button::Escape | Button::MouseRight | Button::PadEast | Button::PadStart => Nudge::Back,
        Button::Backspace | Button::Delete | Button::PadWest => Nudge::Erase,
        _ => return None,
    })
}
