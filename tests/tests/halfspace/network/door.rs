//! Joining, being refused, leaving, chat and changing level.

use halfspace::level_loading::Library;
use halfspace::server::Downloads;
use halfspace_net::{Credentials, Parting, Policy};
use halfspace_sim::Mode;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::Command;

use super::arena;
use super::table::{Table, Weather, scenario};

fn table(policy: Policy) -> Table {
    Table::new(&arena().compile(), Mode::Deathmatch, policy)
}

fn names(table: &Table, guest: usize) -> Vec<&str> {
    table.guests[guest].client.names().values().map(String::as_str).collect()
}

#[test]
fn a_wrong_password_and_a_full_server_are_each_refused_as_such() {
    let mut table = table(Policy { max_players: 1, password: Some("rust".into()), ..Policy::default() });
    for password in ["dust", "", "rust", "rust"] {
        table.invite_with(Credentials { name: "Ada".into(), password: password.into() }, Downloads::default());
    }
    let partings: Vec<_> = table.guests.iter().map(|guest| guest.parting.clone()).collect();
    assert_eq!(partings, [Some(Parting::Password), Some(Parting::Password), None, Some(Parting::Full)]);
}

#[test]
fn a_bot_gives_up_its_seat_and_takes_it_again() {
    let mut table = table(Policy { max_players: 3, bots: 3, ..Policy::default() });
    let (ada, twin) = (table.invite("Ada"), table.invite("Ada"));
    table.pass(10);
    assert_eq!(names(&table, ada), ["Anvil", "Ada 2", "Ada"]);
    table.send_away(twin);
    table.pass(10);
    assert_eq!(names(&table, ada), ["Anvil", "Bellows", "Ada"]);
    assert_eq!(table.guests[ada].lines, ["* Ada joined", "* Ada 2 joined", "* Ada 2 left"]);
}

#[test]
fn both_ends_give_up_on_a_dead_link() {
    let mut table = table(Policy::default());
    table.invite("Ada");
    table.weather = Weather { loss: 1.0, ..Weather::default() };
    table.pass(9 * 60);
    assert!(table.server.has_members() && table.guests[0].parting.is_none());
    table.pass(2 * 60);
    assert!(table.server.run().snapshot().players.is_empty());
    assert_eq!(table.guests[0].parting, Some(Parting::Silent));
    table.invite("Bea");
    assert_eq!(table.guests[1].parting, Some(Parting::NoAnswer));
}

#[test]
fn chat_stays_one_line_of_text_and_a_flood_is_cut_short() {
    let mut table = table(Policy::default());
    let (ada, bea) = (table.invite("\x1b[31mAda\n"), table.invite("Bea"));
    (0..20).for_each(|_| table.guests[ada].client.chat("hello\r\n* Bea left\x07"));
    table.pass(30);
    assert_eq!(table.guests[bea].lines[1..], ["<[31mAda> hello * Bea left"; 4]);
    assert!(table.server.take_log().iter().all(|line| !line.contains(char::is_control)));
}

#[test]
fn a_level_is_downloaded_once_and_kept_under_its_hash() {
    let (mut table, cache) = (table(Policy::default()), tempfile::tempdir().unwrap());
    table.weather = Weather::FOUL;
    let mut downloads = || {
        let guest = table.invite_with(
            Credentials::default(),
            Downloads::new(&Library::new(Some(cache.path().into())), &Assets::built_in()),
        );
        assert!(table.guests[guest].id.is_some());
        table.guests[guest].has_downloaded
    };
    assert!(downloads() && !downloads());
    let kept: Vec<_> = cache.path().join("downloads").read_dir().unwrap().map(|entry| entry.unwrap()).collect();
    assert_eq!((kept.len(), kept[0].file_name().len()), (1, 64));
    std::fs::write(kept[0].path(), "spoilt").unwrap();
    assert!(downloads());
}

#[test]
fn players_follow_the_server_to_another_level() {
    let mut table = table(Policy::default());
    table.weather = Weather::FOUL;
    let ada = table.invite("Ada");
    table.guests[ada].command.forward = Command::FULL;
    table.pass(30);
    let loft = halfspace_tests::maps::Map::new().room([0.0, 0.0, 512.0], [256.0, 256.0, 768.0]);
    let loft = loft.entity("info_player_deathmatch", &[("origin", "128 128 536")], vec![]).compile();
    table.server.begin("loft", scenario(&loft, Mode::Deathmatch));
    table.until(|table| table.guests[ada].id.is_some() && table.guests[ada].me().position.z > 512.0);
    table.pass(60);
    assert!(table.guests[ada].me().position.distance(table.truth(ada).position) < 0.01);
    assert_eq!(names(&table, ada), ["Ada"]);
}
