//! Plane shifting and navigation, on the compiled level that `HALFSPACE_LEVEL` names or else the built-in one.
//!
//! Every sweep makes the same moves of 256 units, so its time divided by that of `rays` is comparable to Melax's
//! ratios.

use std::hint::black_box;
use std::sync::LazyLock;

use divan::Bencher;
use glam::DVec3;
use halfspace_engine::collision::{Convex, Cylinder, Shape, Sphere, ray, shift};
use halfspace_engine::level::{BodySize, Level};
use halfspace_engine::math::{Angles, Random};
use halfspace_engine::navigation::{NavAgent, Pathfinder};
use halfspace_engine::physics::{Debris, Particle};
use halfspace_tests::path_walks::reachable;

const TICK: f64 = 1.0 / 60.0;
/// Enough different moves that no branch predictor learns them.
const MOVES: usize = 1 << 16;
/// Particles and debris respawn after this many ticks, or when they come to rest, so all are always moving.
const LIFETIME_TICKS: usize = 120;

static LEVEL: LazyLock<Level> = LazyLock::new(|| Level::clone(&halfspace_tests::levels::benchmark_level()));
/// The feet of a standing player on each polygon that one can get to.
static PLACES: LazyLock<Vec<DVec3>> = LazyLock::new(|| {
    let polygons = LEVEL.navigation().unwrap().mesh(BodySize::Standing).polygons();
    let standing = reachable(&LEVEL, &NavAgent::PLAYER).into_iter().filter(|&id| !polygons[id].is_low);
    standing.map(|id| polygons[id].winding.centre()).collect()
});

fn main() {
    let nodes = LEVEL.geometry().nodes.len();
    let bevels = LEVEL.bevels().count();
    println!("{nodes} nodes; {} with bevels, {:.2} times as many", nodes + bevels, 1.0 + bevels as f64 / nodes as f64);
    divan::main();
}

/// A random position at a player's waist height, and a uniformly random direction.
fn random_ray(random: &mut Random) -> (DVec3, DVec3) {
    let angles = Angles::new(random.between(0.0..360.0), libm::asin(random.between(-1.0..1.0)).to_degrees());
    (PLACES[random.below(PLACES.len())] + DVec3::Z * 28.5, angles.forward())
}

fn each_move<T>(bencher: Bencher, sweep: impl Fn(&Level, DVec3, DVec3) -> T) {
    let mut random = Random::new(1);
    let moves: Vec<_> =
        (0..MOVES).map(|_| random_ray(&mut random)).map(|(from, direction)| (from, from + direction * 256.0)).collect();
    let level = &*LEVEL;
    let mut moves = moves.iter().cycle();
    bencher.bench_local(|| moves.next().map(|&(from, to)| sweep(level, from, to)));
}

fn each_shift(bencher: Bencher, shape: impl Shape) {
    each_move(bencher, |level, from, to| shift(level, black_box(&shape), from, to));
}

#[divan::bench(sample_size = 4096)]
fn rays(bencher: Bencher) {
    each_move(bencher, ray);
}

#[divan::bench(args = [4.0, 16.0], sample_size = 4096)]
fn spheres(bencher: Bencher, radius: f64) {
    each_shift(bencher, Sphere { radius });
}

#[divan::bench(sample_size = 4096)]
fn player_sized_cylinders(bencher: Bencher) {
    each_shift(bencher, Cylinder { radius: 16.0, half_height: 28.0 });
}

#[divan::bench(sample_size = 4096)]
fn boxes(bencher: Bencher) {
    each_shift(bencher, Convex::cuboid(DVec3::splat(8.0)));
}

#[divan::bench(sample_size = 4096)]
fn onion_transitions(bencher: Bencher) {
    let onion = &LEVEL.navigation().unwrap().onion;
    let drop = DVec3::Z * 28.0;
    each_move(bencher, |_, from, to| onion.first_transition(BodySize::Standing, from - drop, to - drop));
}

/// Times one tick of `count` objects of mixed ages. `advance` returns whether an object has come to rest.
fn each_tick<T>(
    bencher: Bencher,
    count: usize,
    make: impl Fn(DVec3, DVec3) -> T,
    advance: impl Fn(&mut T, &Level) -> bool,
) {
    let level = &*LEVEL;
    let mut random = Random::new(1);
    let mut tick = 0;
    let mut fresh = || {
        let (from, direction) = random_ray(&mut random);
        make(from, direction * random.between(100.0..400.0))
    };
    let mut objects: Vec<T> = (0..count).map(|_| fresh()).collect();
    let mut step = || {
        tick += 1;
        for (index, object) in objects.iter_mut().enumerate() {
            if advance(object, level) || (tick + index) % LIFETIME_TICKS == 0 {
                *object = fresh();
            }
        }
    };
    for _ in 0..LIFETIME_TICKS {
        step();
    }
    bencher.bench_local(step);
}

#[divan::bench]
fn tick_of_10000_particles(bencher: Bencher) {
    each_tick(
        bencher,
        10_000,
        |from, velocity| Particle::new(from, velocity, 1.0),
        |particle, level| {
            particle.advance(level, TICK);
            particle.is_resting()
        },
    );
}

#[divan::bench]
fn tick_of_100_pieces_of_debris(bencher: Bencher) {
    let make =
        |from, velocity: DVec3| Debris::new(Convex::cuboid(DVec3::new(8.0, 5.0, 3.0)), from, velocity, velocity / 30.0);
    each_tick(bencher, 100, make, |piece, level| {
        piece.advance(level, TICK);
        piece.is_resting()
    });
}

#[divan::bench(sample_size = 16)]
fn paths_across_the_level(bencher: Bencher) {
    let navigation = LEVEL.navigation().unwrap();
    let mut random = Random::new(1);
    let mut finder = Pathfinder::default();
    let ends = || [(); 2].map(|()| PLACES[random.below(PLACES.len())]);
    bencher.with_inputs(ends).bench_local_values(|[from, to]| finder.find(navigation, &NavAgent::PLAYER, from, to));
}

#[divan::bench(sample_count = 5)]
fn building_navigation(bencher: Bencher) {
    let bare = Level::new(LEVEL.source().clone(), LEVEL.geometry().clone(), LEVEL.bevels().clone()).unwrap();
    bencher.bench_local(|| halfspace_tools::add_missing_navigation("bare", bare.clone()).unwrap());
}
