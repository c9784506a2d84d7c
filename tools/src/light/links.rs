//! What each patch sees. Rays leave it as densely as the cosine of their angle, so the share that lands on another
//! patch is the form factor to that patch. They are cast once, and every pass gathers along them.

use glam::{Mat3, Vec3};

use super::layers::Energy;
use super::patches::{INTERLEAVE, Patch, Patches};
use super::scene::Scene;
use super::spirals;
use super::trace::{FaceFinder, Ray, Tracer};

/// Rays from each patch. A luxel blends patches whose rays interleave, so it has several times as many.
pub(super) const RAYS: usize = 64;

/// The patch on which a ray lands.
#[derive(Clone, Copy)]
pub(super) struct Link(u32);

impl Link {
    /// Into the sky, or onto something that reflects no light.
    pub(super) const LOST: Self = Self(u32::MAX);

    /// What its patch has of `energies`.
    #[inline]
    pub(super) fn of(self, energies: &[Energy]) -> Option<&Energy> {
        energies.get(self.0 as usize)
    }
}

pub(super) struct Linker<'a> {
    scene: &'a Scene<'a>,
    tracer: &'a Tracer<'a>,
    faces: FaceFinder<'a>,
    patches: &'a Patches,
    /// The directions for each phase of patch.
    hemispheres: Vec<Vec<Vec3>>,
}

impl<'a> Linker<'a> {
    pub(super) fn new(scene: &'a Scene, tracer: &'a Tracer, patches: &'a Patches) -> Self {
        let sets = INTERLEAVE * INTERLEAVE;
        let hemispheres = (0..sets).map(|set| spirals::cosine_hemisphere(RAYS, set, sets).collect()).collect();
        Self { scene, tracer, faces: FaceFinder::new(scene), patches, hemispheres }
    }

    pub(super) fn of_patch(&self, patch: &Patch) -> [Link; RAYS] {
        if patch.lookout.is_none() {
            return [Link::LOST; RAYS];
        }
        let (across, along) = patch.normal.any_orthonormal_pair();
        let (frame, hemisphere) =
            (Mat3::from_cols(across, along, patch.normal), &self.hemispheres[usize::from(patch.phase)]);
        self.along(patch.position, &std::array::from_fn(|index| frame * hemisphere[index]))
    }

    pub(super) fn along<const N: usize>(&self, from: Vec3, directions: &[Vec3; N]) -> [Link; N] {
        let (mut links, ray) =
            ([Link::LOST; N], |index: usize| Ray { from, along: directions[index] * self.scene.span });
        self.tracer.cast((0..N).map(|index| (index, ray(index))), |index, hit| {
            let face = self.faces.find(ray(index), hit);
            if let Some(patch) = face.and_then(|face| self.patches.at(face, ray(index).at(hit.fraction))) {
                links[index] = Link(patch as u32);
            }
        });
        links
    }
}
