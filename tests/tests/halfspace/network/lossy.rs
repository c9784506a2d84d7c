//! Prediction, rewinding and agreement, over a link that delays, loses, doubles and reorders.

use halfspace::disk::Disk;
use halfspace_engine::math::{Angles, Random};
use halfspace_net::Policy;
use halfspace_replay::demo::{Recorder, Recording};
use halfspace_sim::Mode;
use halfspace_sim::protocol::{Buttons, Command, Event, Who};
use halfspace_tests::binaries::Sandbox;
use halfspace_tests::maps::{Brush, Map, WALL};

use super::arena;
use super::table::{Table, Weather};

fn mashed(random: &mut Random) -> Command {
    let mut pick = |options: &[i8]| options[random.below(options.len())];
    let (forward, right) = (pick(&[127, 127, 0, -127]), pick(&[127, 0, -127]));
    let buttons = [Buttons::NONE, Buttons::JUMP, Buttons::CROUCH][random.below(3)];
    Command { forward, right, buttons, ..Command::default() }.looking(Angles::new(random.between(0.0..360.0), 0.0))
}

#[test]
fn a_player_moving_alone_is_never_corrected() {
    let stairs = (0..6).fold(arena(), |map, step| {
        map.block([f64::from(step) * 24.0, -96.0, 0.0], [160.0, 96.0, f64::from(step + 1) * 12.0])
    });
    let pad = vec![Brush::block([-256.0, -128.0, 0.0], [-64.0, 128.0, 16.0], "trigger")];
    let level = stairs.entity("trigger_push", &[("angle", "-1"), ("speed", "45")], pad).compile();
    for seed in 0..3 {
        let (mut table, mut random) = (Table::new(&level, Mode::Deathmatch, Policy::default()), Random::new(seed));
        table.reseed(seed);
        table.weather = Weather::FOUL;
        let (ada, mut way) = (table.invite("Ada"), 0.0);
        for _ in 0..90 {
            let before = table.truth(ada).position;
            table.guests[ada].command = mashed(&mut random);
            table.pass(20);
            way += table.truth(ada).position.distance(before);
        }
        assert!(way > 3000.0, "it went only {way}");
        assert_eq!(table.guests[ada].client.worst_correction(), 0.0, "seed {seed}");
    }
}

#[test]
fn a_rider_is_shown_standing_on_its_lift_all_the_way() {
    let lift = vec![Brush::block([-64.0, -64.0, 184.0], [64.0, 64.0, 200.0], WALL)];
    let map = Map::new().room([-256.0, -256.0, 0.0], [256.0, 256.0, 512.0]);
    let map = map.entity("func_plat", &[("height", "192")], lift);
    let level = map.entity("info_player_start", &[("origin", "-200 0 24")], vec![]).compile();
    let mut table = Table::new(&level, Mode::Coop, Policy::default());
    table.weather = Weather::FOUL;
    let ada = table.invite("Ada");
    table.guests[ada].command.forward = Command::FULL;
    table.until(|table| table.guests[ada].me().position.x > -40.0);
    table.guests[ada].command.forward = 0;
    table.pass(30);
    for _ in 0..90 {
        table.pass(1);
        let (guest, lift) = (&table.guests[ada], table.guests[ada].shown.brushes[0]);
        let gap = guest.me().position.z - 28.0 - (200.0 + lift.offset.z);
        assert!(gap.abs() < 1.0, "{gap} above the lift at {}", lift.offset.z);
    }
    assert!(table.guests[ada].me().position.z > 227.0);
}

