//! The collision world: a level, with the movers and bodies that a game has placed in it.

use std::collections::BTreeMap;

use glam::DVec3;

use super::ellipsoid::{Ellipsoid, Hit};
use super::obstacles::Obstacles;
use super::plane_shift::{Impact, shift, shift_posed};
use super::ray::{RayHit, contents, liquid_in_model, ray, ray_body, ray_posed};
use super::shape::Shape;
use super::sweep::{CONTACT_EPSILON, sweep};
use crate::asset::Texture;
use crate::error::{ArgumentError, check_range, check_vector};
use crate::geometry::{Bounds, MAX_COORDINATE, Pose};
use crate::level::parts::BrushModelId;
use crate::level::{Contents, Level};

/// How far a rotation's length may be from 1. It is well above the rounding of a rotation that was made in `f32`.
const UNIT_EPSILON: f64 = 1e-4;

/// Something that blocks movement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Collider {
    /// The static world.
    World,
    /// A brush entity, by its index in [`Level::entities`].
    Mover(usize),
    /// A body, by the number that [`CollisionWorld::set_body`] was given.
    Body(usize),
}

/// A level with its movers and bodies where they now are.
///
/// Each query takes a `filter`, which says whether a mover or a body counts. The static world always does.
///
/// ```
/// use halfspace_engine::collision::{Collider, CollisionWorld};
/// use halfspace_engine::geometry::Pose;
/// use halfspace_engine::math::DVec3;
///
/// # use halfspace_engine::{ArgumentError, level::Level};
/// # fn demo(level: &Level, door: usize, eye: DVec3, aim: DVec3) -> Result<(), ArgumentError> {
/// let mut world = CollisionWorld::new(level);
/// world.set_mover(door, Pose::from_offset(DVec3::Z * 24.0))?;
/// if let Some((hit, Collider::Mover(entity))) = world.ray(eye, aim, |_| true) {
///     println!("the shot hit entity {entity} at {}", hit.point);
/// }
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct CollisionWorld {
    level: Level,
    movers: BTreeMap<usize, PlacedMover>,
    bodies: BTreeMap<usize, (Ellipsoid, DVec3)>,
}

#[derive(Clone, Copy, Debug)]
struct PlacedMover {
    model: BrushModelId,
    pose: Pose,
    is_liquid: bool,
}

impl CollisionWorld {
    /// The static world alone. A brush entity blocks nothing until it is [placed](Self::set_mover).
    pub fn new(level: &Level) -> Self {
        Self { level: level.clone(), movers: BTreeMap::new(), bodies: BTreeMap::new() }
    }

    /// Its level.
    pub fn level(&self) -> &Level {
        &self.level
    }

    /// Places or moves the brush entity with this index in [`Level::entities`]. It is solid, or liquid if it is a
    /// `func_water`.
    ///
    /// # Errors
    /// If the entity has no brushes or is the world, or the pose is out of range or its rotation is not of length 1.
    pub fn set_mover(&mut self, entity: usize, pose: Pose) -> Result<(), ArgumentError> {
        let Some(model) = self.model_of(entity) else {
            return Err(ArgumentError::new(format!("entity {entity} is not a brush entity")));
        };
        check_vector("a mover's offset", pose.offset, 2.0 * MAX_COORDINATE)?;
        check_vector("a mover's pivot", pose.pivot, MAX_COORDINATE)?;
        check_range("the length of a rotation", pose.rotation.length(), 1.0 - UNIT_EPSILON..=1.0 + UNIT_EPSILON)?;
        let pose = Pose { rotation: pose.rotation.normalize(), ..pose };
        let is_liquid = self.level.entities()[entity].is_moving_liquid();
        self.movers.insert(entity, PlacedMover { model, pose, is_liquid });
        Ok(())
    }

