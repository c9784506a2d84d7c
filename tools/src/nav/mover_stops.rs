//! A mover's route as the navigation mesh needs it: the stops where the mover rests, and the rides between them.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::{Entity, MoverKind, MoverRoute};

/// A train's corners after this many are left out of the mesh, although the train goes to them. Real trains have a
/// dozen.
const MAX_STOPS: usize = 64;

/// The stops of a mover, and the moves between them.
pub(super) struct MoverStops {
    /// Each stop's offset from where the mover was built. The mover starts the level at the first.
    pub(super) offsets: Vec<DVec3>,
    /// The moves that it makes with a rider on it, as pairs of stops.
    pub(super) rides: Vec<[u8; 2]>,
    /// The stop that it returns to by itself when nobody rides it.
    pub(super) home: Option<u8>,
}

/// Finds the first entity with a `targetname`. Unlike the sim's lookup, it also finds brush entities and the entities
/// that a skill or a mode leaves out, since one mesh serves every game.
pub(super) type FindEntity<'a> = &'a dyn Fn(&str) -> Option<&'a Entity>;

impl MoverStops {
    /// The stops of `entity`, whose brushes fill `bounds`. `None` if the mesh ignores its class.
    pub(super) fn read(entity: &Entity, bounds: &Bounds, find_entity: FindEntity) -> Option<Self> {
        let target_of = |from: &Entity| find_entity(from.get("target")?);
        let Some(route) = MoverRoute::read(entity, bounds, MAX_STOPS, target_of) else {
            // A train without a path corner stays where it was built.
            return matches!(entity.class(), "func_wall" | "func_train").then(Self::fixed);
        };
        let first = route.stops.first()?.offset;
        let last = route.stops.last()?.offset;
        Some(match route.kind {
            // A button moves too little to open a way, so the mesh takes it for a wall.
            MoverKind::Button => Self::fixed(),
            // A secret door only pauses at its middle stop.
            MoverKind::Door | MoverKind::SecretDoor => Self::shuttle(first, last),
            MoverKind::Lift { .. } if route.start == 0 => {
                Self { offsets: vec![first, last], rides: vec![[0, 1]], home: Some(0) }
            }
            MoverKind::Lift { .. } => Self::shuttle(last, first),
            MoverKind::Train { loop_to } => Self::train(&route, loop_to),
        })
    }

    fn fixed() -> Self {
        Self { offsets: vec![DVec3::ZERO], rides: Vec::new(), home: None }
    }

    fn shuttle(start: DVec3, end: DVec3) -> Self {
        Self { offsets: vec![start, end], rides: vec![[0, 1], [1, 0]], home: None }
    }

    fn train(route: &MoverRoute, loop_to: Option<usize>) -> Self {
        let count = route.stops.len();
        // A loop of exactly `MAX_STOPS` corners is not closed. Released demos depend on their meshes, so that stays.
        let closing_ride = loop_to.filter(|_| count < MAX_STOPS).map(|stop| [count - 1, stop]);
        let rides = (1..count).map(|stop| [stop - 1, stop]).chain(closing_ride);
        Self {
            offsets: route.stops.iter().map(|stop| stop.offset).collect(),
            rides: rides.map(|ride| ride.map(|stop| stop as u8)).collect(),
            home: None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The rides of a train on a loop of `count` corners.
    fn rides_of_loop(count: usize) -> Vec<[u8; 2]> {
        let entity = |class: &str, target: usize| {
            Entity::new(1, vec![("classname".into(), class.into()), ("target".into(), target.to_string())])
        };
        let corners: Vec<Entity> = (1..=count).map(|next| entity("path_corner", next % count)).collect();
        let find_entity = |name: &str| corners.get(name.parse::<usize>().ok()?);
        MoverStops::read(&entity("func_train", 0), &Bounds::around([DVec3::ZERO]), &find_entity).unwrap().rides
    }

    #[test]
    fn a_train_loop_is_closed_only_below_the_stop_limit() {
        assert_eq!(rides_of_loop(1), [[0, 0]]);
        assert_eq!(rides_of_loop(3), [[0, 1], [1, 2], [2, 0]]);
        assert_eq!(rides_of_loop(63).last(), Some(&[62, 0]));
        assert_eq!(rides_of_loop(64).last(), Some(&[62, 63]));
        assert_eq!(rides_of_loop(65).last(), Some(&[62, 63]));
    }
}
