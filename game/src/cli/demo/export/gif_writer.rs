//! Encodes frames as a looping GIF. Each frame gets its own palette, quantised in parallel.

use gif::{Encoder, EncodingError, Frame, Repeat};
use halfspace_engine::render::Framebuffer;
use rayon::prelude::*;

/// Browsers slow down a GIF whose frames last under two hundredths of a second.
pub(super) const MAX_RATE: u32 = 50;
/// The quantiser samples every tenth pixel, as its documentation advises.
const SAMPLING: i32 = 10;

pub(super) struct GifWriter {
    encoder: Encoder<Vec<u8>>,
    size: [u16; 2],
    rate: u32,
    written: u32,
    /// The RGB bytes of the frames that are not yet quantised.
    pending: Vec<Vec<u8>>,
}

impl GifWriter {
    pub(super) fn new(size: [u32; 2], rate: u32) -> Result<Self, EncodingError> {
        let size = size.map(|side| side as u16);
        let mut encoder = Encoder::new(Vec::new(), size[0], size[1], &[])?;
        encoder.set_repeat(Repeat::Infinite)?;
        Ok(Self { encoder, size, rate, written: 0, pending: Vec::new() })
    }

    pub(super) fn add(&mut self, frame: &Framebuffer) -> Result<(), EncodingError> {
        self.pending.push(frame.to_rgb());
        if self.pending.len() >= rayon::current_num_threads() { self.write_pending() } else { Ok(()) }
    }

    pub(super) fn finish(mut self) -> Result<Vec<u8>, EncodingError> {
        self.write_pending()?;
        self.encoder.into_inner()
    }

    fn write_pending(&mut self) -> Result<(), EncodingError> {
        let [width, height] = self.size;
        let quantise = |pixels: Vec<u8>| Frame::from_rgb_speed(width, height, &pixels, SAMPLING);
        for mut frame in self.pending.par_drain(..).map(quantise).collect::<Vec<_>>() {
            // Delays are whole hundredths, so each makes up for the rounding of those before.
            let [start, end] = [self.written, self.written + 1].map(|number| number * 100 / self.rate);
            frame.delay = (end - start) as u16;
            self.encoder.write_frame(&frame)?;
            self.written += 1;
        }
        Ok(())
    }
}
