//! Scenery: static entities such as torches, bubbles and ambient sounds. They never change, so they are in no Snapshot.

use glam::DVec3;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::level::{Level, ModelPlacement};
use halfspace_engine::math::Degrees;

use crate::protocol::PropKind;
use crate::revision::RevisionQuestions;
use crate::rules::{Rules, SpawnRow};

/// The most that a mapper's `volume` may be.
const MAX_VOLUME: f64 = 4.0;

/// One piece of scenery.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenery {
    /// Its row, which gives its model and its flame.
    pub kind: PropKind,
    /// Its `origin`.
    pub position: DVec3,
    /// Its `angle`.
    pub yaw: Degrees,
    /// Its ambient sound: its own `sound` key, or else its row's.
    pub sound: Option<String>,
    /// The volume of the sound.
    pub volume: f64,
    /// The distance at which the sound can be heard.
    pub range: f64,
}

/// All the scenery of `level`.
pub fn scenery(level: &Level, rules: &Rules) -> Vec<Scenery> {
    let pieces = level.entities().iter().filter_map(|entity| {
        let SpawnRow::Prop(kind) = rules.row_for_entity(entity)? else { return None };
        let row = &rules[kind];
        (row.health == 0).then(|| Scenery {
            kind,
            position: entity.origin(),
            yaw: entity.facing().yaw,
            sound: entity.get("sound").or(row.sound.as_deref()).map(String::from),
            volume: entity.number_or("volume", row.volume).clamp(0.0, MAX_VOLUME),
            range: entity.number_or("range", row.range).max(1.0),
        })
    });
    pieces.collect()
}

/// The models that `level` places. One that has a hull is in the game only while that brush entity is.
pub fn placed_models(level: &Level) -> impl Iterator<Item = (ModelPlacement<'_>, Option<BrushModelId>)> {
    let entities = if level.revision().shows_placed_models() { level.entities() } else { &[] };
    entities.iter().filter_map(|entity| Some((ModelPlacement::of(entity)?, entity.model)))
}
