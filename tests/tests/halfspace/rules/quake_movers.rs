//! Where movers follow Quake's rules from revision 2 on, and release 1's before.

use glam::DVec3;
use halfspace_sim::protocol::{Buttons, Command, Event, Noise};
use halfspace_tests::maps::Map;

use super::fixtures::{Game, Keys, block, messages, noises, with_switch};
use crate::movement::hall;

/// Adds a loop of the corners "a" and "b", each with its origin and its wait.
fn with_corners(map: Map, [a, b]: [(&str, &str); 2]) -> Map {
    map.entity("path_corner", &[("targetname", "a"), ("target", "b"), ("origin", a.0), ("wait", a.1)], vec![]).entity(
        "path_corner",
        &[("targetname", "b"), ("target", "a"), ("origin", b.0), ("wait", b.1)],
        vec![],
    )
}

#[test]
fn a_train_waits_at_its_first_corner_only_when_it_comes_back() {
    let map = hall().entity("func_train", &[("target", "a")], block([0.0; 3], [32.0; 3]));
    let [mut old, mut new] = Game::old_and_new(&with_corners(map, [("0 0 0", "-1"), ("100 0 0", "0")]));
    old.wait(30);
    new.wait(30);
    assert_eq!(old.offset().x, 0.0);
    assert_eq!(new.offset().x.round(), 50.0);
    new.wait(130);
    assert_eq!(new.offset().x, 0.0);
}

/// How often the player is hurt in a second under a mover that has come down on it: in revision 1, and in revision 2.
fn crushes_a_second(class: &str, keys: Keys) -> [usize; 2] {
    let keys = [keys, &[("dmg", "1")]].concat();
    let map = hall().entity(class, &keys, block([-364.0, 136.0, 60.0], [-236.0, 256.0, 160.0]));
    let map = with_corners(with_switch(map, "press"), [("-364 136 60", "0"), ("-364 136 0", "0")]);
    Game::old_and_new(&map).map(|mut game| {
        game.step_on_switch();
        game.wait(10);
        game.wait(60).iter().filter(|event| matches!(event, Event::Hurt { .. })).count()
    })
}

#[test]
fn trains_and_secret_doors_crush_twice_a_second_and_doors_in_every_tick() {
    let name = ("targetname", "press");
    assert_eq!(crushes_a_second("func_train", &[name, ("target", "a")]), [10, 2]);
    assert_eq!(crushes_a_second("func_door_secret", &[name, ("spawnflags", "4")]), [10, 2]);
    assert_eq!(crushes_a_second("func_door", &[name, ("angle", "-2"), ("wait", "-1")]), [10, 60]);
}

#[test]
fn a_teleporter_leads_to_where_its_teleport_train_is() {
    let train = [("targetname", "ball"), ("target", "a"), ("speed", "200"), ("origin", "0 100 0")];
    let map = with_corners(with_switch(hall(), "ball"), [("0 0 100", "5"), ("400 0 100", "0")])
        .entity("misc_teleporttrain", &train, vec![])
        .entity("trigger_teleport", &[("target", "ball")], block([-216.0, -16.0, 0.0], [-184.0, 16.0, 32.0]));
    let arrivals = Game::old_and_new(&map).map(|mut game| {
        game.wait(20);
        game.step_on_switch();
        let is_shown = noises(&game.wait(57)).contains(&Noise::TeleportTrain);
        game.save_and_load();
        game.place([-200.0, 0.0, 28.0]);
        game.wait(1);
        (game.player().position.round(), is_shown)
    });
    assert_eq!(arrivals, [(DVec3::new(0.0, 100.0, 31.0), false), (DVec3::new(208.0, 8.0, 112.0), true)]);
}

#[test]
fn linked_doors_share_a_message() {
    let map = hall()
        .entity("func_door", &[("targetname", "d"), ("message", "Shut")], block([0.0; 3], [16.0, 128.0, 128.0]))
        .entity("func_door", &[], block([0.0, -128.0, 0.0], [16.0, 0.0, 128.0]));
    let counts = Game::old_and_new(&map).map(|mut game| {
        game.place([-16.5, -64.0, 28.0]);
        messages(&game.wait(2)).len()
    });
    assert_eq!(counts, [0, 1]);
}

#[test]
fn a_button_can_be_shot_while_it_returns() {
    let keys = [("health", "1"), ("wait", "0.1"), ("speed", "60"), ("message", "Hit")];
    let map = hall().entity("func_button", &keys, block([-300.0, -32.0, 0.0], [-266.0, 32.0, 96.0]));
    // The second shot comes 42 ticks after the first, when the button has been on its way back for 6.
    let counts = Game::old_and_new(&map).map(|mut game| {
        let mut events = game.hold(Command { buttons: Buttons::FIRE, ..Command::default() }, 65);
        events.extend(game.wait(40));
        messages(&events).len()
    });
    assert_eq!(counts, [1, 2]);
}
