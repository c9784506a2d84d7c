//! Surface cache (Quake's `D_CacheSurface`): each face's texture times its light, at the mip that it is seen at. A
//! surface depends only on the inputs that its hash covers, so the state of the cache never changes a picture.

use std::ops::Range;

use glam::Vec3;

use super::builder::{SurfaceBuilder, SurfaceLighting};
use super::mark_lights::{EffectKind, Emitters, SurfaceEffect};
use super::turned_light::TurnedLight;
use crate::level::parts::FaceId;
use crate::render::framebuffer::touch_pages;
use crate::render::jobs::{PerThread, Workers};
use crate::render::simd::{TILE, with_simd};
use crate::render::world::{Bsp, FrameContext, TextureView};

/// The cache's initial size in texels. Memory that is never written costs nothing.
const INITIAL_SIZE: usize = 1 << 23;
/// The cache's largest size in texels, many times what the largest frame shows. Faces that do not fit are drawn grey.
const MAX_SIZE: usize = 1 << 27;
const RESERVED_TEXELS_A_PIXEL: usize = 4;
/// With fewer texels than this to build, one thread does them all: waking another would take longer.
const MIN_PARALLEL_TEXELS: usize = 1 << 15;

/// Where a surface lies in the cache.
#[derive(Clone, Copy, Default)]
pub(crate) struct CachedSurface {
    pub(crate) start: u32,
    pub(crate) pitch: u16,
    pub(crate) size: [u16; 2],
}

impl CachedSurface {
    fn new(bsp: &Bsp, face: FaceId, mip: u8, start: usize) -> Self {
        let size = bsp.faces[face].surface_extents(mip).1.to_array().map(|side| side as u16);
        Self { start: start as u32, pitch: size[0].next_multiple_of(TILE as u16), size }
    }

    fn length(self) -> usize {
        usize::from(self.pitch) * usize::from(self.size[1])
    }
}

#[derive(Clone, Copy, Default)]
struct Slot {
    /// A hash of the inputs that the surface was built from.
    input_hash: u64,
    surface: CachedSurface,
    /// The slot is empty unless this is the cache's generation.
    generation: u32,
    /// The number of the last view that asked for the surface.
    view: u32,
    mip: u8,
}

struct BuildJob {
    face: FaceId,
    mip: u8,
    start: usize,
    length: usize,
    /// Where its effects are in the cache's list.
    effects: Range<usize>,
}

/// A bump allocator of surfaces. When it is full a new generation begins, and the visible surfaces are built again.
pub(crate) struct SurfaceCache {
    texels: Vec<u32>,
    used: usize,
    /// Two for each face, for even and odd mips, so that a face keeps one surface while it is seen at the next mip.
    slots: Vec<Slot>,
    generation: u32,
    view: u32,
    turned_light: TurnedLight,
    jobs: Vec<BuildJob>,
    effects: Vec<SurfaceEffect>,
    builders: PerThread<SurfaceBuilder>,
}

fn slot_of(face: FaceId, mip: u8) -> usize {
    face.index() * 2 + usize::from(mip % 2)
}

impl SurfaceCache {
    pub(crate) fn new(faces: usize) -> Self {
        Self {
            texels: Vec::new(),
            used: 0,
            slots: vec![Slot::default(); faces * 2],
            generation: 1,
            view: 0,
            turned_light: TurnedLight::default(),
            jobs: Vec::new(),
            effects: Vec::new(),
            builders: PerThread::default(),
        }
    }

    pub(crate) fn clear(&mut self) {
        self.generation = self.generation.wrapping_add(1).max(1);
        // Starting on a cache line keeps every row on one.
        self.used = self.texels.as_ptr().addr().wrapping_neg() % (TILE * 4) / 4;
    }

    /// Makes the memory that frames of `pixels` will soon fill, and writes to it. The system maps a page when it is first
    /// written, which would otherwise hold up the frames that show much that is new.
    pub(crate) fn reserve(&mut self, pixels: usize) {
        if self.texels.is_empty() {
            self.texels = vec![0; INITIAL_SIZE];
            touch_pages(&mut self.texels[..(pixels * RESERVED_TEXELS_A_PIXEL).min(INITIAL_SIZE)]);
            self.clear();
        }
    }

    /// The surface of a face that the last [`prepare`](Self::prepare) asked for, if there was room for it.
    #[inline(always)]
    pub(crate) fn find(&self, face: FaceId, mip: u8) -> Option<CachedSurface> {
        let slot = &self.slots[slot_of(face, mip)];
        (slot.generation == self.generation).then_some(slot.surface)
    }

