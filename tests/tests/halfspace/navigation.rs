//! The navigation mesh: each kind of link exists exactly where a body can traverse it, and a real body does.

use glam::DVec3;
use halfspace_engine::collision::{Sphere, contents, shift};
use halfspace_engine::level::parts::{MoverCondition, Navigation, OnionChild, OnionNodeId, TravelType};
use halfspace_engine::level::{BodySize, Level, PlayableLevel};
use halfspace_engine::math::Angles;
use halfspace_engine::navigation::{BodyState, NavAgent, PathFollower, Pathfinder, Waypoint};
use halfspace_sim::protocol::{Buttons, Command};
use halfspace_sim::{Rules, Scenario, Settings, World};
use halfspace_tests::maps::{Brush, Map, WALL};
use halfspace_tests::path_walks::{SPEED, reachable, touches, walk, walk_at_random};

/// The player starts at the west end of a hall, and is sent to the east end.
const WEST: DVec3 = DVec3::new(-400.0, 0.0, 0.0);
const EAST: DVec3 = DVec3::new(400.0, 0.0, 0.0);

fn hall(floor: f64) -> Map {
    let start = [("origin", "-400 0 24")];
    Map::new().room([-512.0, -128.0, floor], [512.0, 128.0, 384.0]).entity("info_player_start", &start, vec![])
}

/// A block across the hall's whole width.
fn across(x: [f64; 2], z: [f64; 2], texture: &str) -> Brush {
    Brush::block([x[0], -128.0, z[0]], [x[1], 128.0, z[1]], texture)
}

fn wall(x: [f64; 2], z: [f64; 2]) -> Brush {
    across(x, z, WALL)
}

/// The hall with a deep pit in its floor.
fn pit(x: [f64; 2]) -> Map {
    hall(-256.0).brush(wall([-512.0, x[0]], [-256.0, 0.0])).brush(wall([x[1], 512.0], [-256.0, 0.0]))
}

fn path(level: &PlayableLevel, agent: &NavAgent, from: DVec3, to: DVec3) -> Option<Vec<Waypoint>> {
    Pathfinder::default().find(level.navigation(), agent, from, to)
}

fn non_walk_links(path: &[Waypoint]) -> Vec<TravelType> {
    path.iter().map(|waypoint| waypoint.travel).filter(|&travel| travel != TravelType::Walk).collect()
}

fn has_link(level: &PlayableLevel, travel: TravelType) -> bool {
    level.navigation().mesh(BodySize::Standing).links().iter().any(|link| link.travel == travel)
}

/// Finds a path from the start, plays the game along it with ordinary Commands, and returns it.
fn play_to(level: &PlayableLevel, goal: DVec3) -> Vec<Waypoint> {
    let path = path(level, &NavAgent::PLAYER, WEST, goal).expect("there is a path");
    let scenario = Scenario::new(level, Rules::built_in(), Settings::default());
    let mut world = World::new(&scenario);
    let mut follower = PathFollower::new(WEST, path.clone());
    world.join(&scenario, None);
    for _ in 0..1500 {
        let player = world.snapshot(&scenario).players[0].clone();
        let feet = player.position - DVec3::Z * player.shape.tall();
        let is_swimming = contents(level, player.position).is_liquid();
        let body_state = BodyState { feet, velocity: player.velocity, is_on_ground: player.on_ground, is_swimming };
        let Some(input) = follower.steer(body_state, SPEED) else {
            assert!(feet.distance(goal) < 24.0, "{player:?}");
            assert_eq!(player.health, 100, "{player:?}");
            return path;
        };
        let wish = if is_swimming { input.swim } else { input.run };
        let [yaw, pitch] =
            [wish.truncate().to_angle(), -wish.z.signum() * wish.angle_between(wish.with_z(0.0))].map(f64::to_degrees);
        let held =
            [(input.jump, Buttons::JUMP), (input.crouch, Buttons::CROUCH)].into_iter().filter(|(is_held, _)| *is_held);
        let buttons = held.fold(Buttons::NONE, |all, (_, button)| all | button);
        let command = Command {
            forward: (wish.length() / SPEED * f64::from(Command::FULL)) as i8,
            buttons,
            ..Command::default()
        };
        world.tick(&scenario, &[command.with_angles(Angles::new(yaw, pitch))]);
    }
    panic!("stuck at {} on {:?}", world.snapshot(&scenario).players[0].position, follower.next_waypoint());
}

#[test]
fn an_empty_room_is_one_polygon_and_one_waypoint() {
    let level = hall(0.0).compile();
    for &size in BodySize::ALL {
        let polygons = level.navigation().mesh(size).polygons();
        assert_eq!(polygons.len(), 1);
        assert_eq!(polygons[0].winding.area(), (1024.0 - 2.0 * size.radius()) * (256.0 - 2.0 * size.radius()));
    }
    assert_eq!(play_to(&level, EAST).len(), 1);
}

