//! Bot combat and item goals, on maps that need lava, a hurt trigger or a real PVS.

use halfspace_sim::protocol::{Event, Mode};
use halfspace_sim::{Rules, Settings};
use halfspace_tests::maps::{Brush, Map};
use halfspace_tools::Options;

use super::{door, exit, finish, hall, play, point, scenario, solid};

#[test]
fn it_fights_on_a_platform_without_stepping_into_the_lava() {
    let map =
        Map::new().room([-512.0, -512.0, -64.0], [512.0, 512.0, 256.0]).block([-96.0, -96.0, -64.0], [96.0, 96.0, 0.0]);
    let map = map.brush(Brush::block([-512.0, -512.0, -64.0], [512.0, 512.0, -32.0], "*lava"));
    let map =
        point(point(map, "info_player_start", "0 0 24", &[]), "monster_flyer", "300 100 100", &[("angle", "180")]);
    let game = play(&scenario(&point(map, "monster_flyer", "-300 0 100", &[]), Settings::default()), 1, 20);
    assert_eq!((game.last.kills, game.last.players[0].position.z.round()), (2, 28.0));
}

#[test]
fn it_goes_out_of_its_way_for_health_only_when_hurt() {
    let took = |map: Map| {
        let game = finish(&point(map, "item_health", "-500 80 0", &[]));
        game.events.iter().any(|event| matches!(event, Event::PickedUp { .. }))
    };
    let with_hurt_trigger =
        |map| solid(map, "trigger_hurt", [-310.0, -8.0, 0.0], [-290.0, 8.0, 64.0], &[("dmg", "60")]);
    assert_eq!([took(exit(hall(), 0.0)), took(with_hurt_trigger(door(exit(hall(), 0.0), 400.0, &[])))], [false, true]);
}

#[test]
fn bots_that_see_only_their_pvs_find_and_frag_each_other() {
    let map = Map::new().room([-768.0, -512.0, 0.0], [768.0, 512.0, 192.0]);
    let map =
        map.block([-272.0, -512.0, 0.0], [-240.0, 384.0, 192.0]).block([240.0, -384.0, 0.0], [272.0, 512.0, 192.0]);
    let starts = ["-640 -400 24", "640 400 24", "0 0 24"];
    let map = starts.into_iter().fold(map, |map, at| point(map, "info_player_deathmatch", at, &[]));
    let map = point(point(map, "weapon_launcher", "0 300 0", &[]), "item_shells", "0 -300 0", &[]);
    let level = map.compile_with(&Options::default());
    assert!(!level.might_see([-640.0, -400.0, 46.0].into(), [640.0, 400.0, 46.0].into()));
    let settings = Settings { mode: Mode::Deathmatch, frag_limit: 4, ..Settings::default() };
    let game = play(&halfspace_sim::Scenario::new(&level, Rules::built_in(), settings), 3, 120);
    assert!(game.last.finished, "{:?}", game.last.players.iter().map(|player| player.frags).collect::<Vec<_>>());
}
