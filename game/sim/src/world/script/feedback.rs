//! The functions that only show or play something: messages, the HUD, sounds, effects and lights.

use glam::DVec3;
use halfspace_engine::text::without_controls;
use rhai::{Dynamic, Engine, Map};

use super::host::{Host, bounded, define, row_named};
use crate::entity_ref::EntityRef;
use crate::protocol::{Actor, Event, HudSlot, TICKS_PER_SECOND};
use crate::rules::Colour;
use crate::scripting::limits::{MAX_HUD_SLOTS, MAX_NAME_BYTES};
use crate::scripting::{Handle, number};

/// What an Event costs.
const EVENT_STEPS: u64 = 100;
const MAX_LIGHT_RADIUS: f64 = 1024.0;
const MAX_LIGHT_SECONDS: f64 = 10.0;

pub(super) fn register(engine: &mut Engine) {
    define!(engine, "say", |host, to: Handle, text: &str| {
        let to = host.viewer(to)?;
        host.charge(EVENT_STEPS * host.world.recipients(to).count() as u64);
        host.world.show_message(to, text);
        Ok(())
    });
    define!(engine, "show", |host, to: Handle, slot: &str, look: Map| host.show(to, slot, hud_slot(look)?));
    define!(engine, "show", |host, to: Handle, slot: &str, text: &str| host.show(
        to,
        slot,
        HudSlot { text: short(text)?, ..HudSlot::default() }
    ));
    define!(engine, "hide", |host, to: Handle, slot: &str| {
        host.viewer(to)?;
        host.world.scripts.entry(to).hud.remove(slot);
        Ok(())
    });
    define!(engine, "sound", |host, name: &str| host.emit(Event::Sound { name: short(name)?, at: None }));
    define!(engine, "sound", |host, name: &str, at: DVec3| host
        .emit(Event::Sound { name: short(name)?, at: Some(bounded(at)?) }));
    define!(engine, "effect", |host, name: &str, at: DVec3| {
        let attack = row_named(&host.scenario.rules().attacks, name)?;
        host.emit(match host.scenario.rules()[attack].splash {
            0 => Event::Impact { attack, at: bounded(at)?, normal: DVec3::Z, on: Actor::Level },
            _ => Event::Explosion { attack, at: bounded(at)? },
        })
    });
    define!(engine, "beam", |host, name: &str, from: DVec3, to: DVec3| {
        let attack = row_named(&host.scenario.rules().attacks, name)?;
        host.emit(Event::Beam { by: Actor::Level, attack, from: bounded(from)?, to: bounded(to)? })
    });
    define!(engine, "light", |host, at: DVec3, tint: &str, radius: Dynamic, seconds: Dynamic| {
        let radius = number(&radius)?.clamp(1.0, MAX_LIGHT_RADIUS) as u16;
        let ticks = (number(&seconds)?.min(MAX_LIGHT_SECONDS) * f64::from(TICKS_PER_SECOND)).ceil().max(1.0) as u16;
        host.emit(Event::Light { at: bounded(at)?, colour: colour(tint)?, radius, ticks })
    });
}

fn short(text: &str) -> Result<String, String> {
    let text = without_controls(text, usize::MAX);
    if text.len() <= MAX_NAME_BYTES { Ok(text) } else { Err(format!("`{text}` is longer than {MAX_NAME_BYTES} bytes")) }
}

fn colour(text: &str) -> Result<u32, String> {
    Colour::parse(text).map(|colour| colour.0).ok_or_else(|| format!("`{text}` is no colour such as \"#ff8020\""))
}

fn hud_slot(look: Map) -> Result<HudSlot, String> {
    let mut slot = HudSlot::default();
    for (key, value) in look {
        match key.as_str() {
            "text" => slot.text = short(&value.to_string())?,
            "icon" => slot.icon = short(&value.to_string())?,
            "bar" => slot.bar = Some((number(&value)? * f64::from(u8::MAX)).round() as u8),
            "colour" => slot.colour = Some(colour(&value.to_string())?),
            other => return Err(format!("a slot has `text`, `icon`, `bar` and `colour`, but no `{other}`")),
        }
    }
    Ok(slot)
}

impl Host<'_> {
    fn emit(&mut self, event: Event) -> Result<(), String> {
        self.charge(EVENT_STEPS);
        self.world.events.push(event);
        Ok(())
    }

    /// A player or, for the game, everybody.
    fn viewer(&self, handle: Handle) -> Result<EntityRef, String> {
        if handle == Handle::Game { Ok(EntityRef::World) } else { self.player(handle).map(EntityRef::Player) }
    }

    fn show(&mut self, to: Handle, name: &str, slot: HudSlot) -> Result<(), String> {
        self.viewer(to)?;
        let name = short(name)?;
        let hud = &mut self.world.scripts.entry(to).hud;
        if hud.len() == MAX_HUD_SLOTS && !hud.contains_key(&name) {
            return Err(format!("{to} may show {MAX_HUD_SLOTS} slots"));
        }
        hud.insert(name, slot);
        Ok(())
    }
}
