//! Collision queries against movers and bodies, and what a level says of its brush entities.

use halfspace_engine::collision::{Collider, CollisionWorld, Ellipsoid, Sphere};
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::Contents;
use halfspace_engine::math::{DQuat, DVec3};

use crate::maps::{FIRST, block, door, room};

const FROM: DVec3 = DVec3::new(0.0, 0.0, 64.0);
const TO: DVec3 = DVec3::new(1000.0, 0.0, 64.0);
const BALL: Ellipsoid = Ellipsoid::new(10.0, 10.0);

fn world() -> CollisionWorld {
    CollisionWorld::new(&room("", &door([100, -64, 0], [116, 64, 128])))
}

/// How far a ray, a sweep and a shift get, and what stops each.
fn traces(world: &CollisionWorld, filter: fn(Collider) -> bool) -> [(f64, Collider); 3] {
    let hits = [
        world.ray(FROM, TO, filter).map(|(hit, collider)| (hit.fraction, collider)),
        world.sweep(BALL, FROM, TO, filter).map(|(hit, collider)| (hit.fraction, collider)),
        world.shift(&Sphere { radius: 10.0 }, FROM, TO, filter).map(|(hit, collider)| (hit.fraction, collider)),
    ];
    hits.map(Option::unwrap).map(|(fraction, collider)| ((fraction * 1000.0).round(), collider))
}

#[test]
fn traces_hit_a_mover_where_it_is_placed() {
    let mut world = world();
    let door = Collider::Mover(FIRST);
    let walls = [512.0, 502.0, 502.0].map(|distance| (distance, Collider::World));
    assert_eq!(traces(&world, |_| true), walls);

    let rotation = Pose::rotation_of(DVec3::Y * 90.0);
    world.set_mover(FIRST, Pose { offset: DVec3::X * 100.0, rotation, pivot: DVec3::X * 108.0 }).unwrap();
    assert_eq!(traces(&world, |_| true), [144.0, 134.0, 134.0].map(|distance| (distance, door)));
    assert_eq!(traces(&world, |_| false), walls);
    assert!(!world.fits(BALL, FROM.with_x(140.0), |_| true));

    assert!(world.remove(door));
    assert!(world.fits(BALL, FROM.with_x(140.0), |_| true));
}

#[test]
fn a_ray_and_a_sweep_hit_a_body_but_leave_the_one_that_they_start_in() {
    let mut world = world();
    world.set_body(0, BALL, FROM + DVec3::NEG_X).unwrap();
    world.set_body(1, BALL, FROM.with_x(300.0)).unwrap();
    let body = Collider::Body(1);
    assert_eq!(traces(&world, |_| true), [(290.0, body), (280.0, body), (502.0, Collider::World)]);
}

#[test]
fn an_entity_is_touched_where_it_was_built_until_it_is_placed() {
    let mut world = world();
    assert!(world.touches(FIRST, BALL, FROM.with_x(91.0)));
    assert!(!world.touches(FIRST, BALL, FROM.with_x(89.0)));
    world.set_mover(FIRST, Pose::from_offset(DVec3::Z * 128.0)).unwrap();
    assert!(!world.touches(FIRST, BALL, FROM.with_x(91.0)));
}

#[test]
fn a_func_water_is_liquid_where_it_is_placed_and_blocks_nothing() {
    let water = block([100, -64, 0], [200, 64, 32]).replace("concrete", "*water");
    let mut world = CollisionWorld::new(&room("", &format!(r#"{{ "classname" "func_water" {water} }}"#)));
    world.set_mover(FIRST, Pose::from_offset(DVec3::Z * 48.0)).unwrap();
    assert_eq!(world.contents(FROM.with_x(150.0)), Contents::Water);
    assert_eq!(traces(&world, |_| true).map(|(_, collider)| collider), [Collider::World; 3]);
}

#[test]
fn a_hit_has_the_texture_of_the_wall_or_of_the_posed_mover() {
    let door = door([100, -64, 0], [116, 64, 128]).replace("concrete", "rust");
    let mut world = CollisionWorld::new(&room("", &door));
    let rotation = Pose::rotation_of(DVec3::Y * 30.0);
    world.set_mover(FIRST, Pose { offset: DVec3::X * 100.0, rotation, pivot: DVec3::X * 108.0 }).unwrap();
    let texture = |has_movers| {
        let (hit, collider) = world.ray(FROM, TO, |_| has_movers).unwrap();
        world.texture_at(&hit, collider).map(|texture| texture.name.as_str())
    };
    assert_eq!([false, true].map(texture), [Some("concrete"), Some("rust")]);
}

#[test]
fn a_door_has_bounds_and_two_stops() {
    let world = world();
    let level = world.level();
    let bounds = Bounds { min: DVec3::new(100.0, -64.0, 0.0), max: DVec3::new(116.0, 64.0, 128.0) };
    assert_eq!(level.entity_bounds(FIRST), Some(bounds));
    assert!(level.entity_bounds(0).unwrap().contains(DVec3::splat(500.0)));
    assert_eq!(Vec::from_iter(level.mover_stops(FIRST).iter().map(|stop| stop.offset.z)), [0.0, 120.0]);
    for entity in [FIRST + 1, usize::MAX] {
        assert_eq!(level.entity_bounds(entity), None);
        assert_eq!(level.mover_stops(entity), []);
    }
}

#[test]
fn bad_movers_and_bodies_are_refused() {
    let mut world = world();
    for entity in [0, FIRST + 1, 99] {
        let error = world.set_mover(entity, Pose::IDENTITY).unwrap_err();
        assert_eq!(error.to_string(), format!("entity {entity} is not a brush entity"));
    }
    assert!(world.set_mover(FIRST, Pose::from_offset(DVec3::NAN)).is_err());
    assert!(world.set_mover(FIRST, Pose { rotation: DQuat::from_array([0.0; 4]), ..Pose::IDENTITY }).is_err());
    assert!(world.set_body(0, BALL, DVec3::NAN).is_err());
    assert_eq!(world.movers().count(), 0);
}

#[test]
fn a_query_that_is_not_finite_touches_no_mover_or_body() {
    let mut world = world();
    world.set_mover(FIRST, Pose::IDENTITY).unwrap();
    world.set_body(0, BALL, FROM).unwrap();
    for point in [DVec3::NAN, DVec3::INFINITY] {
        assert!(!world.fits(BALL, point, |_| true));
        assert!(!world.touches(FIRST, BALL, point));
        assert!(world.ray(point, point, |_| true).is_none_or(|hit| hit.1 == Collider::World));
        assert!(world.sweep(BALL, point, point, |_| true).is_none_or(|hit| hit.1 == Collider::World));
        assert!(
            world.shift(&Sphere { radius: 1.0 }, point, point, |_| true).is_none_or(|hit| hit.1 == Collider::World)
        );
    }
}
