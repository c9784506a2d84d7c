//! How the bot fights, and that its play depends only on its seed.

use halfspace_bot::{Ability, Bot};
use halfspace_engine::level::Entity;
use halfspace_sim::protocol::{Actor, Event, Mode, Tick};
use halfspace_sim::{Settings, World};

use crate::bot_game::{Game, play, play_as};
use crate::fixtures::{ARENA, GATE, finish, scenario, shots};
use crate::stored_level::point;

/// The entities of a fight in the arena: `items` at the start, and `machines` whose destruction opens the gate.
fn encounter(items: &[&str], machines: &[(&str, &str)]) -> Vec<Entity> {
    let count = machines.len().to_string();
    let counter = point("trigger_counter", "0 0 64", &[("targetname", "dead"), ("count", &count), ("target", "gate")]);
    let items = items.iter().map(|class| point(class, "-500 0 0", &[]));
    let machines = machines.iter().map(|(class, at)| point(class, at, &[("target", "dead"), ("angle", "180")]));
    [counter].into_iter().chain(items).chain(machines).collect()
}

fn hurt_itself(game: &Game) -> bool {
    game.events
        .iter()
        .any(|event| matches!(event, Event::Hurt { victim: victim @ Actor::Player(_), by, .. } if victim == by))
}

#[test]
fn it_wins_a_mixed_fight_with_health_to_spare() {
    let machines = [
        ("monster_rusher", "0 200 24"),
        ("monster_gunner", "200 0 24"),
        ("monster_lobber", "300 -200 24"),
        ("monster_flyer", "0 0 200"),
    ];
    let game = finish(ARENA, &encounter(&["weapon_riveter"], &machines));
    assert!(game.last.players[0].health >= 50, "{}", game.last.players[0].health);
}

#[test]
fn a_weaker_ability_is_hurt_more_and_takes_longer() {
    let machines = [("monster_rusher", "0 200 24"), ("monster_gunner", "200 0 24"), ("monster_lobber", "300 -200 24")];
    let extra = encounter(&["weapon_riveter"], &machines);
    let [novice, average, expert] = [Ability::Novice, Ability::Average, Ability::Expert].map(|ability| {
        let games = (0..8)
            .map(|seed| play_as(ability, &scenario(ARENA, &extra, Settings { seed, ..Settings::default() }), 1, 90));
        games.fold([0, 0], |[lost, ticks], game| {
            assert!(game.last.finished, "{ability:?} {}", game.failure_reason);
            [lost + 100 - game.last.players[0].health, ticks + game.last.tick.0 as i32]
        })
    });
    for figure in 0..2 {
        assert!(novice[figure] > average[figure], "{novice:?} against {average:?}");
        assert!(average[figure] > expert[figure], "{average:?} against {expert:?}");
    }
}

#[test]
fn it_uses_rockets_on_a_heavy_and_keeps_clear_of_their_blasts() {
    let game = finish(
        ARENA,
        &encounter(&["weapon_launcher"], &[("monster_heavy", "200 0 24"), ("monster_crawler", "-400 0 24")]),
    );
    assert!(shots(&game).iter().any(|attack| attack == "rocket"), "{:?}", shots(&game));
    assert!(!hurt_itself(&game));
}

#[test]
fn its_view_never_snaps() {
    let game = finish(ARENA, &encounter(&[], &[("monster_gunner", "-600 300 24"), ("monster_gunner", "200 -200 24")]));
    let turns = game.commands.windows(2).map(|pair| pair[0].angles().forward().dot(pair[1].angles().forward()));
    let sharpest = turns.fold(1.0, f64::min);
    assert!(sharpest > 0.98, "{sharpest}");
    assert!(sharpest < 0.999, "{sharpest}");
}

#[test]
fn a_seed_gives_one_game_and_another_seed_another() {
    let extra = encounter(&[], &[("monster_gunner", "200 0 24")]);
    let [first, again, other] =
        [1, 1, 2].map(|seed| play(&scenario(ARENA, &extra, Settings { seed, ..Settings::default() }), 1, 5).commands);
    assert!(first == again);
    assert!(first != other);
}

#[test]
fn it_accepts_a_snapshot_whose_numbers_are_at_their_limits() {
    let scenario = scenario(GATE, &[], Settings { mode: Mode::Deathmatch, ..Settings::default() });
    let mut world = World::new(&scenario);
    let [_, me] = [(); 2].map(|()| world.join(&scenario, None));
    let mut snapshot = world.snapshot(&scenario);
    let mut bot = Bot::new(&scenario, me, 0);
    snapshot.tick = Tick(u32::MAX);
    snapshot.players[0].health = i32::MAX;
    snapshot.players[0].armour = i32::MAX;
    bot.command(&scenario, &snapshot, &[]);
    assert_eq!(bot.last_progress(), snapshot.tick);
}
