//! Special texture names: the contents that they give a brush, whether they are drawn, and their animation frames.

use std::borrow::Cow;

use halfspace_engine::level::{Contents, Revision};

use crate::revision::CompilerRevision;

/// What a special texture makes of its brush.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SpecialTexture {
    /// The brush holds a liquid or sky.
    Contents(Contents),
    /// The brush only stops bodies.
    Clip,
    /// The brush's `hint` faces ask for BSP splits.
    Hint,
    /// The brush's centre is its entity's origin.
    Origin,
}

/// A name without its folders.
pub(crate) fn stem(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}

/// The Quake name that means what `name` does under `revision`. The functions below know only Quake's names.
pub(crate) fn canonical(name: &str, revision: Revision) -> Cow<'_, str> {
    if !revision.knows_later_texture_names() {
        return name.into();
    }
    match stem(name) {
        "bevel" => "skip".into(),
        "region" | "antiregion" => "hintskip".into(),
        stem => stem.strip_prefix('!').map_or(name.into(), |liquid| format!("*{liquid}").into()),
    }
}

/// What happens instead, if `name` asks ericw-tools for something that is not supported.
pub(crate) fn unsupported(name: &str) -> Option<&'static str> {
    match stem(name) {
        "region" | "antiregion" => Some("the brush is left out, and the whole map is compiled"),
        stem if stem.starts_with("!cur_") => Some("the water has no current"),
        _ => None,
    }
}

/// `None` for an ordinary wall.
pub(crate) fn special(name: &str) -> Option<SpecialTexture> {
    Some(match stem(name) {
        "clip" => SpecialTexture::Clip,
        "hint" | "hintskip" => SpecialTexture::Hint,
        "origin" => SpecialTexture::Origin,
        name if name.starts_with("*lava") => SpecialTexture::Contents(Contents::Lava),
        name if name.starts_with("*slime") => SpecialTexture::Contents(Contents::Slime),
        name if name.starts_with('*') => SpecialTexture::Contents(Contents::Water),
        name if name.starts_with("sky") => SpecialTexture::Contents(Contents::Sky),
        _ => return None,
    })
}

pub(crate) fn is_drawn(name: &str) -> bool {
    let skipped = matches!(stem(name), "skip" | "null" | "trigger" | "*waterskip" | "*slimeskip" | "*lavaskip");
    !skipped && matches!(special(name), None | Some(SpecialTexture::Contents(_)))
}

/// Whether the editor wrote this for a face that was never given a texture.
pub(crate) fn is_unset(name: &str) -> bool {
    name == "__tb_empty"
}

/// The names that the frames of an animation would have: those of `name`'s own state, then those of the other.
pub(crate) fn frames(name: &str) -> Option<[Vec<String>; 2]> {
    let folder = &name[..name.len() - stem(name).len()];
    let mut characters = stem(name).strip_prefix('+')?.chars();
    let frame = characters.next()?;
    let rest = characters.as_str();
    let states = match frame {
        '0'..='9' => ['0'..='9', 'a'..='j'],
        'a'..='j' => ['a'..='j', '0'..='9'],
        _ => return None,
    };
    Some(states.map(|frames| frames.map(|frame| format!("{folder}+{frame}{rest}")).collect()))
}
