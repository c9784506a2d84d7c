//! `halfspace demo export`: converts a demo to a script, pictures or sound. The output's extension picks the format.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

mod arguments;
mod capture;
mod gif_writer;
mod script;

pub(in crate::cli) use arguments::Arguments;
use halfspace_sim::assets::Assets;

use super::files::{has_extension, open_playable};
use crate::cli::{Outcome, terminal};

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
    let kind = match ["gif", "png", "wav"].map(|extension| has_extension(output, extension)) {
        [true, ..] => capture::OutputKind::Gif,
        [_, true, _] => capture::OutputKind::Still,
        [.., true] => capture::OutputKind::Sound,
        _ if output.extension().is_none() || output.is_dir() => capture::OutputKind::Frames,
        _ => return Err(format!("{}: the output is a .txt, .gif, .png, .wav or a folder", output.display()).into()),
    };
    capture::capture(demo, kind, arguments, &assets)
}
