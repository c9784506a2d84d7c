//! A demo or a script, as a demo. Watching is how one finds out what went wrong, so a fault only cuts it short.

use std::path::Path;

use halfspace_tools::terminal::Outcome;

use super::{Opener, Studio, record};
use crate::studio::Today;
use halfspace_replay::Replay;
use halfspace_replay::demo::{Demo, Ending, Recorder, Recording};
use halfspace_replay::script::{Cue, Pictures, Script};
use halfspace_sim::assets::Assets;

/// Something to watch.
pub struct Film {
    /// As far as it goes.
    pub demo: Demo,
    /// The art to show it in.
    pub assets: Assets,
    /// Why it goes no farther, if it is damaged or fails.
    pub fault: Option<String>,
}

impl Film {
    /// Of what was read from `path`. It is an error only if a script cannot even begin.
    pub fn of(replay: Replay, path: &Path, assets: &Assets, open: Opener) -> Outcome<Self> {
        let demo = match replay {
            Replay::Demo(demo) => demo,
            Replay::Script(script) => return Self::of_script(&script, assets, open),
        };
        let fault =
            if let Ending::Broken(cause) = &demo.ending { Some(format!("{}: {cause}", path.display())) } else { None };
        Ok(Self { assets: Today::new(&demo, path, assets).assets().clone(), demo, fault })
    }

    fn of_script(script: &Script, assets: &Assets, open: Opener) -> Outcome<Self> {
        let (mut recorder, mut shown_in) = (Recorder::in_memory(Recording::default()), None);
        let outcome = Studio::perform(script, assets, Pictures::Ignore, open, &mut |cue| {
            if let Cue::Began(_, assets) = cue {
                shown_in = Some(assets.clone());
            }
            record(&mut recorder, cue)
        });
        let (assets, fault) = match (shown_in, outcome) {
            (None, Err(fault)) => return Err(fault.into()),
            (shown_in, outcome) => (shown_in.unwrap_or_default(), outcome.err().map(|fault| fault.to_string())),
        };
        Ok(Self { demo: Demo::from_bytes(&recorder.into_sink()?)?, assets, fault })
    }
}
