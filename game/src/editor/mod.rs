//! TrenchBroom support: generates the editor's game configuration, and installs it.

mod fgd;
mod game_config;
mod install;
mod preview_models;
mod profiles;

pub(crate) use game_config::{GAME_NAME, game_files};
pub(crate) use install::install;