#[test]
fn a_path_bends_only_at_the_corners_in_its_way() {
    let level = hall(0.0).block([-32.0, -128.0, 0.0], [32.0, 48.0, 384.0]).compile();
    let corners: Vec<DVec3> = play_to(&level, EAST).iter().map(|waypoint| waypoint.feet).collect();
    assert_eq!(corners, [DVec3::new(-48.0, 64.0, 0.0), DVec3::new(48.0, 64.0, 0.0), EAST]);
}

#[test]
fn stairs_and_ramps_are_walked_in_a_straight_line() {
    let stairs = (0..4)
        .map(f64::from)
        .fold(hall(0.0), |map, step| map.brush(wall([step * 12.0 - 200.0, 512.0], [0.0, 18.0 + step * 18.0])));
    let ramp: Vec<_> = [[0.0, 72.0], [100.0, 72.0], [100.0, 172.0]]
        .iter()
        .flat_map(|&[x, z]| [[x, -128.0, z], [x, 128.0, z]])
        .collect();
    let level = stairs.brush(Brush::hull(&ramp, WALL)).brush(wall([100.0, 512.0], [72.0, 172.0])).compile();
    assert_eq!(play_to(&level, EAST.with_z(172.0)).len(), 1);
    assert!(has_link(&level, TravelType::Step));
}

#[test]
fn a_ledge_is_jumped_onto_if_low_enough_and_dropped_from_at_any_height() {
    for (height, up) in [(19.0, true), (42.0, true), (50.0, false)] {
        let level = hall(0.0).brush(wall([0.0, 512.0], [0.0, height])).compile();
        let top = EAST.with_z(height);
        assert_eq!(path(&level, &NavAgent::PLAYER, WEST, top).is_some(), up);
        assert!(!up || non_walk_links(&play_to(&level, top)) == [TravelType::Jump]);
        for &size in BodySize::ALL {
            let walker = NavAgent::walker(size);
            let down = path(&level, &walker, top, WEST).unwrap();
            assert_eq!(non_walk_links(&down), [TravelType::Drop]);
            walk(&level, size, top, &down).unwrap();
            assert_eq!(path(&level, &walker, WEST, top), None);
            assert_eq!(path(&level, &NavAgent { max_drop: 18.0, ..walker }, top, WEST), None);
        }
    }
}

#[test]
fn a_gap_is_jumped_if_a_run_clears_it() {
    assert_eq!(non_walk_links(&play_to(&pit([-104.0, 104.0]).compile(), EAST)), [TravelType::Jump]);
    assert_eq!(path(&pit([-136.0, 136.0]).compile(), &NavAgent::PLAYER, WEST, EAST), None);
    let under_a_beam = pit([-104.0, 104.0]).brush(wall([-8.0, 8.0], [64.0, 384.0]));
    assert_eq!(path(&under_a_beam.compile(), &NavAgent::PLAYER, WEST, EAST), None);
}

#[test]
fn a_path_keeps_over_the_floor_at_the_bend_of_a_catwalk() {
    let walks = [([-200.0, 96.0], [16.0, 112.0]), ([0.0, -112.0], [16.0, 96.0]), ([16.0, -112.0], [200.0, -96.0])];
    let map = walks
        .iter()
        .fold(pit([-200.0, 200.0]), |map, (min, max)| map.block([min[0], min[1], -8.0], [max[0], max[1], 0.0]));
    let level = map.compile();
    let size = BodySize::Standing;
    let path = path(&level, &NavAgent::walker(size), WEST, EAST).unwrap();
    assert!(
        path.iter().all(|waypoint| shift(&level, &Sphere { radius: 1.0 }, waypoint.feet, waypoint.feet).is_some()),
        "{path:?}"
    );
    walk(&level, size, WEST, &path).unwrap();
}

#[test]
fn every_body_size_can_walk_its_path_onto_a_ramp_from_the_side() {
    let profile = [[-200.0, 0.0], [200.0, 0.0], [200.0, 96.0]];
    let ramp: Vec<_> = profile.iter().flat_map(|&[x, z]| [[x, -128.0, z], [x, 0.0, z]]).collect();
    let level = hall(0.0).brush(Brush::hull(&ramp, WALL)).brush(wall([200.0, 512.0], [0.0, 96.0])).compile();
    let from = WEST.with_y(80.0);
    let to = DVec3::new(400.0, 80.0, 96.0);
    for &size in BodySize::ALL {
        walk(&level, size, from, &path(&level, &NavAgent::walker(size), from, to).unwrap()).unwrap();
    }
}

