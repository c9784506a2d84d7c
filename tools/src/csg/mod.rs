//! Constructive solid geometry (CSG): a map's brushes become convex solids, and their union becomes a surface of
//! polygons.

mod brush;
mod brush_options;
mod entity_class;
mod films;
mod materials;
mod planes;
mod polygon;
mod union;

use brush::BrushGeometry;
pub(crate) use brush::{Brush, BrushContents, BrushRole};
use brush_options::BrushOptions;
use entity_class::EntityClass;
use glam::DVec3;
use halfspace_engine::asset::Texture;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::level::{Entity, Revision};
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
    pub revision: Revision,
}

impl<'a> BrushSet<'a> {
    pub(crate) fn new(map: &'a Map, textures: &'a [Texture], warnings: &mut Vec<Remark>) -> Result<Self, Remark> {
        if let Some(error) = &map.import_error {
            return Err(error.clone());
        }
        let revision = map.revision;
        let planes = PlaneTable::default();
        let materials = MaterialTable::new(map, textures);
        let mut brush_set =
            Self { planes, materials, models: index_vec::index_vec![Vec::new()], entities: Vec::new(), revision };
        let geometries: Vec<Vec<BrushGeometry>> =
            map.entities.par_iter().map(|entity| entity.brushes.par_iter().map(BrushGeometry::of).collect()).collect();
        for (entity, geometries) in map.entities.iter().zip(geometries) {
            brush_set.add(entity.keys.clone(), geometries, warnings);
        }
        let world = &mut brush_set.models[BrushModelId::WORLD];
        if world.is_empty() {
            return Err(Remark::new(map.world().line, "the world is empty: worldspawn has no brushes"));
        }
        // The union gives a shared face to the later brush.
        world.sort_by_key(|brush| brush.chop_order);
        Ok(brush_set)
    }

    fn add(&mut self, mut entity: Entity, geometries: Vec<BrushGeometry>, warnings: &mut Vec<Remark>) {
        let options = BrushOptions::of(&entity, self.entities.len(), self.revision);
        let mut brushes = Vec::new();
        for geometry in geometries.into_iter().filter(|_| !options.are_omitted) {
            let brush = geometry.into_brush(&options, &mut self.planes, &mut self.materials, warnings);
            match brush {
                Some(pivot) if pivot.role == BrushRole::Origin => set_origin(&mut entity, pivot.hull.bounds.centre()),
                brush => brushes.extend(brush),
            }
        }
        if options.class.is_world() {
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