    /// Places or moves a body, under any number that the caller likes.
    ///
    /// # Errors
    /// If the centre or a radius is beyond [`MAX_COORDINATE`].
    pub fn set_body(&mut self, id: usize, shape: Ellipsoid, centre: DVec3) -> Result<(), ArgumentError> {
        check_vector("a body's radii", shape.radii(), MAX_COORDINATE)?;
        check_vector("a body's centre", centre, MAX_COORDINATE)?;
        self.bodies.insert(id, (shape, centre));
        Ok(())
    }

    /// Takes a mover or a body out, and returns whether it was there. The static world stays.
    pub fn remove(&mut self, collider: Collider) -> bool {
        match collider {
            Collider::World => false,
            Collider::Mover(entity) => self.movers.remove(&entity).is_some(),
            Collider::Body(id) => self.bodies.remove(&id).is_some(),
        }
    }

    /// Each mover's entity and pose, in the level's order.
    pub fn movers(&self) -> impl Iterator<Item = (usize, Pose)> {
        self.movers.iter().map(|(&entity, mover)| (entity, mover.pose))
    }

    /// The [contents](contents()) at `point`, counting the liquid of each `func_water`.
    pub fn contents(&self, point: DVec3) -> Contents {
        let mut liquids = self.movers.values().filter(|mover| mover.is_liquid);
        let liquid = liquids.find_map(|mover| liquid_in_model(&self.level, mover.model, &mover.pose, point));
        liquid.unwrap_or_else(|| contents(&self.level, point))
    }

    /// The first hit of a [ray](ray()) on the world, a mover or a body. It leaves a body that it starts in.
    pub fn ray(&self, from: DVec3, to: DVec3, filter: impl Fn(Collider) -> bool) -> Option<(RayHit, Collider)> {
        let world = ray(&self.level, from, to).map(|hit| (hit, Collider::World));
        let movers = self.solid_movers(&filter).filter_map(|(collider, mover)| {
            Some((ray_posed(self.level.geometry(), mover.model, &mover.pose, from, to)?, collider))
        });
        let bodies = self
            .bodies(&filter)
            .filter_map(|(collider, shape, centre)| Some((ray_body(shape, centre, from, to)?, collider)));
        world.into_iter().chain(movers).chain(bodies).min_by(|a, b| a.0.fraction.total_cmp(&b.0.fraction))
    }

    /// The texture that is drawn where a [ray](Self::ray) hit `collider`, or the first frame of its animation. `None`
    /// for a body, or where no face is drawn.
    #[doc(alias("material", "surface"))]
    pub fn texture_at(&self, hit: &RayHit, collider: Collider) -> Option<&Texture> {
        let to_model = match collider {
            Collider::World => Pose::IDENTITY,
            Collider::Mover(entity) => self.movers.get(&entity)?.pose.inverse(),
            Collider::Body(_) => return None,
        };
        let mut hit = *hit;
        hit.point = to_model.transform_point(hit.point);
        hit.normal = to_model.transform_vector(hit.normal);
        let material = self.level.geometry().material(hit.face(&self.level)?);
        Some(self.level.texture(material.frames[0]))
    }

    /// The first contact of an exact [sweep](sweep()) with the world, a mover or a body. A mover or a body that
    /// `shape` starts in stops only a move deeper into it.
    pub fn sweep(
        &self,
        shape: Ellipsoid,
        from: DVec3,
        to: DVec3,
        filter: impl Fn(Collider) -> bool,
    ) -> Option<(Hit, Collider)> {
        let world = sweep(&self.level, shape, from, to).map(|hit| (hit, Collider::World));
        let mut obstacles = Obstacles::within(shape.bounds(from).union(shape.bounds(to)));
        self.add_placed(&mut obstacles, &filter);
        let placed = obstacles.sweep(shape, from, to - from);
        world.into_iter().chain(placed).min_by(|a, b| a.0.fraction.total_cmp(&b.0.fraction))
    }

