//! A mover's route as the navigation mesh needs it: the stops where the mover rests, and the rides between them.

use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::{Entity, MoverKind, MoverRoute, Revision};

use crate::revision::CompilerRevision;

/// A train's corners after this many are left out of the mesh, although the train goes to them. Real trains have a
/// dozen.
const MAX_STOPS: usize = 64;
/// The movers that release 1's mesh knew.
const FIRST_CLASSES: [&str; 6] =
    ["func_door", "func_door_secret", "func_button", "func_plat", "func_train", "func_wall"];

/// The stops of a mover, and the moves between them.
pub(super) struct MoverStops {
    /// The mover's pose at each stop. It starts the level at the first.
    pub(super) poses: Vec<Pose>,
    /// The moves that it makes with a rider on it, as pairs of stops.
    pub(super) rides: Vec<[u8; 2]>,
    /// The stop that it returns to by itself when nobody rides it.
    pub(super) home: Option<u8>,
    /// Whether a body can stand on it. Nobody rests on a wheel.
    pub(super) has_floors: bool,
}

/// Finds the first entity with a `targetname`. Unlike the sim's lookup, it also finds brush entities and the entities
/// that a skill or a mode leaves out, since one mesh serves every game.
pub(super) type FindEntity<'a> = &'a dyn Fn(&str) -> Option<&'a Entity>;

impl MoverStops {
    /// The stops of `entity`, whose brushes fill `bounds`. `None` if the mesh ignores its class.
    pub(super) fn read(entity: &Entity, bounds: &Bounds, revision: Revision, find_entity: FindEntity) -> Option<Self> {
        if !revision.navigates_later_entities() && !FIRST_CLASSES.contains(&entity.class()) {
            return None;
        }
        let Some(route) = MoverRoute::read(entity, bounds, MAX_STOPS, find_entity) else {
            // A train without a path corner stays where it was built.
            return matches!(
                entity.class(),
                "func_wall" | "func_train" | "func_conveyor" | "func_rotate_train" | "func_movewall"
            )
            .then(Self::fixed);
        };
        let poses: Vec<Pose> = route.stops.iter().map(|stop| route.pose(stop)).collect();
        let count = poses.len();
        let first = *poses.first()?;
        let last = *poses.last()?;
        let stays_level = route.stops.iter().all(|stop| route.axes.stays_level(stop.angles));
        Some(match route.kind {
            // A button moves too little to open a way, so the mesh takes it for a wall.
            MoverKind::Button => Self::fixed(),
            MoverKind::Door if !stays_level => Self::with_rides(vec![first, last], []),
            // A secret door only pauses at its middle stop.
            MoverKind::Door | MoverKind::SecretDoor => Self::shuttle(first, last),
            MoverKind::Lift { .. } if route.start == 0 => {
                Self { home: Some(0), ..Self::with_rides(vec![first, last], [[0, 1]]) }
            }
            MoverKind::Lift { .. } => Self::shuttle(last, first),
            MoverKind::Train { loop_to } => Self::train(&route, loop_to),
            MoverKind::Rotator { .. } if stays_level => {
                Self::with_rides(poses, (0..count).map(|stop| [stop, (stop + 1) % count]))
            }
            MoverKind::Rotator { .. } => Self { has_floors: false, ..Self::with_rides(poses, []) },
            MoverKind::Elevator => {
                Self::with_rides(poses, (1..count).flat_map(|stop| [[stop - 1, stop], [stop, stop - 1]]))
            }
            MoverKind::Bob if route.stops[1].is_beyond_a_step() => {
                Self::with_rides(poses, [[0, 1], [1, 0], [0, 2], [2, 0]])
            }
            MoverKind::Bob => Self::fixed(),
        })
    }

    fn fixed() -> Self {
        Self::with_rides(vec![Pose::IDENTITY], [])
    }

    fn with_rides(poses: Vec<Pose>, rides: impl IntoIterator<Item = [usize; 2]>) -> Self {
        Self {
            poses,
            rides: rides.into_iter().map(|ride| ride.map(|stop| stop as u8)).collect(),
            home: None,
            has_floors: true,
        }
    }

    fn shuttle(start: Pose, end: Pose) -> Self {
        Self::with_rides(vec![start, end], [[0, 1], [1, 0]])
    }

    /// A train's rotation is left out, since it depends on the time that the train has spun for.
    fn train(route: &MoverRoute, loop_to: Option<usize>) -> Self {
        let count = route.stops.len();
        // A loop of exactly `MAX_STOPS` corners is not closed. Released demos depend on their meshes, so that stays.
        let closing_ride = loop_to.filter(|_| count < MAX_STOPS).map(|stop| [count - 1, stop]);
        let rides = (1..count).map(|stop| [stop - 1, stop]).chain(closing_ride);
        Self::with_rides(route.stops.iter().map(|stop| Pose::from_offset(stop.offset)).collect(), rides)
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
        MoverStops::read(&entity("func_train", 0), &Bounds::around([glam::DVec3::ZERO]), Revision::LATEST, &find_entity)
            .unwrap()
            .rides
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
