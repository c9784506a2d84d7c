//! Every entity class, with its keys and spawnflags: the one source for the warning about an unknown class, for
//! `check`, for an editor's definitions and for docs/entities.md.

mod brushes;
mod points;
mod rows;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;

use super::Rules;

/// An entity class.
#[derive(Clone, Debug, PartialEq)]
pub struct ClassInfo {
    /// Its `classname`.
    pub name: String,
    /// What it is and does.
    pub help: String,
    /// Whether it is made of brushes.
    pub shape: ClassShape,
    /// The model that shows it.
    pub model: Option<String>,
    /// The class of our own that it is another name for.
    pub stands_for: Option<String>,
    /// Its keys, besides `classname`, `origin` and `spawnflags`.
    pub keys: Vec<KeyInfo>,
    /// What each of its spawnflags means.
    pub flags: Vec<(u32, String)>,
}

/// How an entity is placed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ClassShape {
    /// As brushes.
    Brush,
    /// At its `origin`, with this box around that.
    Point(Bounds),
}

/// A key of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyInfo {
    /// The key.
    pub name: &'static str,
    /// What its value is.
    pub kind: KeyKind,
    /// Its value if it is left out; empty if there is none to speak of.
    pub default: &'static str,
    /// What it means.
    pub help: &'static str,
}

/// What a key's value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyKind {
    /// A number.
    Number,
    /// Three numbers.
    Vector,
    /// Red, green and blue.
    Colour,
    /// Any text.
    Text,
    /// The name by which others target it.
    Name,
    /// The name of others.
    Target,
    /// Other games and editors write it, and this one does without.
    Unused,
}

/// A class that is no row of the tables.
struct Fixed {
    names: &'static [&'static str],
    help: &'static str,
    shape: ClassShape,
    keys: &'static [&'static [KeyInfo]],
    flags: &'static [(u32, &'static str)],
}

const fn key(name: &'static str, kind: KeyKind, default: &'static str, help: &'static str) -> KeyInfo {
    KeyInfo { name, kind, default, help }
}

const fn number(name: &'static str, default: &'static str, help: &'static str) -> KeyInfo {
    key(name, KeyKind::Number, default, help)
}

const fn unused(name: &'static str) -> KeyInfo {
    key(name, KeyKind::Unused, "", "Not used")
}

const fn point(min: [f64; 3], max: [f64; 3]) -> ClassShape {
    ClassShape::Point(Bounds { min: DVec3::from_array(min), max: DVec3::from_array(max) })
}

const SMALL: ClassShape = point([-8.0; 3], [8.0; 3]);

const NAMED: &[KeyInfo] = &[key("targetname", KeyKind::Name, "", "The name by which others use or remove it")];
const FACING: &[KeyInfo] = &[
    number("angle", "0", "The way that it faces: a yaw, or -1 for up and -2 for down"),
    key("angles", KeyKind::Vector, "", "Pitch, yaw and roll, if there is no `angle`"),
];
const FIRING: &[KeyInfo] = &[
    key("target", KeyKind::Target, "", "What it uses when it fires"),
    key("killtarget", KeyKind::Target, "", "What it removes when it fires"),
    number("delay", "0", "The seconds before it does so"),
    key("message", KeyKind::Text, "", "What it says when it fires"),
];
const ABSENCES: [(u32, &str); 4] =
    [(256, "Not on easy"), (512, "Not on normal"), (1024, "Not on hard"), (2048, "Not in deathmatch")];

/// Every class that a level can have under `rules`.
pub fn classes(rules: &Rules) -> Vec<ClassInfo> {
    let fixed = fixed_classes().flat_map(|fixed| fixed.names.iter().map(move |name| fixed.describe(name)));
    let mut classes: Vec<ClassInfo> = fixed.filter(|class| rules.cast(&class.name, 0).is_none()).collect();
    classes.extend(rows::describe(rules));
    for class in classes.iter_mut().filter(|class| class.name != brushes::WORLD) {
        class.flags.extend(ABSENCES.map(|(flag, help)| (flag, help.into())));
    }
    classes
}

/// Whether the sim or the compiler knows `class` without the tables.
pub(crate) fn is_level_class(class: &str) -> bool {
    fixed_classes().any(|fixed| fixed.names.contains(&class))
}

fn fixed_classes() -> impl Iterator<Item = &'static Fixed> {
    [brushes::WORLD_PARTS, brushes::MOVERS, brushes::TRIGGERS, points::POINTS].into_iter().flatten()
}

impl Fixed {
    fn describe(&self, name: &str) -> ClassInfo {
        ClassInfo {
            name: name.into(),
            help: self.help.into(),
            shape: self.shape,
            model: None,
            stands_for: Some(self.names[0]).filter(|&first| first != name).map(String::from),
            keys: merged(self.keys),
            flags: self.flags.iter().map(|&(flag, help)| (flag, help.into())).collect(),
        }
    }
}

/// The keys of all `sets`. Of two with one name, the first counts.
fn merged(sets: &[&[KeyInfo]]) -> Vec<KeyInfo> {
    let mut keys: Vec<KeyInfo> = Vec::new();
    for &key in sets.iter().copied().flatten() {
        if !keys.iter().any(|earlier| earlier.name == key.name) {
            keys.push(key);
        }
    }
    keys
}