    /// The first impact of a [plane-shifted](shift()) shape on the world or a mover. Bodies do not stop it.
    pub fn shift(
        &self,
        shape: &impl Shape,
        from: DVec3,
        to: DVec3,
        filter: impl Fn(Collider) -> bool,
    ) -> Option<(Impact, Collider)> {
        let world = shift(&self.level, shape, from, to).map(|impact| (impact, Collider::World));
        let movers = self.solid_movers(&filter).filter_map(|(collider, mover)| {
            Some((shift_posed(&self.level, mover.model, &mover.pose, shape, from, to - from)?, collider))
        });
        world.into_iter().chain(movers).min_by(|a, b| a.0.fraction.total_cmp(&b.0.fraction))
    }

    /// Whether `shape` at `centre` is inside the level and overlaps nothing.
    pub fn fits(&self, shape: Ellipsoid, centre: DVec3, filter: impl Fn(Collider) -> bool) -> bool {
        let obstacles = self.obstacles(shape.bounds(centre), &filter);
        centre.is_finite()
            && !contents(&self.level, centre).is_solid()
            && obstacles.overlaps(shape, centre).all(|overlap| overlap.depth <= CONTACT_EPSILON)
    }

    /// Whether `shape` at `centre` touches the brushes of `entity`: the test for a trigger. An entity that has not been
    /// placed is where the mapper built it, and one with no brushes is never touched.
    pub fn touches(&self, entity: usize, shape: Ellipsoid, centre: DVec3) -> bool {
        let Some(model) = self.model_of(entity) else { return false };
        let pose = self.movers.get(&entity).map_or(Pose::IDENTITY, |mover| mover.pose);
        let mut obstacles = Obstacles::within(shape.bounds(centre));
        obstacles.add_model(self.level.geometry(), model, pose, ());
        obstacles.overlaps(shape, centre).next().is_some()
    }

    /// The broad phase: everything in `region` that passes `filter`.
    pub(crate) fn obstacles(&self, region: Bounds, filter: &impl Fn(Collider) -> bool) -> Obstacles<'_, Collider> {
        let mut obstacles = Obstacles::within(region);
        obstacles.add_world(self.level.geometry(), Collider::World);
        self.add_placed(&mut obstacles, filter);
        for mover in self.movers.values().filter(|mover| mover.is_liquid) {
            obstacles.add_liquid(mover.model, mover.pose);
        }
        obstacles
    }

    /// The brush model of a mover that is placed and solid.
    pub(crate) fn solid_model(&self, entity: usize) -> Option<BrushModelId> {
        self.movers.get(&entity).filter(|mover| !mover.is_liquid).map(|mover| mover.model)
    }

    fn add_placed<'a>(&'a self, obstacles: &mut Obstacles<'a, Collider>, filter: &impl Fn(Collider) -> bool) {
        for (collider, mover) in self.solid_movers(filter) {
            obstacles.add_model(self.level.geometry(), mover.model, mover.pose, collider);
        }
        for (collider, shape, centre) in self.bodies(filter) {
            obstacles.add_body(shape, centre, collider);
        }
    }

    fn model_of(&self, entity: usize) -> Option<BrushModelId> {
        self.level.entities().get(entity)?.model.filter(|&model| model != BrushModelId::WORLD)
    }

    fn solid_movers(&self, filter: &impl Fn(Collider) -> bool) -> impl Iterator<Item = (Collider, &PlacedMover)> {
        let movers = self.movers.iter().map(|(&entity, mover)| (Collider::Mover(entity), mover));
        movers.filter(|&(collider, mover)| !mover.is_liquid && filter(collider))
    }

    fn bodies(&self, filter: &impl Fn(Collider) -> bool) -> impl Iterator<Item = (Collider, Ellipsoid, DVec3)> {
        let bodies = self.bodies.iter().map(|(&id, &(shape, centre))| (Collider::Body(id), shape, centre));
        bodies.filter(|&(collider, ..)| filter(collider))
    }
}
