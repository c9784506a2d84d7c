//! The underwater warp (Quake's `D_WarpScreen`) and upscaling, in one copy from the drawn image to the frame.

use crate::render::framebuffer::Framebuffer;
use crate::render::jobs::{PerThread, Workers};
use crate::render::simd::TILE;

/// The amplitude of the underwater warp, as a share of the frame's height.
const WARP_AMPLITUDE: f64 = 1.0 / 150.0;
/// The wavelength of the underwater warp, as a share of the frame's height.
const WARP_WAVELENGTH: f64 = 0.7;
const WARP_CYCLES_A_SECOND: f64 = 0.4;

/// Copies the drawn image to the frame, with the underwater warp and at a whole scale.
#[derive(Default)]
pub(crate) struct Upscaler {
    /// Runs of columns that the warp shifts by the same number of rows: the first column, and that number.
    runs: Vec<(usize, isize)>,
    /// A row of warped pixels.
    lines: PerThread<Vec<u32>>,
}

impl Upscaler {
    /// With a `time`, the image is warped as under water.
    pub(crate) fn copy(
        &mut self,
        from: &Framebuffer,
        to: &mut Framebuffer,
        scale: usize,
        time: Option<f64>,
        workers: Workers,
    ) {
        let width = from.width() as usize;
        let height = from.height() as usize;
        let warp = |position: usize| {
            let turns = |time| position as f64 / (height as f64 * WARP_WAVELENGTH) + time * WARP_CYCLES_A_SECOND;
            let offset = |time| libm::sin(turns(time) * std::f64::consts::TAU) * height as f64 * WARP_AMPLITUDE;
            time.map_or(0.0, offset).round() as isize
        };
        self.runs.clear();
        self.runs.extend((0..width).map(|x| (x, warp(x))));
        self.runs.dedup_by_key(|run| run.1);
        self.runs.push((width, 0));
        let pitch = to.width() as usize;
        let bands = to.pixels_mut().chunks_mut(pitch * scale * TILE).enumerate();
        workers.for_each(&mut self.lines, bands, |line, (band, pixels)| {
            for (y, rows) in (band * TILE..).zip(pixels.chunks_mut(pitch * scale)) {
                line.clear();
                for run in self.runs.windows(2) {
                    let start = y.saturating_add_signed(run[0].1).min(height - 1) * width;
                    line.extend_from_slice(&from.pixels()[start + run[0].0..start + run[1].0]);
                }
                shift(line, warp(y));
                let (first, others) = rows.split_at_mut(pitch);
                match scale {
                    1 => first.copy_from_slice(line),
                    2 => widen(line, first, 2),
                    3 => widen(line, first, 3),
                    _ => widen(line, first, scale),
                }
                others.chunks_exact_mut(pitch).for_each(|row| row.copy_from_slice(first));
            }
        });
    }
}

/// Shifts a row right by `by` pixels, and fills the gap with the edge pixel.
fn shift(line: &mut [u32], by: isize) {
    let width = line.len();
    let steps = by.unsigned_abs().min(line.len() - 1);
    let (kept, to, gap, edge) = if by > 0 {
        (0..width - steps, steps, 0..steps, line[0])
    } else {
        (steps..width, 0, width - steps..width, line[width - 1])
    };
    line.copy_within(kept, to);
    line[gap].fill(edge);
}

/// Repeats each pixel `scale` times. Inlined so that the common scales are constants, and vectorise.
#[inline(always)]
fn widen(line: &[u32], out: &mut [u32], scale: usize) {
    let mut blocks = out.chunks_exact_mut(scale);
    blocks.by_ref().zip(line).for_each(|(block, &pixel)| block.fill(pixel));
    blocks.into_remainder().fill(line[line.len() - 1]);
}
