//! `halfspace settings`: every option as the settings file leaves it, and what is wrong with that file.

use super::{Outcome, terminal};
use crate::disk::Disk;
use crate::platform::folders;
use halfspace_client::options::SettingsFile;
use std::rc::Rc;

pub(super) fn run() -> Outcome {
    let file = SettingsFile::in_folder(Rc::new(Disk), folders::config());
    let (options, faults) = file.read();
    terminal::note(format_args!("The settings are kept in {}", file.name()));
    terminal::result(SettingsFile::describe(&options))?;
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\nerror: ").into()) }
}
