//! Drawing of menus, the console and the end screen. A [`PageView`] is plain data: the rest of the client decides what
//! its rows mean and do.

mod backdrop;
mod console;
mod draw;
mod ending;
mod layout;
mod page_view;
mod widgets;

pub use backdrop::draw_backdrop;
pub use console::{draw_chat, draw_console, draw_toast};
pub use ending::draw_ending;
pub use layout::{Hit, Layout};
pub use page_view::{PageView, Row, Value};
