//! Mover routes: where a door, secret door, button, lift or train stops, with Quake's keys, spawnflags and defaults.
//! The sim moves movers along these routes and the compiler builds the navigation mesh around them.

use std::collections::BTreeMap;

use glam::DVec3;

use super::Entity;
use crate::geometry::Bounds;

/// The spawnflag of a secret door that stays open.
const SECRET_OPENS_ONCE: u32 = 1;
/// The default `lip` of a button: how much of it still shows when it is pressed.
const BUTTON_LIP: f64 = 4.0;
/// The seconds that a secret door pauses between its two moves.
const SECRET_PAUSE: f64 = 1.0;
/// The seconds that a lift stays at the top.
const LIFT_WAIT: f64 = 3.0;

/// The stops of a moving brush entity.
#[derive(Clone, Debug, PartialEq)]
pub struct MoverRoute {
    /// The mover's class.
    pub kind: MoverKind,
    /// Never empty. All but a train go from the first to the last, and then back.
    pub stops: Vec<MoverStop>,
    /// The index of the stop where the mover is when the level starts.
    pub start: usize,
}

/// The class of a mover, which says what its stops are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MoverKind {
    /// `func_door`: at rest, then used.
    Door,
    /// `func_door_secret`: shut, moved aside, then open.
    SecretDoor,
    /// `func_button`: out, then pressed.
    Button,
    /// `func_plat`: the bottom, then the top.
    Lift {
        /// How far the top is above the bottom.
        height: f64,
    },
    /// `func_train`: its path corners.
    Train {
        /// The stop that follows the last. With `None` the train stays at the last for good.
        loop_to: Option<usize>,
    },
}

/// A place where a mover stops.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MoverStop {
    /// From where the mover's brushes were built.
    pub offset: DVec3,
    /// The seconds that the mover stays, or `None` to stay until it is used.
    pub wait: Option<f64>,
}

