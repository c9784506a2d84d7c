//! Watching and hearing a run changes nothing in it, and neither does seeking.

use halfspace::level_loading::Found;
use std::path::Path;

use halfspace::level_loading::Quality;
use halfspace::studio::{Film, Studio, Viewfinder};
use halfspace_client::art::Art;
use halfspace_client::present::Sounds;
use halfspace_engine::audio::Mixer;
use halfspace_engine::math::Random;
use halfspace_engine::render::{Framebuffer, Settings};
use halfspace_replay::Replay;
use halfspace_replay::demo::{Demo, Ground, Projector, Recorder, Recording};
use halfspace_replay::script::{Cue, Pictures, Script};
use halfspace_sim::assets::Assets;
use halfspace_sim::{RunningGame, Step};
use halfspace_tests::binaries::{Sandbox, failure, success};
use halfspace_tests::maps::Brush;

use super::{alone, compile, frames, hashes, room};

const FIGHT: &str = "level room.map\ngod on\ngive all\nweapon 5\nspawn monster_gunner 220 220 24\naim machine\n\
                     hold 120 fire left\nsave\n";

fn script(user: &Sandbox, text: &str) -> Script {
    Script::parse(user.write("room.map", room().text()).with_extension("txt"), text).unwrap()
}

fn film(script: Script) -> Demo {
    Film::of(Replay::Script(script), Path::new(""), &Assets::built_in(), &compile).unwrap().demo
}

#[test]
fn sound_and_effects_change_no_hash() {
    let (user, assets) = (Sandbox::new(), Assets::built_in());
    let script = script(&user, FIGHT);
    let (mut sounds, mut mixer) = (Sounds::new(Art::new(assets.clone())), Mixer::new(12_000));
    let (mut viewfinder, mut frame, mut shown, mut peak) = (None, Framebuffer::new(32, 18), Vec::new(), 0.0);
    let mut show = |cue: Cue| {
        match (cue, &mut viewfinder) {
            (Cue::Began(run, assets), _) => {
                let (level, rules) = (run.scenario().level(), run.scenario().rules());
                viewfinder = Some(Viewfinder::new(level, rules, assets, run.player(), run.snapshot()));
            }
            (Cue::Took(_, run, events), Some(viewfinder)) => {
                let mut samples = [0.0; 400];
                viewfinder.observe(run.snapshot(), events);
                viewfinder.draw(0.5, &Settings::default(), true, &mut frame);
                sounds.play(&mut viewfinder.presenter, &mut mixer);
                mixer.fill(&mut samples);
                peak = samples.into_iter().fold(peak, f32::max);
                shown.push(run.hash());
            }
            _ => {}
        }
        Ok(())
    };
    Studio::perform(&script, &assets, Pictures::Ignore, &compile, &mut show).unwrap();
    assert!(peak > 0.05);
    assert_eq!(shown, hashes(&film(script)));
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
        level: compile(&Found::of(venue.level(), &assets).unwrap(), Quality::Fast).unwrap(),
        rules: venue.rules().unwrap(),
    };
    assert_eq!(Some(demo.verify(&[ground]).unwrap().hash()), hashes(demo).pop());
}

#[test]
fn frames_that_fit_neither_their_level_nor_their_tables_are_shown_without_harm() {
    let door = vec![Brush::block([150.0, 0.0, 0.0], [160.0, 64.0, 64.0], "door")];
    let user = Sandbox::new();
    let (elsewhere, mut recorder) = (alone(&room().compile()), Recorder::in_memory(Recording::default()));
    let table = "[ammo.a]\nlike = 'cells'\n[attack.a]\nlike = 'rocket'\nprojectile = 'a'\n[projectile.a]\nlike = 'rocket'\n\
                 [weapon.a]\nlike = 'launcher'\nattack = 'a'\nammo = 'a'\n[machine.a]\nlike = 'gunner'\n\
                 [power.a]\nlike = 'shield'\n[item.a]\nlike = 'shield'\npower = 'a'\n[prop.a]\nlike = 'explosive'";
    let lines = "give weapon_a\ngive item_a\nspawn prop_a 60 200 24\nspawn monster_a 220 220 24\nweapon 7\n\
                 aim machine\nhold 150 fire";
    let text = format!("rules {}\n{lines}", user.write("a.toml", table).display());
    let level = room().entity("func_door", &[], door.clone()).entity("func_door", &[], door).compile();
    recorder.begin(&elsewhere).unwrap();
    let mut echo = None;
    let forge = |step: &Step, run: &RunningGame| {
        let events = echo.replace(run.clone()).map(|mut before: RunningGame| before.take(step).unwrap());
        recorder.add(step, run, &events.unwrap_or_default())
    };
    Script::parse("s", &text).unwrap().run(&halfspace::disk::Disk, &level, forge).unwrap();
    user.write("odd.demo", recorder.into_sink().unwrap());
    success(user.game().args(["demo", "export", "odd.demo", "-o", "film", "--size", "64x36", "--fps", "10"]));
    assert!(failure(user.game().args(["demo", "verify", "odd.demo"])).contains("tick 0"));
}
