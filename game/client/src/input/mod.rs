//! Input events, buttons and key bindings.

mod bindings;
mod button;
mod event;

pub use bindings::{Action, Bindings};
pub use button::Button;
pub use event::{Input, Stick};
