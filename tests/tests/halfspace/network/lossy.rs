//! Prediction, lag compensation and convergence, over a link that delays, loses, duplicates and reorders packets.

use halfspace::disk::Disk;
use halfspace_engine::math::{Angles, Random};
use halfspace_net::ServerOptions;
use halfspace_replay::demo::{Recorder, Recording};
use halfspace_sim::Mode;
use halfspace_sim::protocol::{Actor, Buttons, Command, Event};
use halfspace_tests::binaries::Sandbox;
use halfspace_tests::maps::{Brush, Map, WALL};

use super::arena;
use super::harness::{Harness, LinkConditions};

fn random_command(random: &mut Random) -> Command {
    let mut pick = |options: &[i8]| options[random.below(options.len())];
    let forward = pick(&[127, 127, 0, -127]);
    let right = pick(&[127, 0, -127]);
    let buttons = [Buttons::NONE, Buttons::JUMP, Buttons::CROUCH][random.below(3)];
    Command { forward, right, buttons, ..Command::default() }.with_angles(Angles::new(random.between(0.0..360.0), 0.0))
}

#[test]
fn a_player_moving_alone_is_never_corrected() {
    let stairs = (0..6).fold(arena(), |map, step| {
        map.block([f64::from(step) * 24.0, -96.0, 0.0], [160.0, 96.0, f64::from(step + 1) * 12.0])
    });
    let pad = vec![Brush::block([-256.0, -128.0, 0.0], [-64.0, 128.0, 16.0], "trigger")];
    let level = stairs.entity("trigger_push", &[("angle", "-1"), ("speed", "45")], pad).compile();
    for seed in 0..3 {
        let mut harness = Harness::new(&level, Mode::Deathmatch, ServerOptions::default());
        let mut random = Random::new(seed);
        harness.reseed(seed);
        harness.link = LinkConditions::BAD;
        let ada = harness.connect("Ada");
        let mut distance = 0.0;
        for _ in 0..90 {
            let before = harness.server_player(ada).position;
            harness.peers[ada].command = random_command(&mut random);
            harness.run_ticks(20);
            distance += harness.server_player(ada).position.distance(before);
        }
        assert!(distance > 3000.0, "it went only {distance}");
        assert_eq!(harness.peers[ada].client.worst_correction(), 0.0, "seed {seed}");
    }
}

#[test]
fn a_rider_is_shown_standing_on_its_lift_all_the_way() {
    let lift = vec![Brush::block([-64.0, -64.0, 184.0], [64.0, 64.0, 200.0], WALL)];
    let map = Map::new().room([-256.0, -256.0, 0.0], [256.0, 256.0, 512.0]);
    let map = map.entity("func_plat", &[("height", "192")], lift);
    let level = map.entity("info_player_start", &[("origin", "-200 0 24")], vec![]).compile();
    let mut harness = Harness::new(&level, Mode::Coop, ServerOptions::default());
    harness.link = LinkConditions::BAD;
    let ada = harness.connect("Ada");
    harness.peers[ada].command.forward = Command::FULL;
    harness.run_until(|harness| harness.peers[ada].me().position.x > -40.0);
    harness.peers[ada].command.forward = 0;
    harness.run_ticks(30);
    for _ in 0..90 {
        harness.run_ticks(1);
        let peer = &harness.peers[ada];
        let lift = peer.shown.brushes[0];
        let gap = peer.me().position.z - 28.0 - (200.0 + lift.offset.z);
        assert!(gap.abs() < 1.0, "{gap} above the lift at {}", lift.offset.z);
    }
    assert!(harness.peers[ada].me().position.z > 227.0);
}

#[test]
fn a_shot_at_where_a_runner_is_shown_hits_unless_the_lag_is_beyond_the_limit() {
    let hits = |delay| {
        let map = Map::new().room([-64.0, -1024.0, 0.0], [512.0, 1024.0, 256.0]);
        let map = map.entity("info_player_start", &[("origin", "0 0 24")], vec![]);
        let map = map.entity("weapon_beam", &[("origin", "0 0 24")], vec![]);
        let level = map.entity("info_player_deathmatch", &[("origin", "0 0 24")], vec![]);
        let level = level.entity("info_player_deathmatch", &[("origin", "400 -900 24"), ("angle", "90")], vec![]);
        let mut harness = Harness::new(&level.compile(), Mode::Deathmatch, ServerOptions::default());
        harness.link = LinkConditions { delay, ..LinkConditions::default() };
        let first = harness.connect("Ada");
        let second = harness.connect("Bea");
        let (shooter, runner) =
            if harness.server_player(first).position.x < 200.0 { (first, second) } else { (second, first) };
        harness.run_ticks(90);
        harness.peers[runner].command.forward = Command::FULL;
        let target = harness.peers[runner].id.unwrap();
        harness
            .run_until(|harness| harness.peers[shooter].shown.player(target).is_some_and(|it| it.position.y > -50.0));
        let peer = &mut harness.peers[shooter];
        let aim = peer.shown.player(target).unwrap().position - peer.me().eye;
        peer.command = Command { buttons: Buttons::FIRE, ..Command::default() }.with_angles(Angles::along(aim));
        harness.run_ticks(2);
        harness.peers[shooter].command.buttons = Buttons::NONE;
        harness.run_ticks(90);
        let events = &harness.peers[shooter].events;
        assert!(events.iter().any(|event| matches!(event, Event::Fired { .. })));
        events.iter().any(|event| matches!(event, Event::Hurt { victim, .. } if *victim == Actor::Player(target)))
    };
    assert_eq!([0.0, 0.1, 0.3].map(hits), [true, true, false]);
}

