//! The framebuffer: the pixels of a frame.

/// Rows of `0x00RRGGBB` pixels from the top left, with nothing between rows.
///
/// ```
/// use halfspace_engine::render::Framebuffer;
///
/// let mut frame = Framebuffer::new(2, 1);
/// frame.pixels_mut()[1] = 0xff_8000;
/// assert_eq!(frame.to_rgb(), [0, 0, 0, 255, 128, 0]);
/// ```
#[derive(Debug, Default)]
pub struct Framebuffer {
    width: u32,
    height: u32,
    /// The pixels begin at `start`, on a cache line, so that a vector of them seldom straddles two.
    memory: Vec<u32>,
    start: usize,
}

const CACHE_LINE: usize = 64;

impl Clone for Framebuffer {
    fn clone(&self) -> Self {
        let mut clone = Self::new(self.width, self.height);
        clone.pixels_mut().copy_from_slice(self.pixels());
        clone
    }
}

impl PartialEq for Framebuffer {
    fn eq(&self, other: &Self) -> bool {
        (self.width, self.height, self.pixels()) == (other.width, other.height, other.pixels())
    }
}

impl Eq for Framebuffer {}

impl Framebuffer {
    /// The most pixels along one side.
    pub const MAX_SIDE: u32 = 8192;

    /// A black frame. Each side is clamped to [`MAX_SIDE`](Self::MAX_SIDE), and may be 0.
    pub fn new(width: u32, height: u32) -> Self {
        let mut frame = Self::default();
        frame.resize(width, height);
        frame
    }

    /// Changes the size, as [`new`](Self::new) takes it. The picture is lost unless the size is the same.
    pub fn resize(&mut self, width: u32, height: u32) {
        self.width = width.min(Self::MAX_SIDE);
        self.height = height.min(Self::MAX_SIDE);
        let count = (self.width * self.height) as usize;
        let slack = CACHE_LINE / size_of::<u32>();
        if self.memory.len() < count + slack {
            self.memory = vec![0; count + slack];
            self.start = self.memory.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<u32>();
        }
    }

    /// Pixels across.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// Pixels down.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// All the pixels.
    pub fn pixels(&self) -> &[u32] {
        &self.memory[self.start..][..(self.width * self.height) as usize]
    }

    /// All the pixels, to be changed.
    pub fn pixels_mut(&mut self) -> &mut [u32] {
        &mut self.memory[self.start..][..(self.width * self.height) as usize]
    }

    /// Red, green and blue bytes for each pixel, as picture files want them.
    pub fn to_rgb(&self) -> Vec<u8> {
        self.pixels().iter().flat_map(|pixel| [16, 8, 0].map(|shift| (pixel >> shift) as u8)).collect()
    }
}

/// Writes to each page of zeroed `memory`, so that the system maps it now.
pub(super) fn touch_pages(memory: &mut [u32]) {
    const PAGE: usize = 4096 / size_of::<u32>();
    for word in memory.iter_mut().step_by(PAGE) {
        *word = std::hint::black_box(0);
    }
}
