//! All that can be seen of the World at one tick.

use std::borrow::Cow;

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::level::Contents;
use halfspace_engine::level::parts::{BrushModelId, Style};
use halfspace_engine::math::Angles;
use serde::{Deserialize, Serialize};

use super::{PlayerId, Tick};

/// The World as it is shown. Each list is in the order of its ids.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    /// When it was taken.
    pub tick: Tick,
    /// The players.
    pub players: Vec<PlayerView>,
    /// The brush entities that are drawn.
    pub brushes: Vec<BrushView>,
    /// Items and missiles.
    pub things: Vec<ThingView>,
    /// The switched lights that are off.
    pub dark: Styles,
    /// How many secrets have been found.
    pub secrets: u32,
    /// Whether a player has reached an exit.
    pub finished: bool,
}

impl Snapshot {
    /// One player, if it is in the game.
    pub fn player(&self, id: PlayerId) -> Option<&PlayerView> {
        self.players.iter().find(|player| player.id == id)
    }
}

/// A player.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlayerView {
    /// Which.
    pub id: PlayerId,
    /// The centre of the body.
    pub position: DVec3,
    /// The body's shape, standing or crouched.
    pub shape: Ellipsoid,
    /// In units a second.
    pub velocity: DVec3,
    /// Whether it stands on something.
    pub on_ground: bool,
    /// Where it sees from, smoothed over steps and crouching.
    pub eye: DVec3,
    /// Where it looks.
    pub angles: Angles,
    /// What the eye is in.
    pub eye_contents: Contents,
    /// How often it has been moved in no time. Where two Snapshots differ in this, nothing lies between them.
    pub teleports: u32,
    /// It is dead at 0 and below.
    pub health: i32,
    /// What takes a share of damage.
    pub armour: i32,
    /// The rounds left for the weapon in hand.
    pub ammo: i32,
    /// How many it has killed.
    pub kills: u32,
    /// The keys that it holds.
    pub keys: Keys,
}

/// A set of keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Keys {
    /// `item_key1`.
    pub silver: bool,
    /// `item_key2`.
    pub gold: bool,
}

/// A door, lift, button, train or wall.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct BrushView {
    /// Its brushes.
    pub model: BrushModelId,
    /// How far they are from where they were built.
    pub offset: DVec3,
    /// Whether it shows its other textures.
    pub pressed: bool,
}

/// An item or a missile.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ThingView {
    /// The same for as long as it lasts, and never used again.
    pub id: u32,
    /// The name of its model.
    pub model: Cow<'static, str>,
    /// Its centre.
    pub position: DVec3,
    /// From its centre down to its underside.
    pub radius: f64,
    /// In units a second.
    pub velocity: DVec3,
}

/// A set of light styles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Styles([u64; 4]);

impl Styles {
    /// Whether `style` is in the set.
    pub fn has(&self, style: Style) -> bool {
        self.0[usize::from(style / 64)] >> (style % 64) & 1 == 1
    }

    /// Puts `style` in the set, or takes it out.
    pub fn set(&mut self, style: Style, present: bool) {
        let word = &mut self.0[usize::from(style / 64)];
        *word = *word & !(1 << (style % 64)) | u64::from(present) << (style % 64);
    }
}
