//! Frames as an animated GIF that loops. Each frame has a palette of its own, chosen on all cores.

use gif::{Encoder, EncodingError, Frame, Repeat};
use halfspace_engine::render::Framebuffer;
use rayon::prelude::*;

/// Browsers slow down a GIF whose frames last under two hundredths of a second.
pub(super) const MAX_RATE: u32 = 50;
/// Every tenth pixel has a say in the palette, which is the quantiser's own advice.
const SAMPLING: i32 = 10;

pub(super) struct Animation {
    encoder: Encoder<Vec<u8>>,
    size: [u16; 2],
    rate: u32,
    written: u32,
    /// Red, green and blue bytes of the frames that wait for a palette.
    waiting: Vec<Vec<u8>>,
}

impl Animation {
    pub(super) fn new(size: [u32; 2], rate: u32) -> Result<Self, EncodingError> {
        let size = size.map(|side| side as u16);
        let mut encoder = Encoder::new(Vec::new(), size[0], size[1], &[])?;
        encoder.set_repeat(Repeat::Infinite)?;
        Ok(Self { encoder, size, rate, written: 0, waiting: Vec::new() })
    }

    pub(super) fn add(&mut self, frame: &Framebuffer) -> Result<(), EncodingError> {
        self.waiting.push(frame.to_rgb());
        if self.waiting.len() >= rayon::current_num_threads() { self.write_waiting() } else { Ok(()) }
    }

    pub(super) fn finish(mut self) -> Result<Vec<u8>, EncodingError> {
        self.write_waiting()?;
        self.encoder.into_inner()
    }

    fn write_waiting(&mut self) -> Result<(), EncodingError> {
        let [width, height] = self.size;
        let quantise = |pixels: Vec<u8>| Frame::from_rgb_speed(width, height, &pixels, SAMPLING);
        for mut frame in self.waiting.par_drain(..).map(quantise).collect::<Vec<_>>() {
            // Delays are whole hundredths, so each makes up for the rounding of those before.
            let [start, end] = [self.written, self.written + 1].map(|number| number * 100 / self.rate);
            frame.delay = (end - start) as u16;
            self.encoder.write_frame(&frame)?;
            self.written += 1;
        }
        Ok(())
    }
}