#[test]
fn each_size_goes_only_where_it_fits() {
    for (height, largest) in
        [(24.0, BodySize::Crawler), (40.0, BodySize::Crouching), (64.0, BodySize::Standing), (96.0, BodySize::Heavy)]
    {
        let level = hall(0.0).brush(wall([-64.0, 64.0], [height, 384.0])).compile();
        for &size in BodySize::ALL {
            assert_eq!(
                path(&level, &NavAgent::walker(size), WEST, EAST).is_some(),
                size <= largest,
                "{size:?} under {height}"
            );
        }
    }
}

#[test]
fn a_player_crouches_only_in_the_vent() {
    let level = hall(0.0).brush(wall([-64.0, 64.0], [40.0, 384.0])).compile();
    let waypoints: Vec<_> =
        play_to(&level, EAST).iter().map(|waypoint| (waypoint.feet.x.round(), waypoint.is_low)).collect();
    assert_eq!(waypoints, [(-80.0, false), (80.0, true), (400.0, false)]);
    assert!(has_link(&level, TravelType::Crouch));
}

#[test]
fn clip_brushes_and_func_wall_block_paths_and_func_illusionary_does_not() {
    let barrier = |texture| across([0.0, 16.0], [0.0, 384.0], texture);
    let is_barred = |map: Map| path(&map.compile(), &NavAgent::PLAYER, WEST, EAST).is_none();
    assert!(is_barred(hall(0.0).brush(barrier("clip"))));
    assert!(is_barred(hall(0.0).entity("func_wall", &[], vec![barrier(WALL)])));
    assert!(!is_barred(hall(0.0).entity("func_illusionary", &[], vec![barrier(WALL)])));
}

#[test]
fn a_door_is_passed_by_whoever_can_open_it() {
    let level = hall(0.0).entity("func_door", &[("angle", "-1")], vec![wall([0.0, 16.0], [0.0, 384.0])]).compile();
    let conditions: Vec<MoverCondition> =
        play_to(&level, EAST).into_iter().flat_map(|waypoint| waypoint.conditions).collect();
    assert_eq!(conditions, [MoverCondition { entity: 2, stop: 0, is_at_stop: false }]);
    assert!(has_link(&level, TravelType::Door));
    assert_eq!(path(&level, &NavAgent { condition_cost: &|_| None, ..NavAgent::PLAYER }, WEST, EAST), None);
}

#[test]
fn a_door_that_slides_out_is_a_bridge() {
    let keys = [("angle", "180"), ("lip", "1"), ("targetname", "bridge")];
    let level = pit([-200.0, 200.0]).entity("func_door", &keys, vec![wall([200.0, 601.0], [-16.0, 0.0])]).compile();
    let path = path(&level, &NavAgent::walker(BodySize::Standing), WEST, EAST).unwrap();
    assert!(path.iter().any(|waypoint| waypoint.conditions.contains(&MoverCondition {
        entity: 2,
        stop: 1,
        is_at_stop: true
    })));
}

#[test]
fn a_lift_is_ridden_up_and_dropped_onto() {
    let lift = vec![Brush::block([-96.0, -48.0, 0.0], [0.0, 48.0, 160.0], WALL)];
    let level = hall(0.0).brush(wall([0.0, 512.0], [0.0, 160.0])).entity("func_plat", &[], lift).compile();
    assert_eq!(non_walk_links(&play_to(&level, EAST.with_z(160.0))), [TravelType::Ride]);
    assert_eq!(non_walk_links(&path(&level, &NavAgent::PLAYER, EAST.with_z(160.0), WEST).unwrap()), [TravelType::Drop]);
}

#[test]
fn a_train_is_ridden_from_corner_to_corner() {
    let corner = |map: Map, name, origin, next| {
        map.entity("path_corner", &[("targetname", name), ("origin", origin), ("target", next)], vec![])
    };
    let map = corner(corner(pit([-300.0, 300.0]), "west", "-300 -48 -16", "east"), "east", "204 -48 -16", "west");
    let level = map
        .entity("func_train", &[("target", "west")], vec![Brush::block([0.0; 3], [96.0, 96.0, 16.0], WALL)])
        .compile();
    assert_eq!(non_walk_links(&path(&level, &NavAgent::PLAYER, WEST, EAST).unwrap()), [TravelType::Ride]);
}

fn with_teleporter(map: Map, min: [f64; 3], max: [f64; 3]) -> PlayableLevel {
    let map = map.entity("info_teleport_destination", &[("targetname", "far"), ("origin", "340 0 0")], vec![]);
    map.entity("trigger_teleport", &[("target", "far")], vec![Brush::block(min, max, "trigger")]).compile()
}

