//! Publishing: levels, demos and mods in, a static web site out.

mod contents;
mod destination;
mod mods;
mod page;
mod picture;
mod player_files;
mod site;
mod tour;

pub(crate) use contents::Contents;
pub(crate) use destination::Destination;
pub(crate) use player_files::PlayerFiles;
pub(crate) use site::{MAX_TITLE, Site};
