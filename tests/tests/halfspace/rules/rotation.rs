//! Movers that rotate, or are attached to others: their collision, their riders, and their state in saves and deltas.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles, Sphere, ray_posed, shift_posed};
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::math::Angles;
use halfspace_sim::World;
use halfspace_sim::protocol::{Buttons, Cheat, Command, Event, Snapshot, delta};
use halfspace_tests::maps::Map;
use halfspace_tests::turning_movers::soak;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::fixtures::{Game, Keys, PLAYER, block};

const MODEL: BrushModelId = BrushModelId::from_raw_unchecked(1);
/// The two boxes of an L.
const BOXES: [Bounds; 2] = [
    Bounds { min: DVec3::new(-60.0, -4.0, 100.0), max: DVec3::new(60.0, 4.0, 140.0) },
    Bounds { min: DVec3::new(30.0, 4.0, 100.0), max: DVec3::new(60.0, 70.0, 110.0) },
];

fn room() -> Map {
    Map::new().room([-512.0, -512.0, 0.0], [512.0, 512.0, 256.0]).entity(
        "info_player_start",
        &[("origin", "-400 0 24")],
        Vec::new(),
    )
}

fn turntable(keys: Keys) -> Map {
    room().entity("func_rotating", keys, block([-200.0, -200.0, 0.0], [200.0, 200.0, 16.0]))
}

fn vector(limit: f64) -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-limit..limit).prop_map(DVec3::from)
}

/// The distance from `centre` to the L at `pose`, in the radii of `shape`. It is convex over each box, so a search that
/// narrows on each axis in turn finds it, with no use of the engine's geometry.
fn distance_in_radii(pose: &Pose, shape: Ellipsoid, centre: DVec3) -> f64 {
    let of_box = |bounds: &Bounds| {
        let scaled =
            |point: DVec3| (pose.rotation * (point - pose.pivot) + pose.pivot + pose.offset - centre) / shape.radii();
        let mut nearest = bounds.centre();
        for axis in DVec3::AXES.into_iter().cycle().take(300) {
            let along = pose.rotation * axis / shape.radii();
            nearest =
                (nearest - axis * (scaled(nearest).dot(along) / along.length_squared())).clamp(bounds.min, bounds.max);
        }
        scaled(nearest).length()
    };
    BOXES.iter().map(of_box).fold(f64::MAX, f64::min)
}

#[test]
fn sweeps_rays_and_shifts_against_turned_brushes_stop_where_small_steps_first_touch() {
    let brushes = BOXES.iter().flat_map(|bounds| block(bounds.min.into(), bounds.max.into())).collect();
    let level = room().entity("func_rotating", &[], brushes).compile();
    let hits = std::cell::Cell::new(0);
    let cases = (vector(180.0), vector(40.0), vector(150.0), vector(60.0), (8.0..24.0, 8.0..24.0));
    let outcome =
        TestRunner::new(ProptestConfig::with_cases(300)).run(&cases, |(angles, offset, from, to, (wide, tall))| {
            let pose = Pose { offset, rotation: Pose::rotation_of(angles), pivot: DVec3::new(10.0, 20.0, 120.0) };
            let [from, to] = [from, to].map(|point| point + pose.pivot);
            let ellipsoid = Ellipsoid::new(wide, tall);
            let sphere = Ellipsoid::new(wide, wide);
            let gap = |shape, fraction| distance_in_radii(&pose, shape, from.lerp(to, fraction)) - 1.0;
            let is_clear_to = |shape, end: f64| (0..=24).all(|step| gap(shape, end * f64::from(step) / 24.0) > -1e-4);
            prop_assume!(gap(Ellipsoid::new(24.0, 24.0), 0.0) > 0.8);

            let mut obstacles = Obstacles::within(ellipsoid.bounds(from).union(ellipsoid.bounds(to)));
            obstacles.add_model(level.geometry(), MODEL, pose, ());
            let hit = obstacles.sweep(ellipsoid, from, to - from).map(|(hit, ())| hit);
            prop_assert!(is_clear_to(ellipsoid, hit.map_or(1.0, |hit| hit.fraction)));
            prop_assert!(hit.is_none_or(|hit| gap(ellipsoid, hit.fraction).abs() < 1e-4));
            hits.set(hits.get() + u32::from(hit.is_some()));

            let impact = shift_posed(&level, MODEL, &pose, &Sphere { radius: wide }, from, to - from);
            prop_assert!(is_clear_to(sphere, impact.map_or(1.0, |impact| impact.fraction)));

            let distance = |point| distance_in_radii(&pose, Ellipsoid::new(1.0, 1.0), point);
            let hit = ray_posed(level.geometry(), MODEL, &pose, from, to);
            let end = hit.map_or(1.0, |hit| hit.fraction);
            prop_assert!((0..24).all(|step| distance(from.lerp(to, end * f64::from(step) / 24.0)) > 1e-9));
            prop_assert!(hit.is_none_or(|hit| distance(hit.point) < 1e-6));
            prop_assert!(hit.is_none_or(|hit| (distance(hit.point + hit.normal * 1e-3) - 1e-3).abs() < 1e-5));
            Ok(())
        });
    outcome.unwrap();
    assert!(hits.get() > 60, "only {} sweeps hit", hits.get());
}

