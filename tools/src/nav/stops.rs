//! Where doors, lifts and trains come to rest, as offsets from where they were built. The first is where they begin.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Entity;

/// A train's corners after this many are left out of the mesh. Real ones have a dozen.
const MAX_STOPS: usize = 64;

/// The stops of a mover, and the moves between them.
pub(super) struct Route {
    pub(super) stops: Vec<DVec3>,
    /// The moves that it makes with a rider on it.
    pub(super) rides: Vec<[u8; 2]>,
    /// The stop that it cannot be kept from, unless by riding it.
    pub(super) home: Option<u8>,
}

/// Finds the first entity with a `targetname`.
pub(super) type Named<'a> = &'a dyn Fn(&str) -> Option<&'a Entity>;

/// The route of `entity`, whose brushes fill `bounds`; none if it is not solid.
pub(super) fn route(entity: &Entity, bounds: &Bounds, named: Named) -> Option<Route> {
    let shuttle = |stops: [DVec3; 2]| Route { stops: stops.to_vec(), rides: vec![[0, 1], [1, 0]], home: None };
    let size = bounds.size();
    Some(match entity.class() {
        "func_wall" | "func_button" => Route { stops: vec![DVec3::ZERO], rides: Vec::new(), home: None },
        "func_door" => shuttle(entity.door_stops(size)),
        "func_door_secret" => shuttle([DVec3::ZERO, entity.secret_door_stops(size)[1]]),
        "func_plat" => {
            let bottom = DVec3::NEG_Z * entity.lift_height(size);
            match entity.get("targetname") {
                Some(_) => shuttle([DVec3::ZERO, bottom]),
                None => Route { stops: vec![bottom, DVec3::ZERO], rides: vec![[0, 1]], home: Some(0) },
            }
        }
        "func_train" => train(entity, bounds, named),
        _ => return None,
    })
}

fn train(entity: &Entity, bounds: &Bounds, named: Named) -> Route {
    let (mut corners, mut rides): (Vec<&Entity>, _) = (Vec::new(), Vec::new());
    while let Some(next) = corners.last().unwrap_or(&entity).get("target").and_then(named) {
        let known = corners.iter().position(|&corner| std::ptr::eq(corner, next));
        if corners.len() == MAX_STOPS {
            break;
        }
        rides.extend(corners.len().checked_sub(1).map(|last| [last, known.unwrap_or(last + 1)].map(|stop| stop as u8)));
        if known.is_some() {
            break;
        }
        corners.push(next);
    }
    let offsets = corners.iter().map(|corner| corner.origin() - bounds.min);
    Route { stops: if corners.is_empty() { vec![DVec3::ZERO] } else { offsets.collect() }, rides, home: None }
}
