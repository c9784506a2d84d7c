//! The browser player: the client with a framebuffer and a mixer, behind the calls that the page makes.

use std::mem;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use glam::{DVec2, UVec2};
use halfspace_client::input::{Button, Input, Stick};
use halfspace_client::options::SettingsFile;
use halfspace_client::system::System;
use halfspace_client::{Action, App, Environment};
use halfspace_engine::audio::Mixer;
use halfspace_engine::container::MAGIC_PREFIX;
use halfspace_engine::foreign_format;
use halfspace_engine::render::Framebuffer;
use halfspace_engine::text::printable;
use halfspace_replay::demo::Demo;
use halfspace_sim::assets::Assets;
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::downloads::{DownloadState, Downloads};
use crate::late_sounds::LateSounds;
use crate::levels::SiteLevels;
use crate::network::NoNetwork;
use crate::resolution::DynamicResolution;
use crate::site::{Manifest, PackedMod, stacked};
use crate::user_files::UserFiles;
use crate::{host, key_codes, status};

/// The game on one site. Each frame, the page reports input and calls [`advance`](Self::advance) and
/// [`draw`](Self::draw).
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub struct Player {
    app: App,
    system: System,
    assets: Assets,
    sounds: Arc<LateSounds>,
    files: UserFiles,
    downloads: Rc<Downloads>,
    resolution: DynamicResolution,
    frame: Framebuffer,
    mixer: Mixer,
}

/// Starting and stopping.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
impl Player {
    /// Starts at the main menu, given the site's manifest as JSON and its file of mods.
    pub fn open(manifest: &str, mods: &[u8], files: &UserFiles, sample_rate: u32) -> Result<Self, String> {
        let sounds = Arc::<LateSounds>::default();
        let mut mods = PackedMod::from_bytes(mods)?;
        mods.insert(0, sounds.clone());
        let assets = stacked(&mods);
        files.set_mods(mods);
        let downloads = Rc::<Downloads>::default();
        let levels =
            SiteLevels { manifest: Manifest::parse(manifest)?, downloads: downloads.clone(), files: files.clone() };
        let system = System {
            storage: Rc::new(files.clone()),
            levels: Rc::new(levels),
            network: Rc::new(NoNetwork),
            clock: host::uptime,
            warn: host::warn,
        };
        Ok(Self {
            app: start_app(&system, &assets),
            system,
            assets,
            sounds,
            files: files.clone(),
            downloads,
            resolution: DynamicResolution::new(),
            frame: Framebuffer::default(),
            mixer: Mixer::new(sample_rate),
        })
    }

    /// Adds the site's file of sounds. Until then the game is silent.
    pub fn add_sounds(&self, bytes: &[u8]) -> Result<(), String> {
        let files = PackedMod::from_bytes(bytes)?.pop().ok_or("the site's file of sounds is empty")?;
        self.sounds.0.get_or_init(|| files);
        Ok(())
    }

    /// Plays a demo or loads a save that is not among the player's files. If that fails, nothing changes.
    pub fn open_file(&mut self, name: &str, bytes: Vec<u8>) -> Result<(), String> {
        let path = &PathBuf::from(printable(name));
        if !bytes.starts_with(MAGIC_PREFIX) {
            let cause = foreign_format::explain(path, &bytes).unwrap_or("it is not a Halfspace demo or save");
            return Err(format!("{}: {cause}", path.display()));
        }
        let open = if Demo::is_recognised(&bytes) { App::play_demo } else { App::load_game };
        self.files.with_borrowed(path, bytes, || open(&mut self.app, path)).map_err(|cause| cause.to_string())
    }

    /// Brings the demo that is being recorded up to this tick.
    pub fn flush_recording(&mut self) {
        self.app.flush_recording();
    }

    /// Whether the player has chosen Quit. The game then starts again at the main menu.
    pub fn take_quit(&mut self) -> bool {
        let has_quit = self.app.is_done();
        if has_quit {
            self.mixer.stop_all();
            if let Err(cause) = mem::replace(&mut self.app, start_app(&self.system, &self.assets)).finish() {
                self.app.warn(&cause.to_string());
            }
        }
        has_quit
    }
}

