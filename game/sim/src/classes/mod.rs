//! Every entity class, with its keys and spawnflags. This is the one source for the warning about an unknown class, for
//! `check`, for editor definitions and for docs/entities.md.

mod brushes;
mod points;
mod rows;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Revision;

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
    /// The class that it is an alias of.
    pub stands_for: Option<String>,
    /// Its keys, besides `classname`, `origin` and `spawnflags`.
    pub keys: Vec<KeyInfo>,
    /// What each of its spawnflags means.
    pub flags: Vec<(u32, String)>,
    /// The revision that introduced it. A row's class has the first, since a game loads only the rows that it may use.
    pub since: Revision,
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
    /// The type of its value.
    pub kind: KeyKind,
    /// Its value if it is left out; empty if there is none to speak of.
    pub default: &'static str,
    /// What it means.
    pub help: &'static str,
    /// The revision that introduced it. Under an earlier one the sim does not see the key.
    pub since: Revision,
}

impl KeyInfo {
    /// Marks a key that no earlier revision read on this class.
    #[allow(dead_code, reason = "no key has been added since release 1")]
    const fn since(self, since: Revision) -> Self {
        Self { since, ..self }
    }
}

/// The type of a key's value.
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
    /// A `targetname`.
    Name,
    /// The `targetname` of other entities.
    Target,
    /// Other games and editors write the key, and this game ignores it.
    Unused,
}

/// A class that is defined in code, not by a row of the tables.
struct BuiltInClass {
    names: &'static [&'static str],
    help: &'static str,
    shape: ClassShape,
    keys: &'static [&'static [KeyInfo]],
    flags: &'static [(u32, &'static str)],
    since: Revision,
}

const fn key(name: &'static str, kind: KeyKind, default: &'static str, help: &'static str) -> KeyInfo {
    KeyInfo { name, kind, default, help, since: Revision::R1 }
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

const TARGETNAME: &[KeyInfo] = &[key("targetname", KeyKind::Name, "", "The name by which others use or remove it")];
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
const EXCLUSION_FLAGS: [(u32, &str); 4] =
    [(256, "Not on easy"), (512, "Not on normal"), (1024, "Not on hard"), (2048, "Not in deathmatch")];

/// Every class that a level can have under `rules`.
pub fn classes(rules: &Rules) -> Vec<ClassInfo> {
    let built_in =
        built_in_classes().flat_map(|built_in| built_in.names.iter().map(move |name| built_in.describe(name)));
    let mut classes: Vec<ClassInfo> = built_in.filter(|class| rules.cast(&class.name, 0).is_none()).collect();
    classes.extend(rows::describe(rules));
    for class in classes.iter_mut().filter(|class| class.name != brushes::WORLD) {
        class.flags.extend(EXCLUSION_FLAGS.map(|(flag, help)| (flag, help.into())));
    }
    classes
}

/// Whether the sim or the compiler knows `class` without the tables.
pub(crate) fn is_built_in_class(class: &str) -> bool {
    built_in_classes().any(|built_in| built_in.names.contains(&class))
}

fn built_in_classes() -> impl Iterator<Item = &'static BuiltInClass> {
    [brushes::WORLD_PARTS, brushes::MOVERS, brushes::TRIGGERS, points::POINTS].into_iter().flatten()
}

impl BuiltInClass {
    /// Marks a class that no earlier revision had.
    #[allow(dead_code, reason = "no class has been added since release 1")]
    const fn since(self, since: Revision) -> Self {
        Self { since, ..self }
    }

    fn describe(&self, name: &str) -> ClassInfo {
        ClassInfo {
            name: name.into(),
            help: self.help.into(),
            shape: self.shape,
            model: None,
            stands_for: Some(self.names[0]).filter(|&first| first != name).map(String::from),
            keys: merged(self.keys),
            flags: self.flags.iter().map(|&(flag, help)| (flag, help.into())).collect(),
            since: self.since,
        }
    }
}

/// The keys of all `sets`. Of two with the same name, the first wins.
fn merged(sets: &[&[KeyInfo]]) -> Vec<KeyInfo> {
    let mut keys: Vec<KeyInfo> = Vec::new();
    for &key in sets.iter().copied().flatten() {
        if !keys.iter().any(|earlier| earlier.name == key.name) {
            keys.push(key);
        }
    }
    keys
}
