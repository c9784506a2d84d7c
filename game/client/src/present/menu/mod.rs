//! How menus, the console and the screens between levels look. A [`Sheet`] is plain data: what its rows mean, and
//! what happens when they are chosen, is the client's affair.

mod backdrop;
mod ending;
mod layout;
mod prompt;
mod rows;
mod sheet;

pub use backdrop::backdrop;
pub use ending::ending;
pub use layout::{Hit, Layout};
pub use prompt::{chat, console, toast};

/// One page of a menu.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    /// Whether it is a few large words under the logo, and not a plate of rows.
    pub is_front: bool,
    /// Its heading.
    pub title: String,
    /// What is said above its rows.
    pub text: String,
    /// Its rows.
    pub rows: Vec<Row>,
    /// The row that is lit.
    pub selected: usize,
    /// The first row that is shown.
    pub first: usize,
    /// Whether the lit row waits for typing or for a button.
    pub is_editing: bool,
    /// Buttons and what they do. The last is the way back, and can be clicked.
    pub hints: Vec<(&'static str, &'static str)>,
}

/// A line of a [`Sheet`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    /// What it is.
    pub label: String,
    /// What it holds.
    pub value: Value,
    /// What is said of it while it is lit.
    pub help: String,
    /// Whether it is greyed, and cannot be chosen.
    pub is_off: bool,
}

/// What a [`Row`] shows beside its label.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    /// Nothing.
    #[default]
    None,
    /// Nothing, for the row only heads those below it.
    Heading,
    /// A remark.
    Note(String),
    /// A lamp that is on or off.
    Switch(bool),
    /// One of a list, between arrows.
    Choice(String),
    /// How far along a slider is, and what that comes to.
    Slider(f64, String),
    /// Text that can be typed.
    Field(String),
    /// The labels of buttons.
    Buttons(Vec<String>),
}