#[test]
fn no_body_ends_in_solid_or_beyond_a_mover_among_turning_movers() {
    let report = soak(0, 12_000);
    assert_eq!(report.violations, [""; 0]);
    assert!(report.contacts > 5000, "only {} contacts", report.contacts);
}

#[test]
fn riders_end_a_full_turn_where_they_began() {
    for (rate, ticks) in [("0 10 0", 2160), ("0 -90 0", 240), ("0 720 0", 30)] {
        let mut game = Game::on(&turntable(&[("rotate", rate)]));
        game.cheat(Cheat::Spawn("item_armor1".into(), DVec3::new(0.0, 150.0, 28.1)));
        game.place([150.0, 30.0, 44.0]);
        game.wait(20);
        let before = game.snapshot();
        game.wait(ticks / 2);
        assert!(game.player().position.distance(before.players[0].position) > 300.0);
        assert!((before.players[0].carried_yaw.swing(game.player().carried_yaw).abs() - 180.0).abs() < 1e-6);
        game.save_and_load();
        game.wait(ticks / 2);
        assert!(game.player().position.distance(before.players[0].position) < 1e-6, "{rate}");
        assert!(game.snapshot().things[0].position.distance(before.things[0].position) < 1e-6, "{rate}");
    }
}

#[test]
fn a_sleeping_machine_is_carried_and_turned() {
    let map = turntable(&[("rotate", "0 90 0")]).entity("monster_rusher", &[("origin", "100 0 40")], Vec::new());
    let mut game = Game::on(&map);
    game.cheat(Cheat::Fly(true));
    game.wait(60);
    let machine = game.snapshot().machines[0];
    assert!(machine.position.distance(DVec3::new(0.0, 100.0, 16.0)) < 1e-6, "{}", machine.position);
    assert!((machine.yaw.0 - 90.0).abs() < 1e-6);
}

#[test]
fn an_item_slides_off_a_ladle_that_tips() {
    let keys = [("rotate", "80 0 0"), ("speed", "40"), ("origin", "0 0 128"), ("wait", "-1")];
    let map = room().entity("func_door_rotating", &keys, block([0.0, -64.0, 120.0], [96.0, 64.0, 128.0]));
    let mut game = Game::on(&map.entity("item_armor1", &[("origin", "48 0 130")], Vec::new()));
    game.place([-40.0, 0.0, 100.0]);
    game.wait(45);
    assert!((110.0..135.0).contains(&game.snapshot().things[0].position.z), "{:?}", game.snapshot().things);
    game.wait(200);
    assert!((game.snapshot().things[0].position.z - 12.0).abs() < 0.1, "{:?}", game.snapshot().things);
}

#[test]
fn shots_and_rockets_hit_a_blade_where_it_now_is() {
    for weapon in ["weapon_shotgun", "weapon_launcher"] {
        let hit_at = |ticks| {
            let blade = block([-100.0, 96.0, 0.0], [100.0, 104.0, 128.0]);
            let mut game =
                Game::on(&room().entity("func_door_rotating", &[("origin", "100 100 0"), ("wait", "-1")], blade));
            game.cheat(Cheat::Give(weapon.into()));
            game.place([0.0, 160.0, 28.0]);
            game.wait(ticks);
            game.place([-300.0, 0.0, 28.0]);
            game.wait(70);
            let aim = Command::default().with_angles(Angles::new(0.0, 0.0));
            let events = [game.hold(Command { buttons: Buttons::FIRE, ..aim }, 1), game.hold(aim, 90)].concat();
            events.iter().find_map(|event| {
                if let Event::Impact { at, .. } | Event::Explosion { at, .. } = event { Some(at.x) } else { None }
            })
        };
        assert!(hit_at(0).is_some_and(|x| x > 480.0), "{weapon}: {:?}", hit_at(0));
        assert!(hit_at(1).is_some_and(|x| (80.0..=96.1).contains(&x)), "{weapon}: {:?}", hit_at(1));
    }
}

#[test]
fn a_wheel_turns_about_the_axis_that_it_is_given() {
    let keys = [("rotate", "0 120 0"), ("axis", "1 1 1"), ("origin", "0 0 128")];
    let mut game = Game::on(&room().entity("func_rotating", &keys, block([0.0, -8.0, 120.0], [64.0, 8.0, 136.0])));
    game.wait(60);
    let tip = game.snapshot().brushes[0].pose().transform_point(DVec3::new(64.0, 0.0, 128.0));
    assert!(tip.distance(DVec3::new(0.0, 64.0, 128.0)) < 1e-6, "{tip}");
}

