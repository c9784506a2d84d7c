//! Spawn points: the player starts and teleport destinations.

use glam::DVec3;
use halfspace_engine::level::Entity;
use halfspace_engine::math::Angles;
use serde::{Deserialize, Serialize};

use crate::protocol::Mode;

const SINGLE: &str = "info_player_start";
const RETURNING: &str = "info_player_start2";
const COOP: &str = "info_player_coop";
const DEATHMATCH: &str = "info_player_deathmatch";
/// An entity's origin is 24 above its feet, and a standing body's centre 28.
pub(crate) const ORIGIN_TO_CENTRE: f64 = 4.0;

/// A position and view angles at which a player is put.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct SpawnPoint {
    pub(crate) centre: DVec3,
    pub(crate) angles: Angles,
}

impl SpawnPoint {
    pub(crate) fn of(entity: &Entity) -> Self {
        let angles = Angles::new(entity.facing().yaw.0 % 360.0, 0.0);
        Self { centre: entity.origin() + DVec3::Z * ORIGIN_TO_CENTRE, angles }
    }
}

/// The level's player starts.
#[derive(Clone, Debug)]
pub(crate) struct PlayerStarts {
    /// In order of preference.
    pub(crate) points: Vec<SpawnPoint>,
    /// The start for players who bring a sigil.
    pub(crate) returning: Option<SpawnPoint>,
    /// The starts that an exit of another level can name, each after its `entry`.
    pub(crate) entries: Vec<(String, SpawnPoint)>,
}

impl PlayerStarts {
    pub(crate) fn read(entities: &[&Entity], mode: Mode) -> Self {
        // A start with an `entry` is the level's own only if there is no other.
        let has_own = entities.iter().any(|it| it.class() == SINGLE && it.get("entry").is_none());
        let is_entry = move |entity: &Entity| has_own && entity.get("entry").is_some();
        let of_class = |class| {
            entities.iter().filter(move |it| it.class() == class && !is_entry(it)).map(|entity| SpawnPoint::of(entity))
        };
        let entries = entities.iter().filter(|it| [SINGLE, COOP].contains(&it.class()));
        let entries =
            entries.filter_map(|entity| Some((entity.get("entry")?.into(), SpawnPoint::of(entity)))).collect();
        let (preferred, others) = match mode {
            Mode::Deathmatch => (&[DEATHMATCH][..], &[SINGLE, COOP][..]),
            _ => (&[SINGLE, COOP][..], &[DEATHMATCH][..]),
        };
        let points = |classes: &[&'static str]| classes.iter().copied().flat_map(of_class).collect::<Vec<_>>();
        let points = Some(points(preferred)).filter(|points| !points.is_empty()).unwrap_or_else(|| points(others));
        Self { points, returning: of_class(RETURNING).next(), entries }
    }
}
