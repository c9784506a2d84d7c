//! How a sound at a place is heard: quieter with distance, from its side, and muffled by walls and by water.

use glam::DVec3;
use halfspace_engine::audio::Playback;
use halfspace_engine::collision::contents;
use halfspace_engine::render::Camera;

use crate::present::theatre::Theatre;
use halfspace_sim::protocol::Snapshot;

/// How far sounds carry: small ones, most, and shots and cries.
pub(super) const NEAR: f64 = 700.0;
pub(super) const ROOM: f64 = 1400.0;
pub(super) const FAR: f64 = 3200.0;

/// Within this distance a sound draws in from its side, so that one at the feet does not flip from ear to ear.
const BESIDE: f64 = 80.0;
/// Even a sound straight to one side reaches the other ear a little.
const WIDEST_PAN: f64 = 0.85;
/// The gain and muffling behind a wall, and under water.
const WALL: (f64, f64) = (0.55, 0.7);
const WATER_MUFFLE: f64 = 0.9;
/// What is behind is a little duller, which is all that tells it from what is ahead.
const BEHIND_MUFFLE: f64 = 0.18;
/// A source may lie inside its own door or lamp, so what is this near to it does not hide it.
const OWN_BULK: f64 = 40.0;

/// Where a sound comes from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Origin {
    /// With none, it is the listener's own.
    pub(super) place: Option<DVec3>,
    /// The distance at which it has faded to nothing.
    pub(super) range: f64,
    pub(super) volume: f64,
}

impl Origin {
    pub(super) const HEAD: Self = Self { place: None, range: FAR, volume: 1.0 };

    pub(super) fn at(place: DVec3, range: f64) -> Self {
        Self { place: Some(place), range, volume: 1.0 }
    }

    pub(super) fn is_within(&self, distance: f64, other: &Self) -> bool {
        self.place.zip(other.place).map_or(self.place == other.place, |(a, b)| a.distance(b) < distance)
    }
}

pub(super) struct Ear<'a> {
    pub(super) theatre: &'a Theatre,
    pub(super) world: &'a Snapshot,
    pub(super) camera: Camera,
    pub(super) is_submerged: bool,
}

impl<'a> Ear<'a> {
    pub(super) fn new(theatre: &'a Theatre, world: &'a Snapshot, camera: Camera) -> Self {
        Self { theatre, world, camera, is_submerged: contents(&theatre.level, camera.eye).is_liquid() }
    }

    /// The gain in the open air.
    pub(super) fn loudness(&self, origin: &Origin) -> f64 {
        let share =
            origin.place.map_or(0.0, |place| (place.distance(self.camera.eye) - BESIDE).max(0.0) / origin.range);
        origin.volume * (1.0 - share).max(0.0) / (1.0 + 3.0 * share)
    }

    /// Whether a wall or a shut door is in the way.
    pub(super) fn is_screened(&self, origin: &Origin) -> bool {
        let eye = self.camera.eye;
        origin.place.is_some_and(|place| !self.theatre.is_clear(self.world, eye, place.move_towards(eye, OWN_BULK)))
    }

    pub(super) fn playback(&self, origin: &Origin, is_screened: bool) -> Playback {
        let way = origin.place.map_or(DVec3::ZERO, |place| place - self.camera.eye);
        let bearing = way / way.length().max(BESIDE);
        let is_wet = self.is_submerged || origin.place.is_some_and(|it| contents(&self.theatre.level, it).is_liquid());
        let (through, wall) = if is_screened { WALL } else { (1.0, 0.0) };
        let behind = -bearing.dot(self.camera.angles.forward()) * BEHIND_MUFFLE;
        let water = if self.is_submerged { WATER_MUFFLE } else { WATER_MUFFLE / 2.0 * f64::from(is_wet) };
        Playback::default()
            .gain((self.loudness(origin) * through) as f32)
            .pan((bearing.dot(self.camera.angles.right()) * WIDEST_PAN) as f32)
            .muffle(wall.max(behind).max(water) as f32)
    }
}
