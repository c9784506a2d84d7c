//! Where triggers and items follow Quake's rules from revision 2 on, and release 1's before.

use halfspace_sim::protocol::{Buttons, Cheat, Command, Event, MachineView};
use halfspace_tests::maps::Map;

use super::fixtures::{Game, Keys, block, messages, with_switch};
use crate::movement::hall;

/// A gunner that looks away, on a floor that the switch lowers into a trigger. The result is the gunner a second later:
/// in revision 1, and in revision 2.
fn sleeper_lowered_into(class: &str, keys: Keys) -> [MachineView; 2] {
    let floor = [("angle", "-2"), ("wait", "-1"), ("speed", "200"), ("targetname", "floor")];
    let map = with_switch(hall(), "floor")
        .entity("func_door", &floor, block([160.0, -40.0, 0.0], [240.0, 40.0, 100.0]))
        .entity(class, keys, block([160.0, -40.0, 0.0], [240.0, 40.0, 60.0]))
        .entity("info_teleport_destination", &[("origin", "400 200 0"), ("targetname", "away")], vec![])
        .entity("monster_army", &[("origin", "200 0 124")], vec![]);
    Game::old_and_new(&map).map(|mut game| {
        game.step_on_switch();
        game.wait(60);
        game.snapshot().machines[0]
    })
}

#[test]
fn a_sleeping_machine_is_hurt_pushed_and_teleported() {
    assert_eq!(sleeper_lowered_into("trigger_hurt", &[]).map(|machine| machine.health), [55, 50]);
    let teleported = sleeper_lowered_into("trigger_teleport", &[("target", "away")]);
    assert_eq!(teleported.map(|machine| machine.position.x), [200.0, 400.0]);
    let [old, new] = sleeper_lowered_into("trigger_push", &[("angle", "90"), ("speed", "30")]);
    assert_eq!(old.position.y, 0.0);
    assert!(new.position.y > 60.0, "{}", new.position);
}

#[test]
fn a_trigger_hurt_hurts_each_body_in_it_once_a_second() {
    let map = hall()
        .entity("trigger_hurt", &[("dmg", "2")], block([-512.0, -256.0, 0.0], [512.0, 256.0, 8.0]))
        .entity("monster_army", &[("origin", "400 100 24")], vec![])
        .entity("monster_knight", &[("origin", "400 -100 24"), ("angle", "180")], vec![]);
    let mut game = Game::on(&map);
    game.wait(70);
    let snapshot = game.snapshot();
    assert_eq!([snapshot.players[0].health, snapshot.machines[0].health, snapshot.machines[1].health], [96, 51, 76]);
}

#[test]
fn a_trigger_hurt_spares_a_boss_that_cannot_walk() {
    let map = hall()
        .entity("trigger_hurt", &[("dmg", "9000")], block([100.0, -100.0, 0.0], [300.0, 100.0, 64.0]))
        .entity("monster_oldone", &[("origin", "200 0 24"), ("angle", "180")], vec![]);
    let mut game = Game::on(&map);
    game.wait(70);
    let boss = game.snapshot().machines[0];
    assert!(boss.is_awake);
    assert_eq!(boss.health, 3000);
}

/// Where a shot from the weapon in `slot` explodes, fired along +x into a push along +y.
fn explosion_y(game: &mut Game, slot: u8) -> f64 {
    game.cheat(Cheat::Give("all".into()));
    game.hold(Command { weapon: slot, ..Command::default() }, 50);
    let mut events = game.hold(Command { buttons: Buttons::FIRE, ..Command::default() }, 1);
    events.extend(game.wait(130));
    events.iter().find_map(|event| if let Event::Explosion { at, .. } = event { Some(at.y) } else { None }).unwrap()
}

#[test]
fn a_push_throws_a_grenade_but_not_a_rocket() {
    let push = block([-300.0, -64.0, 0.0], [-200.0, 64.0, 200.0]);
    let [mut old, mut new] =
        Game::old_and_new(&hall().entity("trigger_push", &[("angle", "90"), ("speed", "20")], push));
    assert_eq!(explosion_y(&mut old, 4).round(), 0.0);
    assert!(explosion_y(&mut new, 4) > 64.0);
    assert_eq!(explosion_y(&mut new, 5).round(), 0.0);
}

#[test]
fn a_monster_jump_carries_a_machine_over_a_lip() {
    let jump = [("angle", "180"), ("speed", "200"), ("height", "350")];
    let map = with_switch(hall(), "rusher")
        .block([100.0, -256.0, 0.0], [116.0, 256.0, 60.0])
        .entity("trigger_monsterjump", &jump, block([116.0, -256.0, 0.0], [120.0, 256.0, 100.0]))
        .entity("monster_knight", &[("origin", "160 200 24"), ("targetname", "rusher")], vec![]);
    let has_crossed = Game::old_and_new(&map).map(|mut game| {
        game.step_on_switch();
        game.wait(80);
        game.snapshot().machines[0].position.x < 100.0
    });
    assert_eq!(has_crossed, [false, true]);
}

#[test]
fn a_trigger_just_under_the_floor_is_touched() {
    let map = hall().entity("trigger_once", &[("message", "Felt")], block([-432.0, -32.0, -8.0], [-368.0, 32.0, -1.0]));
    assert_eq!(Game::old_and_new(&map).map(|mut game| messages(&game.wait(2)).len()), [0, 1]);
}

#[test]
fn a_counter_says_when_it_is_complete() {
    let map = with_switch(hall(), "sum").entity("trigger_counter", &[("targetname", "sum"), ("count", "1")], vec![]);
    let [mut old, mut new] = Game::old_and_new(&map);
    assert!(messages(&old.step_on_switch()).is_empty());
    assert_eq!(messages(&new.step_on_switch()), ["Sequence complete"]);
}

#[test]
fn a_placed_item_is_taken_from_as_far_as_in_quake_but_not_through_a_wall() {
    let is_taken = |map: Map, origin| {
        Game::old_and_new(&map.entity("item_key1", &[("origin", origin)], vec![])).map(|mut game| {
            game.wait(2);
            game.player().keys.silver
        })
    };
    assert_eq!(is_taken(hall(), "-354 0 24"), [false, true]);
    assert_eq!(is_taken(hall(), "-350 0 24"), [false, false]);
    assert_eq!(is_taken(hall().block([-380.0, -64.0, 0.0], [-372.0, 64.0, 128.0]), "-354 0 24"), [false, false]);
}
