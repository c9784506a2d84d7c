//! The rules: the scripts in tests/rules, the classes, and the references that are made from the tables.

mod counters;
pub(crate) mod fixtures;
mod gravity;
mod ladders;
mod level_logic;
mod map_hacks;
mod overrides;
mod point_blank;
mod quake_movers;
mod quake_triggers;
mod reference;
mod rotation;
mod sounds_key;
mod stand_ins;
mod stored_levels;
mod walls;

use std::fs;
use std::path::{Path, PathBuf};

use glam::DVec3;
use halfspace_engine::level::PlayableLevel;
use halfspace_sim::protocol::Cheat;
use halfspace_sim::{ClassShape, Rules, Scenario, Settings, World, classes, scenery};
use halfspace_tests::binaries::{Sandbox, success};
use halfspace_tests::levels::open;
use halfspace_tests::maps::Brush;

use crate::movement::hall;

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

fn level(name: &str) -> PlayableLevel {
    open(&folder("rules").join(name).with_extension("map")).unwrap()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_')
}

#[test]
fn every_script_passes() {
    success(Sandbox::new().game().args(["demo", "verify"]).arg(folder("rules")));
}

/// A script covers a class if it gives or spawns it, or if its comment names it and its map has it.
#[test]
fn every_class_and_row_has_a_script() {
    let mut tested = Vec::new();
    let files = ["rules", "machines"].into_iter().flat_map(|name| fs::read_dir(folder(name)).unwrap());
    for path in files.map(|file| file.unwrap().path()).filter(|path| path.extension().is_some_and(|it| it == "txt")) {
        let script = fs::read_to_string(&path).unwrap();
        let after = |verb| script.lines().filter_map(move |line| words(line.strip_prefix(verb)?).next());
        let map = script.lines().find_map(|line| line.strip_prefix("level ")).unwrap().trim();
        let map = fs::read_to_string(path.with_file_name(map)).unwrap();
        let has_class = |word: &&str| {
            [format!("\"classname\" \"{word}\""), format!("entity(\"{word}\"")].iter().any(|it| map.contains(it))
        };
        let placed = words(&script).filter(has_class);
        tested.extend(after("give ").chain(after("spawn ")).chain(placed).map(String::from));
    }
    let own = classes(&Rules::built_in()).into_iter().filter(|class| class.alias_of.is_none());
    let untested: Vec<String> = own.map(|class| class.name).filter(|name| !tested.contains(name)).collect();
    assert_eq!(untested, [""; 0]);
}

#[test]
fn an_alias_plays_as_the_class_that_it_stands_for() {
    let rules = Rules::built_in();
    let aliases: Vec<_> = classes(&rules).into_iter().filter(|class| class.alias_of.is_some()).collect();
    let [theirs, ours] = [false, true].map(|is_ours| {
        let mut map = hall();
        for (place, class) in (0..).zip(&aliases) {
            let name = class.alias_of.as_ref().filter(|_| is_ours).unwrap_or(&class.name);
            let x = f64::from(place % 12) * 70.0 - 330.0;
            let y = f64::from(place / 12) * 70.0 - 210.0;
            map = match class.shape {
                ClassShape::Brush => {
                    map.entity(name, &[], vec![Brush::block([x, y, 0.0], [x + 8.0, y + 8.0, 8.0], "wall")])
                }
                ClassShape::Point(_) => map.entity(name, &[("origin", &format!("{x} {y} 24"))], vec![]),
            };
        }
        let scenario = Scenario::new(&map.compile(), rules.clone(), Settings::default());
        let mut world = World::new(&scenario);
        world.join(&scenario, None);
        for _ in 0..60 {
            world.tick(&scenario, &[]);
        }
        assert_eq!(scenario.warnings(), []);
        (world.snapshot(&scenario), scenery(scenario.level(), &rules))
    });
    let (snapshot, decorations) = &ours;
    assert!(snapshot.machines.len() > 10);
    assert!(snapshot.things.len() > 10);
    assert!(decorations.len() > 10);
    assert_eq!(theirs, ours);
}

#[test]
fn an_unknown_class_warns_once_and_cannot_be_given() {
    let odd = [("origin", "0 0 24")];
    let map = hall().entity("monster_grue", &odd, vec![]).entity("monster_grue", &odd, vec![]);
    let scenario = Scenario::new(&map.compile(), Rules::built_in(), Settings::default());
    let [warning] = scenario.warnings() else { panic!("{:?}", scenario.warnings()) };
    assert!(warning.text.contains("`monster_grue`"));
    assert_eq!(map.text().lines().nth(warning.line as usize), Some(r#""classname" "monster_grue""#));

    let mut world = World::new(&scenario);
    let id = world.join(&scenario, None);
    let refusal = world.cheat(&scenario, id, &Cheat::Give("item_shels".into())).unwrap_err();
    assert_eq!(refusal.to_string(), "no item has the class `item_shels`; did you mean `item_shells`?");
}

#[test]
fn scenery_has_its_rows_sound_or_its_own() {
    let pieces = scenery(&level("scenery"), &Rules::built_in());
    let heard = |place: usize| (pieces[place].sound.as_deref(), pieces[place].volume, pieces[place].range);
    assert_eq!((pieces.len(), pieces[13].position), (15, DVec3::Z * 64.0));
    assert_eq!(
        [heard(0), heard(13)],
        [(Some("ambience/fire_loop"), 0.35, 256.0), (Some("ambience/steam_loop"), 2.0, 900.0)]
    );
}