    #[inline(always)]
    pub(crate) fn view(&self, CachedSurface { start, pitch, size }: CachedSurface) -> TextureView<'_> {
        TextureView { texels: &self.texels[start as usize..], pitch: pitch.into(), size: size.map(u32::from) }
    }

    /// Builds the `wanted` surfaces that are missing or stale, and returns how many texels that took.
    pub(crate) fn prepare(
        &mut self,
        context: &FrameContext,
        emitters: &Emitters,
        wanted: impl Iterator<Item = (FaceId, u8)> + Clone,
    ) -> usize {
        if !self.allocate(context, emitters, wanted.clone()) {
            let needed =
                wanted.clone().map(|(face, mip)| CachedSurface::new(&context.world.bsp, face, mip, 0).length());
            let needed: usize = needed.sum();
            // New memory costs a long frame, so the cache grows only if one view would nearly fill it.
            if needed > self.texels.len() / 4 * 3 && self.texels.len() < MAX_SIZE {
                self.texels = vec![0; needed.saturating_mul(3).min(MAX_SIZE).next_power_of_two()];
            }

            self.clear();
            self.allocate(context, emitters, wanted);
        }
        self.jobs.sort_unstable_by_key(|job| job.start);
        let total = self.jobs.iter().map(|job| job.length).sum();
        let mut rest = &mut self.texels[..];
        let mut passed = 0;
        let jobs = self.jobs.iter().map(|job| {
            let (texels, after) = std::mem::take(&mut rest)[job.start - passed..].split_at_mut(job.length);
            rest = after;
            passed = job.start + job.length;
            (job, texels)
        });
        let workers = if total < MIN_PARALLEL_TEXELS { Workers::ONE } else { context.workers };
        workers.for_each(&mut self.builders, jobs, |builder, (job, texels)| {
            let lighting = SurfaceLighting { effects: &self.effects[job.effects.clone()], turned: &self.turned_light };
            with_simd!(context.simd, simd => builder.build(simd, context, lighting, job.face, job.mip, texels));
        });
        total
    }

    /// Allocates the missing surfaces, queues a job for each missing or stale one, and returns whether all of them fit.
    fn allocate(
        &mut self,
        context: &FrameContext,
        emitters: &Emitters,
        wanted: impl Iterator<Item = (FaceId, u8)>,
    ) -> bool {
        self.jobs.clear();
        self.effects.clear();
        self.view = self.view.wrapping_add(1);
        let mut fits = true;
        for (face, mip) in wanted {
            let slot = &mut self.slots[slot_of(face, mip)];
            let is_cached = slot.generation == self.generation && slot.mip == mip;
            if std::mem::replace(&mut slot.view, self.view) == self.view && is_cached {
                continue;
            }
            self.turned_light.update(context, face);
            let first_effect = self.effects.len();
            with_simd!(context.simd, simd => emitters.mark(simd, context.movers, &context.world.bsp.faces[face], &mut self.effects));
            let effects = &self.effects[first_effect..];
            let input_hash = input_hash(context, SurfaceLighting { effects, turned: &self.turned_light }, face, mip);
            if is_cached && slot.input_hash == input_hash {
                continue;
            }
            if !is_cached {
                let surface = CachedSurface::new(&context.world.bsp, face, mip, self.used);
                if self.used + surface.length() > self.texels.len() {
                    fits = false;
                    slot.generation = 0;
                    continue;
                }
                slot.surface = surface;
                slot.generation = self.generation;
                slot.mip = mip;
                self.used += surface.length();
            }
            slot.input_hash = input_hash;
            self.jobs.push(BuildJob {
                face,
                mip,
                start: slot.surface.start as usize,
                length: slot.surface.length(),
                effects: first_effect..self.effects.len(),
            });
        }
        fits
    }
}

/// A hash of all that can change in a face's surface.
fn input_hash(context: &FrameContext, lighting: SurfaceLighting, id: FaceId, mip: u8) -> u64 {
    let face = &context.world.bsp.faces[id];
    let mut hash = (context.settings.show as u64) << 32;
    let mut hash_word = |word: u64| hash = crate::math::Random::new(hash ^ word).bits();
    hash_word(context.texture(face).raw().into());
    let scroll = SurfaceBuilder::scroll(context, face, mip);
    if scroll != [0; 2] {
        hash_word(scroll[0] as u64);
        hash_word(scroll[1] as u64);
    }
    let grid_samples = lighting.turned.on(context, id);
    if let Some(samples) = grid_samples {
        samples.words().for_each(&mut hash_word);
    }
    if face.has_styles
        && grid_samples.is_none_or(|samples| samples.share < 1.0)
        && let Some(lightmap) = context.world.level.light().lightmap(id)
    {
        for &style in &lightmap.styles {
            hash_word(context.styles.factor(style).to_bits().into());
        }
    }
    for effect in lighting.effects {
        let (kind, strength) = match effect.kind {
            EffectKind::Light(colour) => (0, colour),
            EffectKind::Decal(darkness) => (1, Vec3::splat(darkness)),
        };
        for part in effect.centre.to_array() {
            hash_word(part.to_bits());
        }
        for part in strength.extend(effect.radius).to_array() {
            hash_word(u64::from(part.to_bits()) << 1 | kind);
        }
    }
    hash
}
