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
    terminal::result(SettingsFile::to_toml(&options))?;
    if errors.is_empty() { Ok(()) } else { Err(errors.join("\nerror: ").into()) }
}
