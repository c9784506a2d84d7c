//! Delta compression of Snapshots and Events.

use halfspace_engine::math::Random;
use halfspace_sim::protocol::{Buttons, Cheat, Command, Snapshot, delta};

use crate::fixtures::{HALL, PLAYER, coop, fight, scenario};
use crate::random_input::RandomInput;
use crate::stored_level::point;

/// Every seventh tick of two players against machines, with items and projectiles that come and go.
fn fight_snapshots() -> Vec<Snapshot> {
    let extra = [point("monster_gunner", "0 200 24", &[]), point("weapon_mortar", "-300 0 0", &[])];
    let scenario = scenario(HALL, &extra, "", coop());
    let mut world = fight(&scenario, 0);
    world.cheat(&scenario, PLAYER, &Cheat::God(true)).unwrap();
    let mut input = RandomInput::new(1);
    let mut snapshots = Vec::new();
    for tick in 1..=420_u32 {
        let firing = Command { buttons: Buttons::FIRE, weapon: 2 + (tick / 90) as u8, ..input.command() };
        world.tick(&scenario, &[firing, input.command()]);
        if tick.is_multiple_of(7) {
            snapshots.push(world.snapshot(&scenario));
        }
    }
    snapshots
}

/// Encodes `new` against `base`, and decodes that against `known`, the receiver's copy of `base`.
fn round_trip(base: &Snapshot, new: &Snapshot, known: &Snapshot) -> (Snapshot, Vec<u8>) {
    let mut bytes = Vec::new();
    delta::encode(base, new, &mut bytes);
    let rest = &mut &bytes[..];
    let decoded = delta::decode(known, rest).unwrap();
    assert!(rest.is_empty());
    (decoded, bytes)
}

#[test]
fn a_chain_of_deltas_gives_what_a_key_frame_does_and_that_is_close() {
    let nothing = Snapshot::default();
    let snapshots = fight_snapshots();
    let mut base = &nothing;
    let mut known = nothing.clone();
    for snapshot in &snapshots {
        known = round_trip(base, snapshot, &known).0;
        base = snapshot;
        assert_eq!(known, round_trip(&nothing, snapshot, &nothing).0);
        assert_eq!((known.things.len(), known.machines.len()), (snapshot.things.len(), snapshot.machines.len()));
        for (known, player) in known.players.iter().zip(&snapshot.players) {
            assert!((known.eye - player.eye).abs().max_element() <= 1.0 / 32.0);
            assert_eq!((known.health, known.ammo, known.fired), (player.health, player.ammo, player.fired));
        }
    }
    assert!(round_trip(base, base, &known).1.len() <= 1);
}

#[test]
fn corrupt_deltas_are_refused_or_read_but_never_panic() {
    let snapshots = fight_snapshots();
    let mut random = Random::new(1);
    let mut refusals = 0;
    for pair in snapshots.windows(2).cycle().take(3000) {
        let mut bytes = round_trip(&pair[0], &pair[1], &pair[0]).1;
        let at = random.below(bytes.len());
        for byte in bytes[at..].iter_mut().take(random.below(12)) {
            *byte = (random.bits() & random.bits()) as u8;
        }
        _ = delta::decode_events(&mut &bytes[..]);
        match delta::decode(&pair[0], &mut &bytes[..]) {
            Ok(snapshot) => assert!(snapshot.things.is_sorted_by(|a, b| a.id < b.id)),
            Err(_) => refusals += 1,
        }
    }
    assert!(refusals > 100);
}
