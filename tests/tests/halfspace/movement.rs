//! Player movement in the static world: its speeds and heights, collision bugs known from other engines, and the soak.

use std::path::Path;

use glam::DVec3;
use halfspace::disk::Disk;
use halfspace_engine::collision::{Ellipsoid, Obstacles, contents, ray, sweep};
use halfspace_engine::level::{Contents, PlayableLevel};
use halfspace_engine::math::Random;
use halfspace_engine::physics::{Body, BodyShape, MoveInput};
use halfspace_replay::script::Script;
use halfspace_sim::Step;
use halfspace_sim::protocol::{PlayerView, Snapshot};
use halfspace_tests::maps::{Brush, Map};
use halfspace_tests::movement_soak::{check_move, soak};
use halfspace_tools::{Options, compile, load};

/// A room with its floor at 0, and a start that looks along +x from x = -400.
pub(crate) fn hall() -> Map {
    let room = Map::new().room([-512.0, -256.0, 0.0], [512.0, 256.0, 384.0]);
    room.entity("info_player_start", &[("origin", "-400 0 24")], vec![])
}

/// Runs a script, checks the movement invariants at every tick, and returns each tick's Snapshot.
pub(crate) fn play(level: &PlayableLevel, script: &str) -> Vec<Snapshot> {
    let mut ticks: Vec<Snapshot> = Vec::new();
    let script = Script::parse("script", &script.replace("; ", "\n")).unwrap();
    let outcome = script.run(&Disk, level, |step, run| {
        if let Step::Tick(_) = step {
            let now = run.snapshot();
            let was = &ticks.last().unwrap_or(&now).players[0];
            assert_eq!(check_move(level, &now, was, &now.players[0]), Ok(()), "{:?}", now.players[0]);
            ticks.push(now);
        }
        Ok(())
    });
    outcome.map_err(|error| error.to_string()).unwrap();
    ticks
}

fn walk(map: Map, script: &str) -> Vec<PlayerView> {
    play(&map.compile(), script).into_iter().map(|mut tick| tick.players.remove(0)).collect()
}

fn ledge(height: f64) -> Map {
    hall().block([0.0, -256.0, 0.0], [512.0, 256.0, height])
}

fn ramp(foot: f64, run: f64, rise: f64) -> Brush {
    let side = |y| [[foot, y, 0.0], [foot + run, y, 0.0], [foot + run, y, rise]];
    Brush::hull(&[side(-256.0), side(256.0)].concat(), "concrete")
}

fn highest(ticks: &[PlayerView]) -> f64 {
    ticks.iter().map(|tick| tick.position.z).fold(f64::MIN, f64::max)
}

/// Plays one of the scripts in tests/movement on the map of the same name.
fn play_case(name: &str) -> Vec<PlayerView> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("movement").join(name);
    let mut options = Options::default();
    options.fast = true;
    let loaded = load(&path.with_extension("map"), &[]).unwrap();
    let level = compile(&loaded, &options, &|_| std::ops::ControlFlow::Continue(())).unwrap().level.try_into().unwrap();
    let script = std::fs::read_to_string(path.with_extension("txt")).unwrap();
    play(&level, &script).into_iter().map(|mut tick| tick.players.remove(0)).collect()
}

#[test]
fn no_speed_is_lost_at_a_seam_between_ramps() {
    let ticks = play_case("ramp-seam");
    assert!(ticks.iter().all(|tick| tick.on_ground));
    assert!(ticks[..135].windows(2).all(|pair| pair[1].position.z > pair[0].position.z - 1e-9));
}

#[test]
fn nobody_sticks_at_the_foot_of_a_steep_slope() {
    assert!(play_case("steep-slopes")[..180].iter().all(|tick| tick.on_ground));
}

#[test]
fn a_step_into_a_low_gap_is_a_wall() {
    assert!(highest(&play_case("low-gap")[..120]) < 28.001);
}

#[test]
fn an_acute_corner_causes_no_jitter() {
    let ticks = play_case("acute-corner");
    assert!(ticks[150..188].iter().all(|tick| tick.position.distance(ticks[150].position) < 1e-9));
}

#[test]
fn a_lift_neither_hurts_nor_drops_its_rider() {
    for tick in play_case("lift") {
        assert!(tick.on_ground);
        assert_eq!(tick.health, 100);
    }
}

#[test]
fn stairs_keep_the_player_on_the_ground_and_the_view_smooth() {
    let ticks = play_case("stairs");
    assert!(ticks.iter().all(|tick| tick.on_ground));
    let pairs = ticks.windows(2).filter(|pair| pair[0].teleports == pair[1].teleports);
    assert!(pairs.clone().any(|pair| (pair[1].position.z - pair[0].position.z).abs() > 15.9));
    assert!(pairs.clone().all(|pair| (pair[1].eye.z - pair[0].eye.z).abs() < 8.0));
}

#[test]
fn a_fast_missile_is_stopped_by_a_thin_wall() {
    play_case("thin-wall");
}

