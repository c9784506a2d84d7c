//! `--compare=play` on seeded edits of a level, held against a trace that is taken straight from the sim.

use halfspace_engine::math::{Angles, Random};
use halfspace_replay::demo::{Compare, Demo, LoadedBundle, Recorder, Recording, VerifyError};
use halfspace_sim::protocol::{Buttons, Command, Event};
use halfspace_sim::{Rules, Step};
use halfspace_tests::maps::{Brush, Map};

use super::alone;

const EDITS: u64 = 100;
const TICKS: u32 = 200;
/// The run keeps to the south of the hall, and nothing to the north of this can touch it.
const NORTH: f64 = 320.0;

fn hall() -> Map {
    let strip = |x: f64| vec![Brush::block([x, 0.0, 0.0], [x + 32.0, 192.0, 128.0], "trigger")];
    Map::new()
        .room([0.0; 3], [1024.0, 512.0, 160.0])
        .entity("info_player_start", &[("origin", "48 64 24")], Vec::new())
        .entity("item_shells", &[("origin", "200 48 0")], Vec::new())
        .entity("trigger_once", &[("message", "Half way")], strip(500.0))
        .entity("trigger_changelevel", &[("map", "room")], strip(960.0))
}

fn step(tick: u32) -> Step {
    let buttons = match tick {
        60 => Buttons::JUMP,
        120 => Buttons::FIRE,
        _ => Buttons::NONE,
    };
    let command = Command { forward: Command::FULL, buttons, ..Command::default() };
    Step::Tick(vec![command.with_angles(Angles::new(if tick < 100 { 4.0 } else { -4.0 }, 0.0))])
}

/// The hall with one more brush or entity, and whether that is in the north.
fn edited(seed: u64) -> (Map, bool) {
    let random = &mut Random::new(seed);
    let is_north = random.below(3) == 0;
    let x = random.between(120.0..900.0).round();
    let y = (random.between(16.0..128.0) + if is_north { NORTH } else { 0.0 }).round();
    let origin = format!("{x} {y} 24");
    let block = |height: f64, texture| Brush::block([x, y - 16.0, 0.0], [x + 48.0, y + 32.0, height], texture);
    let point = |class| hall().entity(class, &[("origin", &origin)], Vec::new());
    let volume = |class, keys| hall().entity(class, keys, vec![block(96.0, "trigger")]);
    let map = match random.below(12) {
        0 => hall().brush(block(96.0, "concrete")),
        1 => hall().brush(block(4.0, "concrete")),
        2 => hall().entity("func_wall", &[], vec![block(96.0, "concrete")]),
        3 => point("item_armor1"),
        4 => point("weapon_nailgun"),
        5 => point("item_key2"),
        6 => point("item_health"),
        7 => point("light"),
        8 => volume("trigger_hurt", &[]),
        9 => volume("trigger_secret", &[]),
        10 => volume("trigger_once", &[("message", "New")]),
        _ => volume("trigger_changelevel", &[("map", "elsewhere")]),
    };
    (map, is_north)
}

/// What the player has met at each tick.
fn trace(bundle: &LoadedBundle) -> Vec<String> {
    let mut game = alone(&bundle.level);
    let mut lines = Vec::new();
    for tick in 0..=TICKS {
        let mut events = if tick == 0 { Vec::new() } else { game.apply(&step(tick)).unwrap() };
        events.retain(|event| matches!(event, Event::Message { .. } | Event::Finished { .. }));
        let world = game.snapshot();
        let me = &world.players[0];
        let place = (me.position * 16.0).round().as_ivec3();
        let inventory = (me.armour, me.weapon, me.weapons, me.ammo, me.keys);
        lines.push(format!("{:?}", (place, me.health, inventory, world.kills, world.secrets, world.finished, events)));
    }
    lines
}

#[test]
fn each_of_a_hundred_edits_passes_if_the_trace_is_unchanged_and_otherwise_fails_at_its_first_tick() {
    let load = |map: Map| LoadedBundle { level: map.compile(), rules: Rules::built_in() };
    let original = load(hall());
    let mut game = alone(&original.level);
    let mut recorder = Recorder::in_memory(Recording::default());
    recorder.begin(&game).unwrap();
    for step in (1..=TICKS).map(step) {
        let events = game.apply(&step).unwrap();
        recorder.add(&step, &game, &events).unwrap();
    }
    assert!(game.snapshot().finished);
    let demo = Demo::from_bytes(&recorder.into_sink().unwrap()).unwrap();
    let recorded = trace(&original);

    let mut failures = 0;
    let mut passes_only_by_play = 0;
    for seed in 0..EDITS {
        let (map, is_north) = edited(seed);
        let loaded = [load(map)];
        let expected = trace(&loaded[0]).iter().zip(&recorded).position(|(now, then)| now != then);
        let found = match demo.verify_by(Compare::Play, &loaded, &mut |_| {}) {
            Ok(_) => None,
            Err(VerifyError::Mismatch(mismatch)) => Some(mismatch.tick.0 as usize),
            Err(other) => panic!("seed {seed}: {other}"),
        };
        assert_eq!(found, expected, "seed {seed}");
        assert!(!is_north || found.is_none(), "seed {seed}");
        failures += usize::from(found.is_some());
        passes_only_by_play += usize::from(found.is_none() && demo.verify(&loaded).is_err());
    }
    assert!(failures >= 25, "only {failures} edits were in the player's way");
    assert!(passes_only_by_play >= 25, "only {passes_only_by_play} edits changed the World alone");
}
