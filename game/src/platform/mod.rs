//! The machine: a window, its keys and mouse, and the user's folders. Nothing else names the crates that give them.

mod button;
pub mod folders;
mod portable;
mod speaker;
mod window;
#[cfg(target_os = "linux")]
mod x11;

pub use button::Button;
pub use speaker::Speaker;
pub use window::{NoWindow, Window};

/// Something that the user did.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input {
    /// A button went down. Holding it does not repeat this.
    Press(Button),
    /// A button came up.
    Release(Button),
    /// The captured mouse moved by these counts, rightward and towards the user.
    Motion(glam::DVec2),
    /// Another window took the keyboard. Every held button has been released.
    FocusLost,
}

impl Input {
    fn of(button: Button, is_down: bool) -> Self {
        if is_down { Self::Press(button) } else { Self::Release(button) }
    }
}
