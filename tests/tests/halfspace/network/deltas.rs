//! Snapshots and Events as differences.

use halfspace_engine::math::Random;
use halfspace_net::Policy;
use halfspace_sim::Mode;
use halfspace_sim::protocol::{Snapshot, delta};

use super::arena;
use super::table::Table;

/// Every seventh tick of bots against machines.
fn fight() -> Vec<Snapshot> {
    let map = ["monster_gunner", "monster_lobber", "weapon_mortar"].into_iter().zip(["0 250 24", "250 0 24", "0 0 24"]);
    let map = map.fold(arena(), |map, (class, origin)| map.entity(class, &[("origin", origin)], vec![]));
    let mut table = Table::new(&map.compile(), Mode::Coop, Policy { bots: 2, ..Policy::default() });
    (0..60).map(|_| (table.pass(7), table.server.run().snapshot()).1).collect()
}

fn through(base: &Snapshot, new: &Snapshot, known: &Snapshot) -> (Snapshot, Vec<u8>) {
    let mut bytes = Vec::new();
    delta::encode(base, new, &mut bytes);
    let rest = &mut &bytes[..];
    let decoded = delta::decode(known, rest).unwrap();
    assert!(rest.is_empty());
    (decoded, bytes)
}

#[test]
fn a_chain_of_deltas_gives_what_a_key_frame_does_and_that_is_close() {
    let (nothing, snapshots) = (Snapshot::default(), fight());
    let (mut base, mut known) = (&nothing, nothing.clone());
    for snapshot in &snapshots {
        (known, base) = (through(base, snapshot, &known).0, snapshot);
        assert_eq!(known, through(&nothing, snapshot, &nothing).0);
        assert_eq!((known.things.len(), known.machines.len()), (snapshot.things.len(), snapshot.machines.len()));
        for (known, player) in known.players.iter().zip(&snapshot.players) {
            assert!((known.eye - player.eye).abs().max_element() <= 1.0 / 32.0);
            assert_eq!((known.health, known.ammo, known.fired), (player.health, player.ammo, player.fired));
        }
    }
    assert!(through(base, base, &known).1.len() <= 1);
}

#[test]
fn spoilt_deltas_are_refused_or_read_but_never_panic() {
    let (snapshots, mut random, mut refusals) = (fight(), Random::new(1), 0);
    for pair in snapshots.windows(2).cycle().take(3000) {
        let mut bytes = through(&pair[0], &pair[1], &pair[0]).1;
        let at = random.below(bytes.len());
        bytes[at..].iter_mut().take(random.below(12)).for_each(|byte| *byte = (random.bits() & random.bits()) as u8);
        _ = delta::decode_events(&mut &bytes[..]);
        match delta::decode(&pair[0], &mut &bytes[..]) {
            Ok(snapshot) => assert!(snapshot.things.is_sorted_by(|a, b| a.id < b.id)),
            Err(_) => refusals += 1,
        }
    }
    assert!(refusals > 100);
}
