//! A menu page as plain data: its rows and their values.

/// One menu page, as it is drawn.
#[derive(Clone, Debug, Default)]
pub struct PageView {
    /// Whether it is drawn as large words under the logo instead of a panel of rows.
    pub is_main_menu: bool,
    /// Its heading.
    pub title: String,
    /// The text above its rows.
    pub text: String,
    /// Its rows.
    pub rows: Vec<Row>,
    /// The index of the selected row.
    pub selected: usize,
    /// The index of the first visible row.
    pub first_visible: usize,
    /// Whether the selected row is waiting for text or for a button to bind.
    pub is_editing: bool,
    /// Buttons and their actions. The last is "back", and can be clicked.
    pub hints: Vec<(&'static str, &'static str)>,
}

/// A row of a [`PageView`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    /// The text on the left.
    pub label: String,
    /// The control on the right.
    pub value: Value,
    /// The help shown while it is selected.
    pub help: String,
    /// Whether it is greyed out and cannot be chosen.
    pub is_disabled: bool,
}

/// What a [`Row`] shows beside its label.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    /// Nothing.
    #[default]
    None,
    /// Nothing: the row is a section heading.
    Heading,
    /// Read-only text.
    Note(String),
    /// An on/off switch.
    Toggle(bool),
    /// One option of a list, between arrows.
    Choice(String),
    /// A slider's position from 0 to 1, and its readout.
    Slider(f64, String),
    /// Editable text.
    TextField(String),
    /// The labels of the buttons bound to an action.
    Bindings(Vec<String>),
}
