//! Constructive solid geometry (CSG): a map's brushes become convex solids, and their union becomes a surface of
//! polygons.

mod brush;
mod entity_class;
mod materials;
mod planes;
mod polygon;
mod union;

use brush::BrushGeometry;
pub(crate) use brush::{Brush, BrushContents, BrushRole};
use entity_class::EntityClass;
use glam::DVec3;
use halfspace_engine::asset::Texture;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::BrushModelId;
use index_vec::IndexVec;
pub(crate) use materials::MaterialTable;
pub(crate) use planes::PlaneTable;
pub(crate) use polygon::{Polygon, SurfaceKind};
use rayon::prelude::*;
pub(crate) use union::BrushUnion;

use crate::diagnostic::Remark;
use crate::map::Map;

/// A map's brushes as solids.
pub(crate) struct BrushSet<'a> {
    pub planes: PlaneTable,
    pub materials: MaterialTable<'a>,
    /// The brushes of the world, and of each entity that has its own.
    pub models: IndexVec<BrushModelId, Vec<Brush>>,
    pub entities: Vec<Entity>,
}

impl<'a> BrushSet<'a> {
    pub(crate) fn new(map: &'a Map, textures: &'a [Texture], warnings: &mut Vec<Remark>) -> Result<Self, Remark> {
        let planes = PlaneTable::default();
        let materials = MaterialTable::new(map, textures);
        let mut brush_set = Self { planes, materials, models: index_vec::index_vec![Vec::new()], entities: Vec::new() };
        let geometries: Vec<Vec<BrushGeometry>> =
            map.entities.par_iter().map(|entity| entity.brushes.par_iter().map(BrushGeometry::of).collect()).collect();
        for (entity, geometries) in map.entities.iter().zip(geometries) {
            brush_set.add(entity.keys.clone(), geometries, warnings);
        }
        if brush_set.models[BrushModelId::WORLD].is_empty() {
            return Err(Remark::new(map.world().line, "the world is empty: worldspawn has no brushes"));
        }
        Ok(brush_set)
    }

    fn add(&mut self, mut entity: Entity, geometries: Vec<BrushGeometry>, warnings: &mut Vec<Remark>) {
        let class = EntityClass::of(&entity);
        let mut brushes = Vec::new();
        for geometry in geometries {
            let brush =
                geometry.into_brush(class, self.entities.len(), &mut self.planes, &mut self.materials, warnings);
            match brush {
                Some(pivot) if pivot.role == BrushRole::Origin => set_origin(&mut entity, pivot.hull.bounds.centre()),
                brush => brushes.extend(brush),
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
    EntityClass::of(entity).is_world()
}
