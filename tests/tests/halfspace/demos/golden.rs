//! The golden demos, which pin the rules to the bit. `halfspace demo record tests/golden` records them again.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use halfspace::level_loading::{CompileQuality, ResolvedLevel};
use halfspace_replay::demo::{Demo, DemoPlayer, LevelBundle};
use halfspace_sim::Rules;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Actor, Event};
use halfspace_tests::binaries::Sandbox;

use super::{compile, frames, json_of};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/golden");
const MOVERS: [&str; 5] = ["func_button", "func_door", "func_door_secret", "func_plat", "func_train"];

#[test]
fn they_verify_on_todays_levels_and_tables() {
    let report = json_of(Sandbox::new().game().args(["demo", "verify", "--current", FOLDER]));
    assert_eq!([&report["passed"], &report["failed"]], [8, 0], "{report:#}");
}

#[test]
fn between_them_every_weapon_fires_every_machine_attacks_and_dies_and_every_mover_moves() {
    let (mut weapons, mut attackers, mut dead, mut movers) = <[BTreeSet<String>; 4]>::default().into();
    let files = fs::read_dir(Path::new(FOLDER)).unwrap().map(|entry| entry.unwrap().path());
    for path in files.filter(|path| path.extension().is_some_and(|ending| ending == "demo")) {
        let demo = Demo::from_bytes(&fs::read(path).unwrap()).unwrap();
        assert!(demo.recording.is_full);
        let load_bundle = |bundle: &LevelBundle| {
            let resolved = ResolvedLevel::from_ref(bundle.level(), &Assets::built_in()).unwrap();
            (compile(&resolved, CompileQuality::Fast).unwrap(), bundle.rules().unwrap())
        };
        let loaded: Vec<_> = demo.parts.iter().map(|part| load_bundle(demo.bundle_of(part))).collect();
        for pair in frames(&mut DemoPlayer::new(demo).unwrap()).windows(2).filter(|pair| pair[0].part == pair[1].part) {
            let (level, rules) = &loaded[pair[0].part];
            let before = &pair[0].snapshot;
            let now = &pair[1].snapshot;
            let name = |id| before.machine(id).map(|machine| rules[machine.kind].name.clone());
            for event in &pair[1].events {
                match *event {
                    Event::Fired { by: Actor::Player(id), .. } => {
                        weapons.insert(rules[before.player(id).unwrap().weapon].name.clone());
                    }
                    Event::Hurt { by: Actor::Machine(id), .. } | Event::Fired { by: Actor::Machine(id), .. } => {
                        attackers.extend(name(id));
                    }
                    Event::Died { victim: Actor::Machine(id), .. } => dead.extend(name(id)),
                    _ => {}
                }
            }
            for (brush, _) in now.brushes.iter().zip(&before.brushes).filter(|(now, was)| now.offset != was.offset) {
                let owner = level.entities().iter().find(|entity| entity.model == Some(brush.model));
                movers.insert(owner.unwrap().class().to_owned());
            }
        }
    }
    let rules = Rules::built_in();
    let machines: BTreeSet<String> = rules.machines.iter().map(|(_, row)| row.name.clone()).collect();
    assert_eq!(weapons, rules.weapons.iter().map(|(_, row)| row.name.clone()).collect());
    assert_eq!((&attackers, &dead), (&machines, &machines));
    assert_eq!(movers, MOVERS.map(str::to_owned).into());
}