impl MoverRoute {
    /// The route of `entity`, whose brushes fill `bounds`. `None` if its class does not move, or if it is a train
    /// without a path corner.
    ///
    /// `target_of` finds the entity that another's `target` names. A train's route ends after `max_corners`.
    pub fn read<'a>(
        entity: &Entity,
        bounds: &Bounds,
        max_corners: usize,
        target_of: impl Fn(&Entity) -> Option<&'a Entity>,
    ) -> Option<Self> {
        let size = bounds.size();
        Some(match entity.class() {
            "func_door" => {
                let [home, away] = entity.door_stops(size);
                Self::out_and_back(MoverKind::Door, home, away, entity.wait(3.0))
            }
            "func_door_secret" => {
                let [aside, open] = entity.secret_door_stops(size);
                let wait = entity.wait(5.0).filter(|_| !entity.has_flag(SECRET_OPENS_ONCE));
                let mut route = Self::out_and_back(MoverKind::SecretDoor, DVec3::ZERO, open, wait);
                route.stops.insert(1, MoverStop { offset: aside, wait: Some(SECRET_PAUSE) });
                route
            }
            "func_button" => Self::out_and_back(
                MoverKind::Button,
                DVec3::ZERO,
                entity.move_offset(size, BUTTON_LIP),
                entity.wait(1.0),
            ),
            "func_plat" => {
                let height = entity.lift_height(size);
                let bottom = DVec3::NEG_Z * height;
                // A named lift waits at the top until it is triggered.
                let start = usize::from(entity.get("targetname").is_some());
                Self { start, ..Self::out_and_back(MoverKind::Lift { height }, bottom, DVec3::ZERO, Some(LIFT_WAIT)) }
            }
            "func_train" => Self::train(entity, bounds, max_corners, target_of)?,
            _ => return None,
        })
    }

    fn out_and_back(kind: MoverKind, home: DVec3, away: DVec3, wait: Option<f64>) -> Self {
        let stops = vec![MoverStop { offset: home, wait: None }, MoverStop { offset: away, wait }];
        Self { kind, stops, start: 0 }
    }

    fn train<'a>(
        entity: &Entity,
        bounds: &Bounds,
        max_corners: usize,
        target_of: impl Fn(&Entity) -> Option<&'a Entity>,
    ) -> Option<Self> {
        let mut stops = Vec::new();
        let mut stop_by_name = BTreeMap::new();
        let mut previous = entity;
        let loop_to = loop {
            let Some(corner) = target_of(previous) else { break None };
            if let Some(stop) = stop_by_name.insert(previous.get("target"), stops.len()) {
                break Some(stop);
            }
            if stops.len() == max_corners {
                break None;
            }
            // As in Quake, the train's lowest corner follows the path.
            stops.push(MoverStop { offset: corner.origin() - bounds.min, wait: corner.wait(0.0) });
            previous = corner;
        };
        (!stops.is_empty()).then_some(Self { kind: MoverKind::Train { loop_to }, stops, start: 0 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BOUNDS: Bounds = Bounds { min: DVec3::new(16.0, 0.0, 0.0), max: DVec3::new(80.0, 32.0, 128.0) };

    /// An entity from "key=value" pairs, separated by commas.
    fn entity(pairs: &str) -> Entity {
        let pairs = pairs.split(", ").map(|pair| pair.split_once('=').unwrap());
        Entity::new(1, pairs.map(|(key, value)| (key.into(), value.into())).collect())
    }

    fn read(mover: &str, corners: &[&str], max_corners: usize) -> Option<MoverRoute> {
        let corners: Vec<Entity> = corners.iter().map(|pairs| entity(pairs)).collect();
        let target_of = |from: &Entity| corners.iter().find(|corner| corner.get("targetname") == from.get("target"));
        MoverRoute::read(&entity(mover), &BOUNDS, max_corners, target_of)
    }

    fn stops(mover: &str) -> Vec<MoverStop> {
        read(mover, &[], 0).unwrap().stops
    }

    fn stop(offset: [f64; 3], wait: Option<f64>) -> MoverStop {
        MoverStop { offset: offset.into(), wait }
    }

    const AS_BUILT: [f64; 3] = [0.0; 3];

    #[test]
    fn a_door_moves_by_its_size_less_its_lip() {
        let open = [56.0, 0.0, 0.0];
        assert_eq!(stops("classname=func_door"), [stop(AS_BUILT, None), stop(open, Some(3.0))]);
        assert_eq!(stops("classname=func_door, spawnflags=1, wait=-1"), [stop(open, None), stop(AS_BUILT, None)]);
    }

    #[test]
    fn a_button_has_a_smaller_lip_and_a_shorter_wait() {
        assert_eq!(stops("classname=func_button"), [stop(AS_BUILT, None), stop([60.0, 0.0, 0.0], Some(1.0))]);
    }

    #[test]
    fn a_secret_door_moves_aside_and_then_forward() {
        let aside = stop([0.0, -32.0, 0.0], Some(1.0));
        let open = stop([64.0, -32.0, 0.0], Some(5.0));
        assert_eq!(stops("classname=func_door_secret"), [stop(AS_BUILT, None), aside, open]);
        assert_eq!(stops("classname=func_door_secret, spawnflags=1")[2].wait, None);
    }

    #[test]
    fn a_lift_starts_at_the_bottom_unless_it_is_named() {
        let lift = read("classname=func_plat", &[], 0).unwrap();
        assert_eq!(lift.kind, MoverKind::Lift { height: 120.0 });
        assert_eq!(lift.stops, [stop([0.0, 0.0, -120.0], None), stop(AS_BUILT, Some(3.0))]);
        assert_eq!(lift.start, 0);
        assert_eq!(read("classname=func_plat, targetname=lift", &[], 0).unwrap().start, 1);
    }

    const TRAIN: &str = "classname=func_train, target=a";
    const CORNERS: [&str; 3] = [
        "targetname=a, origin=16 0 0, target=b",
        "targetname=b, origin=116 0 0, wait=2, target=c",
        "targetname=c, origin=16 50 0, wait=-1, target=b",
    ];

    #[test]
    fn a_train_follows_its_corners_until_one_repeats_or_is_missing() {
        let train = read(TRAIN, &CORNERS, 8).unwrap();
        let expected = [stop(AS_BUILT, Some(0.0)), stop([100.0, 0.0, 0.0], Some(2.0)), stop([0.0, 50.0, 0.0], None)];
        assert_eq!(train.stops, expected);
        assert_eq!(train.kind, MoverKind::Train { loop_to: Some(1) });
        assert_eq!(read(TRAIN, &CORNERS[..2], 8).unwrap().kind, MoverKind::Train { loop_to: None });
    }

    #[test]
    fn a_train_loops_only_if_all_its_corners_are_within_the_limit() {
        assert_eq!(read(TRAIN, &CORNERS, 3).unwrap().kind, MoverKind::Train { loop_to: Some(1) });
        let cut = read(TRAIN, &CORNERS, 2).unwrap();
        assert_eq!(cut.stops.len(), 2);
        assert_eq!(cut.kind, MoverKind::Train { loop_to: None });
    }

    #[test]
    fn walls_and_trains_without_corners_have_no_route() {
        assert_eq!(read("classname=func_wall", &CORNERS, 8), None);
        assert_eq!(read(TRAIN, &[], 8), None);
    }
}
