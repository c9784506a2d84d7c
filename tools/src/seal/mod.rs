//! Tells the inside of a level from the void, and fills the void.
//!
//! A first, rough tree of all the structural walls is flooded from the entities. The real tree is then grown from only
//! the walls that face the inside, so nothing that a mapper left outside makes a cell.

mod flood;
mod trail;

use std::cmp::Reverse;

use flood::Flood;
use glam::DVec3;
use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::level::parts::BrushModelId;
use index_vec::IndexVec;
use rayon::prelude::*;
pub(crate) use trail::Leak;

use crate::bsp::{self, Tree, Weights};
use crate::csg::{self, Brush, Brushwork, Fill, Polygon, Role, Skin, Union};
use crate::diagnostic::Remark;
use crate::faces;
use crate::limits::Excess;
use crate::portals::{RoomId, Structure};

/// Fences are made walls one at a time this often, and after that all that are left at once.
const FENCES_ONE_BY_ONE: usize = 32;

/// The structural tree with the void filled. With a leak, the void that the entities reach stays open.
pub(crate) fn seal(work: &mut Brushwork, warnings: &mut Vec<Remark>) -> Result<(Structure, Option<Leak>), Excess> {
    let mut walled = 0;
    loop {
        let survey = Survey::new(work, warnings)?;
        let world = &mut work.models[BrushModelId::WORLD];
        let fences = world.iter_mut().filter(|brush| (brush.role, brush.fill) == (Role::Structural, Fill::SeeThrough));
        let crossings =
            fences.map(|fence| (survey.leak.as_ref().and_then(|leak| leak.last_leg_in(&fence.hull)), fence));
        let mut crossings: Vec<(Option<usize>, &mut Brush)> = crossings.collect();
        crossings.sort_by_key(|&(leg, _)| Reverse(leg));
        if crossings.first().is_none_or(|(leg, _)| leg.is_none()) {
            return survey.fill(work);
        }
        // Fences and glass let sight through, but some maps seal with them. The one nearest the void is to blame.
        for (_, fence) in crossings.into_iter().take(if walled < FENCES_ONE_BY_ONE { 1 } else { usize::MAX }) {
            fence.fill = Fill::SOLID;
            warnings.push(Remark::new(fence.line, "the level leaks through this fence or glass, so it is made a wall"));
        }
        walled += 1;
    }
}

/// What the rough tree shows.
struct Survey {
    universe: Polyhedron,
    walls: Vec<Polygon>,
    rough: Tree<RoomId>,
    inside: IndexVec<RoomId, bool>,
    leak: Option<Leak>,
}

impl Survey {
    fn new(work: &Brushwork, warnings: &mut Vec<Remark>) -> Result<Self, Excess> {
        let world = &work.models[BrushModelId::WORLD];
        let union = union_of_walls(work);
        let bare = union.surface()?.into_iter().map(|wall| Polygon { skin: Skin::Hidden, ..wall });
        let walls = faces::merge(bare.collect(), &work.planes);
        let universe = bsp::universe(csg::bounds(world));
        let is_open = |point: DVec3| !union.fill_at(point).is_opaque();
        let rough = Structure::grow(universe.clone(), walls.clone(), (&work.planes, &Weights::ROUGH), &union, is_open)?;
        let (inside, leak) = Flood::new(&rough, universe.bounds).inside(&work.entities, warnings);
        Ok(Self { universe, walls, rough: rough.tree, inside, leak })
    }

    fn fill(self, work: &Brushwork) -> Result<(Structure, Option<Leak>), Excess> {
        let Self { universe, mut walls, rough, inside, leak } = self;
        let sides = work.models[BrushModelId::WORLD].iter().flat_map(|brush| &brush.sides);
        walls.extend(sides.filter(|side| side.skin == Skin::Hint).cloned());
        let faces_inside = |wall: &Polygon| {
            let mut found = false;
            rough.leaves_before(&wall.winding, work.planes[wall.plane].normal, |&room| found |= inside[room]);
            found
        };
        let walls = walls.into_par_iter().filter(faces_inside).collect();
        let is_inside = |point: DVec3| inside[*rough.leaf_at(point)];
        let rules = (&work.planes, &Weights::STRUCTURAL);
        Ok((Structure::grow(universe, walls, rules, &union_of_walls(work), is_inside)?, leak))
    }
}

fn union_of_walls<'a>(work: &'a Brushwork) -> Union<'a> {
    let is_wall = |brush: &&Brush| brush.role == Role::Structural && brush.fill.is_opaque();
    Union::new(work.models[BrushModelId::WORLD].iter().filter(is_wall), &work.planes)
}
