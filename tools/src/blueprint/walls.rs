//! Builds the walls round the carved air. Each piece of air gets a box a little larger than itself, less all the air,
//! so the level cannot leak. The walls are then cut until each face touches one paint.

use std::rc::Rc;

use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::polyhedron::Facet;
use halfspace_engine::geometry::winding::Side;
use halfspace_engine::level::Contents;

use super::budget::Budget;
use super::map_builder::{BlueprintBrush, MapBuilder};
use super::solid::{Paint, Piece, Shape};
use crate::source_map::ScriptMessage;
use crate::textures::names::{self, SpecialTexture};
use crate::tolerance::SLIVER_THICKNESS;

/// How far walls reach beyond the air.
const WALL_THICKNESS: f64 = 16.0;
/// A brush with sky on any face is sky throughout. So where a wall is seen from elsewhere too, only a layer this thick
/// is sky.
const SKY_THICKNESS: f64 = 1.0;
/// Unit normals whose dot product is under this are opposite.
const OPPOSITE: f64 = -1.0 + 1e-9;

/// The structural brushes that enclose the carved air.
pub(super) fn enclose(builder: &MapBuilder, budget: &Budget) -> Result<Vec<BlueprintBrush>, ScriptMessage> {
    let mut occupied: Vec<Rc<Piece>> = builder.air.iter().map(|air| air.piece.clone()).collect();
    let mut walls = Vec::new();
    for BlueprintBrush { piece, location } in &builder.air {
        let mut surround = || {
            let block = Piece::behind(&piece.hull.bounds.grown(WALL_THICKNESS).planes()).into_shared(budget)?;
            // Earlier blocks go first: they are boxes, and leave less for slanted air to cut up.
            let (air, blocks) = occupied.split_at(builder.air.len());
            let rock = Shape::from_iter([block.clone()]).subtraction(blocks, budget)?.subtraction(air, budget)?;
            let painted = paint_walls(rock.pieces.to_vec(), air, budget);
            occupied.push(block);
            painted
        };
        walls.extend(BlueprintBrush::all_of(&surround().map_err(|cause| (*location, cause))?, *location));
    }
    for entity in builder.entities.iter().filter(|_| !occupied.is_empty()) {
        budget.spend_comparisons(occupied.len()).map_err(|cause| (entity.location, cause))?;
        if let Some(at) = entity.origin.filter(|&at| {
            entity.brushes.is_empty() && occupied.iter().all(|piece| piece.hull.outside_by(at) > -SLIVER_THICKNESS)
        }) {
            let cause =
                format!("{} at {} {} {} is in the rock: nothing is carved there", entity.class, at.x, at.y, at.z);
            return Err((entity.location, cause));
        }
    }
    Ok(walls)
}

/// What a face of a wall touches.
enum Neighbour<'a> {
    Rock,
    Air(&'a Paint),
    /// Several paints. Cutting by this plane helps to separate them.
    Mixed(Plane),
}

fn paint_walls(mut pending: Vec<Rc<Piece>>, air: &[Rc<Piece>], budget: &Budget) -> Result<Shape, String> {
    let mut done = Vec::new();
    while let Some(wall) = pending.pop() {
        budget.spend_comparisons(air.len())?;
        let reach = wall.hull.bounds.grown(SLIVER_THICKNESS);
        let near: Vec<&Piece> = air.iter().map(|air| &**air).filter(|air| air.hull.bounds.touches(&reach)).collect();
        budget.spend_comparisons(near.iter().map(|air| air.paints.len() * wall.paints.len()).sum())?;
        let neighbours: Vec<Neighbour> = wall.hull.facets.iter().map(|facet| find_neighbour(facet, &near)).collect();
        if let Some(plane) = splitting_plane(&wall, &neighbours)
            && let [Some(front), Some(back)] = wall.split(&plane, &Paint::default(), budget)?
        {
            pending.extend([front, back]);
            continue;
        }
        // Hidden faces take the texture of a visible one, aligned to the world.
        let hidden = Paint {
            texture: neighbours.iter().find_map(|neighbour| neighbour.paint()?.texture.clone()),
            placement: None,
        };
        let paints = neighbours.iter().map(|neighbour| neighbour.paint().unwrap_or(&hidden).clone()).collect();
        done.push(Piece { hull: wall.hull.clone(), paints }.into_shared(budget)?);
    }
    Ok(done.into_iter().collect())
}

impl Neighbour<'_> {
    fn paint(&self) -> Option<&Paint> {
        if let Self::Air(paint) = self { Some(paint) } else { None }
    }
}

/// Where the faces of two pieces of air coincide, the later one's paint is used.
fn find_neighbour<'a>(face: &Facet, near: &[&'a Piece]) -> Neighbour<'a> {
    let sides = |air: &'a Piece| air.hull.facets.iter().map(|facet| facet.plane);
    let mut touching = near.iter().rev().filter_map(|&air| {
        let faces_it = |facet: &Facet| facet.plane.normal.dot(face.plane.normal) < OPPOSITE;
        let (facet, paint) = air.faces().find(|(facet, _)| faces_it(facet))?;
        let mut others = sides(air).filter(|side| *side != facet.plane);
        let shared = || others.try_fold(face.winding.clone(), |rest, side| rest.clip_behind(&side, SLIVER_THICKNESS));
        (face.winding.side(&facet.plane, SLIVER_THICKNESS) == Side::On).then(shared)?.map(|_| (air, paint))
    });
    let Some((latest, paint)) = touching.next() else { return Neighbour::Rock };
    match sides(latest).find(|side| face.winding.side(side, SLIVER_THICKNESS) == Side::Both) {
        Some(edge) if touching.any(|(_, other)| other != paint) => Neighbour::Mixed(edge),
        _ => Neighbour::Air(paint),
    }
}

/// A plane that the wall must be cut by before it can be one brush.
fn splitting_plane(wall: &Piece, neighbours: &[Neighbour]) -> Option<Plane> {
    let is_sky = |paint: &Paint| {
        paint.texture.as_deref().and_then(names::special) == Some(SpecialTexture::Contents(Contents::Sky))
    };
    let shows_wall = neighbours.iter().filter_map(Neighbour::paint).any(|paint| !is_sky(paint));
    let edge =
        neighbours.iter().find_map(|neighbour| if let Neighbour::Mixed(edge) = neighbour { Some(*edge) } else { None });
    let sky = wall
        .hull
        .facets
        .iter()
        .zip(neighbours)
        .filter(|(_, neighbour)| shows_wall && neighbour.paint().is_some_and(is_sky));
    let mut sky_planes = sky.map(|(facet, _)| Plane { distance: facet.plane.distance - SKY_THICKNESS, ..facet.plane });
    edge.or_else(|| sky_planes.find(|plane| wall.distance_range(plane).0 < -SLIVER_THICKNESS))
}