#[test]
fn a_teleporter_is_taken_on_purpose_and_never_by_accident() {
    let level =
        with_teleporter(hall(0.0).brush(wall([0.0, 16.0], [0.0, 384.0])), [-260.0, -32.0, 0.0], [-240.0, 32.0, 96.0]);
    assert_eq!(non_walk_links(&play_to(&level, EAST)), [TravelType::Teleport]);
    assert_eq!(non_walk_links(&play_to(&level, DVec3::NEG_X * 100.0)), []);
}

#[test]
fn a_teleporter_in_a_pit_is_dropped_into() {
    let level = with_teleporter(pit([-200.0, 200.0]), [-200.0, -128.0, -110.0], [200.0, 128.0, -100.0]);
    assert_eq!(non_walk_links(&play_to(&level, EAST)), [TravelType::Teleport]);
}

#[test]
fn a_push_trigger_lands_a_player_where_its_link_says() {
    let pad = vec![across([-200.0, -168.0], [0.0, 8.0], "trigger")];
    let map = hall(0.0).brush(wall([0.0, 512.0], [0.0, 128.0])).entity(
        "trigger_push",
        &[("angles", "-65 0 0"), ("speed", "70")],
        pad,
    );
    assert_eq!(non_walk_links(&play_to(&map.compile(), EAST.with_z(128.0))), [TravelType::Push]);
}

#[test]
fn a_moat_is_swum_if_its_bank_is_low() {
    let moat = |surface| pit([-200.0, 200.0]).brush(across([-200.0, 200.0], [-256.0, surface], "*water")).compile();
    assert_eq!(non_walk_links(&play_to(&moat(-16.0), EAST)), [TravelType::Drop, TravelType::Swim]);
    assert_eq!(path(&moat(-64.0), &NavAgent::PLAYER, WEST, EAST), None);
}

#[test]
fn a_path_avoids_trigger_hurt() {
    let level = hall(0.0)
        .entity("trigger_hurt", &[], vec![Brush::block([-64.0, -128.0, 0.0], [64.0, 32.0, 8.0], "trigger")])
        .compile();
    assert_eq!(play_to(&level, EAST).len(), 3);
}

#[test]
fn movers_with_extreme_keys_still_compile_with_a_path() {
    for (class, key) in
        [("func_door", "lip"), ("func_plat", "height"), ("func_door_secret", "t_width"), ("trigger_push", "speed")]
    {
        for value in ["1e308", "-1e308", "1e-300"] {
            let level =
                hall(0.0).entity(class, &[(key, value)], vec![Brush::block([0.0; 3], [64.0; 3], WALL)]).compile();
            assert!(path(&level, &NavAgent::PLAYER, WEST, EAST).is_some());
        }
    }
}

#[test]
fn a_malformed_onion_tree_is_refused() {
    let level = hall(0.0).compile();
    let error_after = |corrupt: &dyn Fn(&mut Navigation)| {
        let mut navigation = level.navigation().clone();
        corrupt(&mut navigation);
        level.with_navigation(navigation).unwrap_err().to_string()
    };
    assert!(error_after(&|it| it.onion.nodes[0].children[0] = it.onion.root).contains("do not form a tree"));
    assert!(
        error_after(&|it| it.onion.root = OnionChild { node: OnionNodeId::new(1 << 20), ..it.onion.root })
            .contains("do not form a tree")
    );
    assert!(error_after(&|it| it.onion.planes.clear()).contains("onion node 0"));
}

#[test]
fn polygons_that_share_links_are_refused() {
    let level = hall(0.0).block([-32.0, -128.0, 0.0], [32.0, 48.0, 384.0]).compile();
    let mut navigation = level.navigation().clone();
    let mut polygons = navigation.meshes[1].polygons().clone();
    let links = navigation.meshes[1].links().clone();
    for polygon in &mut polygons {
        polygon.links.start = 0.into();
    }
    navigation.meshes[1] = (polygons, links).into();
    assert!(level.with_navigation(navigation).unwrap_err().to_string().contains("share links"));
}

#[test]
fn the_built_in_level_is_walkable_to_its_exit_and_identical_at_any_thread_count() {
    let on = |threads| halfspace_tests::levels::built_in_on_threads(Some(threads));
    let level = on(1);
    assert!(Level::from_bytes(&on(5).to_bytes()).unwrap() == *level);

    let exit = level.entities().iter().find(|entity| entity.class() == "trigger_changelevel").unwrap();
    assert!(touches(
        &level,
        &reachable(&level, &NavAgent::PLAYER),
        level.geometry().models[exit.model.unwrap()].bounds
    ));
    let walks = walk_at_random(&level, BodySize::Standing, 1, 30);
    assert!(walks.len() > 5, "{:?}", walks.iter().find(|walk| walk.is_err()));
    assert!(walks.iter().all(Result::is_ok), "{:?}", walks.iter().find(|walk| walk.is_err()));
}
