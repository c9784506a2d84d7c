//! What every subcommand that opens a window shares: its flags, and creating the [`App`].

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::rc::Rc;
use std::str::FromStr;

use halfspace_client::options::{Setting, SettingsFile};
use halfspace_client::{App, Environment, Options, SnapshotSource};
use halfspace_sim::assets::Assets;

use super::quality_flags::QualityFlags;
use super::{Outcome, terminal};
use crate::desktop;
use crate::disk::Disk;
use crate::level_loading::LevelCache;
use crate::platform::folders;

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Options, for this run only (`halfspace settings` shows the saved ones)")]
pub(super) struct WindowFlags {
    /// The window's initial size
    #[arg(long, value_name = "WxH", value_parser = super::render_flags::parse_size)]
    size: Option<[u32; 2]>,
    /// Start in full screen
    #[arg(long)]
    full_screen: bool,
    /// Start in a window
    #[arg(long, conflicts_with = "full_screen")]
    windowed: bool,
    /// The horizontal field of view, 50 to 140
    #[arg(long, value_name = "DEGREES", value_parser = setting_parser("field_of_view"))]
    fov: Option<Override>,
    /// Draw one pixel for each N by N of the window, 1 to 8
    #[arg(long, value_name = "N", value_parser = setting_parser("render_scale"))]
    render_scale: Option<Override>,
    /// 0.5 to 2.5; higher values brighten dark colours
    #[arg(long, value_name = "FACTOR", value_parser = setting_parser("brightness"))]
    brightness: Option<Override>,
    /// Dither the picture to 256 colours
    #[arg(long)]
    dither: bool,
    #[command(flatten)]
    quality: QualityFlags,
    /// Show the frame time, and the cells, faces and spans drawn
    #[arg(long)]
    stats: bool,
    /// The frame rate limit; 0 for no limit
    #[arg(long, value_name = "N", value_parser = setting_parser("frame_cap"))]
    frame_cap: Option<Override>,
    /// Render threads, up to 64; 0 for one on each core
    #[arg(long, value_name = "N", value_parser = setting_parser("threads"))]
    threads: Option<Override>,
    /// The mouse's sensitivity, 0.05 to 20
    #[arg(long, value_name = "FACTOR", value_parser = setting_parser("sensitivity"))]
    sensitivity: Option<Override>,
    /// Any other option of the settings file, as in sound.music=0; may be repeated
    #[arg(long, value_name = "OPTION=VALUE", value_parser = parse_override)]
    set: Vec<Override>,
}

/// An option, and a value that has been validated for it.
#[derive(Clone, PartialEq)]
struct Override(&'static Setting, String);

impl WindowFlags {
    /// Creates the application, with no game running. Also returns the errors in the settings file.
    pub(super) fn app(&self, assets: &Assets) -> (App, Vec<String>) {
        let file = SettingsFile::in_folder(Rc::new(Disk), folders::config());
        let (mut options, errors) = file.read();
        self.apply(&mut options);
        let environment = Environment::new(
            desktop::system(LevelCache::new(folders::cache()), terminal::warn),
            assets.clone(),
            folders::data(),
        );
        (App::new(environment, file, options), errors)
    }

    /// Opens a window on the snapshot source that `make` creates, and runs until the user quits.
    pub(super) fn show<S: SnapshotSource + 'static>(
        &self,
        assets: &Assets,
        make: impl FnOnce(&mut App) -> Outcome<S>,
    ) -> Outcome {
        let (mut app, errors) = self.app(assets);
        for error in &errors {
            app.warn(error);
        }
        let source = make(&mut app)?;
        let window = desktop::open_window(app.options())?;
        app.start(source);
        desktop::run(window, app)
    }

    fn apply(&self, options: &mut Options) {
        self.quality.apply(options);
        let named =
            [&self.fov, &self.render_scale, &self.brightness, &self.frame_cap, &self.threads, &self.sensitivity];
        for Override(setting, value) in self.set.iter().chain(named.into_iter().flatten()) {
            setting.set_from_text(options, value).expect("it was validated when it was parsed");
        }
        [options.width, options.height] = self.size.unwrap_or([options.width, options.height]);
        options.full_screen = self.full_screen || options.full_screen && !self.windowed;
        options.dither |= self.dither;
        options.statistics |= self.stats;
    }
}

fn setting_parser(name: &'static str) -> impl Fn(&str) -> Result<Override, String> + Clone {
    move |value| parse_override(&format!("{name}={value}"))
}

fn parse_override(text: &str) -> Result<Override, String> {
    let (name, value) = text.split_once('=').ok_or("it must be like sound.music=0.5")?;
    let setting = Setting::by_name(name.trim()).ok_or("there is no such option; `halfspace settings` lists them")?;
    setting.set_from_text(&mut Options::default(), value)?;
    Ok(Override(setting, value.to_owned()))
}

/// A parser of the numbers in `range`.
pub(super) fn range_parser<T>(range: RangeInclusive<T>) -> impl Fn(&str) -> Result<T, String> + Clone
where
    T: FromStr + PartialOrd + Display + Clone,
{
    move |text| {
        let number = text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("it must be a number from {} to {}", range.start(), range.end()))
    }
}
