//! The cache of lit surfaces: each face's texture times its light, at the mip that it is seen at.
//! A surface is a function of its recipe alone, so what the cache holds never changes a picture.

use glam::Vec3;

use super::crew;
use super::fetch::Sheet;
use super::lanes::{TILE, with_simd};
use super::lighter::Lighter;
use super::moment::Moment;
use super::pass::Bench;
use super::spots::Effect;
use super::tables::Tables;
use crate::level::parts::FaceId;

/// Texels at first. Memory that is never written costs nothing.
const FIRST_SIZE: usize = 1 << 23;
/// Texels at most, which is many times what the largest frame shows. Faces that do not fit are drawn grey.
const MAX_SIZE: usize = 1 << 27;
/// Fewer texels than this are lit sooner than another thread could start on them.
const WORTH_SHARING: usize = 1 << 15;

/// Where a surface lies in the cache.
#[derive(Clone, Copy, Default)]
pub(super) struct Placed {
    pub(super) start: u32,
    pub(super) pitch: u16,
    pub(super) size: [u16; 2],
}

impl Placed {
    fn new(tables: &Tables, face: FaceId, mip: u8, start: usize) -> Self {
        let size = tables.faces[face].surface(mip).1.to_array().map(|side| side as u16);
        Self { start: start as u32, pitch: size[0].next_multiple_of(TILE as u16), size }
    }

    fn length(self) -> usize {
        usize::from(self.pitch) * usize::from(self.size[1])
    }
}

#[derive(Clone, Copy, Default)]
struct Slot {
    /// A hash of all that went into its texels.
    recipe: u64,
    placed: Placed,
    /// It holds nothing unless this is the cache's era.
    era: u32,
    /// The last view that asked for it.
    view: u32,
    mip: u8,
}

struct Job {
    face: FaceId,
    mip: u8,
    start: usize,
    length: usize,
}

/// Surfaces are laid end to end. When there is no more room a new era begins, and those in view are lit again.
pub(super) struct Surfaces {
    texels: Vec<u32>,
    used: usize,
    /// Two for each face, so that it keeps one surface while it is seen at the next mip.
    slots: Vec<Slot>,
    era: u32,
    view: u32,
    jobs: Vec<Job>,
}

fn slot_of(face: FaceId, mip: u8) -> usize {
    face.index() * 2 + usize::from(mip % 2)
}

impl Surfaces {
    pub(super) fn new(faces: usize) -> Self {
        Self { texels: Vec::new(), used: 0, slots: vec![Slot::default(); faces * 2], era: 1, view: 0, jobs: Vec::new() }
    }

    pub(super) fn clear(&mut self) {
        self.era = self.era.wrapping_add(1).max(1);
        // Starting on a cache line keeps every row on one.
        self.used = self.texels.as_ptr().addr().wrapping_neg() % (TILE * 4) / 4;
    }

    /// The surface of a face that the last [`prepare`](Self::prepare) asked for, if there was room for it.
    #[inline(always)]
    pub(super) fn find(&self, face: FaceId, mip: u8) -> Option<Placed> {
        let slot = &self.slots[slot_of(face, mip)];
        (slot.era == self.era).then_some(slot.placed)
    }

    #[inline(always)]
    pub(super) fn sheet(&self, Placed { start, pitch, size }: Placed) -> Sheet<'_> {
        Sheet { texels: &self.texels[start as usize..], pitch: pitch.into(), size: size.map(u32::from) }
    }

    /// Those of all the surfaces.
    #[inline(always)]
    pub(super) fn texels(&self) -> &[u32] {
        &self.texels
    }

    /// Makes sure of the surfaces of one view, and says how many texels it had to light.
    pub(super) fn prepare(
        &mut self,
        moment: &Moment,
        wanted: impl Iterator<Item = (FaceId, u8)> + Clone,
        benches: &mut [Bench],
    ) -> usize {
        if !self.plan(moment, wanted.clone()) {
            let needed = wanted.clone().map(|(face, mip)| Placed::new(&moment.stage.tables, face, mip, 0).length());
            let size = needed.sum::<usize>().saturating_mul(3).clamp(FIRST_SIZE, MAX_SIZE);
            if size > self.texels.len() {
                self.texels = vec![0; size.next_power_of_two()];
            }
            self.clear();
            self.plan(moment, wanted);
        }
        self.jobs.sort_unstable_by_key(|job| job.start);
        let total = self.jobs.iter().map(|job| job.length).sum();
        let (mut rest, mut passed) = (&mut self.texels[..], 0);
        let jobs = self.jobs.iter().map(|job| {
            let (texels, after) = std::mem::take(&mut rest)[job.start - passed..].split_at_mut(job.length);
            (rest, passed) = (after, job.start + job.length);
            (job, texels)
        });
        let hands = if total < WORTH_SHARING { 1 } else { benches.len() };
        crew::share(&mut benches[..hands], jobs, |bench, (job, texels)| {
            with_simd!(moment.simd, simd => bench.lighter.light(simd, moment, job.face, job.mip, texels));
        });
        total
    }

    /// Lists the surfaces that are missing or stale, and says whether there is room for them all.
    fn plan(&mut self, moment: &Moment, wanted: impl Iterator<Item = (FaceId, u8)>) -> bool {
        self.jobs.clear();
        self.view = self.view.wrapping_add(1);
        let mut fits = true;
        for (face, mip) in wanted {
            let slot = &mut self.slots[slot_of(face, mip)];
            let is_placed = slot.era == self.era && slot.mip == mip;
            if std::mem::replace(&mut slot.view, self.view) == self.view && is_placed {
                continue;
            }
            let recipe = recipe(moment, face, mip);
            if is_placed && slot.recipe == recipe {
                continue;
            }
            if !is_placed {
                let placed = Placed::new(&moment.stage.tables, face, mip, self.used);
                if self.used + placed.length() > self.texels.len() {
                    (fits, slot.era) = (false, 0);
                    continue;
                }
                (slot.placed, slot.era, slot.mip) = (placed, self.era, mip);
                self.used += placed.length();
            }
            slot.recipe = recipe;
            self.jobs.push(Job { face, mip, start: slot.placed.start as usize, length: slot.placed.length() });
        }
        fits
    }
}

/// A hash of all that can change in a face's surface.
fn recipe(moment: &Moment, id: FaceId, mip: u8) -> u64 {
    let face = &moment.stage.tables.faces[id];
    let mut hash = moment.settings.show as u64;
    let mut stir = |word: u64| hash = crate::math::Random::new(hash ^ word).bits();
    stir(u64::from(moment.texture(face).raw()) << 32 | (Lighter::scroll(moment, face) >> mip) as u64);
    if face.has_styles {
        let styles = moment.stage.level.light().lightmap(id).into_iter().flat_map(|lightmap| &lightmap.styles);
        styles.for_each(|&style| stir(moment.styles.factor(style).to_bits().into()));
    }
    for spot in moment.spots.on(id) {
        let (kind, strength) = match spot.effect {
            Effect::Light(colour) => (0, colour),
            Effect::Stain(darkness) => (1, Vec3::splat(darkness)),
        };
        spot.centre.to_array().into_iter().for_each(|part| stir(part.to_bits()));
        strength
            .extend(spot.radius)
            .to_array()
            .into_iter()
            .for_each(|part| stir(u64::from(part.to_bits()) << 1 | kind));
    }
    hash
}
