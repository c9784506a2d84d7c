//! Input events, as the platform layer reports them.

use super::button::Button;

/// One of a gamepad's sticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stick {
    /// It moves the player.
    Left,
    /// It turns the view.
    Right,
}

/// An input event.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input {
    /// A button went down. Holding it does not repeat this.
    Press(Button),
    /// A button came up.
    Release(Button),
    /// The captured mouse moved by these counts, rightward and towards the user.
    MouseMotion(glam::DVec2),
    /// The free pointer is at this pixel of the window.
    Pointer(glam::DVec2),
    /// A printable character was typed. It follows its key's press, and holding the key repeats it.
    Text(char),
    /// A stick's deflection, up to 1 rightward and away from the user, with no dead zone applied.
    Stick(Stick, glam::DVec2),
    /// A gamepad was plugged in.
    PadConnected,
    /// The gamepad in use is gone. Its buttons have been released and its sticks centred.
    PadDisconnected,
    /// The window gained the keyboard focus.
    FocusGained,
    /// The window lost the focus. Every held button has been released.
    FocusLost,
}

impl Input {
    /// A press or a release of `button`.
    pub fn from_button(button: Button, is_down: bool) -> Self {
        if is_down { Self::Press(button) } else { Self::Release(button) }
    }
}
