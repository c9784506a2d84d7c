//! `halfspace settings`: every option as the settings file leaves it, and what is wrong with that file.

use super::{Outcome, terminal};
use crate::client::options::SettingsFile;
use crate::platform::folders;

pub(super) fn run() -> Outcome {
    let file = SettingsFile::in_folder(folders::config());
    let (options, faults) = file.read();
    terminal::note(format_args!("The settings are kept in {}", file.name()));
    terminal::result(SettingsFile::describe(&options))?;
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\nerror: ").into()) }
}
