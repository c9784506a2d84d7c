//! Dynamic resolution: picks the size of the frame that holds the frame rate. The browser scales it to the canvas.

use glam::UVec2;

/// The frame's heights, for a canvas of 16:10 or wider. The interface is drawn at whole multiples of 300 lines, so at
/// these it keeps nearly the same size on the screen.
const HEIGHTS: &[u32] = &[300, 360, 600, 720, 900, 1080, 1440];
/// At these the interface is largest, which fingers need.
const TOUCH_HEIGHTS: &[u32] = &[300, 600, 900];
const FIRST_HEIGHT: u32 = 720;
/// For a canvas of any shape.
const MAX_SIDE: u64 = 4096;

/// A frame at 60 Hz has 16.7 ms, and the browser needs some of them.
const SLOW_MS: f64 = 14.0;
/// A larger frame is tried only if it is expected to take less than this.
const QUICK_MS: f64 = 11.0;
/// Frames are judged by the median of this many, so that a level's loading or a collection of garbage does not count.
const WINDOW_FRAMES: usize = 31;
/// A very slow device is judged sooner: after this long, and this many frames.
const WINDOW_MS: f64 = 500.0;
const MIN_WINDOW_FRAMES: usize = 5;
/// Each step down doubles the wait for a step up, to this many windows, so that the size settles.
const MAX_PATIENCE: u32 = 64;

pub(crate) struct DynamicResolution {
    /// The heights that suit the canvas, ascending.
    heights: Vec<u32>,
    canvas: UVec2,
    /// The most lines that the device is believed to manage.
    limit: u32,
    times: Vec<f64>,
    quick_windows: u32,
    /// How many quick windows in a row lead to a step up.
    patience: u32,
}

impl DynamicResolution {
    pub(crate) fn new() -> Self {
        Self {
            heights: vec![HEIGHTS[0]],
            canvas: UVec2::ONE,
            limit: FIRST_HEIGHT,
            times: Vec::new(),
            quick_windows: 0,
            patience: 1,
        }
    }

    /// Sets the canvas's size in the screen's pixels.
    pub(crate) fn set_canvas(&mut self, canvas: UVec2, is_on_touch: bool) {
        self.canvas = canvas.max(UVec2::ONE);
        let own = (self.canvas_eighths() / 8) as u32;
        let steps = if is_on_touch { TOUCH_HEIGHTS } else { HEIGHTS };
        self.heights = steps.iter().copied().filter(|&height| height <= own.max(steps[0])).collect();
        if !is_on_touch && (steps[0]..steps[steps.len() - 1]).contains(&own) && !steps.contains(&own) {
            self.heights.push(own);
        }
    }

    /// The size to draw at.
    pub(crate) fn frame_size(&self) -> UVec2 {
        let eighths = u64::from(self.heights[self.step()]) * 8;
        self.canvas.map(|side| (u64::from(side) * eighths).div_ceil(self.canvas_eighths()).min(MAX_SIDE) as u32)
    }

    /// Records the milliseconds of work in a frame that showed a level.
    pub(crate) fn add_frame(&mut self, milliseconds: f64) {
        self.times.push(milliseconds);
        let is_long = self.times.len() >= MIN_WINDOW_FRAMES && self.times.iter().sum::<f64>() > WINDOW_MS;
        if is_long || self.times.len() == WINDOW_FRAMES {
            self.times.sort_by(f64::total_cmp);
            self.adjust(self.times[self.times.len() / 2]);
            self.times.clear();
        }
    }

    fn adjust(&mut self, median: f64) {
        let step = self.step();
        let growth = |larger: u32| f64::from(larger.pow(2)) / f64::from(self.heights[step].pow(2));
        let larger = self.heights.get(step + 1).copied().filter(|&larger| median * growth(larger) < QUICK_MS);
        self.quick_windows = if larger.is_some() { self.quick_windows + 1 } else { 0 };
        if median > SLOW_MS && step > 0 {
            self.limit = self.heights[step - 1];
            self.patience = (self.patience * 2).min(MAX_PATIENCE);
        } else if let Some(larger) = larger.filter(|_| self.quick_windows >= self.patience) {
            self.limit = larger;
            self.quick_windows = 0;
        }
    }

    fn step(&self) -> usize {
        self.heights.iter().rposition(|&height| height <= self.limit).unwrap_or(0)
    }

    /// Eight times the height of the largest 16:10 rectangle in the canvas, which is a whole number.
    fn canvas_eighths(&self) -> u64 {
        (u64::from(self.canvas.x) * 5).min(u64::from(self.canvas.y) * 8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The size that a device settles on, if a million pixels take it `cost` milliseconds.
    fn settled(canvas: [u32; 2], is_on_touch: bool, cost: f64) -> [u32; 2] {
        let mut resolution = DynamicResolution::new();
        resolution.set_canvas(canvas.into(), is_on_touch);
        for frame in 0..1000 {
            let stall = if frame % 20 == 0 { 300.0 } else { 0.0 };
            resolution.add_frame(f64::from(resolution.frame_size().element_product()) * cost / 1e6 + stall);
        }
        resolution.frame_size().into()
    }

    #[test]
    fn it_settles_on_a_size_that_holds_the_frame_rate_despite_stalls() {
        assert_eq!(settled([1920, 1080], false, 2.0), [1920, 1080]);
        assert_eq!(settled([1920, 1080], false, 12.0), [1280, 720]);
        assert_eq!(settled([1920, 1080], false, 30.0), [640, 360]);
        assert_eq!(settled([1920, 1080], false, 900.0), [534, 300]);
    }

    #[test]
    fn a_quick_device_draws_the_canvas_pixel_for_pixel() {
        assert_eq!(settled([1536, 791], false, 1.0), [1536, 791]);
    }

    #[test]
    fn the_interface_fits_any_canvas() {
        assert_eq!(settled([2532, 1170], true, 1.0), [1948, 900]);
        assert_eq!(settled([200, 400], false, 1.0), [480, 960]);
        assert_eq!(settled([0, 9000], false, 1.0), [480, 4096]);
    }
}