#[test]
fn flush_brushes_have_no_bump() {
    let ticks = play_case("coplanar-floor");
    for tick in &ticks[..240] {
        assert!((tick.position.z - 28.0).abs() < 1e-9);
        assert_eq!(tick.velocity.y, 0.0);
    }
}

#[test]
fn a_body_that_starts_in_contact_is_free() {
    play_case("spawn-touching");
}

#[test]
fn a_body_at_rest_does_not_drift_by_a_bit() {
    for stay in play_case("standing-still").chunks(600) {
        for tick in &stay[60..] {
            assert_eq!(tick.position, stay[60].position);
            assert_eq!(tick.eye, stay[60].eye);
        }
    }
}

#[test]
fn running_reaches_320_in_any_direction_and_friction_stops_it() {
    walk(hall(), "look 45 0; hold 30 forward right; expect speed == 320.0; hold 40; expect speed == 0.000");
    walk(hall(), "hold 60 forward crouch; expect speed == 160.0; expect z == 16.000");
}

#[test]
fn a_running_jump_is_45_high_and_216_long() {
    let ticks = walk(hall(), "hold 20 forward; hold 1 forward jump; hold 60 forward");
    let flight: Vec<_> = ticks.iter().filter(|tick| !tick.on_ground).collect();
    assert!((highest(&ticks) - 28.0 - 45.56).abs() < 0.05);
    assert!((flight[flight.len() - 1].position.x - ticks[19].position.x - 216.0).abs() < 6.0);
}

#[test]
fn a_jump_can_be_steered() {
    walk(hall(), "hold 1 jump; hold 30 left; expect on_ground == 0; expect speed == 30.0; expect y > 10");
}

#[test]
fn steps_up_to_18_high_are_climbed_at_any_angle_standing_or_crouched() {
    for (height, climbs) in [(1.0, true), (18.0, true), (18.5, false), (27.0, false)] {
        let level = ledge(height).compile();
        for (yaw, pose) in [(0, ""), (0, "crouch"), (45, ""), (80, ""), (80, "crouch")] {
            let ticks = play(&level, &format!("place -24 -200 28; look {yaw} 0; hold 75 forward {pose}"));
            let end = &ticks[74].players[0];
            let floor = end.position.z - end.shape.tall();
            assert!((floor - if climbs { height } else { 0.0 }).abs() < 1e-6, "{height} {yaw} {pose}: {end:?}");
        }
    }
}

#[test]
fn a_step_at_the_top_of_a_ramp_is_climbed() {
    walk(ledge(144.0).brush(ramp(-128.0, 128.0, 128.0)), "hold 120 forward; expect x == 224.2; expect z == 172.0");
}

#[test]
fn a_step_under_a_lintel_needs_only_the_bodys_height() {
    walk(ledge(8.0).block([0.0, -256.0, 64.0], [64.0, 256.0, 384.0]), "hold 120 forward; expect x == 224.2");
}

#[test]
fn the_round_foot_does_not_ramp_a_jump_onto_a_high_ledge() {
    for (height, climbs) in [(44.0, true), (52.0, false)] {
        let level = ledge(height).compile();
        let reaches = |run: i32| {
            let ticks = play(&level, &format!("hold {run} forward; hold 1 forward jump; hold 90 forward"));
            ticks.iter().any(|tick| tick.players[0].position.x > 0.0)
        };
        assert!((45..80).all(|run| reaches(run) == climbs), "{height}");
    }
}

#[test]
fn walking_off_a_ledge_keeps_level_until_the_whole_body_is_past_it() {
    let ticks = walk(ledge(128.0), "place 20 0 156; look 180 0; hold 30 forward crouch");
    assert!(ticks.iter().filter(|tick| tick.position.x > -15.5).all(|tick| (tick.position.z - 144.0).abs() < 1e-6));
    assert!(!ticks[29].on_ground);
}

#[test]
fn a_body_that_overhangs_a_corner_presses_on_a_rail_without_jitter() {
    let pier = hall().block([-24.0, 0.0, 0.0], [0.0, 36.0, 64.0]).block([-256.0, 16.0, 64.0], [256.0, 32.0, 84.0]);
    let ticks = walk(pier, "place 11.5 0 92; look 90 0; hold 30 forward; expect y == 0.67; expect z == 92.000");
    assert!(ticks[5..].iter().all(|tick| tick.position.distance(ticks[5].position) < 1e-9));
}

#[test]
fn a_body_that_only_touches_a_step_stays_on_the_floor() {
    for height in (4..=18).map(f64::from) {
        let sine = 1.0 - height / 28.0;
        let x = -16.0 * (1.0 - sine * sine).sqrt();
        assert!(highest(&walk(ledge(height), &format!("place {x} 0 28; hold 5"))) < 28.001, "{height}");
    }
}

