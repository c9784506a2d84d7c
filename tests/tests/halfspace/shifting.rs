//! Plane shifting and the onion tree, checked against the exact sweep and each other; and particles and debris, which
//! collide through them.

use std::sync::LazyLock;

use glam::{DQuat, DVec3};
use halfspace_engine::collision::{Convex, Cylinder, Ellipsoid, Shape, Sphere, Transition, fits, ray, shift, sweep};
use halfspace_engine::level::parts::Bevels;
use halfspace_engine::level::{BodySize, Level, PlayableLevel};
use halfspace_engine::math::Random;
use halfspace_engine::physics::{Debris, Particle};
use halfspace_tests::maps::{Brush, Map, WALL};
use proptest::prelude::*;

const TICK: f64 = 1.0 / 60.0;
/// The compiler's plane epsilon is 0.01.
const EPSILON: f64 = 0.03;
/// The square root of 3. No shape stops before its bounding box would, and an ellipsoid this many times a box's size
/// contains the box.
const OVERSHOOT: f64 = 1.732_050_807_6;

fn room() -> Map {
    Map::new().room([-256.0, -256.0, 0.0], [256.0, 256.0, 512.0]).entity(
        "info_player_start",
        &[("origin", "232 232 480")],
        vec![],
    )
}

fn random_vector(random: &mut Random, reach: DVec3) -> DVec3 {
    DVec3::from_array([(); 3].map(|()| random.between(-1.0..1.0))) * reach
}

/// Rooms full of random blocks, blades and spikes, which give the BSP very acute leaves.
static RUBBLE: LazyLock<Vec<PlayableLevel>> = LazyLock::new(|| {
    let level = |seed| {
        let mut random = Random::new(seed);
        let shapes = [DVec3::splat(64.0), DVec3::new(128.0, 96.0, 12.0), DVec3::new(16.0, 16.0, 128.0)];
        let map = shapes.into_iter().cycle().take(9).fold(room(), |map, reach| {
            let centre = random_vector(&mut random, DVec3::splat(190.0)) + DVec3::Z * 160.0;
            let turn = DQuat::from_scaled_axis(random_vector(&mut random, DVec3::splat(2.0)));
            let corners = [(); 6].map(|()| (centre + turn * random_vector(&mut random, reach)).round().to_array());
            map.brush(Brush::hull(&corners, WALL))
        });
        map.compile()
    };
    (0..4).map(level).collect()
});

/// A level, and a move that begins inside its room.
fn moves() -> impl Strategy<Value = (usize, DVec3, DVec3)> {
    let point = |reach: f64| prop::array::uniform3(-reach..reach).prop_map(|xyz| DVec3::from(xyz) + DVec3::Z * 256.0);
    (0..RUBBLE.len(), point(240.0), point(320.0))
}

