//! `halfspace settings`: prints every option's current value, and the errors in the settings file.

use std::rc::Rc;

use halfspace_client::options::SettingsFile;

use super::{Outcome, terminal};
use crate::disk::Disk;
use crate::platform::folders;

pub(super) fn run() -> Outcome {
    let file = SettingsFile::in_folder(Rc::new(Disk), folders::config());
    let (options, errors) = file.read();
    terminal::note(format_args!("The settings are kept in {}", file.name()));
    SettingsFile::to_toml(&options).lines().try_for_each(terminal::result)?;
    let Some((last, earlier)) = errors.split_last() else { return Ok(()) };
    for error in earlier {
        terminal::note(format_args!("error: {error}"));
    }
    Err(last.as_str().into())
}
