//! The listener: sound spatialisation (Quake's `SND_Spatialize`) by distance attenuation, stereo panning, and muffling
//! by walls and water.

use glam::DVec3;
use halfspace_engine::audio::Playback;
use halfspace_engine::render::Camera;
use halfspace_sim::SoundEffect;
use halfspace_sim::protocol::Snapshot;

use crate::present::level_resources::LevelResources;

/// Attenuation ranges: for small sounds, for most, and for shots and cries.
pub(super) const SHORT_RANGE: f64 = 700.0;
pub(super) const NORMAL_RANGE: f64 = 1400.0;
pub(super) const LONG_RANGE: f64 = 3200.0;

/// Within this distance panning fades to the centre, so that a sound at the feet does not flip from ear to ear.
const NEAR_FIELD: f64 = 80.0;
/// Even a sound directly to one side reaches the other ear a little.
const MAX_PAN: f64 = 0.85;
/// The gain and muffling behind a wall.
const OCCLUSION: (f64, f64) = (0.55, 0.7);
/// The muffling under water.
const WATER_MUFFLE: f64 = 0.9;
/// Sounds behind are slightly muffled: stereo has no other cue for front and back.
const BEHIND_MUFFLE: f64 = 0.18;
/// A source may lie inside its own door or lamp, so geometry this near to it does not occlude it.
const SOURCE_RADIUS: f64 = 40.0;

/// A sound's position, range and volume.
#[derive(Clone, Copy, Debug)]
pub(super) struct SoundOrigin {
    /// `None` for the listener's own sounds, which are not spatialised.
    pub(super) position: Option<DVec3>,
    /// The distance at which it has faded to nothing.
    pub(super) range: f64,
    pub(super) volume: f64,
    /// Whether a one-shot's pitch varies at random.
    pub(super) is_detuned: bool,
}

impl SoundOrigin {
    pub(super) const LOCAL: Self = Self { position: None, range: LONG_RANGE, volume: 1.0, is_detuned: true };

    pub(super) fn at(position: DVec3, range: f64) -> Self {
        Self { position: Some(position), range, ..Self::LOCAL }
    }

    /// A level's own sound may be speech or a tune, so it keeps its pitch.
    pub(super) fn of_effect(sound: &SoundEffect) -> Self {
        let origin = sound.range.map_or(Self::LOCAL, |range| Self::at(sound.at, range));
        Self { volume: sound.volume, is_detuned: false, ..origin }
    }

    pub(super) fn is_within(&self, distance: f64, other: &Self) -> bool {
        self.position.zip(other.position).map_or(self.position == other.position, |(a, b)| a.distance(b) < distance)
    }
}

/// The point from which sounds are heard.
pub(in crate::present) struct Listener<'a> {
    pub(super) resources: &'a LevelResources,
    pub(super) snapshot: &'a Snapshot,
    pub(super) camera: Camera,
    pub(super) is_submerged: bool,
}

impl<'a> Listener<'a> {
    pub(in crate::present) fn new(resources: &'a LevelResources, snapshot: &'a Snapshot, camera: Camera) -> Self {
        Self { resources, snapshot, camera, is_submerged: resources.contents(snapshot, camera.eye).is_liquid() }
    }

    /// The gain after distance attenuation, without occlusion.
    pub(super) fn gain_of(&self, origin: &SoundOrigin) -> f64 {
        let fraction = origin
            .position
            .map_or(0.0, |position| (position.distance(self.camera.eye) - NEAR_FIELD).max(0.0) / origin.range);
        origin.volume * (1.0 - fraction).max(0.0) / (1.0 + 3.0 * fraction)
    }

    /// Whether a wall or a closed door is in the way.
    pub(super) fn is_occluded(&self, origin: &SoundOrigin) -> bool {
        let eye = self.camera.eye;
        origin.position.is_some_and(|position| {
            !self.resources.has_line_of_sight(self.snapshot, eye, position.move_towards(eye, SOURCE_RADIUS))
        })
    }

    pub(super) fn playback(&self, origin: &SoundOrigin, is_occluded: bool) -> Playback {
        let offset = origin.position.map_or(DVec3::ZERO, |position| position - self.camera.eye);
        let bearing = offset / offset.length().max(NEAR_FIELD);
        let is_wet = self.is_submerged
            || origin.position.is_some_and(|it| self.resources.contents(self.snapshot, it).is_liquid());
        let (through, wall) = if is_occluded { OCCLUSION } else { (1.0, 0.0) };
        let behind = -bearing.dot(self.camera.angles.forward()) * BEHIND_MUFFLE;
        let water = if self.is_submerged { WATER_MUFFLE } else { WATER_MUFFLE / 2.0 * f64::from(is_wet) };
        Playback::default()
            .gain((self.gain_of(origin) * through) as f32)
            .pan((bearing.dot(self.camera.angles.right()) * MAX_PAN) as f32)
            .muffle(wall.max(behind).max(water) as f32)
    }
}
