//! Logic with state: its mistakes, what a client is sent of it, and what a hub does with a level that has changed.

use halfspace_sim::protocol::{Cheat, Command, Snapshot, delta};
use halfspace_sim::{Rules, RunningGame, Scenario, Settings, Step};
use halfspace_tests::maps::Map;

use super::fixtures::{Game, Keys, PLAYER, block, messages, with_switch};

fn room() -> Map {
    Map::new().room([-512.0, -256.0, 0.0], [512.0, 256.0, 256.0]).entity(
        "info_player_start",
        &[("origin", "-100 0 24")],
        Vec::new(),
    )
}

fn point(map: Map, class: &str, keys: Keys) -> Map {
    map.entity(class, &[&[("origin", "0 0 64")], keys].concat(), Vec::new())
}

#[test]
fn a_bad_value_gets_its_line_and_its_cause() {
    let cases: [(&str, Keys, &str); 10] = [
        (
            "target_give",
            &[("item", "item_shels")],
            "its `item` `item_shels` is no item's class; did you mean `item_shells`?",
        ),
        ("target_take", &[], "has no `item` and no `keyname`"),
        ("target_setflag", &[], "has no `flag`"),
        ("target_setstate", &[("style", "3")], "has the `style` 3, which is none of 0, 1 and 2"),
        ("trigger_filter", &[("style", "4")], "has the `style` 4"),
        ("trigger_usekey", &[], "has no `keyname`"),
        (
            "func_monster_spawner",
            &[("spawnclassname", "monster_grue")],
            "spawns `monster_grue`, which is no machine or item",
        ),
        ("misc_particles", &[("effect", "smok")], "the unknown `effect` `smok`; did you mean `smoke`?"),
        ("play_sound", &[], "has no `noise`"),
        ("trigger_camera_point", &[("target", "nowhere")], "targets no `info_movie_camera`"),
    ];
    let map = cases.iter().fold(room(), |map, (class, keys, _)| point(map, class, keys));
    let game = Game::on(&map);
    assert_eq!(game.warnings().len(), cases.len(), "{:?}", game.warnings());
    for (warning, (class, _, cause)) in game.scenario.warnings().iter().zip(cases) {
        assert!(warning.text.contains(cause), "{}", warning.text);
        assert!(map.text().lines().nth(warning.line as usize).unwrap().contains(class));
    }
}

#[test]
fn linked_doors_of_one_name_are_toggled_as_one() {
    let leaf = |map: Map, y: f64| {
        map.entity("func_door", &[("targetname", "gate"), ("angle", "-1")], block([0.0, y, 0.0], [8.0, y + 64.0, 96.0]))
    };
    let map = point(
        leaf(leaf(room(), 0.0), 64.0),
        "target_setstate",
        &[("targetname", "lock"), ("target", "gate"), ("spawnflags", "1")],
    );
    let map = map.entity("trigger_multiple", &[("target", "gate")], block([-116.0, -16.0, 0.0], [-84.0, 16.0, 32.0]));
    let mut game = Game::on(&with_switch(map, "lock"));
    game.wait(30);
    assert_eq!(game.offset().z, 0.0);
    game.step_on_switch();
    game.place([-100.0, 0.0, 28.0]);
    game.wait(30);
    assert!(game.snapshot().brushes.iter().all(|door| door.offset.z > 0.0));
}

#[test]
fn a_counter_loops_only_from_revision_2_on() {
    let map = point(room(), "trigger_counter", &[("targetname", "tally"), ("spawnflags", "3"), ("message", "Two")]);
    let map = map.entity(
        "trigger_multiple",
        &[("target", "tally"), ("wait", "1")],
        block([-116.0, -16.0, 0.0], [-84.0, 16.0, 32.0]),
    );
    assert_eq!(Game::old_and_new(&map).map(|mut game| messages(&game.wait(330)).len()), [1, 3]);
}

#[test]
fn switches_music_keys_fog_and_text_survive_deltas_as_they_come_and_go() {
    let mut map = with_switch(room(), "all");
    for (class, keys) in [
        ("trigger_shake", &[("wait", "0.2")][..]),
        ("trigger_cdtrack", &[("music", "boss")]),
        ("target_give", &[("keyname", "clé à molette")]),
        ("target_fogblend", &[("fog_density2", "0.5"), ("fog_color2", "1 0 1"), ("speed", "-1")]),
        ("target_textstory", &[("message", "Hello"), ("wait", "0.3")]),
    ] {
        map = point(map, class, &[keys, &[("targetname", "all")]].concat());
    }
    let mut game = Game::on(&map);
    game.place([-300.0, 200.0, 28.0]);
    let mut known = Snapshot::default();
    let mut switched_ticks = 0;
    for _ in 0..30 {
        let base = if game.snapshot().tick.0 == 0 { Snapshot::default() } else { game.snapshot() };
        game.wait(1);
        let exact = game.snapshot();
        let mut bytes = Vec::new();
        delta::encode(&base, &exact, &mut bytes);
        known = delta::decode(&known, &mut &bytes[..]).unwrap();
        assert_eq!(known.without_entities(), exact.without_entities());
        assert_eq!((known.players[0].fog, known.players[0].text), (exact.players[0].fog, exact.players[0].text));
        switched_ticks += known.switches.len();
    }
    assert_eq!(switched_ticks, 12);
    assert_eq!(known.named_keys, ["clé à molette"]);
}

#[test]
fn a_hub_forgets_a_level_that_was_edited_and_all_of_itself_once_it_is_left() {
    let scenario = |hub, title| {
        let map =
            point(room().world_key("hub", hub).world_key("message", title), "item_key_custom", &[("keyname", "tag")]);
        Scenario::new(&map.compile(), Rules::built_in(), Settings::default())
    };
    let mut game = RunningGame::alone("Hall", scenario("works", "Hall"), None);
    game.apply(&Step::Cheat(PLAYER, Cheat::Place(glam::DVec3::Z * 28.0))).unwrap();
    game.apply(&Step::Tick(vec![Command::default()])).unwrap();
    let state = |game: &RunningGame| (game.snapshot().things.len(), game.snapshot().named_keys.len());
    let enter = |from: &RunningGame, name, scenario| RunningGame::begin(name, scenario, from.onward_player());
    assert_eq!(state(&enter(&game, "hall", scenario("works", "Hall"))), (0, 1));
    assert_eq!(state(&enter(&game, "hall", scenario("works", "Edited"))), (1, 1));
    let outside = enter(&game, "yard", scenario("elsewhere", "Yard"));
    assert_eq!(state(&outside), (1, 0));
    assert_eq!(state(&enter(&outside, "hall", scenario("works", "Hall"))), (1, 0));
}
