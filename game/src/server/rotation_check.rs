//! The check of every level that a server may come to, made in the background as it starts, so that its owner need not
//! wait hours to learn of a broken one.

use halfspace_net::check_download_size;
use halfspace_replay::demo::LevelBundle;
use halfspace_sim::Mode;

use super::level_fault::{LevelFault, download_warning};
use super::level_job::exits;
use crate::background_task::{BackgroundTask, TaskContext};
use crate::level_loading::{LevelLoadError, LevelLocation, ResolvedLevel};

/// Starts to check `listed`, and in co-op all that their exits lead to. Each message is a warning.
pub(super) fn check_rotation(listed: Vec<LevelLocation>, mode: Mode) -> BackgroundTask<String> {
    BackgroundTask::spawn(move |context| {
        let mut check = RotationCheck { context, mode, levels: Vec::new() };
        for location in listed {
            check.add(location);
        }
        check.run();
    })
}

struct RotationCheck {
    context: TaskContext<String>,
    mode: Mode,
    /// The levels found so far, each once.
    levels: Vec<LevelLocation>,
}

impl RotationCheck {
    fn add(&mut self, location: LevelLocation) {
        if !self.levels.iter().any(|known| known.is_same_level(&location)) {
            self.levels.push(location);
        }
    }

    fn run(&mut self) {
        let mut index = 0;
        while let Some(location) = self.levels.get(index).cloned()
            && self.context.keep_going().is_continue()
        {
            // The first level is being loaded, which reports its faults.
            if index == 0 {
                let _ = LevelFault::catch(|| location.read().map(|resolved| self.follow_exits(&location, &resolved)));
            } else if let Err(fault) = LevelFault::catch(|| self.check(&location)) {
                self.context.send(format!("{} will be skipped: {fault}", location.name.escape_debug()));
            }
            index += 1;
        }
    }

    fn check(&mut self, location: &LevelLocation) -> Result<(), LevelLoadError> {
        let resolved = location.read()?;
        let rules = resolved.rules()?;
        resolved.check_sealed()?;
        if let Err(cause) = check_download_size(&LevelBundle::new(&resolved.name, resolved.source(), &rules)) {
            self.context.send(download_warning(&resolved.name, cause));
        }
        self.follow_exits(location, &resolved);
        Ok(())
    }

    fn follow_exits(&mut self, location: &LevelLocation, resolved: &ResolvedLevel) {
        if self.mode != Mode::Coop {
            return;
        }
        for name in exits(resolved.entities()) {
            match location.next_level(name) {
                Ok(next) => self.add(next),
                Err(_) if location.ends_campaign() => {}
                Err(cause) => {
                    self.context.send(format!("an exit of {} leads nowhere: {cause}", location.name.escape_debug()))
                }
            }
        }
    }
}
