//! Mover routes: where a door, button, lift, train or rotator stops, with the keys, spawnflags and defaults of Quake
//! and progs_dump.
//! The sim moves movers along these routes and the compiler builds the navigation mesh around them.

use std::collections::BTreeMap;

use glam::DVec3;

use super::spawn_keys::DOOR_STARTS_OPEN;
use super::{Entity, MoverAxes};
use crate::geometry::{Bounds, MAX_COORDINATE, Pose};

/// The spawnflag of a secret door that stays open.
const SECRET_OPENS_ONCE: u32 = 1;
/// The default `lip` of a button: how much of it still shows when it is pressed.
const BUTTON_LIP: f64 = 4.0;
/// The seconds that a secret door pauses between its two moves.
const SECRET_PAUSE: f64 = 1.0;
/// The seconds that a lift stays at the top.
const LIFT_WAIT: f64 = 3.0;

const PLAT_GOES_DOWN_AND_WAITS: u32 = 1;
const PLAT_TOGGLES: u32 = 2;
const PLAT_IS_ELEVATOR: u32 = 4;
const ELEVATOR_STARTS_AT_TOP: u32 = 8;
const CORNER_HAS_ANGLES: u32 = 2;
const CORNER_STOPS: u32 = 4;
/// The turn of a door, and of a rotator in a second, that gives none.
const QUARTER_TURN: DVec3 = DVec3::new(0.0, 90.0, 0.0);
/// No angle or rate is larger: ten turns, or ten turns a second.
const MAX_DEGREES: f64 = 3600.0;
/// A rotator never rests, so it is given this many stops in a turn for the navigation mesh.
const ROTATOR_STOPS: u32 = 8;
/// The most floors of an elevator.
const MAX_FLOORS: f64 = 64.0;
const MAX_UNNOTICED_SWING: f64 = 9.0;

/// The stops of a moving brush entity.
#[derive(Clone, Debug, PartialEq)]
pub struct MoverRoute {
    /// The mover's class.
    pub kind: MoverKind,
    /// Never empty. All but a train go from the first to the last, and then back.
    pub stops: Vec<MoverStop>,
    /// The index of the stop where the mover is when the level starts.
    pub start: usize,
    /// What the stops' angles turn it about.
    pub axes: MoverAxes,
}

/// The class of a mover, which says what its stops are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MoverKind {
    /// `func_door`, and each class that goes out and back when it is used: at rest, then used.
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
    /// `func_rotating`: equal parts of a whole turn.
    Rotator {
        /// The pitch, yaw and roll that it gains in a second.
        rates: DVec3,
    },
    /// A `func_new_plat` of several floors: the floor where it was built, and then each further one.
    Elevator,
    /// `func_bob`: the middle of its swing, and then both ends.
    Bob,
}

/// A place where a mover stops.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MoverStop {
    /// From where the mover's brushes were built.
    pub offset: DVec3,
    /// Its pitch, yaw and roll.
    pub angles: DVec3,
    /// The seconds that the mover stays, or `None` to stay until it is used.
    pub wait: Option<f64>,
}

impl MoverStop {
    /// A stop with no rotation.
    pub const fn at(offset: DVec3, wait: Option<f64>) -> Self {
        Self { offset, angles: DVec3::ZERO, wait }
    }

    /// Whether a swing this far to either side is more than a step. The mesh takes a smaller one for a fixed floor.
    pub fn is_beyond_a_step(&self) -> bool {
        self.offset.length() > MAX_UNNOTICED_SWING
    }
}

#[doc(hidden)]
impl Entity {
    /// The value of `key` as a pitch, a yaw and a roll, within ten turns. All zero counts as none.
    pub fn turn(&self, key: &str) -> Option<DVec3> {
        let angles = self.vector(key).filter(|&angles| angles != DVec3::ZERO)?;
        Some(angles.clamp(DVec3::splat(-MAX_DEGREES), DVec3::splat(MAX_DEGREES)))
    }
}

