//! Finding paths, and steering a controller along them.

use halfspace_engine::collision::{CollisionWorld, Ellipsoid};
use halfspace_engine::level::Level;
use halfspace_engine::math::DVec3;
use halfspace_engine::navigation::{Agent, Navigator};
use halfspace_engine::physics::{CharacterController, MoveSettings};

use crate::maps::{FIRST, block, door, room};

const WEST: DVec3 = DVec3::new(-300.0, -300.0, 0.0);
const EAST: DVec3 = DVec3::new(300.0, -300.0, 0.0);
const SHAPE: Ellipsoid = Ellipsoid::new(13.0, 21.0);

/// A room cut in two by a wall, with a doorway 48 wide at its north end.
fn divided_room() -> Level {
    room(&block([-16, -512, 0], [16, 464, 768]), &door([-8, 464, 0], [8, 512, 768]))
}

#[test]
fn a_body_follows_its_path_round_a_wall_and_is_told_of_the_door() {
    let level = divided_room();
    let world = CollisionWorld::new(&level);
    let mut body = CharacterController::new(SHAPE, WEST, MoveSettings::default()).unwrap();
    let mut path = Navigator::new(&level).unwrap().find_path(&Agent::new(SHAPE).unwrap(), WEST, EAST).unwrap();
    assert_eq!(path.points().last(), Some(EAST));
    let mut needs_door = false;
    for _ in 0..900 {
        let input = path.steer(&body, 200.0).unwrap_or_default();
        needs_door |= path.movers().any(|entity| entity == FIRST);
        body.advance(&world, &input, 1.0 / 60.0).unwrap();
    }
    assert!(needs_door);
    assert!(body.feet().distance(EAST) < 20.0, "it stopped at {}", body.feet());
}

#[test]
fn there_is_no_path_through_a_locked_door_or_a_narrow_one() {
    let mut navigator = Navigator::new(&divided_room()).unwrap();
    assert_eq!(navigator.find_path(&Agent::new(Ellipsoid::new(30.0, 30.0)).unwrap(), WEST, EAST), None);
    for is_locked in [true, false] {
        navigator.set_locked(FIRST, is_locked).unwrap();
        assert_eq!(navigator.find_path(&Agent::new(SHAPE).unwrap(), WEST, EAST).is_none(), is_locked);
    }
}

#[test]
fn bad_arguments_give_an_error_or_no_path() {
    let mut navigator = Navigator::new(&divided_room()).unwrap();
    let agent = Agent::new(SHAPE).unwrap();
    assert_eq!(navigator.nearest_point(&agent, WEST.with_z(50.0)), Some(WEST));
    assert_eq!(navigator.nearest_point(&agent, DVec3::NAN), None);
    assert_eq!(navigator.find_path(&agent, WEST, DVec3::NAN), None);
    assert!(navigator.set_locked(99, true).is_err());
    assert!(Agent::new(Ellipsoid::new(33.0, 10.0)).unwrap_err().to_string().ends_with("the largest is for 32 and 44"));
    assert!(Navigator::new(&Level::empty()).is_err());
}