#[test]
fn slopes_are_walkable_up_to_45_degrees() {
    walk(hall().brush(ramp(0.0, 256.0, 256.0)), "place 128 0 170; hold 120; expect x == 128.000");
    walk(hall().brush(ramp(0.0, 256.0, 268.0)), "place 128 0 180; hold 120 forward; expect z == 28.000");
}

#[test]
fn a_swimmer_sinks_dives_rises_and_water_jumps_onto_the_bank() {
    let pool = || ledge(152.0).brush(Brush::block([-512.0, -256.0, 0.0], [0.0, 256.0, 128.0], "*water"));
    let sinking = walk(pool(), "place -300 0 100; hold 60; expect z < 70; expect z > 55; hold 90 jump; expect z > 120");
    assert_eq!(sinking[59].eye_contents, Contents::Water);
    walk(pool(), "place -300 0 100; look 0 45; hold 30 forward; expect z < 50; expect speed < 230");
    walk(pool(), "place -100 0 120; hold 90 forward; expect x > 16; expect z == 180.000");
}

#[test]
fn a_swimmer_between_a_beam_a_post_and_the_floor_does_not_jitter() {
    let pool = hall().brush(Brush::block([-512.0, -256.0, 0.0], [512.0, 256.0, 40.0], "*water"));
    let pier = pool.block([336.0, -48.0, 44.0], [512.0, -32.0, 64.0]).block([388.0, -64.0, 0.0], [412.0, -28.0, 44.0]);
    let ticks = walk(pier, "place 374.83 -18.86 28; look 280 -15; hold 30 forward");
    assert!(ticks[20..].iter().all(|tick| tick.position.distance(ticks[20].position) < 1e-6));
}

#[test]
fn clip_brushes_stop_bodies_but_not_rays() {
    let level = hall().brush(Brush::block([0.0, -256.0, 0.0], [16.0, 256.0, 384.0], "clip")).compile();
    let from = DVec3::new(-116.0, 0.0, 100.0);
    let to = DVec3::new(884.0, 0.0, 100.0);
    let body = sweep(&level, Ellipsoid::new(16.0, 28.0), from, to).unwrap();
    let wall = ray(&level, from, to).unwrap();
    assert_eq!(body.fraction, 0.1);
    assert_eq!(body.normal, DVec3::NEG_X);
    assert_eq!(wall.point.x, 512.0);
    assert_eq!(wall.normal, DVec3::NEG_X);
    let face = level.geometry().winding(wall.face(&level).unwrap());
    assert!(face.bounds().contains(wall.point));
    assert_eq!(contents(&level, from), Contents::Empty);
    assert_eq!(contents(&level, to), Contents::Solid);
    assert_eq!(sweep(&level, Ellipsoid::new(16.0, 28.0), to, from).unwrap().fraction, 0.0);
}

#[test]
fn a_nan_wish_velocity_moves_nothing() {
    let level = hall().compile();
    let shape = Ellipsoid::new(16.0, 28.0);
    let start = DVec3::Z * 28.0;
    let mut body = Body::new(BodyShape { standing: shape, crouching: shape }, start);
    let mut obstacles = Obstacles::within(body.bounds().grown(128.0));
    obstacles.add_world(level.geometry(), ());
    body.advance(&MoveInput { run: DVec3::NAN, ..MoveInput::default() }, &level, &obstacles, 1.0 / 60.0);
    assert!(body.position().distance(start) < 1.0);
}

#[test]
fn a_soak_among_rubble_and_movers_finds_no_fault() {
    let mut random = Random::new(5);
    let mut map = hall().brush(Brush::block([200.0, -256.0, 0.0], [512.0, 256.0, 60.0], "*water"));
    for _ in 0..40 {
        let x = random.between(-300.0..500.0);
        let y = random.between(-250.0..250.0);
        let mut near = |middle: f64| (middle + random.between(-70.0..70.0)).round();
        map = map.brush(Brush::hull(&[(); 6].map(|()| [near(x), near(y), near(20.0)]), "concrete"));
    }
    let slab = |min, max| vec![Brush::block(min, max, "concrete")];
    let level = map
        .entity("info_player_deathmatch", &[("origin", "0 0 200")], vec![])
        .entity("info_player_deathmatch", &[("origin", "300 100 200")], vec![])
        .entity("func_plat", &[("height", "120")], slab([-500.0, 100.0, 120.0], [-380.0, 256.0, 128.0]))
        .entity("func_door", &[("angle", "90"), ("wait", "0.2")], slab([-350.0, -256.0, 0.0], [-340.0, -100.0, 90.0]))
        .entity("func_train", &[("target", "a")], slab([0.0, 0.0, 0.0], [64.0, 64.0, 16.0]))
        .entity("path_corner", &[("targetname", "a"), ("target", "b"), ("origin", "-480 -200 0")], vec![])
        .entity("path_corner", &[("targetname", "b"), ("target", "a"), ("origin", "300 100 100")], vec![])
        .compile();
    let faults: Vec<String> = soak(&level, 0, 40_000).iter().map(ToString::to_string).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}
