//! Render settings, and the stages and statistics of a frame.

use crate::level::Effects;

/// How frames are drawn. `culling`, `threads` and `simd` change only the speed, never a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// How hidden cells are left out.
    pub culling: Culling,
    /// The order in which the opaque world is drawn.
    pub order: Order,
    /// What the pixels show.
    pub show: Show,
    /// How many threads draw, at most 64; 0 is one for each core. With 1, no thread is started.
    pub threads: usize,
    /// The widest vector instructions to use, if the CPU has them.
    pub simd: Simd,
    /// Each drawn pixel covers this many of the frame's, across and down: from 1 to 16.
    #[doc(alias = "render scale")]
    pub pixel_size: u32,
    /// 1 shows colours as they are, and more lifts the dark ones: from 0.25 to 4.
    #[doc(alias = "gamma")]
    pub brightness: f32,
    /// Whether to dither the frame to 256 colours.
    pub dither: bool,
    /// The effects that are drawn where the level or the scene asks for them.
    #[doc(alias = "quality")]
    pub effects: Effects,
    /// Whether to smooth the world's magnified texels by dithering their coordinates.
    #[doc(alias = "texture filter")]
    pub texture_dither: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            culling: Culling::default(),
            order: Order::default(),
            show: Show::default(),
            threads: 0,
            simd: Simd::default(),
            pixel_size: 1,
            brightness: 1.0,
            dither: false,
            effects: Effects::STANDARD,
            texture_dither: false,
        }
    }
}

/// How hidden cells are left out. Every mode also culls bounding boxes against the frustum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Culling {
    /// By the potentially visible set, and then by portals.
    #[default]
    Both,
    /// By the potentially visible set of the eye's cell.
    Pvs,
    /// By narrowing the view through each portal.
    Portals,
    /// Not at all.
    None,
}

/// The order in which the opaque world is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "draw order")]
pub enum Order {
    /// Nearest first, as spans: each pixel is shaded once.
    #[default]
    FrontToBack,
    /// Furthest first, each face over the last: the painter's algorithm.
    BackToFront,
}

/// What the pixels show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "debug view")]
pub enum Show {
    /// Lit textures.
    #[default]
    Lit,
    /// The light alone, on mid grey.
    Light,
    /// A colour for each cell.
    Cells,
    /// How often each pixel was shaded: blue once, then green, yellow, orange, red and white.
    Overdraw,
}

/// Which vector instructions to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Simd {
    /// AVX-512, AVX2 or NEON, whichever the CPU has.
    #[default]
    Auto,
    /// The same, but not AVX-512.
    Avx2,
    /// None: the scalar fallback, a pixel at a time.
    Off,
}

/// A stage of a frame, as [`Renderer::draw_profiled`](super::Renderer::draw_profiled) reports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Stage {
    /// Mover poses, light styles, and the list of lights and decals.
    World,
    /// Culling, and the world's spans.
    Rasterisation,
    /// Posing and projecting movers, models, sprites and particles.
    Models,
    /// Drawing shadow maps. It is reported only if there are any.
    Shadows,
    /// Building the surfaces that are missing from the cache.
    Surfaces,
    /// Every pixel's colour, with the screen tint and the brightness.
    Shading,
    /// Bloom, the underwater warp and upscaling.
    PostProcessing,
}

impl Stage {
    /// Its name in lower case, such as `post_processing`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::World => "world",
            Self::Rasterisation => "rasterisation",
            Self::Models => "models",
            Self::Shadows => "shadows",
            Self::Surfaces => "surfaces",
            Self::Shading => "shading",
            Self::PostProcessing => "post_processing",
        }
    }
}

/// What went into a frame, its mirrors and screens included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "r_speeds")]
pub struct Stats {
    /// Cells that culling kept.
    pub cells: usize,
    /// Faces that showed at least a pixel.
    pub faces: usize,
    /// Runs of pixels that those faces were drawn as.
    pub spans: usize,
    /// Triangles of models that faced the eye and were not culled.
    pub triangles: usize,
    /// Texels that were lit for the surface cache.
    pub texels_lit: usize,
}
