//! The machines that stand in for unknown `monster_` classes.

use halfspace_sim::protocol::{Buttons, Command};
use halfspace_tests::maps::Brush;

use super::fixtures::{Game, block, messages};
use crate::movement::hall;

#[test]
fn a_stand_in_fires_its_target_when_it_dies_from_revision_2_on() {
    let map = hall().entity("monster_grue", &[("origin", "-340 0 24"), ("target", "dead")], vec![]).entity(
        "trigger_relay",
        &[("targetname", "dead"), ("message", "Well done")],
        vec![],
    );
    let [old, mut new] = Game::old_and_new(&map);
    assert!(old.snapshot().machines.is_empty());
    assert_eq!(old.warnings(), ["the class `monster_grue` is unknown, and is left out"]);
    assert_eq!(new.warnings(), ["the class `monster_grue` is unknown, and a machine stands in for it"]);
    let events = new.hold(Command { buttons: Buttons::FIRE, ..Command::default() }, 60);
    assert_eq!(messages(&events), ["Well done"]);
}

#[test]
fn a_stand_in_suits_its_name_and_its_place() {
    let cases = [
        ("monster_grue", "0 0 24", "gunner"),
        ("monster_grue", "0 0 250", "flyer"),
        ("monster_grue", "200 0 224", "gunner"),
        ("monster_grue", "400 200 40", "crawler"),
        ("monster_grue", "400 -200 24", "crawler"),
        ("monster_ogre_hunter", "-100 100 24", "lobber"),
        ("monster_oldone_2", "-100 -100 24", "gunner"),
    ];
    let mut map = hall()
        .entity("func_wall", &[], block([160.0, -40.0, 190.0], [240.0, 40.0, 200.0]))
        .brush(Brush::block([340.0, 140.0, 0.0], [512.0, 256.0, 100.0], "*water"))
        .block([300.0, -256.0, 32.0], [512.0, -100.0, 200.0]);
    for (class, origin, _) in cases {
        map = map.entity(class, &[("origin", origin)], vec![]);
    }
    let game = Game::on(&map);
    let rules = game.scenario.rules();
    let names: Vec<&str> = game.snapshot().machines.iter().map(|machine| &*rules[machine.kind].name).collect();
    assert_eq!(names, cases.map(|(.., name)| name));
}