/// Input. Positions are fractions of the canvas.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
impl Player {
    /// A key by its `KeyboardEvent.code`. Returns whether the game knows it.
    pub fn key(&mut self, code: &str, is_down: bool) -> bool {
        self.button(key_codes::key(code), is_down)
    }

    /// A typed character.
    pub fn text(&mut self, character: char) {
        self.app.handle_input(Input::Text(character));
    }

    /// A mouse button by its `MouseEvent.button`.
    pub fn mouse_button(&mut self, number: usize, is_down: bool) {
        self.button(key_codes::MOUSE_BUTTONS.get(number).copied(), is_down);
    }

    /// A notch of the wheel.
    pub fn wheel(&mut self, is_downward: bool) {
        let notch = if is_downward { Button::WheelDown } else { Button::WheelUp };
        self.app.handle_input(Input::Press(notch));
        self.app.handle_input(Input::Release(notch));
    }

    /// The captured mouse has moved by these counts.
    pub fn mouse_motion(&mut self, right: f64, down: f64) {
        self.app.handle_input(Input::MouseMotion(DVec2::new(right, down)));
    }

    /// The free pointer is here.
    pub fn pointer(&mut self, x: f64, y: f64) {
        let size = UVec2::new(self.frame.width(), self.frame.height()).as_dvec2();
        self.app.handle_input(Input::Pointer(DVec2::new(x, y) * size));
    }

    /// A gamepad's button by its index in the standard mapping.
    pub fn pad_button(&mut self, index: usize, is_down: bool) {
        self.button(key_codes::PAD_BUTTONS.get(index).copied(), is_down);
    }

    /// A stick's deflection.
    pub fn stick(&mut self, is_right_stick: bool, right: f64, up: f64) {
        let stick = if is_right_stick { Stick::Right } else { Stick::Left };
        self.app.handle_input(Input::Stick(stick, DVec2::new(right, up)));
    }

    /// A gamepad has come, or the one in use has gone.
    pub fn pad_connected(&mut self, is_connected: bool) {
        self.app.handle_input(if is_connected { Input::PadConnected } else { Input::PadDisconnected });
    }

    /// A touch control, by its action's key in the settings file. It presses whichever button is bound to that.
    pub fn action(&mut self, key: &str, is_down: bool) {
        let bindings = &self.app.options().bindings;
        self.button(Action::by_key(key).and_then(|action| bindings.buttons(action).first().copied()), is_down);
    }

    /// The page has gained or lost the focus. Losing it opens the pause menu.
    pub fn focus(&mut self, has_focus: bool) {
        self.app.handle_input(if has_focus { Input::FocusGained } else { Input::FocusLost });
    }

    /// Sets the canvas's size in the screen's pixels, and whether it is being touched.
    pub fn set_canvas(&mut self, width: u32, height: u32, is_on_touch: bool) {
        self.resolution.set_canvas(UVec2::new(width, height), is_on_touch);
        self.app.set_touch(is_on_touch);
    }

    /// The browser has entered or left full screen.
    pub fn set_full_screen(&mut self, is_full_screen: bool) {
        self.app.set_full_screen(is_full_screen);
    }

    fn button(&mut self, button: Option<Button>, is_down: bool) -> bool {
        button.inspect(|&button| self.app.handle_input(Input::from_button(button, is_down))).is_some()
    }
}

/// The frame, and what it asks of the page.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
impl Player {
    /// Runs the game for `seconds`.
    pub fn advance(&mut self, seconds: f64) {
        self.app.advance(seconds);
        if let Some(preload) = self.app.take_preload() {
            preload.run();
        }
    }

