//! The menu pages, and the context that their items are built from.

use std::path::PathBuf;

use crate::app_command::AppCommand;
use crate::environment::Environment;
use crate::options::{Options, Section};
use crate::snapshot_source::Role;

pub(super) const SKILLS: [(&str, &str); 3] = [
    ("Easy", "Fewer machines, and they hit less hard."),
    ("Normal", "The foundry as it was meant to be met."),
    ("Hard", "More machines, quicker and crueller. Keep moving."),
];

#[derive(Clone, Debug)]
pub(crate) enum Page {
    Main,
    /// The skill choice for this level.
    Skill(PathBuf),
    Levels,
    Mods,
    Load,
    Save,
    Demos,
    Multiplayer,
    Host,
    Join,
    Options,
    Section(Section),
    /// A confirmation: its title, its warning, the label that confirms, and the command to run.
    Confirm(&'static str, String, &'static str, Box<AppCommand>),
    /// An error dialog: its title and text.
    Notice(&'static str, String),
}

/// The parts of the application that the menus show and change.
pub(crate) struct MenuContext<'a> {
    pub(crate) options: &'a mut Options,
    pub(crate) env: &'a Environment,
    pub(crate) game_status: GameStatus,
}

/// The state of the game behind the menu.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct GameStatus {
    /// `None` if there is no game.
    pub(crate) role: Option<Role>,
    pub(crate) can_save: bool,
    pub(crate) has_unsaved_progress: bool,
}

/// The fields of the Host and Join pages that are not saved as options.
#[derive(Default)]
pub(super) struct NetworkForm {
    pub(super) password: String,
    pub(super) is_coop: bool,
    pub(super) is_public: bool,
    /// Offsets into the list of levels, and from normal skill.
    pub(super) level: i32,
    pub(super) skill: i32,
}

impl Page {
    /// Its title, and the text above its rows.
    pub(super) fn heading(&self) -> (String, String) {
        let title = match self {
            Self::Confirm(title, text, ..) | Self::Notice(title, text) => return (title.to_string(), text.clone()),
            Self::Main => "Menu",
            Self::Skill(_) => "Skill",
            Self::Levels => "Levels",
            Self::Mods => "Mods",
            Self::Load => "Load game",
            Self::Save => "Save game",
            Self::Demos => "Demos",
            Self::Multiplayer | Self::Section(Section::Network) => "Multiplayer",
            Self::Host => "Host a game",
            Self::Join => "Join a game",
            Self::Options => "Options",
            Self::Section(Section::Picture) => "Picture",
            Self::Section(Section::Effects) => "Light effects",
            Self::Section(Section::Sound) => "Sound",
            Self::Section(Section::Mouse) => "Mouse and keys",
            Self::Section(Section::Gamepad) => "Gamepad",
            Self::Section(Section::Racing) => "Racing",
        };
        (title.into(), String::new())
    }

    /// The row that is selected when it opens.
    pub(super) fn default_row(&self) -> usize {
        usize::from(matches!(self, Self::Skill(_)))
    }
}
