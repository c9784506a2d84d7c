//! Constructive solid geometry: a map's brushes become convex solids, and their union becomes a surface of polygons.

mod brush;
mod materials;
mod planes;
mod polygon;
mod union;

pub(crate) use brush::{Brush, Fill, Role};
use brush::{Class, Shape};
use glam::DVec3;
use halfspace_engine::asset::Texture;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::BrushModelId;
use index_vec::IndexVec;
pub(crate) use materials::Materials;
pub(crate) use planes::Planes;
pub(crate) use polygon::{Polygon, Skin};
use rayon::prelude::*;
pub(crate) use union::Union;

use crate::diagnostic::Remark;
use crate::map::Map;

/// A map's brushes as solids.
pub(crate) struct Brushwork<'a> {
    pub planes: Planes,
    pub materials: Materials<'a>,
    /// The brushes of the world, and of each entity that has its own.
    pub models: IndexVec<BrushModelId, Vec<Brush>>,
    pub entities: Vec<Entity>,
}

impl<'a> Brushwork<'a> {
    pub(crate) fn new(map: &'a Map, textures: &'a [Texture], warnings: &mut Vec<Remark>) -> Result<Self, Remark> {
        let (planes, materials) = (Planes::default(), Materials::new(map, textures));
        let mut work = Self { planes, materials, models: index_vec::index_vec![Vec::new()], entities: Vec::new() };
        let shapes: Vec<Vec<Shape>> =
            map.entities.par_iter().map(|entity| entity.brushes.par_iter().map(Shape::of).collect()).collect();
        for (entity, shapes) in map.entities.iter().zip(shapes) {
            work.add(entity.keys.clone(), shapes, warnings);
        }
        if work.models[BrushModelId::WORLD].is_empty() {
            return Err(Remark::new(map.world().line, "the world is empty: worldspawn has no brushes"));
        }
        Ok(work)
    }

    fn add(&mut self, mut entity: Entity, shapes: Vec<Shape>, warnings: &mut Vec<Remark>) {
        let class = Class::of(&entity);
        let mut brushes = Vec::new();
        for shape in shapes {
            let made = shape.into_brush(class, self.entities.len(), &mut self.planes, &mut self.materials, warnings);
            match made {
                Some(pivot) if pivot.role == Role::Origin => set_origin(&mut entity, pivot.hull.bounds.centre()),
                made => brushes.extend(made),
            }
        }
        if class.is_world() {
            self.models[BrushModelId::WORLD].append(&mut brushes);
        } else if !brushes.is_empty() {
            entity.model = Some(self.models.push(brushes));
        }
        self.entities.push(entity);
    }
}

fn set_origin(entity: &mut Entity, DVec3 { x, y, z }: DVec3) {
    entity.pairs.retain(|(key, _)| key != "origin");
    entity.pairs.push(("origin".into(), format!("{x} {y} {z}")));
}

/// The box around `brushes`.
pub(crate) fn bounds(brushes: &[Brush]) -> Bounds {
    brushes.iter().fold(Bounds::EMPTY, |all, brush| all.union(brush.hull.bounds))
}

/// Whether an entity's brushes are part of the world.
pub(crate) fn is_world(entity: &Entity) -> bool {
    Class::of(entity).is_world()
}