    /// Draws a frame and starts its sounds. Returns the address of its pixels, as RGBA bytes.
    pub fn draw(&mut self) -> *const u32 {
        match self.sounds.0.get() {
            Some(_) => self.app.update_sound(&mut self.mixer),
            None => self.app.skip_sound(),
        }
        let size = self.resolution.frame_size();
        self.frame.resize(size.x, size.y);
        self.app.draw(&mut self.frame);
        to_rgba(&mut self.frame);
        self.frame.pixels().as_ptr()
    }

    /// The width of the last frame.
    pub fn width(&self) -> u32 {
        self.frame.width()
    }

    /// The height of the last frame.
    pub fn height(&self) -> u32 {
        self.frame.height()
    }

    /// Reports the milliseconds of work in the last frame, from which the size of the next is chosen.
    pub fn add_frame_time(&mut self, milliseconds: f64) {
        if self.app.game_view().local_player().is_some() && !self.app.is_loading() {
            self.resolution.add_frame(milliseconds);
        }
    }

    /// The next `frames` of sound, left and right in turn.
    pub fn mix(&mut self, frames: usize) -> Vec<f32> {
        let mut samples = vec![0.0; 2 * frames];
        self.mixer.fill(&mut samples);
        samples
    }

    /// The rumble to start now: the strong and the weak motor's strength, and the seconds.
    pub fn take_rumble(&mut self) -> Option<Vec<f64>> {
        self.app.take_rumble().map(|rumble| vec![rumble.strong.into(), rumble.weak.into(), rumble.seconds])
    }

    /// The frame rate limit; 0 for none.
    pub fn frame_cap(&self) -> u32 {
        self.app.frame_cap()
    }

    /// Whether the mouse and the touch controls steer the player.
    pub fn captures_mouse(&self) -> bool {
        self.app.captures_mouse()
    }

    /// Whether a menu is open.
    pub fn is_in_menu(&self) -> bool {
        self.app.menu_page().is_some()
    }

    /// Whether a level is loading.
    pub fn is_loading(&self) -> bool {
        self.app.is_loading()
    }

    /// The option.
    pub fn wants_full_screen(&self) -> bool {
        self.app.options().full_screen
    }

    /// The menu's page and the player's state, as JSON.
    pub fn status(&self) -> String {
        status::describe(&self.app).to_string()
    }
}

/// Downloads.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
impl Player {
    /// The files that the page is to start fetching, as a JSON list.
    pub fn take_requests(&self) -> String {
        serde_json::to_string(&self.downloads.take_requests()).expect("plain data always serialises")
    }

    /// This fraction of a file has arrived.
    pub fn download_progress(&self, path: &str, fraction: f64) {
        // The client polls until the progress stays the same, which NaN never does.
        self.downloads.report(path, DownloadState::Running(if fraction.is_nan() { 0.0 } else { fraction }));
    }

    /// A file has arrived, and has been decompressed.
    pub fn download_done(&self, path: &str, bytes: Vec<u8>) {
        self.downloads.report(path, DownloadState::Done(bytes.into()));
    }

    /// A file cannot be had.
    pub fn download_failed(&self, path: &str, message: String) {
        self.downloads.report(path, DownloadState::Failed(message));
    }
}

fn start_app(system: &System, assets: &Assets) -> App {
    let root = || Some(Path::new("").to_owned());
    let settings = SettingsFile::in_folder(system.storage.clone(), root());
    let (options, errors) = settings.read();
    let mut app = App::new(Environment::new(system.clone(), assets.clone(), root()), settings, options);
    app.show_main_menu();
    if !errors.is_empty() {
        let advice = "The rest is in use. To change options again, delete the file under Files.";
        app.show_error("Bad settings", &format!("{}\n{advice}", errors.join("\n")));
    }
    app
}

/// Converts `frame` in place: the next frame draws over all of it.
fn to_rgba(frame: &mut Framebuffer) {
    for pixel in frame.pixels_mut() {
        *pixel = 0xff00_0000 | (*pixel & 0xff) << 16 | *pixel & 0xff00 | *pixel >> 16 & 0xff;
    }
}