#[test]
fn a_shot_at_where_a_runner_is_shown_hits_unless_the_lag_is_beyond_the_limit() {
    let hits = |delay| {
        let map = Map::new().room([-64.0, -1024.0, 0.0], [512.0, 1024.0, 256.0]);
        let map = map.entity("info_player_start", &[("origin", "0 0 24")], vec![]);
        let map = map.entity("weapon_beam", &[("origin", "0 0 24")], vec![]);
        let level = map.entity("info_player_deathmatch", &[("origin", "0 0 24")], vec![]);
        let level = level.entity("info_player_deathmatch", &[("origin", "400 -900 24"), ("angle", "90")], vec![]);
        let mut table = Table::new(&level.compile(), Mode::Deathmatch, Policy::default());
        table.weather = Weather { delay, ..Weather::default() };
        let (first, second) = (table.invite("Ada"), table.invite("Bea"));
        let (shooter, runner) = if table.truth(first).position.x < 200.0 { (first, second) } else { (second, first) };
        table.pass(90);
        table.guests[runner].command.forward = Command::FULL;
        let quarry = table.guests[runner].id.unwrap();
        table.until(|table| table.guests[shooter].shown.player(quarry).is_some_and(|it| it.position.y > -50.0));
        let guest = &mut table.guests[shooter];
        let way = guest.shown.player(quarry).unwrap().position - guest.me().eye;
        guest.command = Command { buttons: Buttons::FIRE, ..Command::default() }.looking(Angles::along(way));
        table.pass(2);
        table.guests[shooter].command.buttons = Buttons::NONE;
        table.pass(90);
        let events = &table.guests[shooter].events;
        assert!(events.iter().any(|event| matches!(event, Event::Fired { .. })));
        events.iter().any(|event| matches!(event, Event::Hurt { who, .. } if *who == Who::Player(quarry)))
    };
    assert_eq!([0.0, 0.1, 0.3].map(hits), [true, true, false]);
}

#[test]
fn all_ends_agree_once_the_link_clears_and_the_recording_verifies() {
    let (sandbox, mut random) = (Sandbox::new(), Random::new(1));
    let recorder = Recorder::create(&Disk, &sandbox.path("match.demo"), Recording::default()).unwrap();
    let mut table = Table::recording(&arena().compile(), Mode::Deathmatch, Policy::default(), Some(recorder));
    table.weather = Weather::FOUL;
    let guests = ["Ada", "Bea", "Cy"].map(|name| table.invite(name));
    for turn in 0..80 {
        for guest in &mut table.guests {
            let rival = guest.shown.players.iter().find(|it| Some(it.id) != guest.id);
            let aim = rival.map(|it| Angles::along(it.position - guest.me().eye)).unwrap_or_default();
            guest.command = Command { buttons: Buttons::FIRE, ..mashed(&mut random) }.looking(aim);
        }
        // For a second nothing gets through at all.
        table.weather.loss = if (40..44).contains(&turn) { 1.0 } else { Weather::FOUL.loss };
        table.pass(15);
    }
    table.weather = Weather::default();
    table.guests.iter_mut().for_each(|guest| guest.command = Command::default());
    table.pass(240);

    let truth = table.server.run().snapshot();
    assert!(truth.players.iter().any(|player| player.deaths > 0));
    for index in guests {
        let guest = &table.guests[index];
        assert!(guest.me().position.distance(table.truth(index).position) < 1e-6);
        assert_eq!((guest.me().health, guest.me().ammo), (table.truth(index).health, table.truth(index).ammo));
        for ((shown, score), player) in guest.shown.players.iter().zip(guest.client.scores()).zip(&truth.players) {
            assert!(shown.position.distance(player.position) < 0.1);
            assert_eq!((score.frags, score.deaths), (player.frags, player.deaths));
        }
        assert_eq!((guest.shown.players.len(), guest.client.scores().len()), (3, 3));
    }
    table.server.finish().unwrap();
    sandbox.game().args(["demo", "verify", "match.demo"]).assert().success();
}

#[test]
fn sending_more_commands_is_no_faster() {
    let way = |haste| {
        let map = Map::new().room([-64.0, -64.0, 0.0], [4096.0, 64.0, 128.0]);
        let level = map.entity("info_player_start", &[("origin", "0 0 24")], vec![]).compile();
        let mut table = Table::new(&level, Mode::Coop, Policy::default());
        let ada = table.invite("Ada");
        (table.guests[ada].haste, table.guests[ada].command.forward) = (haste, Command::FULL);
        table.pass(300);
        table.truth(ada).position.x
    };
    for way in [way(1.0), way(4.0)] {
        assert!((1500.0..=5.0 * 320.0).contains(&way), "{way}");
    }
}
