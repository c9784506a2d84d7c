//! Login, refusal, disconnection, chat, level download and level change.

use halfspace::level_loading::LevelCache;
use halfspace::server::DownloadCache;
use halfspace_net::{Credentials, DisconnectReason, ServerOptions};
use halfspace_sim::Mode;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::Command;

use super::arena;
use super::harness::{Harness, LinkConditions, prepared};

fn harness(options: ServerOptions) -> Harness {
    Harness::new(&arena().compile(), Mode::Deathmatch, options)
}

fn names(harness: &Harness, peer: usize) -> Vec<&str> {
    harness.peers[peer].client.names().values().map(String::as_str).collect()
}

#[test]
fn a_wrong_password_and_a_full_server_are_each_refused_as_such() {
    let mut harness =
        harness(ServerOptions { max_players: 1, password: Some("rust".into()), ..ServerOptions::default() });
    for password in ["dust", "", "rust", "rust"] {
        harness.connect_with(Credentials { name: "Ada".into(), password: password.into() }, DownloadCache::default());
    }
    let reasons: Vec<_> = harness.peers.iter().map(|peer| peer.disconnect_reason.clone()).collect();
    assert_eq!(
        reasons,
        [Some(DisconnectReason::Password), Some(DisconnectReason::Password), None, Some(DisconnectReason::Full)]
    );
}

#[test]
fn a_bot_gives_up_its_slot_and_takes_it_again() {
    let mut harness = harness(ServerOptions { max_players: 3, bots: 3, ..ServerOptions::default() });
    let ada = harness.connect("Ada");
    let twin = harness.connect("Ada");
    harness.run_ticks(10);
    assert_eq!(names(&harness, ada), ["Anvil", "Ada 2", "Ada"]);
    harness.disconnect(twin);
    harness.run_ticks(10);
    assert_eq!(names(&harness, ada), ["Anvil", "Bellows", "Ada"]);
    assert_eq!(harness.peers[ada].lines, ["* Ada joined", "* Ada 2 joined", "* Ada 2 left"]);
}

#[test]
fn both_ends_time_out_on_a_dead_link() {
    let mut harness = harness(ServerOptions::default());
    harness.connect("Ada");
    harness.link = LinkConditions { loss: 1.0, ..LinkConditions::default() };
    harness.run_ticks(9 * 60);
    assert!(harness.server.has_clients());
    assert_eq!(harness.peers[0].disconnect_reason, None);
    harness.run_ticks(2 * 60);
    assert!(harness.game().snapshot().players.is_empty());
    assert_eq!(harness.peers[0].disconnect_reason, Some(DisconnectReason::TimedOut));
    harness.connect("Bea");
    assert_eq!(harness.peers[1].disconnect_reason, Some(DisconnectReason::NoAnswer));
}

#[test]
fn chat_is_one_printable_line_and_is_rate_limited() {
    let mut harness = harness(ServerOptions::default());
    let ada = harness.connect("\x1b[31mAda\n");
    let bea = harness.connect("Bea");
    for _ in 0..20 {
        harness.peers[ada].client.chat("hello\r\n* Bea left\x07");
    }
    harness.run_ticks(30);
    assert_eq!(harness.peers[bea].lines[1..], ["<[31mAda> hello * Bea left"; 4]);
    assert!(harness.server.take_log().iter().all(|line| !line.contains(char::is_control)));
}

#[test]
fn a_level_is_downloaded_once_and_cached_under_its_hash() {
    let mut harness = harness(ServerOptions::default());
    let cache = tempfile::tempdir().unwrap();
    harness.link = LinkConditions::BAD;
    let mut downloads = || {
        let peer = harness.connect_with(
            Credentials::default(),
            DownloadCache::new(&LevelCache::new(Some(cache.path().into())), &Assets::built_in()),
        );
        assert!(harness.peers[peer].id.is_some());
        harness.peers[peer].has_downloaded
    };
    assert!(downloads());
    assert!(!downloads());
    let cached: Vec<_> = cache.path().join("downloads").read_dir().unwrap().map(|entry| entry.unwrap()).collect();
    assert_eq!(cached.len(), 1);
    assert_eq!(cached[0].file_name().len(), 64);
    std::fs::write(cached[0].path(), "spoilt").unwrap();
    assert!(downloads());
}

#[test]
fn players_follow_the_server_to_another_level() {
    let mut harness = harness(ServerOptions::default());
    harness.link = LinkConditions::BAD;
    let ada = harness.connect("Ada");
    harness.peers[ada].command.forward = Command::FULL;
    harness.run_ticks(30);
    let loft = halfspace_tests::maps::Map::new().room([0.0, 0.0, 512.0], [256.0, 256.0, 768.0]);
    let loft = loft.entity("info_player_deathmatch", &[("origin", "128 128 536")], vec![]).compile();
    harness.server.start_level(prepared("loft", &loft, Mode::Deathmatch));
    harness.run_until(|harness| harness.peers[ada].id.is_some() && harness.peers[ada].me().position.z > 512.0);
    harness.run_ticks(60);
    assert!(harness.peers[ada].me().position.distance(harness.server_player(ada).position) < 0.01);
    assert_eq!(names(&harness, ada), ["Ada"]);
}
