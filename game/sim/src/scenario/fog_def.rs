//! Spawn definitions of the triggers that change a player's fog, with Copper's and progs_dump's keys.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::{Entity, Level};

use crate::protocol::Fog;

const ONE_WAY: u32 = 1;
const REVERSED: u32 = 2;
const FOR_ALL: u32 = 4;
/// Each channel of a colour that a map leaves out, as the renderer has it.
const DEFAULT_CHANNEL: f64 = 0.3;
const MAX_DENSITY: f64 = 64.0;

#[derive(Clone, Copy, Debug)]
pub(crate) enum FogDef {
    /// Blends to each of two fogs in turn, each over its own seconds. Both may be the same.
    Timed { ends: [(Fog, f64); 2], is_for_all: bool },
    /// The fog is that of the first end at `start`, and that of the second at `start + path`.
    ByPosition { ends: [Fog; 2], start: DVec3, path: DVec3 },
}

impl FogDef {
    /// `bounds` is the box round a trigger's brushes.
    pub(super) fn read(entity: &Entity, bounds: Option<Bounds>, level: &Level) -> Self {
        let level_fog = level_fog(level);
        let first = end(entity, "fog_density", "fog_color", level_fog);
        let second = end(entity, "fog_density2", "fog_color2", level_fog);
        let seconds = entity.number_or("speed", 1.0);
        match (entity.class(), bounds) {
            ("trigger_fogblend", Some(bounds)) => {
                let direction = entity.facing().forward();
                let path = direction * entity.number_or("distance", direction.abs().dot(bounds.size())).max(1.0);
                Self::ByPosition { ends: [first, second], start: bounds.centre() - path * 0.5, path }
            }
            ("target_fogblend", _) => {
                let mut ends = [(second, seconds), (first, entity.number_or("speed2", seconds))];
                if entity.has_flag(REVERSED) {
                    ends.reverse();
                }
                Self::Timed {
                    ends: if entity.has_flag(ONE_WAY) { [ends[0]; 2] } else { ends },
                    is_for_all: entity.has_flag(FOR_ALL),
                }
            }
            _ => Self::Timed { ends: [(first, seconds); 2], is_for_all: false },
        }
    }
}

/// The fog of the worldspawn, from which a player's first blend starts.
pub(crate) fn level_fog(level: &Level) -> Fog {
    let Some(world) = level.entities().first() else { return Fog::default() };
    let mut numbers = world.numbers(if world.get("fog").is_some() { "fog" } else { "_fog" });
    let density = numbers.next().unwrap_or(0.0).clamp(0.0, MAX_DENSITY);
    let colour = DVec3::from_array([(); 3].map(|()| numbers.next().unwrap_or(DEFAULT_CHANNEL)));
    Fog { density, colour: colour.clamp(DVec3::ZERO, DVec3::ONE) }
}

/// What a trigger leaves out is as in `level_fog`, and a negative density is clear air.
fn end(entity: &Entity, density_key: &str, colour_key: &str, level_fog: Fog) -> Fog {
    Fog {
        density: entity.number_or(density_key, level_fog.density).clamp(0.0, MAX_DENSITY),
        colour: entity.colour(colour_key).unwrap_or(level_fog.colour),
    }
}
