//! Drawing of menus, the console and the end screen. A [`PageView`] is plain data: the rest of the client decides what
//! its rows mean and do.

mod backdrop;
mod console;
mod draw;
mod ending;
mod layout;
mod page_view;
mod widgets;

pub use backdrop::backdrop;
pub use console::{chat, console, toast};
pub use ending::ending;
pub use layout::{Hit, Layout};
pub use page_view::{Row, Sheet, Value};