/// Checks a sweep that ended at the fraction `stopped`, for a shape that contains `inner` and whose bounding box has
/// the horizontal and vertical half extents `half`.
fn assert_between(
    level: &PlayableLevel,
    inner: Ellipsoid,
    half: [f64; 2],
    from: DVec3,
    to: DVec3,
    stopped: Option<f64>,
) {
    let end = from.lerp(to, stopped.unwrap_or(1.0));
    if stopped != Some(0.0) {
        assert_eq!(sweep(level, inner.grown(-EPSILON), from, end), None, "a hit was missed");
    }
    let outer = Ellipsoid::new(half[0] * OVERSHOOT, half[1] * OVERSHOOT).grown(EPSILON);
    assert!(stopped.is_none() || !fits(level, outer, end), "it was stopped far from anything");
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(3000))]

    #[test]
    fn a_sphere_misses_nothing_and_overshoots_within_the_bound((level, from, to) in moves(), radius in 0.1..48.0) {
        let stopped = shift(&RUBBLE[level], &Sphere { radius }, from, to).map(|impact| impact.fraction);
        assert_between(&RUBBLE[level], Ellipsoid::new(radius, radius), [radius; 2], from, to, stopped);
    }

    #[test]
    fn a_cylinder_misses_nothing_and_overshoots_within_the_bound(
        (level, from, to) in moves(),
        radius in 0.1..48.0,
        half_height in 0.1..48.0,
    ) {
        let stopped = shift(&RUBBLE[level], &Cylinder { radius, half_height }, from, to).map(|impact| impact.fraction);
        assert_between(&RUBBLE[level], Ellipsoid::new(radius, half_height), [radius, half_height], from, to, stopped);
    }

    #[test]
    fn a_rotated_box_keeps_the_bound_and_no_corner_enters_a_wall((level, from, to) in moves(), seed: u64) {
        let level = &RUBBLE[level];
        let mut random = Random::new(seed);
        let half = random_vector(&mut random, DVec3::splat(12.0)) + 13.0;
        let shape = Convex::cuboid(half).turned(DQuat::from_scaled_axis(random_vector(&mut random, DVec3::splat(2.0))));
        let stopped = shift(level, &shape, from, to).map(|impact| impact.fraction);
        let inner = Ellipsoid::new(half.min_element(), half.min_element());
        assert_between(level, inner, [shape.radius(); 2], from, to, stopped);
        let end = from.lerp(to, stopped.unwrap_or(1.0));
        let is_clear = |corner: &DVec3| ray(level, from + corner, end + corner).is_none();
        prop_assert!(end == from || shape.corners().iter().all(is_clear));
    }

    #[test]
    fn a_point_goes_as_far_as_a_ray((level, from, to) in moves()) {
        let point = shift(&RUBBLE[level], &Sphere { radius: 0.0 }, from, to);
        let ray = ray(&RUBBLE[level], from, to);
        prop_assert_eq!(point.map(|impact| impact.normal), ray.map(|hit| hit.normal));
        let gap = ray.zip(point).map(|(hit, impact)| (hit.point - from.lerp(to, impact.fraction)).dot(hit.normal));
        prop_assert!(gap.is_none_or(|gap| gap.abs() < EPSILON));
    }

    #[test]
    fn the_next_sweep_can_start_where_one_stopped((level, from, to) in moves(), radius in 0.0..32.0) {
        let sweep = |from, to| shift(&RUBBLE[level], &Sphere { radius }, from, to);
        if let Some(impact) = sweep(from, to).filter(|impact| !impact.starts_inside()) {
            let again = sweep(from.lerp(to, impact.fraction), to);
            prop_assert!(again.is_some());
            let again = again.unwrap();
            prop_assert!(!again.starts_inside());
            prop_assert!(again.fraction < 1e-6);
        }
    }

    #[test]
    fn the_onion_tree_keeps_the_bound_and_agrees_with_a_shifted_box(
        (level, from, to) in moves(),
        size in prop::sample::select(BodySize::ALL),
    ) {
        let level = &RUBBLE[level];
        let [wide, tall] = [size.radius(), size.half_height()];
        let onion = &level.navigation().onion;
        let drop = DVec3::Z * tall;
        let stopped = match onion.first_transition(size, from - drop, to - drop) {
            Transition::Open => None,
            Transition::Enters(crossing) => Some(crossing.fraction),
            Transition::Solid | Transition::Leaves(_) => Some(0.0),
        };
        assert_between(level, Ellipsoid::new(wide, tall), [wide, tall], from, to, stopped);
        let [larger, smaller] = [EPSILON, -EPSILON].map(|margin| {
            let shape = Convex::cuboid(DVec3::new(wide, wide, tall) + margin);
            shift(level, &shape, from, to).map_or(1.0, |hit| hit.fraction)
        });
        prop_assert!((larger..=smaller + 1e-4).contains(&stopped.unwrap_or(1.0)), "{larger} {stopped:?} {smaller}");
    }
}

#[test]
fn a_transition_out_of_solid_is_found_too() {
    let level = room().compile();
    let onion = &level.navigation().onion;
    let under = DVec3::NEG_Z * 100.0;
    let Transition::Leaves(crossing) = onion.first_transition(BodySize::Heavy, under, DVec3::Z * 300.0) else {
        panic!()
    };
    assert_eq!(crossing.fraction, 0.25);
    assert_eq!(crossing.normal, DVec3::NEG_Z);
    assert_eq!(onion.first_transition(BodySize::Crawler, under, under * 50.0), Transition::Solid);
}

#[test]
fn without_bevels_a_blade_stops_a_sphere_far_beyond_its_edge() {
    let footprint = [[-200.0, -8.0], [-200.0, 8.0], [0.0, 0.0]];
    let corners: Vec<[f64; 3]> = footprint.iter().flat_map(|&[x, y]| [[x, y, 0.0], [x, y, 512.0]]).collect();
    let level = room().brush(Brush::hull(&corners, WALL)).compile();
    let plain = Level::new(level.source().clone(), level.geometry().clone(), Bevels::default()).unwrap();
    let passes = |level| {
        shift(level, &Sphere { radius: 8.0 }, DVec3::new(9.0, -99.0, 64.0), DVec3::new(9.0, 99.0, 64.0)).is_none()
    };
    assert!(passes(&level));
    assert!(!passes(&plain));
}

