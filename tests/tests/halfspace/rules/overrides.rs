//! An entity's own health, model, scale and sounds.

use halfspace_sim::Rules;
use halfspace_sim::protocol::{MachineKind, ThingKind};
use halfspace_tests::maps::Map;

use super::fixtures::{Game, Keys};

fn with_all(class: &str, entities: &[Keys]) -> Map {
    let room = Map::new().room([-512.0, -512.0, 0.0], [512.0, 512.0, 256.0]);
    let map = room.entity("info_player_start", &[("origin", "-400 0 24")], Vec::new());
    entities.iter().fold(map, |map, keys| map.entity(class, &[&[("origin", "0 0 24")], *keys].concat(), Vec::new()))
}

#[test]
fn a_machine_has_its_own_health_model_scale_and_sounds_from_revision_2_on() {
    let keys: Keys = &[("health", "900"), ("model", "machines/heavy"), ("scale", "2"), ("sounds", "machines/boss")];
    let [old, mut new] = Game::old_and_new(&with_all("monster_rusher", &[keys, &[], keys]));
    new.save_and_load();
    let machines = new.snapshot().machines;
    let [own, plain] = [0, 1].map(|index| &new.scenario.rules()[machines[index].kind]);
    assert_eq!([machines[0].health, machines[1].health], [900, plain.health]);
    assert_eq!([&*own.name, &own.model, &own.sounds], ["rusher", "machines/heavy", "machines/boss"]);
    assert_eq!(own.fit.scale, 2.0);
    assert_eq!(own.shape().radii(), plain.shape().radii() * 2.0);
    assert_eq!(machines[2].kind, machines[0].kind);
    assert_eq!(old.snapshot().machines[0].health, plain.health);
}

#[test]
fn an_item_heals_by_its_own_health_and_keeps_its_model_in_place_of_quakes() {
    let game =
        Game::on(&with_all("item_health", &[&[("health", "7"), ("mdl", "progs/kit.mdl"), ("sound", "items/key")]]));
    let ThingKind::Item(kind) = game.snapshot().things[0].kind else { panic!() };
    let row = &game.scenario.rules()[kind];
    assert_eq!((row.health, &*row.model, row.sound.as_deref()), (7, "items/health", Some("items/key")));
}

#[test]
fn one_levels_rows_do_not_reach_the_next() {
    let game = Game::on(&with_all("monster_rusher", &[&[("health", "900")]]));
    let rules = game.scenario.rules();
    assert_eq!(rules.for_level(game.scenario.level()), *rules);
    assert_eq!(rules.for_level(&with_all("monster_rusher", &[&[]]).compile()), Rules::built_in());
}

#[test]
fn overrides_past_the_size_of_a_table_get_a_warning_and_the_row_itself() {
    let healths: Vec<String> = (1001..).take(MachineKind::MAX_ROWS).map(|health: i32| health.to_string()).collect();
    let keys: Vec<[(&str, &str); 1]> = healths.iter().map(|health| [("health", &**health)]).collect();
    let game = Game::on(&with_all("monster_rusher", &keys.iter().map(|keys| &keys[..]).collect::<Vec<_>>()));
    let machines = game.snapshot().machines;
    assert_eq!(machines[0].health, 1001);
    assert!(machines[MachineKind::MAX_ROWS - 1].health < 1000);
    assert_eq!(game.warnings().len(), 1);
}