#[test]
fn a_door_on_a_turntable_opens_for_a_rider_and_goes_with_its_parent() {
    let map = turntable(&[("rotate", "0 90 0"), ("targetname", "table")]);
    let door = block([120.0, -32.0, 16.0], [128.0, 32.0, 116.0]);
    let map = map.entity("func_door", &[("parent", "table"), ("angle", "-1"), ("lip", "20")], door);
    let mut game = Game::on(&map.entity("trigger_once", &[("killtarget", "table")], block([0.0; 3], [8.0, 8.0, 64.0])));
    game.wait(120);
    game.place([80.0, 0.0, 44.0]);
    game.wait(60);
    let handle = |game: &Game| game.snapshot().brushes[1].pose().transform_point(DVec3::new(124.0, 0.0, 16.0));
    assert!(handle(&game).distance(DVec3::new(0.0, -124.0, 16.0)) < 1e-6, "{}", handle(&game));
    game.place([0.0, -80.0, 44.0]);
    game.wait(60);
    assert!(handle(&game).distance(DVec3::new(124.0, 0.0, 96.0)) < 1e-6, "{}", handle(&game));
    game.place([0.0, 0.0, 44.0]);
    game.wait(2);
    assert_eq!(game.snapshot().brushes, []);
}

#[test]
fn a_parent_that_is_no_mover_or_leads_in_a_loop_gets_a_warning() {
    let wall = |map: Map, name, parent| {
        map.entity("func_wall", &[("targetname", name), ("parent", parent)], block([0.0; 3], [8.0; 3]))
    };
    let game = Game::on(&wall(wall(wall(room(), "a", "b"), "b", "a"), "c", "nobody"));
    let expected = [
        "the `parent` `b` leads round in a loop, or through more than 8 movers, so this mover is not attached",
        "the `parent` `nobody` is no mover, so this mover is not attached",
    ];
    assert_eq!(game.warnings(), expected);
}

#[test]
fn a_saved_pose_that_does_not_follow_from_its_angles_is_refused() {
    let mut game = Game::on(&turntable(&[]));
    game.wait(10);
    let mut save = serde_json::to_value(&game.world).unwrap();
    save["movers"][0]["pose"]["rotation"][3] = 7.0.into();
    let error = serde_json::from_value::<World>(save).unwrap().check(&game.scenario).unwrap_err();
    assert!(error.to_string().contains("not where its angles"), "{error}");
}

#[test]
fn a_turned_mover_survives_a_delta_and_lies_between_two_snapshots() {
    let mut game = Game::on(&turntable(&[("rotate", "20 300 0"), ("origin", "10 20 128")]));
    let corner = |snapshot: &Snapshot| snapshot.brushes[0].pose().transform_point(DVec3::new(200.0, 200.0, 16.0));
    let mut base = Snapshot::default();
    let mut known = Snapshot::default();
    for _ in 0..40 {
        game.wait(1);
        let halfway = game.snapshot();
        game.wait(1);
        let mut bytes = Vec::new();
        delta::encode(&base, &game.snapshot(), &mut bytes);
        let decoded = delta::decode(&known, &mut &bytes[..]).unwrap();
        assert!(corner(&decoded).distance(corner(&game.snapshot())) < 0.01);
        assert!(
            known.brushes.is_empty()
                || corner(&known.interpolate(&decoded, halfway.tick.0.into())).distance(corner(&halfway)) < 0.2
        );
        base = game.snapshot();
        known = decoded;
    }
}

#[test]
fn belts_gravity_and_moving_water_are_predicted_to_the_bit() {
    let map = room().entity("func_conveyor", &[("angle", "90")], block([-350.0, -200.0, 0.0], [-200.0, 200.0, 8.0]));
    let map = map.entity("trigger_gravity", &[], block([-150.0, -512.0, 0.0], [0.0, 512.0, 256.0]));
    let map = map.entity("trigger_setgravity", &[("gravity", "151")], block([20.0, -512.0, 0.0], [30.0, 512.0, 256.0]));
    let water = vec![halfspace_tests::maps::Brush::block([200.0, -512.0, 0.0], [512.0, 512.0, 200.0], "*water")];
    let mut game = Game::on(&map.entity("func_water", &[], water));
    let mut predicted = game.world.prediction_state(&game.scenario, PLAYER).unwrap();
    for tick in 0..400 {
        let buttons = if tick > 45 { Buttons::JUMP } else { Buttons::NONE };
        let command = Command { forward: Command::FULL, buttons, ..Command::default() };
        predicted.advance(&game.scenario, &game.snapshot(), PLAYER, command);
        game.hold(command, 1);
        assert_eq!(Some(&predicted), game.world.prediction_state(&game.scenario, PLAYER).as_ref());
    }
    assert!(game.player().position.cmpgt(DVec3::new(400.0, 20.0, 150.0)).all(), "{}", game.player().position);
}

#[test]
fn revision_1_leaves_rotators_out() {
    assert_eq!(Game::old_and_new(&turntable(&[])).map(|game| game.snapshot().brushes.len()), [0, 1]);
}
