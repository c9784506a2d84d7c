//! Watching and hearing a run changes nothing in it, and neither does seeking.

use std::path::Path;

use halfspace::disk::Disk;
use halfspace::headless::{OffscreenView, PlayableDemo, ScriptRunner};
use halfspace::level_loading::{CompileQuality, ResolvedLevel};
use halfspace_client::art::Art;
use halfspace_client::present::SoundSystem;
use halfspace_engine::audio::Mixer;
use halfspace_engine::math::Random;
use halfspace_engine::render::{Framebuffer, Settings};
use halfspace_replay::Replay;
use halfspace_replay::demo::{Demo, DemoPlayer, LoadedBundle, Recorder, Recording};
use halfspace_replay::script::{PictureMode, Script, ScriptEvent};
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

fn record(script: Script) -> Demo {
    PlayableDemo::of(Replay::Script(script), Path::new(""), &Assets::built_in(), &compile).unwrap().demo
}

#[test]
fn sound_and_effects_change_no_hash() {
    let user = Sandbox::new();
    let assets = Assets::built_in();
    let script = script(&user, FIGHT);
    let mut sounds = SoundSystem::new(Art::new(assets.clone()));
    let mut mixer = Mixer::new(12_000);
    let mut view = None;
    let mut frame = Framebuffer::new(32, 18);
    let mut shown = Vec::new();
    let mut peak = 0.0;
    let mut show = |event: ScriptEvent| {
        match (event, &mut view) {
            (ScriptEvent::Started(game, assets), _) => {
                let level = game.scenario().level();
                let rules = game.scenario().rules();
                view = Some(OffscreenView::new(level, rules, assets, game.player(), game.snapshot()));
            }
            (ScriptEvent::Stepped(_, game, events), Some(view)) => {
                let mut samples = [0.0; 400];
                view.observe(game.snapshot(), events);
                view.draw(0.5, &Settings::default(), true, &mut frame);
                sounds.play(&mut view.presenter, &mut mixer);
                mixer.fill(&mut samples);
                peak = samples.into_iter().fold(peak, f32::max);
                shown.push(game.hash());
            }
            _ => {}
        }
        Ok(())
    };
    ScriptRunner::execute(&script, &assets, PictureMode::Ignore, &compile, &mut show).unwrap();
    assert!(peak > 0.05);
    assert_eq!(shown, hashes(&record(script)));
}

#[test]
fn a_seek_shows_what_playing_up_to_there_does_and_the_demo_verifies_after_it() {
    let user = Sandbox::new();
    let assets = Assets::built_in();
    let text = format!("{FIGHT}hold 1400 left jump\nload\nhold 90 right fire\nrestart\nrestart\nwait 70");
    let mut demo_player = DemoPlayer::new(record(script(&user, &text))).unwrap();
    let mut random = Random::new(1);
    let played = frames(&mut demo_player);
    assert_eq!((played.len(), played.last().unwrap().part), (1522 + 91 + 1 + 71, 3));
    let anywhere = (0..100).map(|_| random.below(played.len()));
    for number in (1185..1205).rev().chain(1519..1525).chain((1610..1616).rev()).chain([0]).chain(anywhere) {
        assert_eq!(demo_player.seek(number).unwrap(), &played[number]);
    }
    let demo = demo_player.demo();
    let bundle = demo_player.bundle();
    let loaded = LoadedBundle {
        level: compile(&ResolvedLevel::from_ref(bundle.level(), &assets).unwrap(), CompileQuality::Fast).unwrap(),
        rules: bundle.rules().unwrap(),
    };
    assert_eq!(Some(demo.verify(&[loaded]).unwrap().hash()), hashes(demo).pop());
}

#[test]
fn frames_that_fit_neither_their_level_nor_their_tables_are_shown_without_harm() {
    let door = vec![Brush::block([150.0, 0.0, 0.0], [160.0, 64.0, 64.0], "door")];
    let user = Sandbox::new();
    let elsewhere = alone(&room().compile());
    let mut recorder = Recorder::in_memory(Recording::default());
    let table = "[ammo.a]\nlike = 'cells'\n[attack.a]\nlike = 'rocket'\nprojectile = 'a'\n[projectile.a]\nlike = 'rocket'\n\
                 [weapon.a]\nlike = 'launcher'\nattack = 'a'\nammo = 'a'\n[machine.a]\nlike = 'gunner'\n\
                 [power.a]\nlike = 'shield'\n[item.a]\nlike = 'shield'\npower = 'a'\n[prop.a]\nlike = 'explosive'";
    let lines = "give weapon_a\ngive item_a\nspawn prop_a 60 200 24\nspawn monster_a 220 220 24\nweapon 7\n\
                 aim machine\nhold 150 fire";
    let text = format!("rules {}\n{lines}", user.write("a.toml", table).display());
    let level = room().entity("func_door", &[], door.clone()).entity("func_door", &[], door).compile();
    recorder.begin(&elsewhere).unwrap();
    let mut echo = None;
    let tamper = |step: &Step, game: &RunningGame| {
        let events = echo.replace(game.clone()).map(|mut before: RunningGame| before.apply(step).unwrap());
        recorder.add(step, game, &events.unwrap_or_default())
    };
    Script::parse("s", &text).unwrap().run(&Disk, &level, tamper).unwrap();
    user.write("odd.demo", recorder.into_sink().unwrap());
    success(user.game().args(["demo", "export", "odd.demo", "-o", "film", "--size", "64x36", "--fps", "10"]));
    assert!(failure(user.game().args(["demo", "verify", "odd.demo"])).contains("tick 0"));
}
