//! Puts walls round what was carved. Each piece of air gets a box a little larger than itself, less all the air, so
//! there is no way out; then the walls are cut until each face looks onto one paint.

use std::rc::Rc;

use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::polyhedron::Facet;
use halfspace_engine::geometry::winding::Side;
use halfspace_engine::level::Contents;

use super::budget::Budget;
use super::draft::{Brush, Draft};
use super::origins::Fault;
use super::solid::{Made, Paint, Piece, SLIVER, Shape};
use crate::textures::names::{self, Purpose};

/// How far walls reach beyond the air.
const WALL: f64 = 16.0;
/// A brush with sky on any face is sky throughout. So where a wall is seen from elsewhere too, only a skin is.
const SKY_SKIN: f64 = 1.0;
/// Unit normals whose dot product is under this are opposite.
const OPPOSITE: f64 = -1.0 + 1e-9;

/// The structural brushes that enclose the draft's air.
pub(super) fn enclose(draft: &Draft, budget: &Budget) -> Result<Vec<Brush>, Fault> {
    let mut taken: Vec<Rc<Piece>> = draft.air.iter().map(|air| air.piece.clone()).collect();
    let mut walls = Vec::new();
    for Brush { piece, site } in &draft.air {
        let mut surround = || {
            let block = Piece::behind(&piece.hull.bounds.grown(WALL).planes()).shared(budget)?;
            // Earlier blocks go first: they are boxes, and leave less for slanted air to cut up.
            let (air, blocks) = taken.split_at(draft.air.len());
            let rock = Shape::from_iter([block.clone()]).subtraction(blocks, budget)?.subtraction(air, budget)?;
            let painted = painted(rock.pieces.to_vec(), air, budget);
            taken.push(block);
            painted
        };
        walls.extend(Brush::all_of(&surround().map_err(|cause| (*site, cause))?, *site));
    }
    for thing in draft.things.iter().filter(|_| !taken.is_empty()) {
        budget.compare(taken.len()).map_err(|cause| (thing.site, cause))?;
        if let Some(at) = thing.origin.filter(|&at| taken.iter().all(|piece| piece.hull.outside_by(at) > -SLIVER)) {
            let cause =
                format!("{} at {} {} {} is in the rock: nothing is carved there", thing.class, at.x, at.y, at.z);
            return Err((thing.site, cause));
        }
    }
    Ok(walls)
}

/// What a face of a wall looks onto.
enum View<'a> {
    Rock,
    Air(&'a Paint),
    /// Several paints, which this plane helps to part.
    Mixed(Plane),
}

fn painted(mut waiting: Vec<Rc<Piece>>, air: &[Rc<Piece>], budget: &Budget) -> Made<Shape> {
    let mut done = Vec::new();
    while let Some(wall) = waiting.pop() {
        budget.compare(air.len())?;
        let reach = wall.hull.bounds.grown(SLIVER);
        let near: Vec<&Piece> = air.iter().map(|air| &**air).filter(|air| air.hull.bounds.touches(&reach)).collect();
        budget.compare(near.iter().map(|air| air.paints.len() * wall.paints.len()).sum())?;
        let views: Vec<View> = wall.hull.facets.iter().map(|facet| view(facet, &near)).collect();
        if let Some(plane) = parting(&wall, &views)
            && let [Some(front), Some(back)] = wall.split(&plane, &Paint::default(), budget)?
        {
            waiting.extend([front, back]);
            continue;
        }
        // Faces that nobody sees take the plain texture of one that is seen.
        let hidden = Paint { texture: views.iter().find_map(|view| view.paint()?.texture.clone()), lay: None };
        let paints = views.iter().map(|view| view.paint().unwrap_or(&hidden).clone()).collect();
        done.push(Piece { hull: wall.hull.clone(), paints }.shared(budget)?);
    }
    Ok(done.into_iter().collect())
}

impl View<'_> {
    fn paint(&self) -> Option<&Paint> {
        if let Self::Air(paint) = self { Some(paint) } else { None }
    }
}

/// Where the faces of two pieces of air coincide, the later one's paint is used.
fn view<'a>(face: &Facet, near: &[&'a Piece]) -> View<'a> {
    let sides = |air: &'a Piece| air.hull.facets.iter().map(|facet| facet.plane);
    let mut touching = near.iter().rev().filter_map(|&air| {
        let faces_it = |facet: &Facet| facet.plane.normal.dot(face.plane.normal) < OPPOSITE;
        let (facet, paint) = air.faces().find(|(facet, _)| faces_it(facet))?;
        let mut others = sides(air).filter(|side| *side != facet.plane);
        let shared = || others.try_fold(face.winding.clone(), |rest, side| rest.behind(&side, SLIVER));
        (face.winding.side(&facet.plane, SLIVER) == Side::On).then(shared)?.map(|_| (air, paint))
    });
    let Some((latest, paint)) = touching.next() else { return View::Rock };
    match sides(latest).find(|side| face.winding.side(side, SLIVER) == Side::Both) {
        Some(edge) if touching.any(|(_, other)| other != paint) => View::Mixed(edge),
        _ => View::Air(paint),
    }
}

/// A plane that the wall must be cut by before it can be one brush.
fn parting(wall: &Piece, views: &[View]) -> Option<Plane> {
    let is_sky =
        |paint: &Paint| paint.texture.as_deref().and_then(names::purpose) == Some(Purpose::Holds(Contents::Sky));
    let shows_wall = views.iter().filter_map(View::paint).any(|paint| !is_sky(paint));
    let edge = views.iter().find_map(|view| if let View::Mixed(edge) = view { Some(*edge) } else { None });
    let sky = wall.hull.facets.iter().zip(views).filter(|(_, view)| shows_wall && view.paint().is_some_and(is_sky));
    let mut skins = sky.map(|(facet, _)| Plane { distance: facet.plane.distance - SKY_SKIN, ..facet.plane });
    edge.or_else(|| skins.find(|skin| wall.heights(skin).0 < -SLIVER))
}