#[test]
fn a_shape_that_touches_the_floor_slides_along_it_and_leaves_it() {
    let level = room().compile();
    let ball = Sphere { radius: 8.0 };
    let from = DVec3::Z * 8.0;
    assert_eq!([DVec3::X, DVec3::Z].map(|way| shift(&level, &ball, from, from + way * 99.0)), [None; 2]);
    let down = shift(&level, &ball, from, DVec3::ZERO).unwrap();
    assert_eq!(down.fraction, 0.0);
    assert_eq!(down.normal, DVec3::Z);
    assert!(shift(&level, &ball, DVec3::Z * 7.0, DVec3::Z * 99.0).unwrap().starts_inside());
}

#[test]
fn particles_never_enter_a_wall_and_come_to_rest() {
    let level = &RUBBLE[0];
    let mut random = Random::new(1);
    let mut resting = 0;
    for _ in 0..200 {
        let radius = random.between(0.5..4.0);
        let mut particle =
            Particle::new(DVec3::new(232.0, 232.0, 480.0), random_vector(&mut random, DVec3::splat(3000.0)), radius);
        for _ in 0..900 {
            let from = particle.position();
            particle.advance(level, TICK);
            assert!(
                from == particle.position()
                    || sweep(level, Ellipsoid::new(radius, radius).grown(-EPSILON), from, particle.position())
                        .is_none()
            );
        }
        resting += usize::from(particle.is_resting());
    }
    assert!(resting > 190, "only {resting} rest");
}

#[test]
fn a_particle_spawned_against_a_wall_flies_off_it() {
    let level = room().compile();
    let mut spark = Particle::new(DVec3::new(255.9, 0.0, 99.0), DVec3::NEG_X * 60.0, 4.0);
    assert!((0..10).all(|_| spark.advance(&level, TICK).is_none()));
    assert!(spark.position().x < 250.0);
}

#[test]
fn a_particle_can_be_taken_to_another_level() {
    let bare = room().compile();
    let mut random = Random::new(4);
    for _ in 0..100 {
        let start = random_vector(&mut random, DVec3::splat(200.0)) + DVec3::Z * 250.0;
        let mut spark = Particle::new(start, DVec3::ZERO, 1.0);
        spark.advance(&RUBBLE[0], TICK);
        spark.velocity = DVec3::Z;
        assert_eq!(spark.advance(&bare, TICK), None);
    }
}

#[test]
fn debris_tumbles_and_settles_on_a_face() {
    let level = room().compile();
    let mut random = Random::new(2);
    for _ in 0..40 {
        let shape = Convex::cuboid(random_vector(&mut random, DVec3::splat(4.0)) + 7.0);
        let velocity = random_vector(&mut random, DVec3::splat(400.0));
        let spin = random_vector(&mut random, DVec3::splat(12.0));
        let mut piece = Debris::new(shape.clone(), DVec3::Z * 100.0, velocity, spin);
        let impacts = (0..600).filter(|_| piece.advance(&level, TICK) > 100.0).count();
        let turned = shape.turned(piece.orientation());
        let height = piece.position().z;
        let on_floor = turned.corners().iter().filter(|corner| (0.0..1.0).contains(&(height + corner.z))).count();
        let leans = piece.position().truncate().abs().max_element() + shape.radius() > 256.0;
        assert!(piece.is_resting(), "{piece:?}");
        assert!(impacts > 0, "{piece:?}");
        assert!(on_floor == 4 || leans, "{piece:?}");
    }
}

#[test]
fn debris_never_enters_a_wall() {
    let level = &RUBBLE[1];
    let mut random = Random::new(3);
    let shape = Convex::cuboid(DVec3::new(10.0, 4.0, 2.0));
    for _ in 0..60 {
        let velocity = random_vector(&mut random, DVec3::splat(900.0));
        let spin = random_vector(&mut random, DVec3::splat(20.0));
        let mut piece = Debris::new(shape.clone(), DVec3::new(232.0, 232.0, 480.0), velocity, spin);
        for _ in 0..300 {
            piece.advance(level, TICK);
            let turned = shape.turned(piece.orientation());
            let centre = piece.position();
            assert!(turned.corners().iter().all(|corner| ray(level, centre, centre + corner).is_none()), "{piece:?}");
        }
    }
}
