//! Watching and hearing a run changes nothing in it, and neither does seeking.

use std::path::Path;

use halfspace::demo::{Demo, Ground, Projector, Replay, Script};
use halfspace::library::{Assets, Quality};
use halfspace::studio::Film;
use halfspace_engine::math::Random;
use halfspace_tests::binaries::Sandbox;

use super::{compile, frames, hashes, room};

const FIGHT: &str = "level room.map\ngod on\ngive all\nweapon 5\nspawn monster_gunner 220 220 24\naim machine\n\
                     hold 120 fire left\nsave\n";

fn script(user: &Sandbox, text: &str) -> Script {
    Script::parse(user.write("room.map", room().text()).with_extension("txt"), text).unwrap()
}

fn film(script: Script) -> Demo {
    Film::of(Replay::Script(script), Path::new(""), &Assets::built_in(), &compile).unwrap().demo
}

#[test]
fn a_seek_shows_what_playing_up_to_there_does_and_the_demo_verifies_after_it() {
    let (user, assets) = (Sandbox::new(), Assets::built_in());
    let text = format!("{FIGHT}hold 1400 left jump\nload\nhold 90 right fire\nrestart\nrestart\nwait 70");
    let (mut projector, mut random) = (Projector::new(film(script(&user, &text))).unwrap(), Random::new(1));
    let played = frames(&mut projector);
    assert_eq!((played.len(), played.last().unwrap().part), (1522 + 91 + 1 + 71, 3));
    let anywhere = (0..100).map(|_| random.below(played.len()));
    for number in (1185..1205).rev().chain(1519..1525).chain((1610..1616).rev()).chain([0]).chain(anywhere) {
        assert_eq!(projector.seek(number).unwrap(), &played[number]);
    }
    let (demo, venue) = (projector.demo(), projector.venue());
    let ground = Ground {
        level: compile(&venue.found(&assets).unwrap(), Quality::Fast).unwrap(),
        rules: venue.rules().unwrap(),
    };
    assert_eq!(Some(demo.verify(&[ground]).unwrap().hash()), hashes(demo).pop());
}
