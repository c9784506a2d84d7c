//! The keys of a `misc_model`. The compiler places its hull by them and the client draws it by them.

use std::ops::RangeInclusive;

use glam::DVec3;

use super::Entity;
use crate::math::{Angles, Degrees};

/// progs_dump's spawnflag for `solid`.
const SOLID_FLAG: u32 = 2;

/// A model that a map places.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModelPlacement<'a> {
    /// Its name, as in the rule tables.
    pub model: &'a str,
    /// The clip that it loops. With none, it is at rest.
    pub clip: Option<&'a str>,
    /// Where the model's origin is.
    pub origin: DVec3,
    /// Where its front points.
    pub angles: Angles,
    /// The lean to its right.
    pub roll: Degrees,
    /// Within [`Self::SCALES`].
    pub scale: f64,
    /// Whether bodies and shots collide with its hull.
    pub is_solid: bool,
}

impl<'a> ModelPlacement<'a> {
    /// The class that places a model.
    pub const CLASS: &'static str = "misc_model";
    /// A `scale` is clamped to this.
    pub const SCALES: RangeInclusive<f64> = 0.0001..=1024.0;

    /// `None` if `entity` is of another class, or names no model.
    pub fn of(entity: &'a Entity) -> Option<Self> {
        if entity.class() != Self::CLASS {
            return None;
        }
        // Editors leave an `angle` of 0 beside `angles`.
        let angles = entity.vector("angles").filter(|&angles| angles != DVec3::ZERO);
        let [pitch, yaw, roll] = angles.unwrap_or(DVec3::Y * entity.number_or("angle", 0.0)).to_array();
        Some(Self {
            model: entity.get("model").or(entity.get("mdl"))?,
            clip: entity.get("clip"),
            origin: entity.origin(),
            angles: Angles::new(yaw, pitch),
            roll: Degrees(roll),
            scale: entity.number_or("scale", 1.0).clamp(*Self::SCALES.start(), *Self::SCALES.end()),
            is_solid: entity.number_or("solid", 0.0) != 0.0 || entity.has_flag(SOLID_FLAG),
        })
    }
}
