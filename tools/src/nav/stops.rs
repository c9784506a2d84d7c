//! Where doors, lifts and trains come to rest, as offsets from where they were built. The first is where they begin.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Entity;
use halfspace_engine::math::Angles;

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
        "func_door" => {
            let way = direction(entity);
            let open = way * (way.dot(size).abs() - given(entity, "lip").unwrap_or(8.0));
            shuttle(if entity.has_flag(1) { [open, DVec3::ZERO] } else { [DVec3::ZERO, open] })
        }
        "func_door_secret" => {
            let angles = Angles::new(entity.number("angle").unwrap_or(0.0), 0.0);
            let right = if entity.has_flag(2) { -angles.right() } else { angles.right() };
            let leg = |way: DVec3, key| way * given(entity, key).unwrap_or(way.dot(size).abs());
            let open = leg(if entity.has_flag(4) { DVec3::NEG_Z } else { right }, "t_width")
                + leg(angles.forward(), "t_length");
            shuttle([DVec3::ZERO, open])
        }
        "func_plat" => {
            let bottom = DVec3::NEG_Z * given(entity, "height").unwrap_or(size.z - 8.0);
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
    let offsets = corners.iter().map(|corner| corner.vector("origin").unwrap_or_default() - bounds.min);
    Route { stops: if corners.is_empty() { vec![DVec3::ZERO] } else { offsets.collect() }, rides, home: None }
}

/// The way that `entity` moves or pushes.
pub(super) fn direction(entity: &Entity) -> DVec3 {
    let angles = entity.vector("angles").unwrap_or(DVec3::Y * entity.number("angle").unwrap_or(0.0));
    match (angles.x, angles.y) {
        (0.0, -1.0) => DVec3::Z,
        (0.0, -2.0) => DVec3::NEG_Z,
        (pitch, yaw) => Angles::new(yaw, pitch).forward(),
    }
}

/// A key's number. As in Quake, 0 means the default.
pub(super) fn given(entity: &Entity, key: &str) -> Option<f64> {
    entity.number(key).filter(|&number| number != 0.0)
}
