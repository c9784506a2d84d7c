//! The flags of `halfspace demo export`.

use std::path::PathBuf;

use crate::cli::quality_flags::QualityFlags;
use crate::cli::render_flags;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  halfspace demo export run.demo -o run.txt    # a script, with its files in run-files/
  halfspace demo export run.demo -o fight.gif --from 12 --to 18
  halfspace demo export run.demo -o still.png --from 14.5
  halfspace demo export run.demo -o film.mp4 --size 1920x1080 --fps 60    # needs ffmpeg")]
pub(in crate::cli) struct Arguments {
    /// A demo or a script
    pub(super) file: PathBuf,
    /// A .txt script, an .mp4, a .webm, a .gif, one .png, a .wav, or a folder for PNG frames and sound.wav
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: PathBuf,
    /// Where to begin, in seconds
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = parse_seconds)]
    pub(super) from: f64,
    /// Where to end [default: at the end]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub(super) to: Option<f64>,
    /// The pictures' size in pixels [default: 1280x720; 480x270 for a GIF]
    #[arg(long, value_name = "WxH", value_parser = render_flags::parse_size)]
    pub(super) size: Option<[u32; 2]>,
    /// Frames a second [default: 30; 20 for a GIF, which can have at most 50]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=240))]
    pub(super) fps: Option<u32>,
    /// Whose view, in a demo of several players, from 0
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) player: u32,
    /// Leave out health, ammunition and messages
    #[arg(long)]
    pub(super) no_hud: bool,
    #[command(flatten)]
    pub(super) quality: QualityFlags,
}

pub(in crate::cli::demo) fn parse_seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0).ok_or("a time is like 12.5")
}
