//! Outside fill and leak test: tells the inside of a level from the void, and makes the void solid.
//!
//! The first pass builds a cheap tree of all the structural walls and floods it from the entities. The second builds
//! the final tree from only the walls that face the inside, so nothing that a mapper left outside makes a cell.

mod flood;
mod pointfile;

use std::cmp::Reverse;

use flood::Flood;
use glam::DVec3;
use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::level::parts::BrushModelId;
use index_vec::IndexVec;
pub(crate) use pointfile::Leak;
use rayon::prelude::*;

use crate::bsp::{self, SplitterWeights, Tree};
use crate::csg::{self, Brush, BrushContents, BrushRole, BrushSet, BrushUnion, Polygon, SurfaceKind};
use crate::diagnostic::Remark;
use crate::faces;
use crate::limits::LimitExceeded;
use crate::portals::{OpenFilms, StructuralLeafId, StructuralTree};
use crate::revision::CompilerRevision;

/// A fence that a leak passes through is made a wall, and the fill is tried again. After this many retries, all the
/// remaining fences are made walls at once.
const MAX_FENCE_RETRIES: usize = 32;

/// The structural tree with the void filled. With a leak, the void that the entities reach stays open.
pub(crate) fn fill_outside(
    brush_set: &mut BrushSet,
    warnings: &mut Vec<Remark>,
) -> Result<(StructuralTree, Option<Leak>), LimitExceeded> {
    let mut retries = 0;
    let mut open_films = OpenFilms::Whole;
    loop {
        let first_pass = FirstPass::new(brush_set, open_films, warnings)?;
        let world = &mut brush_set.models[BrushModelId::WORLD];
        let fences = world
            .iter_mut()
            .filter(|brush| (brush.role, brush.contents) == (BrushRole::Structural, BrushContents::SeeThrough));
        let crossings =
            fences.map(|fence| (first_pass.leak.as_ref().and_then(|leak| leak.last_segment_in(&fence.hull)), fence));
        let mut crossings: Vec<(Option<usize>, &mut Brush)> = crossings.collect();
        crossings.sort_by_key(|&(segment, _)| Reverse(segment));
        if crossings.first().is_none_or(|(segment, _)| segment.is_none()) {
            // The leak may be a film through a sealed wall. Films are split only to find that out, since it is slower.
            if first_pass.leak.is_some() && open_films == OpenFilms::Whole && brush_set.revision.confirms_leaks() {
                open_films = OpenFilms::Split;
                continue;
            }
            return first_pass.second_pass(brush_set);
        }
        // Fences and glass let sight through, but some maps seal with them. Start with the one nearest the void.
        for (_, fence) in crossings.into_iter().take(if retries < MAX_FENCE_RETRIES { 1 } else { usize::MAX }) {
            fence.contents = BrushContents::SOLID;
            warnings.push(Remark::new(fence.line, "the level leaks through this fence or glass, so it is made a wall"));
        }
        retries += 1;
    }
}

/// The result of flooding the first pass's tree.
struct FirstPass {
    root_volume: Polyhedron,
    walls: Vec<Polygon>,
    tree: Tree<StructuralLeafId>,
    inside: IndexVec<StructuralLeafId, bool>,
    leak: Option<Leak>,
}

impl FirstPass {
    fn new(brush_set: &BrushSet, open_films: OpenFilms, warnings: &mut Vec<Remark>) -> Result<Self, LimitExceeded> {
        let world = &brush_set.models[BrushModelId::WORLD];
        let union = union_of_walls(brush_set);
        let untextured = union.surface()?.into_iter().map(|wall| Polygon { surface_kind: SurfaceKind::Hidden, ..wall });
        let walls = faces::merge(untextured.collect(), &brush_set.planes);
        let root_volume = bsp::root_volume(csg::bounds(world));
        let is_open = |point: DVec3| !union.contents_at(point).is_opaque();
        let structure = StructuralTree::build(
            root_volume.clone(),
            walls.clone(),
            &brush_set.planes,
            &SplitterWeights::FIRST_PASS,
            &union,
            open_films,
            is_open,
        )?;
        let flood = Flood::new(&structure, root_volume.bounds);
        let (inside, leaked) = flood.inside(&brush_set.entities, brush_set.revision, warnings);
        let leak = pointfile::find_leak(&flood, &leaked);
        Ok(Self { root_volume, walls, tree: structure.tree, inside, leak })
    }

    fn second_pass(self, brush_set: &BrushSet) -> Result<(StructuralTree, Option<Leak>), LimitExceeded> {
        let Self { root_volume, mut walls, tree, inside, leak } = self;
        let sides = brush_set.models[BrushModelId::WORLD].iter().flat_map(|brush| &brush.sides);
        walls.extend(sides.filter(|side| side.surface_kind == SurfaceKind::Hint).cloned());
        let faces_inside = |wall: &Polygon| {
            let mut found = false;
            tree.leaves_in_front(&wall.winding, brush_set.planes[wall.plane].normal, |&leaf| found |= inside[leaf]);
            found
        };
        let walls = walls.into_par_iter().filter(faces_inside).collect();
        let is_inside = |point: DVec3| inside[*tree.leaf_at(point)];
        let union = union_of_walls(brush_set);
        let structure = StructuralTree::build(
            root_volume,
            walls,
            &brush_set.planes,
            &SplitterWeights::STRUCTURAL,
            &union,
            OpenFilms::Whole,
            is_inside,
        )?;
        Ok((structure, leak))
    }
}

fn union_of_walls<'a>(brush_set: &'a BrushSet) -> BrushUnion<'a> {
    let is_wall = |brush: &&Brush| brush.role == BrushRole::Structural && brush.contents.is_opaque();
    BrushUnion::new(brush_set.models[BrushModelId::WORLD].iter().filter(is_wall), &brush_set.planes)
}
