//! Reads the classes of sound, particles, light, fog, text, cameras and gravity as triggers, with the keys and spawnflags of
//! progs_dump and Copper.

use halfspace_engine::level::Entity;
use halfspace_engine::text::did_you_mean;

use super::cutscene_def::CutsceneDef;
use super::fog_def::FogDef;
use super::spawn_context::SpawnContext;
use super::trigger_def::{Presentation, TriggerDef, TriggerEffect};
use crate::level_effect::ParticleLook;
use crate::placed_light::PlacedLight;
use crate::protocol::{Mode, Noise};

const STARTS_OFF: u32 = 1;
const SOUND_TOGGLES: u32 = 1;
const SOUND_LOOPS: u32 = 2;
const FIELD_USES_COUNT: u32 = 1;
const TEXT_IS_SILENT: u32 = 1;
const GRAVITY_STARTS_OFF: u32 = 8;
/// How long a particle field flashes, and how long text outlasts a touch.
const FLASH_SECONDS: f64 = 0.2;
const TEXT_TOUCH_SECONDS: f64 = 0.1;

/// `None` if `entity` is of another class, or is left out.
pub(super) fn read(entity: &Entity, context: &mut SpawnContext) -> Option<TriggerDef> {
    let relay = TriggerDef::INERT;
    let volume = TriggerDef::volume(entity);
    let shown = |presentation| TriggerDef { presentation: Some(presentation), ..TriggerDef::INERT };
    let beep = (!entity.has_flag(TEXT_IS_SILENT)).then_some(Noise::Beep);
    let fog = || TriggerEffect::Fog(FogDef::read(entity, volume.bounds(context.level), context.level));
    Some(match entity.class() {
        "play_sound" | "play_sound_triggered" if entity.get("noise").is_none() => {
            return context.refuse(entity, "has no `noise`");
        }
        "play_sound" => {
            let effect = TriggerEffect::RandomTimer {
                least: entity.number_or("delay", 2.0),
                most: entity.number_or("wait", 20.0),
            };
            TriggerDef { effect, ..shown(Presentation::Sound) }
        }
        "play_sound_triggered" if entity.has_flag(SOUND_TOGGLES | SOUND_LOOPS) => {
            shown(Presentation::Toggled { starts_on: entity.get("targetname").is_none() })
        }
        "play_sound_triggered" => shown(Presentation::Sound),
        "misc_particles" | "misc_sparks" | "misc_particlespray" | "misc_particle_stream" | "func_particlefield" => {
            emitter(entity, context)
        }
        PlacedLight::CLASS => {
            for fault in PlacedLight::faults(entity, context.level) {
                context.warn(entity, &fault);
            }
            shown(Presentation::Toggled { starts_on: !entity.has_flag(STARTS_OFF) })
        }
        "trigger_shake" => shown(Presentation::Timed(entity.number_or("wait", 1.0).abs())),
        "trigger_changemusic" | "trigger_cdtrack" => TriggerDef { effect: TriggerEffect::Music, ..volume },
        "trigger_fog" | "trigger_fogblend" => TriggerDef { effect: fog(), ..volume.clone() },
        "target_fogblend" => TriggerDef { effect: fog(), ..relay },
        "trigger_textstory" | "target_textstory" if entity.get("message").is_none() => {
            return context.refuse(entity, "has no `message`");
        }
        "trigger_textstory" => {
            TriggerDef { effect: TriggerEffect::Text { seconds: TEXT_TOUCH_SECONDS, sound: beep }, ..volume }
        }
        "target_textstory" => {
            TriggerDef { effect: TriggerEffect::Text { seconds: entity.number_or("wait", 5.0), sound: beep }, ..relay }
        }
        "trigger_camera" | "trigger_camera_point" if context.settings.mode != Mode::Deathmatch => TriggerDef {
            effect: TriggerEffect::Cutscene(CutsceneDef::read(entity, context)?),
            wait: None,
            is_dormant: entity.model.is_some() && entity.get("targetname").is_some(),
            output: context.target_table.add_output(entity, None),
            ..volume
        },
        "trigger_gravity" | "trigger_setgravity" => {
            let gravity = entity.trigger_gravity(context.level.gravity());
            let effect = if entity.class() == "trigger_gravity" {
                TriggerEffect::GravityZone(gravity)
            } else {
                TriggerEffect::SetGravity(gravity)
            };
            TriggerDef {
                effect,
                touched_by_players: false,
                starts_disabled: entity.has_flag(GRAVITY_STARTS_OFF),
                ..volume
            }
        }
        _ => return None,
    })
}

fn emitter(entity: &Entity, context: &mut SpawnContext) -> TriggerDef {
    if let Some(name) = entity.get("effect").filter(|name| ParticleLook::named(name).is_none()) {
        let hint = did_you_mean(name, ParticleLook::NAMES.iter().map(|&(known, _)| known));
        context.warn(entity, &format!("has the unknown `effect` `{name}`{hint}"));
    }
    let mut effect = TriggerEffect::Nothing;
    let presentation = match entity.class() {
        "func_particlefield" => {
            if entity.has_flag(FIELD_USES_COUNT) {
                effect = TriggerEffect::OnCount(entity.number_or("cnt", 1.0) as u32);
            }
            Presentation::Timed(FLASH_SECONDS)
        }
        "misc_particle_stream" => Presentation::Timed(FLASH_SECONDS),
        "misc_particlespray" if entity.get("targetname").is_some() => {
            Presentation::Timed(entity.number_or("duration", FLASH_SECONDS))
        }
        _ => Presentation::Toggled { starts_on: !entity.has_flag(STARTS_OFF) },
    };
    TriggerDef { effect, presentation: Some(presentation), ..TriggerDef::INERT }
}