#[test]
fn all_ends_agree_once_the_link_clears_and_the_recording_verifies() {
    let sandbox = Sandbox::new();
    let mut random = Random::new(1);
    let recorder = Recorder::create(&Disk, &sandbox.path("match.demo"), Recording::default()).unwrap();
    let mut harness =
        Harness::recording(&arena().compile(), Mode::Deathmatch, ServerOptions::default(), Some(recorder));
    harness.link = LinkConditions::BAD;
    let peers = ["Ada", "Bea", "Cy"].map(|name| harness.connect(name));
    for turn in 0..80 {
        for peer in &mut harness.peers {
            let opponent = peer.shown.players.iter().find(|it| Some(it.id) != peer.id);
            let aim = opponent.map(|it| Angles::along(it.position - peer.me().eye)).unwrap_or_default();
            peer.command = Command { buttons: Buttons::FIRE, ..random_command(&mut random) }.with_angles(aim);
        }
        // For a second nothing gets through at all.
        harness.link.loss = if (40..44).contains(&turn) { 1.0 } else { LinkConditions::BAD.loss };
        harness.run_ticks(15);
    }
    harness.link = LinkConditions::default();
    for peer in &mut harness.peers {
        peer.command = Command::default();
    }
    harness.run_ticks(240);

    let authoritative = harness.game().snapshot();
    assert!(authoritative.players.iter().any(|player| player.deaths > 0));
    for index in peers {
        let peer = &harness.peers[index];
        assert!(peer.me().position.distance(harness.server_player(index).position) < 1e-6);
        assert_eq!(peer.me().health, harness.server_player(index).health);
        assert_eq!(peer.me().ammo, harness.server_player(index).ammo);
        for ((shown, score), player) in peer.shown.players.iter().zip(peer.client.scores()).zip(&authoritative.players)
        {
            assert!(shown.position.distance(player.position) < 0.1);
            assert_eq!(score.frags, player.frags);
            assert_eq!(score.deaths, player.deaths);
        }
        assert_eq!(peer.shown.players.len(), 3);
        assert_eq!(peer.client.scores().len(), 3);
    }
    harness.server.finish_recording().unwrap();
    sandbox.game().args(["demo", "verify", "match.demo"]).assert().success();
}

#[test]
fn sending_more_commands_is_no_faster() {
    let distance = |tick_rate| {
        let map = Map::new().room([-64.0, -64.0, 0.0], [4096.0, 64.0, 128.0]);
        let level = map.entity("info_player_start", &[("origin", "0 0 24")], vec![]).compile();
        let mut harness = Harness::new(&level, Mode::Coop, ServerOptions::default());
        let ada = harness.connect("Ada");
        harness.peers[ada].tick_rate = tick_rate;
        harness.peers[ada].command.forward = Command::FULL;
        harness.run_ticks(300);
        harness.server_player(ada).position.x
    };
    for distance in [distance(1.0), distance(4.0)] {
        assert!((1500.0..=5.0 * 320.0).contains(&distance), "{distance}");
    }
}

#[test]
fn a_rider_is_shown_at_its_place_on_a_turntable_and_turns_smoothly_with_it() {
    let table = vec![Brush::block([-160.0, -160.0, 0.0], [160.0, 160.0, 16.0], WALL)];
    let map = Map::new().room([-256.0, -256.0, 0.0], [256.0, 256.0, 256.0]).entity(
        "func_rotating",
        &[("rotate", "0 60 0")],
        table,
    );
    let level = map.entity("info_player_start", &[("origin", "120 0 40")], vec![]).compile();
    let mut harness = Harness::new(&level, Mode::Coop, ServerOptions::default());
    harness.link = LinkConditions::BAD;
    let ada = harness.connect("Ada");
    harness.run_ticks(90);
    let seat = |harness: &Harness| {
        harness.peers[ada].shown.brushes[0].pose().inverse_transform_point(harness.peers[ada].me().position)
    };
    let first_seat = seat(&harness);
    let mut turned = 0.0;
    for _ in 0..360 {
        let before = harness.peers[ada].me().carried_yaw;
        harness.run_ticks(1);
        let turn = before.swing(harness.peers[ada].me().carried_yaw);
        assert!((0.0..2.0).contains(&turn), "it turned by {turn}");
        assert!(seat(&harness).distance(first_seat) < 1.0, "it is at {}", seat(&harness));
        turned += turn;
    }
    assert!((turned - 360.0_f64).abs() < 10.0, "it turned by {turned}");
}

#[test]
fn a_player_on_belts_and_in_zones_of_gravity_is_never_corrected() {
    let belt = vec![Brush::block([-256.0, -128.0, 0.0], [0.0, 128.0, 8.0], WALL)];
    let zone = vec![Brush::block([0.0, -256.0, 0.0], [256.0, 256.0, 128.0], "trigger")];
    let map = arena().entity("func_conveyor", &[("angle", "45")], belt).entity("trigger_gravity", &[], zone.clone());
    let level = map.entity("trigger_gravity", &[("gravity", "4000"), ("spawnflags", "8")], zone).compile();
    let mut harness = Harness::new(&level, Mode::Deathmatch, ServerOptions::default());
    let mut random = Random::new(1);
    harness.link = LinkConditions::BAD;
    let ada = harness.connect("Ada");
    let mut highest: f64 = 0.0;
    for _ in 0..90 {
        harness.peers[ada].command = random_command(&mut random);
        harness.run_ticks(20);
        highest = highest.max(harness.server_player(ada).position.z);
    }
    assert!(highest > 120.0, "it rose only to {highest}");
    assert_eq!(harness.peers[ada].client.worst_correction(), 0.0);
}
