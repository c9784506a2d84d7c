//! The window with its frame: what is drawn into it, and when.

use glam::{FloatExt, UVec2};
use halfspace_engine::render::{Framebuffer, Renderer, Scene};

use super::Options;
use super::clock::{Pacer, now};
use crate::library::Interface;
use crate::platform::{NoWindow, Window};
use crate::present::Canvas;
use crate::present::overlays::{self, FrameTimes};

/// Enough for a screen on which nothing moves.
const IDLE_FRAMES_PER_SECOND: u32 = 30;
/// The weight of the newest frame in the times that are shown, which would otherwise be a blur.
const SMOOTHING: f64 = 0.1;

/// An open window.
pub struct Screen {
    pub(super) window: Window,
    pub(super) options: Options,
    frame: Framebuffer,
    interface: Interface,
    pacer: Pacer,
    times: FrameTimes,
}

impl Screen {
    /// Opens a window for the level of this name.
    pub fn open(level_name: &str, options: Options) -> Result<Self, NoWindow> {
        let mut window = Window::open(&format!("Halfspace - {}", level_name.escape_debug()), options.size)?;
        if options.full_screen {
            window.toggle_full_screen();
        }
        let (frame, times) = Default::default();
        Ok(Self { window, options, frame, interface: Interface::built_in(), pacer: Pacer::new(), times })
    }

    /// Waits until a frame is due, and gives the seconds since the last one.
    pub(super) fn begin_frame(&mut self, is_idle: bool) -> f64 {
        let seconds = self.pacer.wait(if is_idle { IDLE_FRAMES_PER_SECOND } else { self.options.frame_cap });
        self.times.whole = self.times.whole.lerp(seconds, SMOOTHING);
        let size = self.window.size();
        self.frame.resize(size.x, size.y);
        seconds
    }

    pub(super) fn draw(&mut self, renderer: &mut Renderer, scene: &mut Scene) {
        scene.camera.field_of_view = self.options.field_of_view_at(self.size());
        let start = now();
        let stats = renderer.draw(scene, &self.options.drawing, &mut self.frame);
        self.times.drawing = self.times.drawing.lerp(start.elapsed().as_secs_f64(), SMOOTHING);
        if self.options.statistics {
            overlays::statistics(&mut Canvas::new(&mut self.frame, &self.interface), self.times, stats);
        }
    }

    pub(super) fn canvas(&mut self) -> Canvas<'_> {
        Canvas::new(&mut self.frame, &self.interface)
    }

    pub(super) fn end_frame(&mut self) -> Result<(), NoWindow> {
        self.window.show(self.frame.pixels(), self.size())
    }

    fn size(&self) -> UVec2 {
        UVec2::new(self.frame.width(), self.frame.height())
    }
}
