//! The character controller: its tuning, its sizes, movers and bad arguments.

use halfspace_engine::collision::{Collider, CollisionWorld, Ellipsoid};
use halfspace_engine::geometry::Pose;
use halfspace_engine::math::DVec3;
use halfspace_engine::physics::{CharacterController, MoveInput, MoveSettings};

use crate::maps::{FIRST, block, door, ramp, room};

const TICK: f64 = 1.0 / 60.0;
const PLAYER: Ellipsoid = Ellipsoid::new(16.0, 28.0);

fn player(feet: DVec3, tune: impl Fn(&mut MoveSettings)) -> CharacterController {
    let mut settings = MoveSettings::default();
    tune(&mut settings);
    CharacterController::new(PLAYER, feet, settings).unwrap()
}

fn east() -> MoveInput {
    MoveInput { run: DVec3::X * 320.0, ..MoveInput::default() }
}

/// Where the feet are after the move.
fn run(world: &CollisionWorld, mut body: CharacterController, input: MoveInput, seconds: f64) -> DVec3 {
    body.advance(world, &input, seconds).unwrap();
    body.feet()
}

#[track_caller]
fn assert_near(actual: DVec3, expected: DVec3) {
    assert!(actual.distance(expected) < 0.1, "{actual} is not {expected}");
}

#[test]
fn a_jump_is_as_high_as_its_speed_and_gravity_say() {
    let world = CollisionWorld::new(&room("", ""));
    let body = player(DVec3::ZERO, |settings| {
        settings.jump_speed = 600.0;
        settings.gravity = Some(1200.0);
    });
    assert_near(run(&world, body, MoveInput { jump: true, ..MoveInput::default() }, 0.5), DVec3::Z * 150.0);
}

#[test]
fn the_step_height_decides_which_ledges_are_walked_up() {
    let world = CollisionWorld::new(&room(&block([100, -512, 0], [512, 512, 40]), ""));
    let height = |step| run(&world, player(DVec3::ZERO, |settings| settings.step_height = step), east(), 1.0).z.round();
    assert_eq!([0.0, 18.0, 35.0, 40.0, 100.0].map(height), [0.0, 0.0, 0.0, 40.0, 40.0]);
}

#[test]
fn a_step_height_below_the_centre_is_exact() {
    let world = CollisionWorld::new(&room(&block([100, -512, 0], [512, 512, 10]), ""));
    let height = |step| run(&world, player(DVec3::ZERO, |settings| settings.step_height = step), east(), 1.0).z.round();
    assert_eq!([9.9, 10.0].map(height), [0.0, 10.0]);
}

#[test]
fn the_least_ground_normal_decides_which_slopes_are_walked_up() {
    let world = CollisionWorld::new(&room(&ramp([64, -512, -8], [400, 512, 0], 1.5), ""));
    let height = |normal| run(&world, player(DVec3::ZERO, |it| it.min_ground_normal = normal), east(), 1.0).z;
    assert!(height(0.707) < 1.0);
    assert!(height(0.5) > 300.0);
}

#[test]
fn with_no_friction_a_body_keeps_its_speed() {
    let world = CollisionWorld::new(&room("", ""));
    let mut body = player(DVec3::ZERO, |settings| settings.friction = 0.0);
    body.set_velocity(DVec3::X * 200.0).unwrap();
    assert_near(run(&world, body, MoveInput::default(), 1.0), DVec3::X * 200.0);
}

#[test]
fn air_control_and_air_friction_set_the_speed_of_a_fall() {
    let world = CollisionWorld::new(&room("", ""));
    let speed = |input: MoveInput, start: f64, tune: fn(&mut MoveSettings)| {
        let mut body = player(DVec3::Z * 600.0, tune);
        body.set_velocity(DVec3::X * start).unwrap();
        body.advance(&world, &input, 0.5).unwrap();
        body.velocity().x.round()
    };
    assert_eq!(speed(east(), 0.0, |_| ()), 30.0);
    assert_eq!(speed(east(), 0.0, |settings| settings.air_speed = 250.0), 250.0);
    assert_eq!(speed(MoveInput::default(), 100.0, |_| ()), 100.0);
    assert_eq!(speed(MoveInput::default(), 100.0, |settings| settings.air_friction = 20.0), 0.0);
}

#[test]
fn a_body_of_any_size_lands_and_runs_to_the_wall() {
    let world = CollisionWorld::new(&room("", ""));
    for (wide, tall) in [(1.0, 1.0), (3.0, 60.0), (60.0, 3.0), (250.0, 300.0)] {
        let body = CharacterController::new(Ellipsoid::new(wide, tall), DVec3::Z * 50.0, MoveSettings::default());
        assert_near(run(&world, body.unwrap(), east(), 4.0), DVec3::X * (512.0 - wide));
    }
}

#[test]
fn a_crouched_body_passes_under_a_lintel() {
    let world = CollisionWorld::new(&room(&block([100, -512, 24], [512, 512, 200]), ""));
    let body = player(DVec3::ZERO, |_| ()).with_crouch(10.0).unwrap();
    assert!(run(&world, body.clone(), east(), 2.0).x < 100.0);
    assert!(run(&world, body, MoveInput { crouch: true, ..east() }, 2.0).x > 200.0);
}

