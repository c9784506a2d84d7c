//! Level effects: what an entity makes a client show or play while it is on. The sim only switches them, and the client
//! reads their looks from the level.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::{Entity, Level};
use halfspace_engine::text::without_controls;

use crate::placed_light::PlacedLight;
use crate::revision::RevisionQuestions;

const TEXT_WITHOUT_BACKDROP: u32 = 2;
const SPARKS_BLUE: u32 = 2;
const SPARKS_PALE: u32 = 4;
/// How far a sound of Quake's ordinary attenuation is heard.
const ORDINARY_RANGE: f64 = 1000.0;
const MAX_VOLUME: f64 = 4.0;
/// The most characters of a text screen.
const MAX_TEXT: usize = 2000;
/// The most particles that one emitter makes in a second.
const MAX_RATE: f64 = 400.0;
/// Colours like those of the sixteen rows of Quake's palette, by which progs_dump's emitters choose theirs.
const PALETTE_ROWS: [u32; 16] = [
    0xb4b4b4, 0x7a5c2c, 0x6e6e9c, 0x5c5c14, 0x8c0a0a, 0x96601c, 0xd2822a, 0xc8906e, 0x8e688c, 0xa06484, 0xb4a08c,
    0x507060, 0xdcc41e, 0x3232dc, 0xf07828, 0xfff0b4,
];

/// What an entity shows or plays.
#[derive(Clone, Debug, PartialEq)]
pub enum LevelEffect {
    /// A sound that is played once, or looped while the entity is on.
    Sound(SoundEffect),
    /// Particles.
    Emitter(Emitter),
    /// A dynamic light.
    Light(PlacedLight),
    /// An earthquake.
    Shake {
        /// Its centre.
        at: DVec3,
        /// How strong it is there, where 1 is progs_dump's default.
        strength: f64,
        /// The distance at which it has died away.
        radius: f64,
        /// How long it lasts.
        seconds: f64,
    },
    /// The name of some music.
    Music(String),
    /// A screen of text, or a cutscene's subtitle.
    Text {
        /// Its lines.
        text: String,
        /// Whether the view is darkened behind it.
        has_backdrop: bool,
    },
}

/// A sound at a place.
#[derive(Clone, Debug, PartialEq)]
pub struct SoundEffect {
    /// As in the rule tables.
    pub name: String,
    /// Its position.
    pub at: DVec3,
    /// Its volume.
    pub volume: f64,
    /// How far it is heard; `None` if it is heard alike everywhere.
    pub range: Option<f64>,
}

/// A source of particles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Emitter {
    /// What they are.
    pub look: ParticleLook,
    /// Where they start.
    pub region: Bounds,
    /// They start anywhere along this vector from there.
    pub line: DVec3,
    /// Their mean velocity at the start, if not their look's.
    pub velocity: Option<DVec3>,
    /// As `0xRRGGBB`, if not their look's.
    pub colour: Option<u32>,
    /// How many start in a second.
    pub rate: f64,
    /// The mean of the seconds between bursts, if they do not come steadily.
    pub burst_seconds: Option<f64>,
}

/// A kind of particle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is named for its `effect`")]
pub enum ParticleLook {
    Dust,
    Sparks,
    Smoke,
    Steam,
    Drips,
    Embers,
    Glitter,
}

impl ParticleLook {
    /// Each look, after its value of the key `effect`.
    pub(crate) const NAMES: [(&str, Self); 7] = [
        ("dust", Self::Dust),
        ("sparks", Self::Sparks),
        ("smoke", Self::Smoke),
        ("steam", Self::Steam),
        ("drips", Self::Drips),
        ("embers", Self::Embers),
        ("glitter", Self::Glitter),
    ];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(known, _)| *known == name).map(|&(_, look)| look)
    }
}

