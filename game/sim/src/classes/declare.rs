//! What class declarations are written with: constructors, and the sets of keys that many classes share.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Revision;

use super::info::{ClassInfo, ClassShape, KeyInfo, KeyKind};

/// A class that is defined in code, not by a row of the tables.
pub(super) struct BuiltInClass {
    pub(super) names: &'static [&'static str],
    pub(super) help: &'static str,
    pub(super) shape: ClassShape,
    pub(super) keys: &'static [&'static [KeyInfo]],
    pub(super) flags: &'static [(u32, &'static str)],
    pub(super) since: Revision,
}

pub(super) const fn key(name: &'static str, kind: KeyKind, default: &'static str, help: &'static str) -> KeyInfo {
    KeyInfo { name, kind, default, help, since: Revision::R1 }
}

pub(super) const fn number(name: &'static str, default: &'static str, help: &'static str) -> KeyInfo {
    key(name, KeyKind::Number, default, help)
}

pub(super) const fn unused(name: &'static str) -> KeyInfo {
    key(name, KeyKind::Unused, "", "Not used")
}

pub(super) const fn point(min: [f64; 3], max: [f64; 3]) -> ClassShape {
    ClassShape::Point(Bounds { min: DVec3::from_array(min), max: DVec3::from_array(max) })
}

pub(super) const SMALL: ClassShape = point([-8.0; 3], [8.0; 3]);

pub(super) const TARGETNAME: &[KeyInfo] =
    &[key("targetname", KeyKind::Name, "", "The name by which others use or remove it")];
pub(super) const FACING: &[KeyInfo] = &[
    number("angle", "0", "The way that it faces: a yaw, or -1 for up and -2 for down"),
    key("angles", KeyKind::Vector, "", "Pitch, yaw and roll, if there is no `angle`"),
];
/// Editors give any point entity an angle, also one that faces no way.
pub(super) const UNUSED_FACING: &[KeyInfo] = &[unused("angle"), unused("angles")];
pub(super) const FIRING: &[KeyInfo] = &[
    key("target", KeyKind::Target, "", "What it uses when it fires"),
    key("killtarget", KeyKind::Target, "", "What it removes when it fires"),
    key("target2", KeyKind::Target, "", "More that it uses").since(Revision::R2),
    key("target3", KeyKind::Target, "", "More that it uses").since(Revision::R2),
    key("target4", KeyKind::Target, "", "More that it uses").since(Revision::R2),
    key("killtarget2", KeyKind::Target, "", "More that it removes").since(Revision::R2),
    number("delay", "0", "The seconds before it does so"),
    key("message", KeyKind::Text, "", "What it says when it fires"),
];

pub(super) const PARENT: &[KeyInfo] =
    &[key("parent", KeyKind::Target, "", "The mover that it is attached to").since(Revision::R2)];

pub(super) const WAITING: &[KeyInfo] =
    &[number("is_waiting", "0", "1 makes it do nothing until it is first used").since(Revision::R2)];

pub(super) const fn brush_class(
    names: &'static [&'static str],
    help: &'static str,
    keys: &'static [&'static [KeyInfo]],
    flags: &'static [(u32, &'static str)],
) -> BuiltInClass {
    BuiltInClass { names, help, shape: ClassShape::Brush, keys, flags, since: Revision::R1 }
}

pub(super) const fn point_class(
    names: &'static [&'static str],
    help: &'static str,
    shape: ClassShape,
    keys: &'static [&'static [KeyInfo]],
) -> BuiltInClass {
    BuiltInClass { names, help, shape, keys, flags: &[], since: Revision::R1 }
}

/// A small point class of revision 2.
pub(super) const fn later_point(
    names: &'static [&'static str],
    help: &'static str,
    keys: &'static [&'static [KeyInfo]],
    flags: &'static [(u32, &'static str)],
) -> BuiltInClass {
    BuiltInClass { names, help, shape: SMALL, keys, flags, since: Revision::R2 }
}

impl KeyInfo {
    /// Marks a key that no earlier revision read on this class.
    pub(super) const fn since(self, since: Revision) -> Self {
        Self { since, ..self }
    }
}

impl BuiltInClass {
    /// Marks a class that no earlier revision had.
    pub(super) const fn since(self, since: Revision) -> Self {
        Self { since, ..self }
    }

    pub(super) fn describe(&self, name: &str) -> ClassInfo {
        ClassInfo {
            name: name.into(),
            help: self.help.into(),
            shape: self.shape,
            model: None,
            fit: Default::default(),
            alias_of: Some(self.names[0]).filter(|&first| first != name).map(String::from),
            keys: merged(self.keys),
            script_keys: Vec::new(),
            flags: self.flags.iter().map(|&(flag, help)| (flag, help.into())).collect(),
            since: self.since,
        }
    }
}

/// The keys of all `sets`. Of two with the same name, the first wins.
pub(super) fn merged(sets: &[&[KeyInfo]]) -> Vec<KeyInfo> {
    let mut keys: Vec<KeyInfo> = Vec::new();
    for &key in sets.iter().copied().flatten() {
        if !keys.iter().any(|earlier| earlier.name == key.name) {
            keys.push(key);
        }
    }
    keys
}