#[test]
fn a_climber_does_not_fall() {
    let world = CollisionWorld::new(&room("", ""));
    let mut body = player(DVec3::ZERO, |_| ());
    body.climb(&world, DVec3::Z * 100.0, 2.0).unwrap();
    assert_near(body.feet(), DVec3::Z * 200.0);
}

#[test]
fn a_body_is_stopped_by_another_but_not_by_its_own() {
    let mut world = CollisionWorld::new(&room("", ""));
    world.set_body(7, PLAYER, DVec3::new(200.0, 0.0, 28.0)).unwrap();
    let body = player(DVec3::ZERO, |_| ());
    assert_near(run(&world, body.clone(), east(), 3.0), DVec3::X * 168.0);
    assert_near(run(&world, body.with_body_id(7), east(), 3.0), DVec3::X * 496.0);
}

#[test]
fn a_platform_that_rises_and_turns_carries_and_turns_its_rider() {
    let mut world = CollisionWorld::new(&room("", &door([-128, -128, 0], [128, 128, 16])));
    let mut body = player(DVec3::new(100.0, 0.0, 16.0), |_| ());
    let mut turned = 0.0;
    for degrees in (0..=90).map(f64::from) {
        let rotation = Pose::rotation_of(DVec3::Y * degrees);
        world.set_mover(FIRST, Pose { rotation, ..Pose::from_offset(DVec3::Z * degrees) }).unwrap();
        turned += body.advance(&world, &MoveInput::default(), TICK).unwrap().turned;
    }
    assert_near(body.feet(), DVec3::new(0.0, 100.0, 106.0));
    assert_eq!(turned.round(), 90.0);
    assert_eq!(body.ground().unwrap().tag, Collider::Mover(FIRST));
}

#[test]
fn a_fast_thin_mover_pushes_a_body_and_then_crushes_it_on_the_wall() {
    let mut world = CollisionWorld::new(&room("", &door([0, -128, 0], [2, 128, 128])));
    for radius in [1.0, 16.0] {
        let shape = Ellipsoid::new(radius, radius);
        let mut body = CharacterController::new(shape, DVec3::X * 50.0, MoveSettings::default()).unwrap();
        let mut push_to = |x: f64| {
            world.set_mover(FIRST, Pose::from_offset(DVec3::X * x)).unwrap();
            (body.advance(&world, &MoveInput::default(), TICK).unwrap().crushed_by, body.feet().x.round())
        };
        assert_eq!(push_to(0.0), (None, 50.0));
        assert_eq!(push_to(300.0), (None, 302.0 + radius));
        assert_eq!(push_to(509.0).0, Some(FIRST));
    }
}

#[test]
fn bad_arguments_are_refused_and_change_nothing() {
    let new = |shape, feet| CharacterController::new(shape, feet, MoveSettings::default()).unwrap_err().to_string();
    assert!(new(Ellipsoid::new(0.0, 8.0), DVec3::ZERO).starts_with("a body's horizontal radius must be from 1 to"));
    assert!(new(Ellipsoid::new(8.0, f64::INFINITY), DVec3::ZERO).starts_with("a body's vertical radius"));
    assert!(new(PLAYER, DVec3::NAN).starts_with("a body's feet"));

    let world = CollisionWorld::new(&room("", ""));
    let mut body = player(DVec3::ZERO, |_| ());
    let before = body.clone();
    let mut settings = MoveSettings::default();
    settings.max_speed = f64::NAN;
    assert_eq!(body.set_settings(settings).unwrap_err().to_string(), "`max_speed` must be from 0 to 10000, not NaN");
    assert!(body.advance(&world, &MoveInput { run: DVec3::NAN, ..east() }, TICK).is_err());
    assert!(body.advance(&world, &MoveInput { gravity: Some(-1.0), ..east() }, TICK).is_err());
    assert!(body.advance(&world, &east(), f64::INFINITY).is_err());
    assert!(body.advance(&world, &east(), -TICK).is_err());
    assert!(body.climb(&world, DVec3::NAN, TICK).is_err());
    assert!(body.set_velocity(DVec3::NAN).is_err());
    assert!(body.teleport(DVec3::INFINITY).is_err());
    assert!(body.clone().with_crouch(29.0).is_err());
    assert_eq!(body, before);
}

#[test]
fn the_greatest_settings_take_no_body_through_a_wall() {
    let world = CollisionWorld::new(&room("", ""));
    let mut body = player(DVec3::ZERO, |settings| {
        settings.gravity = Some(10_000.0);
        settings.jump_speed = 10_000.0;
        settings.air_speed = 10_000.0;
        settings.air_acceleration = 1000.0;
        settings.max_speed = 10_000.0;
    });
    for tick in 0..300 {
        let run = DVec3::new(f64::from(tick / 7 % 3 - 1), f64::from(tick / 11 % 3 - 1), 0.0) * 10_000.0;
        body.advance(&world, &MoveInput { run, jump: true, ..MoveInput::default() }, 0.1).unwrap();
        assert!(world.fits(PLAYER.grown(-0.1), body.centre(), |_| true), "at {}", body.centre());
    }
}
