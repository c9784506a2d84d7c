//! The flags of every subcommand that opens a window.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use glam::UVec2;

use crate::client::Options;

#[derive(clap::Args)]
#[command(next_help_heading = "Window")]
pub(super) struct WindowFlags {
    /// The window's first size
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = super::drawing::parse_size)]
    size: [u32; 2],
    /// Start on the whole screen (key: F11)
    #[arg(long)]
    full_screen: bool,
    /// The field of view from side to side, 50 to 140; a window wider than 16:9 sees more (keys: [ and ])
    #[arg(long, value_name = "DEGREES", default_value_t = Options::default().field_of_view, value_parser = within(Options::FIELDS_OF_VIEW))]
    fov: f64,
    /// Draw one pixel for each N by N of the window, 1 to 8 (keys: , and .)
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = within(Options::PIXEL_SIZES))]
    render_scale: u32,
    /// 0.5 to 2.5; more lifts the dark colours (keys: - and =)
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = within(Options::BRIGHTNESSES))]
    brightness: f64,
    /// Dither the picture to 256 colours (key: F2)
    #[arg(long)]
    dither: bool,
    /// Show the frame time, and the cells, faces and spans drawn (key: F3)
    #[arg(long)]
    stats: bool,
    /// The most frames in a second; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = Options::default().frame_cap)]
    frame_cap: u32,
    /// Threads that draw, up to 64; 0 for one on each core
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = within(0..=64usize))]
    threads: usize,
}

impl WindowFlags {
    pub(super) fn options(&self) -> Options {
        let mut options = Options {
            size: UVec2::from(self.size),
            full_screen: self.full_screen,
            field_of_view: self.fov,
            frame_cap: self.frame_cap,
            statistics: self.stats,
            ..Options::default()
        };
        let drawing = &mut options.drawing;
        (drawing.pixel_size, drawing.brightness) = (self.render_scale, self.brightness as f32);
        (drawing.dither, drawing.threads) = (self.dither, self.threads);
        options
    }
}

/// A parser of the numbers in `range`.
pub(super) fn within<T>(range: RangeInclusive<T>) -> impl Fn(&str) -> Result<T, String> + Clone
where
    T: FromStr + PartialOrd + Display + Clone,
{
    move |text| {
        let number = text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("it must be a number from {} to {}", range.start(), range.end()))
    }
}
