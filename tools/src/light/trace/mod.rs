//! Rays against all that casts shadows: the world's tree, and the screens that hang in its open leaves.
//!
//! Rays go sixteen at a time. A ray's answer never depends on the others in its packet or on the SIMD level: each lane
//! does the same IEEE operations in the same order, and none is fused.

mod faces;
mod packet;
mod screens;
#[cfg(test)]
mod tests;
mod tree;

use fearless_simd::{Level as SimdLevel, Simd, dispatch};
use glam::Vec3;
use halfspace_engine::level::parts::{FaceId, LeafId};

use super::scene::Scene;
pub(super) use faces::FaceFinder;
use packet::{Landings, Packet, WIDTH};
use screens::Screens;
use tree::Tree;

/// The points from `from` to `from + along`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ray {
    pub from: Vec3,
    pub along: Vec3,
}

impl Ray {
    pub(super) fn between(from: Vec3, to: Vec3) -> Self {
        Self { from, along: to - from }
    }

    pub(super) fn at(&self, fraction: f32) -> Vec3 {
        self.from + self.along * fraction
    }
}

/// What ends a ray.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Obstacle {
    None,
    Sky,
    /// The ray starts in solid.
    Buried,
    /// Solid, entered from this open leaf.
    Wall(LeafId),
    Screen(FaceId),
}

/// Where a ray ends, as a share of its length, and on what.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Hit {
    pub fraction: f32,
    pub obstacle: Obstacle,
}

impl Hit {
    pub(super) fn is_clear(&self) -> bool {
        self.obstacle == Obstacle::None
    }
}

/// How far a point may be moved short of what stops it, so that rays can start there.
const STANDOFF: f32 = 0.5;

pub(super) struct Tracer<'a> {
    simd: SimdLevel,
    tree: Tree,
    screens: Screens<'a>,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(scene: &'a Scene<'a>) -> Self {
        let screens = Screens::new(scene);
        Self { simd: SimdLevel::new(), tree: Tree::new(scene.geometry, screens.faces()), screens }
    }

    /// Gives `land` the hit of each ray, in order, with the number that came with the ray. This is fastest when
    /// consecutive rays run close together.
    #[inline]
    pub(super) fn cast(&self, rays: impl Iterator<Item = (usize, Ray)>, mut land: impl FnMut(usize, Hit)) {
        let (mut packet, mut numbers) = (Packet::default(), [0; WIDTH]);
        let mut flush = |packet: &mut Packet, numbers: &[usize; WIDTH]| {
            let landings = self.trace(packet);
            (0..packet.len()).for_each(|lane| land(numbers[lane], landings.hit(lane)));
            packet.clear();
        };
        rays.for_each(|(number, ray)| {
            numbers[packet.len()] = number;
            packet.push(ray);
            if packet.len() == WIDTH {
                flush(&mut packet, &numbers);
            }
        });
        if packet.len() > 0 {
            flush(&mut packet, &numbers);
        }
    }

    /// How far along each ray a point can be moved and still be in the open: `None` if it starts in solid.
    pub(super) fn advance(&self, rays: &[Ray], mut arrive: impl FnMut(usize, Option<Vec3>)) {
        let overshoot = |ray: &Ray| Ray { along: ray.along + ray.along.normalize_or_zero() * STANDOFF, ..*ray };
        self.cast(rays.iter().map(overshoot).enumerate(), |index, hit| {
            let ray = rays[index];
            let end = match hit.obstacle {
                Obstacle::None => Some(ray.at(1.0)),
                Obstacle::Buried => None,
                _ => {
                    let free = hit.fraction * (ray.along.length() + STANDOFF) - STANDOFF;
                    Some(ray.from + ray.along.normalize_or_zero() * free.max(0.0))
                }
            };
            arrive(index, end);
        });
    }

    fn trace(&self, packet: &Packet) -> Landings {
        dispatch!(self.simd, simd => self.trace_with(simd, packet))
    }

    #[inline(always)]
    fn trace_with<S: Simd>(&self, simd: S, packet: &Packet) -> Landings {
        let rays = packet.load(simd);
        let (mut landings, screened) = self.tree.trace(simd, &rays, packet.lanes());
        if screened != 0 {
            self.screens.trace(simd, &rays, screened, &mut landings);
        }
        landings
    }
}
