//! Starts a listen server whose match is recorded as `last.demo`.

use std::path::Path;

use halfspace_replay::demo::{InputSource, Recorder, Recording};

use crate::environment::{Environment, LastRun};
use crate::system::{ListenServer, ListenServerConfig, Outcome};

#[derive(Default)]
pub(super) struct MatchRecording {
    _lock: Option<LastRun>,
    /// What the host has yet to be told of it.
    pub(super) warning: Option<String>,
}

/// A demo that cannot be written does not stop the match, and a server that cannot start loses no earlier demo.
pub(super) fn start_recorded(
    config: &ListenServerConfig,
    env: &Environment,
) -> Outcome<(Box<dyn ListenServer>, MatchRecording)> {
    let host = |recorder| env.system.network.host(config, &env.assets, recorder);
    let mut has_tried = false;
    let begun = env.begin_last_run(|path: &Path| {
        let recorder = Recorder::create(&*env.system.storage, path, Recording::of(InputSource::Server))?;
        has_tried = true;
        host(Some(recorder))
    });
    match begun {
        Ok((server, mut lock)) => Ok((server, MatchRecording { warning: lock.notice.take(), _lock: Some(lock) })),
        Err(cause) if has_tried => Err(cause),
        Err(cause) => {
            let warning = Some(format!("The match is not being kept among your demos. {cause}"));
            Ok((host(None)?, MatchRecording { warning, _lock: None }))
        }
    }
}
