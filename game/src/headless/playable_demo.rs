//! Turns a demo or a script into a demo to watch. People watch to find out what went wrong, so an error only cuts it
//! short.

use std::path::Path;

use halfspace_replay::Replay;
use halfspace_replay::demo::{Demo, Ending, InputSource, Recorder, Recording};
use halfspace_replay::script::{PictureMode, Script, ScriptEvent};
use halfspace_sim::assets::Assets;
use halfspace_tools::terminal::Outcome;

use super::{CompileLevel, CurrentFiles, ScriptRunner, record};

/// A demo with the assets to draw it with.
pub struct PlayableDemo {
    /// The demo, up to any error.
    pub demo: Demo,
    /// The assets to draw it with.
    pub assets: Assets,
    /// The damage or the script failure that cut it short.
    pub fault: Option<String>,
}

impl PlayableDemo {
    /// From the file that was read from `path`. It fails only if a script cannot start.
    pub fn of(replay: Replay, path: &Path, assets: &Assets, compile_level: CompileLevel) -> Outcome<Self> {
        let demo = match replay {
            Replay::Demo(demo) => demo,
            Replay::Script(script) => return Ok(Self::record(&script, assets, compile_level)?.1),
        };
        let fault =
            if let Ending::Broken(cause) = &demo.ending { Some(format!("{}: {cause}", path.display())) } else { None };
        Ok(Self { assets: CurrentFiles::new(&demo, path, assets).assets().clone(), demo, fault })
    }

    /// Runs `script`. Also returns the demo as the bytes of a file.
    pub(crate) fn record(script: &Script, assets: &Assets, compile_level: CompileLevel) -> Outcome<(Vec<u8>, Self)> {
        let mut recorder = Recorder::in_memory(Recording::of(InputSource::Script));
        let mut last_assets = None;
        let outcome =
            ScriptRunner::without_replacing(script, assets, PictureMode::Ignore, compile_level, &mut |event| {
                if let ScriptEvent::Started(_, assets) = event {
                    last_assets = Some(assets.clone());
                }
                record(&mut recorder, event)
            });
        let (assets, fault) = match (last_assets, outcome) {
            (None, Err(fault)) => return Err(fault.into()),
            (last_assets, outcome) => (last_assets.unwrap_or_default(), outcome.err().map(|fault| fault.to_string())),
        };
        let bytes = recorder.into_sink()?;
        let demo = Demo::from_bytes(&bytes)?;
        Ok((bytes, Self { demo, assets, fault }))
    }
}
