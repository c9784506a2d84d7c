//! How the bot fights and keeps itself going, alone and with others.

use halfspace_bot::Bot;
use halfspace_sim::protocol::{Event, Mode, Tick, Who};
use halfspace_sim::{Rules, Settings, World};
use halfspace_tests::maps::{Brush, Map};
use halfspace_tools::Options;

use super::{Game, button, door, exit, finish, gated, hall, play, point, scenario, solid};

/// A square room whose exit opens once `machines` are destroyed, with `items` beside the start.
fn arena(items: &[&str], machines: &[(&str, &str)]) -> Map {
    let map = Map::new().room([-640.0, -384.0, 0.0], [512.0, 384.0, 384.0]);
    let map = map.block([400.0, -384.0, 0.0], [512.0, -128.0, 384.0]).block([400.0, 128.0, 0.0], [512.0, 384.0, 384.0]);
    let map = door(exit(map, 0.0), 400.0, &[("targetname", "gate"), ("wait", "-1")]);
    let count = machines.len().to_string();
    let map = point(map, "trigger_counter", "0 0 64", &[("targetname", "dead"), ("count", &count), ("target", "gate")]);
    let map = items
        .iter()
        .fold(point(map, "info_player_start", "-500 0 24", &[]), |map, item| point(map, item, "-500 0 0", &[]));
    machines.iter().fold(map, |map, (class, at)| point(map, class, at, &[("target", "dead"), ("angle", "180")]))
}

/// The attack of each shot that a player fired.
fn shots(game: &Game) -> Vec<String> {
    let rules = Rules::built_in();
    let attack = |event: &Event| match *event {
        Event::Fired { by: Who::Player(_), attack, .. } => Some(rules[attack].name.clone()),
        _ => None,
    };
    game.events.iter().filter_map(attack).collect()
}

fn hurt_itself(game: &Game) -> bool {
    game.events.iter().any(|event| matches!(event, Event::Hurt { who: who @ Who::Player(_), by, .. } if who == by))
}

#[test]
fn it_wins_a_mixed_fight_with_health_to_spare() {
    let machines = [
        ("monster_rusher", "0 200 24"),
        ("monster_gunner", "200 0 24"),
        ("monster_lobber", "300 -200 24"),
        ("monster_flyer", "0 0 200"),
    ];
    let game = finish(&arena(&["weapon_riveter"], &machines));
    assert!(game.last.players[0].health >= 50, "{}", game.last.players[0].health);
}

#[test]
fn it_uses_rockets_on_a_heavy_and_keeps_clear_of_their_blasts() {
    let game = finish(&arena(&["weapon_launcher"], &[("monster_heavy", "200 0 24"), ("monster_crawler", "-400 0 24")]));
    assert!(shots(&game).iter().any(|attack| attack == "rocket"), "{:?}", shots(&game));
    assert!(!hurt_itself(&game));
}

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
    let sting = |map| solid(map, "trigger_hurt", [-310.0, -8.0, 0.0], [-290.0, 8.0, 64.0], &[("dmg", "60")]);
    assert_eq!([took(exit(hall(), 0.0)), took(sting(door(exit(hall(), 0.0), 400.0, &[])))], [false, true]);
}

#[test]
fn its_view_never_snaps() {
    let game = finish(&arena(&[], &[("monster_gunner", "-600 300 24"), ("monster_gunner", "200 -200 24")]));
    let turns = game.commands.windows(2).map(|pair| pair[0].angles().forward().dot(pair[1].angles().forward()));
    let sharpest = turns.fold(1.0, f64::min);
    assert!(sharpest > 0.98 && sharpest < 0.999, "{sharpest}");
}

#[test]
fn a_seed_gives_one_game_and_another_seed_another() {
    let map = arena(&[], &[("monster_gunner", "200 0 24")]);
    let [first, again, other] =
        [1, 1, 2].map(|seed| play(&scenario(&map, Settings { seed, ..Settings::default() }), 1, 5).commands);
    assert!(first == again && first != other);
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

#[test]
fn it_bears_a_server_whose_numbers_are_at_their_limits() {
    let scenario = scenario(&hall(), Settings { mode: Mode::Deathmatch, ..Settings::default() });
    let mut world = World::new(&scenario);
    let [_, me] = [(); 2].map(|()| world.join(&scenario, None));
    let (mut snapshot, mut bot) = (world.snapshot(&scenario), Bot::new(&scenario, me, 0));
    (snapshot.tick, snapshot.players[0].health, snapshot.players[0].armour) = (Tick(u32::MAX), i32::MAX, i32::MAX);
    bot.command(&scenario, &snapshot, &[]);
    assert_eq!(bot.last_headway(), snapshot.tick);
}

#[test]
fn bots_finish_a_level_together_and_hold_their_fire() {
    let map = point(point(gated(), "info_player_coop", "-300 64 24", &[]), "info_player_coop", "-300 -64 24", &[]);
    let map = button(map, -480.0, 32.0, &[("target", "gate"), ("wait", "-1")]);
    let game = play(&scenario(&map, Settings { mode: Mode::Coop, ..Settings::default() }), 3, 30);
    assert!(game.last.finished && shots(&game).is_empty(), "the bot {}", game.trouble);
}
