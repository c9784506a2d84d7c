//! `halfspace demo export`: a demo as something else. The output's ending says what.

mod animation;
mod script;
mod shoot;

use std::path::PathBuf;

use super::files::{ends_in, watchable};
use crate::cli::{Outcome, render_flags, terminal};
use halfspace_sim::assets::Assets;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  halfspace demo export run.demo -o run.txt    # a script, with its files in run-files/
  halfspace demo export run.demo -o fight.gif --from 12 --to 18
  halfspace demo export run.demo -o still.png --from 14.5
  halfspace demo export run.demo -o film --size 1920x1080 --fps 60
  ffmpeg -r 60 -i film/%06d.png -i film/sound.wav -pix_fmt yuv420p film.mp4")]
pub(in crate::cli) struct Arguments {
    /// A demo or a script
    file: PathBuf,
    /// A .txt script, a .gif, one .png, a .wav, or a folder for PNG frames and sound.wav
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Where to begin, in seconds
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = parse_seconds)]
    from: f64,
    /// Where to end [default: at the end]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    to: Option<f64>,
    /// The pictures' size in pixels [default: 1280x720; 480x270 for a GIF]
    #[arg(long, value_name = "WxH", value_parser = render_flags::parse_size)]
    size: Option<[u32; 2]>,
    /// Frames a second [default: 30; 20 for a GIF, which can have at most 50]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=240))]
    fps: Option<u32>,
    /// Whose view, in a demo of several players, from 0
    #[arg(long, value_name = "N", default_value_t = 0)]
    player: u32,
    /// Leave out health, ammunition and messages
    #[arg(long)]
    no_hud: bool,
}

pub(super) fn run(arguments: &Arguments, assets: &Assets) -> Outcome {
    let Arguments { file, output, .. } = arguments;
    terminal::guard_output(output, &[file])?;
    let (demo, assets) = watchable(file, assets)?;
    if ends_in(output, "txt") {
        if arguments.from > 0.0 || arguments.to.is_some() {
            return Err("a script is of the whole demo, so it takes no --from or --to".into());
        }
        return script::write(&demo, file, output, &assets);
    }
    let medium = match ["gif", "png", "wav"].map(|ending| ends_in(output, ending)) {
        [true, ..] => shoot::Medium::Gif,
        [_, true, _] => shoot::Medium::Still,
        [.., true] => shoot::Medium::Sound,
        _ if output.extension().is_none() || output.is_dir() => shoot::Medium::Frames,
        _ => return Err(format!("{}: the output is a .txt, .gif, .png, .wav or a folder", output.display()).into()),
    };
    shoot::shoot(demo, medium, arguments, &assets)
}

fn parse_seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0).ok_or("a time is like 12.5")
}