impl MoverRoute {
    /// The route of `entity`, whose brushes fill `bounds`. `None` if its class does not move, or if it is a train
    /// without a path corner.
    ///
    /// `find` finds an entity by its name. A train's route ends after `max_corners`.
    pub fn read<'a>(
        entity: &Entity,
        bounds: &Bounds,
        max_corners: usize,
        find: impl Fn(&str) -> Option<&'a Entity>,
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
                route.stops.insert(1, MoverStop::at(aside, Some(SECRET_PAUSE)));
                route
            }
            "func_button" | "func_elvtr_button" => Self::out_and_back(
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
            "func_water" => {
                let facing = if entity.has_facing() { entity.facing().forward() } else { DVec3::Z };
                let away = facing * (facing.dot(size).abs() - entity.number_or("lip", 0.0));
                let [home, away] =
                    if entity.has_flag(DOOR_STARTS_OPEN) { [away, DVec3::ZERO] } else { [DVec3::ZERO, away] };
                Self::out_and_back(MoverKind::Door, home, away, entity.wait(-1.0))
            }
            "func_door_rotating" => {
                let turn = entity.turn("rotate").unwrap_or(QUARTER_TURN);
                let ends = if entity.has_flag(DOOR_STARTS_OPEN) { [turn, DVec3::ZERO] } else { [DVec3::ZERO, turn] };
                Self::hinged(MoverAxes::of(entity, bounds), ends, entity.wait(3.0))
            }
            "func_rotate_door" => Self::hinged(
                MoverAxes::of(entity, bounds),
                [DVec3::ZERO, entity.turn("angles").unwrap_or(QUARTER_TURN)],
                None,
            ),
            "func_rotating" | "func_rotate_entity" => Self::rotator(entity, bounds),
            "func_new_plat" => Self::new_plat(entity, size),
            "func_bob" | "misc_bob" => {
                let facing = if entity.has_facing() { entity.facing().forward() } else { DVec3::Z };
                let swing = facing * entity.number_or("height", 8.0);
                Self::through(
                    MoverKind::Bob,
                    [DVec3::ZERO, swing, -swing].map(|offset| MoverStop::at(offset, Some(0.0))),
                )
            }
            // As in Quake, a train's lowest corner follows the path.
            "func_train" => Self::train(entity.get("target"), bounds.min, max_corners, find)?,
            "func_rotate_train" => {
                let axes = MoverAxes::of(entity, bounds);
                Self { axes, ..Self::train(entity.get("path"), axes.pivot, max_corners, find)? }
            }
            _ => return None,
        })
    }

    /// The pose at one of its stops.
    pub fn pose(&self, stop: &MoverStop) -> Pose {
        self.axes.pose(stop.offset, stop.angles)
    }

    fn through(kind: MoverKind, stops: impl IntoIterator<Item = MoverStop>) -> Self {
        Self { kind, stops: stops.into_iter().collect(), start: 0, axes: MoverAxes::NONE }
    }

    fn out_and_back(kind: MoverKind, home: DVec3, away: DVec3, wait: Option<f64>) -> Self {
        Self::through(kind, [MoverStop::at(home, None), MoverStop::at(away, wait)])
    }

    fn hinged(axes: MoverAxes, [home, away]: [DVec3; 2], wait: Option<f64>) -> Self {
        let stop = |angles, wait| MoverStop { offset: DVec3::ZERO, angles, wait };
        Self { axes, ..Self::through(MoverKind::Door, [stop(home, None), stop(away, wait)]) }
    }

    fn rotator(entity: &Entity, bounds: &Bounds) -> Self {
        let rates = entity.turn("rotate").unwrap_or(QUARTER_TURN);
        let step = rates / rates.abs().max_element() * (360.0 / f64::from(ROTATOR_STOPS));
        let stop = |index| MoverStop { offset: DVec3::ZERO, angles: step * f64::from(index), wait: Some(0.0) };
        Self {
            axes: MoverAxes::of(entity, bounds),
            ..Self::through(MoverKind::Rotator { rates }, (0..ROTATOR_STOPS).map(stop))
        }
    }

    /// It is built at the top. With a positive `height` it rests there, and otherwise at the bottom.
    fn new_plat(entity: &Entity, size: DVec3) -> Self {
        let height = entity.lift_height(size).abs();
        let bottom = DVec3::NEG_Z * height;
        let rests_at_top = entity.number_or("height", 0.0) > 0.0;
        let [home, away] = if rests_at_top { [DVec3::ZERO, bottom] } else { [bottom, DVec3::ZERO] };
        if entity.has_flag(PLAT_GOES_DOWN_AND_WAITS) {
            Self::out_and_back(MoverKind::Door, DVec3::ZERO, bottom, Some(entity.number_or("health", 5.0).abs()))
        } else if entity.has_flag(PLAT_TOGGLES) {
            Self::out_and_back(MoverKind::Door, home, away, None)
        } else if entity.has_flag(PLAT_IS_ELEVATOR) {
            let floors = entity.number_or("cnt", 2.0).clamp(1.0, MAX_FLOORS) as u32;
            let storey = if entity.has_flag(ELEVATOR_STARTS_AT_TOP) { bottom } else { -bottom };
            let floor = |index| (storey * f64::from(index)).clamp_length_max(MAX_COORDINATE);
            Self::through(MoverKind::Elevator, (0..floors).map(|index| MoverStop::at(floor(index), None)))
        } else {
            Self::out_and_back(MoverKind::Lift { height }, home, away, Some(entity.number_or("delay", LIFT_WAIT).abs()))
        }
    }

    /// The route on which the point `anchor` of a train follows the corners from the one called `first`.
    fn train<'a>(
        first: Option<&str>,
        anchor: DVec3,
        max_corners: usize,
        find: impl Fn(&str) -> Option<&'a Entity>,
    ) -> Option<Self> {
        let (corners, loop_to) = Self::corners(first, max_corners, find);
        let stop = |corner: &Entity| {
            let has_flag = |flag| corner.class() == "path_rotate" && corner.has_flag(flag);
            MoverStop {
                offset: corner.origin() - anchor,
                angles: corner.turn("angles").filter(|_| has_flag(CORNER_HAS_ANGLES)).unwrap_or_default(),
                wait: corner.wait(0.0).filter(|_| !has_flag(CORNER_STOPS)),
            }
        };
        (!corners.is_empty()).then(|| Self::through(MoverKind::Train { loop_to }, corners.into_iter().map(stop)))
    }

    /// The entity called `first` and those that follow it by their `target`s, and the index of the one that the last leads
    /// back to.
    pub fn corners<'a>(
        first: Option<&str>,
        max_corners: usize,
        find: impl Fn(&str) -> Option<&'a Entity>,
    ) -> (Vec<&'a Entity>, Option<usize>) {
        let mut corners = Vec::new();
        let mut index_by_name = BTreeMap::new();
        let mut name = first;
        while let Some(corner) = name.and_then(&find) {
            if let Some(index) = index_by_name.insert(name, corners.len()) {
                return (corners, Some(index));
            }
            if corners.len() == max_corners {
                break;
            }
            corners.push(corner);
            name = corner.get("target");
        }
        (corners, None)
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
        let find = |name: &str| corners.iter().find(|corner| corner.get("targetname") == Some(name));
        MoverRoute::read(&entity(mover), &BOUNDS, max_corners, find)
    }

    fn stops(mover: &str) -> Vec<MoverStop> {
        read(mover, &[], 0).unwrap().stops
    }

    fn stop(offset: [f64; 3], wait: Option<f64>) -> MoverStop {
        MoverStop::at(offset.into(), wait)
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
