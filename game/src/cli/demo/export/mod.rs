//! `halfspace demo export`: converts a demo to a script, a video, pictures or sound. The output's extension picks the format.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

mod arguments;
mod capture;
mod gif_writer;
mod script;
mod video_writer;

pub(in crate::cli) use arguments::Arguments;
pub(super) use arguments::parse_seconds;
use capture::OutputKind;
use halfspace_sim::assets::Assets;
pub(super) use script::ScriptOutput;
use video_writer::{MP4, WEBM};

use super::files::{has_extension, open_playable};
use crate::cli::{Outcome, terminal};

const KINDS: [(&str, OutputKind); 5] = [
    ("mp4", OutputKind::Video(&MP4)),
    ("webm", OutputKind::Video(&WEBM)),
    ("gif", OutputKind::Gif),
    ("png", OutputKind::Still),
    ("wav", OutputKind::Sound),
];

pub(super) fn run(arguments: &Arguments, assets: &Assets) -> Outcome {
    let Arguments { file, output, .. } = arguments;
    terminal::guard_output(output, &[file])?;
    let (demo, assets) = open_playable(file, assets)?;
    if has_extension(output, "txt") {
        if arguments.from > 0.0 || arguments.to.is_some() {
            return Err("a script is of the whole demo, so it takes no --from or --to".into());
        }
        if arguments.quality != Default::default() {
            return Err("a script has no pictures, so it takes no --quality, --effects or --texture-dither".into());
        }
        return script::write(&demo, file, output, &assets);
    }
    let kind = match KINDS.into_iter().find(|(extension, _)| has_extension(output, extension)) {
        Some((_, kind)) => kind,
        None if output.extension().is_none() || output.is_dir() => OutputKind::Frames,
        None => {
            let cause = "the output is a .txt, .mp4, .webm, .gif, .png, .wav or a folder";
            return Err(format!("{}: {cause}", output.display()).into());
        }
    };
    capture::capture(demo, kind, arguments, &assets)
}
