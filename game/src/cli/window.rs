//! What every subcommand that opens a window shares: its flags, and the way to the [`App`].

use crate::desktop;
use crate::disk::Disk;
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::rc::Rc;
use std::str::FromStr;

use super::{Outcome, terminal};
use crate::library::Library;
use crate::platform::folders;
use halfspace_client::options::{Setting, SettingsFile};
use halfspace_client::{App, Home, Options, Source};
use halfspace_sim::assets::Assets;

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Options, for this run only (`halfspace settings` shows those that are kept)")]
pub(super) struct WindowFlags {
    /// The window's first size
    #[arg(long, value_name = "WxH", value_parser = super::drawing::parse_size)]
    size: Option<[u32; 2]>,
    /// Start on the whole screen
    #[arg(long)]
    full_screen: bool,
    /// Start in a window
    #[arg(long, conflicts_with = "full_screen")]
    windowed: bool,
    /// The field of view from side to side, 50 to 140
    #[arg(long, value_name = "DEGREES", value_parser = value_of("field_of_view"))]
    fov: Option<Override>,
    /// Draw one pixel for each N by N of the window, 1 to 8
    #[arg(long, value_name = "N", value_parser = value_of("render_scale"))]
    render_scale: Option<Override>,
    /// 0.5 to 2.5; more lifts the dark colours
    #[arg(long, value_name = "FACTOR", value_parser = value_of("brightness"))]
    brightness: Option<Override>,
    /// Dither the picture to 256 colours
    #[arg(long)]
    dither: bool,
    /// Show the frame time, and the cells, faces and spans drawn
    #[arg(long)]
    stats: bool,
    /// The most frames in a second; 0 for no limit
    #[arg(long, value_name = "N", value_parser = value_of("frame_cap"))]
    frame_cap: Option<Override>,
    /// Threads that draw, up to 64; 0 for one on each core
    #[arg(long, value_name = "N", value_parser = value_of("threads"))]
    threads: Option<Override>,
    /// A factor on the mouse's speed, 0.05 to 20
    #[arg(long, value_name = "FACTOR", value_parser = value_of("sensitivity"))]
    sensitivity: Option<Override>,
    /// Any other option of the settings file, as in sound.music=0; may be repeated
    #[arg(long, value_name = "OPTION=VALUE", value_parser = assignment)]
    set: Vec<Override>,
}

/// An option, and a value that it is known to take.
#[derive(Clone, PartialEq)]
struct Override(&'static Setting, String);

impl WindowFlags {
    /// The application, with nothing in it yet; and what is wrong with the settings file.
    pub(super) fn app(&self, assets: &Assets) -> (App, Vec<String>) {
        let file = SettingsFile::in_folder(Rc::new(Disk), folders::config());
        let (mut options, faults) = file.read();
        self.apply(&mut options);
        let home =
            Home::new(desktop::system(Library::new(folders::cache()), terminal::warn), assets.clone(), folders::data());
        (App::new(home, file, options), faults)
    }

    /// Opens a window on the source that `make` gives, and runs until the user leaves.
    pub(super) fn show<S: Source + 'static>(
        &self,
        assets: &Assets,
        make: impl FnOnce(&mut App) -> Outcome<S>,
    ) -> Outcome {
        let (mut app, faults) = self.app(assets);
        faults.iter().for_each(|fault| app.complain(fault));
        let source = make(&mut app)?;
        let window = desktop::open_window(app.options())?;
        app.start(source);
        desktop::run(window, app)
    }

    fn apply(&self, options: &mut Options) {
        let named =
            [&self.fov, &self.render_scale, &self.brightness, &self.frame_cap, &self.threads, &self.sensitivity];
        for Override(setting, value) in self.set.iter().chain(named.into_iter().flatten()) {
            setting.enter(options, value).expect("it was tried when it was parsed");
        }
        [options.width, options.height] = self.size.unwrap_or([options.width, options.height]);
        options.full_screen = self.full_screen || options.full_screen && !self.windowed;
        (options.dither, options.statistics) = (options.dither || self.dither, options.statistics || self.stats);
    }
}

fn value_of(name: &'static str) -> impl Fn(&str) -> Result<Override, String> + Clone {
    move |value| assignment(&format!("{name}={value}"))
}

fn assignment(text: &str) -> Result<Override, String> {
    let (name, value) = text.split_once('=').ok_or("it must be like sound.music=0.5")?;
    let setting = Setting::named(name.trim()).ok_or("there is no such option; `halfspace settings` lists them")?;
    setting.enter(&mut Options::default(), value)?;
    Ok(Override(setting, value.to_owned()))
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