impl LevelEffect {
    /// The effect of one of the entities of `level`, if it has one.
    pub fn of(entity: &Entity, level: &Level) -> Option<Self> {
        Some(match Some(entity.class()).filter(|_| level.revision().shows_level_effects())? {
            "play_sound" | "play_sound_triggered" => Self::Sound(SoundEffect::of(entity)?),
            "misc_particles" | "misc_sparks" | "misc_particlespray" | "misc_particle_stream" | "func_particlefield" => {
                Self::Emitter(Emitter::of(entity, level))
            }
            PlacedLight::CLASS => Self::Light(PlacedLight::of(entity, level)),
            "trigger_shake" => Self::Shake {
                at: entity.origin(),
                strength: (entity.number_or("dmg", 120.0) / 120.0).clamp(0.0, 8.0),
                radius: entity.number_or("count", 200.0).max(1.0),
                seconds: entity.number_or("wait", 1.0).abs(),
            },
            "trigger_changemusic" | "trigger_cdtrack" => {
                let track =
                    entity.number("sounds").or(entity.number("count")).map(|track| format!("track{:02}", track as u8));
                Self::Music(entity.get("music").map(String::from).or(track).unwrap_or_default())
            }
            "trigger_textstory" | "target_textstory" | "info_script" => Self::Text {
                text: without_controls(entity.get("message")?, MAX_TEXT).replace("\\n", "\n"),
                has_backdrop: entity.class() != "info_script" && !entity.has_flag(TEXT_WITHOUT_BACKDROP),
            },
            _ => return None,
        })
    }
}

impl SoundEffect {
    fn of(entity: &Entity) -> Option<Self> {
        let name = entity.get("noise")?;
        let attenuation = entity.number_or("speed", 1.0);
        Some(Self {
            name: name.strip_suffix(".wav").or(name.strip_suffix(".ogg")).unwrap_or(name).into(),
            at: entity.origin(),
            volume: entity.number_or("volume", 1.0).clamp(0.0, MAX_VOLUME),
            range: (attenuation > 0.0).then(|| ORDINARY_RANGE / attenuation.max(0.01)),
        })
    }
}

impl Emitter {
    fn of(entity: &Entity, level: &Level) -> Self {
        let region =
            entity.model.map_or(Bounds::around([entity.origin()]), |model| level.geometry().models[model].bounds);
        let row = |per_row: f64| {
            entity.number("color").map(|number| PALETTE_ROWS[(number / per_row) as usize % PALETTE_ROWS.len()])
        };
        let movedir = entity.vector("movedir").map(|direction| direction.clamp_length_max(200.0));
        let every = |key, default| entity.number_or(key, default).max(0.01);
        let dust = Self {
            look: ParticleLook::Dust,
            region,
            line: DVec3::ZERO,
            velocity: None,
            colour: None,
            rate: 0.0,
            burst_seconds: None,
        };
        let plain = match entity.class() {
            // progs_dump's `movedir` is in fifteenths of a unit a second.
            "misc_particles" => Self {
                velocity: movedir.map(|it| it * 15.0),
                colour: row(1.0),
                rate: entity.number_or("volume", 10.0) / every("wait", 0.1),
                ..dust
            },
            "misc_particlespray" => Self {
                velocity: movedir.map(|it| it * 15.0),
                colour: row(16.0),
                rate: entity.number_or("count", 15.0) / every("delay", 0.1),
                ..dust
            },
            "misc_particle_stream" => {
                let is_target = |other: &&Entity| {
                    other.get("targetname").is_some() && other.get("targetname") == entity.get("target")
                };
                Self {
                    look: ParticleLook::Glitter,
                    line: level
                        .entities()
                        .iter()
                        .find(is_target)
                        .map_or(DVec3::ZERO, |end| end.origin() - entity.origin()),
                    colour: entity
                        .number("dmg")
                        .map(|index| PALETTE_ROWS[(index / 16.0) as usize % PALETTE_ROWS.len()]),
                    rate: MAX_RATE,
                    ..dust
                }
            }
            "misc_sparks" => {
                let tints = [(SPARKS_BLUE, 0x78_b4ff), (SPARKS_PALE, 0xff_f4d2)];
                let colour = tints.into_iter().find(|&(flag, _)| entity.has_flag(flag)).map(|(_, colour)| colour);
                let seconds = every("wait", 2.0);
                Self {
                    look: ParticleLook::Sparks,
                    colour,
                    rate: entity.number_or("cnt", 15.0) / seconds,
                    burst_seconds: Some(seconds),
                    ..dust
                }
            }
            _ => Self { look: ParticleLook::Glitter, colour: row(16.0), rate: MAX_RATE, ..dust },
        };
        let rgb = entity
            .colour("_color")
            .map(|colour| colour.to_array().into_iter().fold(0, |rgb, channel| rgb << 8 | (channel * 255.0) as u32));
        Self {
            look: entity.get("effect").and_then(ParticleLook::named).unwrap_or(plain.look),
            region: plain.region.grown(entity.number_or("radius", 0.0).abs()),
            colour: rgb.or(plain.colour),
            rate: entity.number_or("rate", plain.rate).clamp(0.0, MAX_RATE),
            ..plain
        }
    }
}
