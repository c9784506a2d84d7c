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
/// What is within this many patches is near.
const NEAR: f32 = 4.0;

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

/// The links of one patch.
pub(super) struct View {
    /// The near ones first.
    pub links: [Link; RAYS],
    near: u8,
}

impl View {
    pub(super) fn near(&self) -> &[Link] {
        &self.links[..usize::from(self.near)]
    }

    pub(super) fn far(&self) -> &[Link] {
        &self.links[usize::from(self.near)..]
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

    pub(super) fn of_patch(&self, patch: &Patch) -> View {
        let mut view = View { links: [Link::LOST; RAYS], near: 0 };
        if patch.lookout.is_some() {
            let (across, along) = patch.normal.any_orthonormal_pair();
            let (frame, mut far) = (Mat3::from_cols(across, along, patch.normal), RAYS);
            let directions = self.hemispheres[usize::from(patch.phase)].iter().map(|&direction| frame * direction);
            self.follow(patch.position, directions, |_, link, distance| {
                if distance < NEAR * self.patches.size {
                    view.links[usize::from(view.near)] = link;
                    view.near += 1;
                } else {
                    far -= 1;
                    view.links[far] = link;
                }
            });
        }
        view
    }

    /// Gives `found` the number of each direction, what is seen along it, and how far away that is.
    pub(super) fn follow(
        &self,
        from: Vec3,
        directions: impl Iterator<Item = Vec3>,
        mut found: impl FnMut(usize, Link, f32),
    ) {
        let rays: Vec<_> = directions.map(|direction| Ray { from, along: direction * self.scene.span }).collect();
        self.tracer.cast(rays.iter().copied().enumerate(), |index, hit| {
            let face = self.faces.find(rays[index], hit);
            let patch = face.and_then(|face| self.patches.at(face, rays[index].at(hit.fraction)));
            found(index, patch.map_or(Link::LOST, |patch| Link(patch as u32)), hit.fraction * self.scene.span);
        });
    }
}
