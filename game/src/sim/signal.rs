//! How entities use each other: `target`, `killtarget`, `delay` and `message`.
//!
//! A signal passes one entity a tick, so a loop of relays is a clock and never a hang.

use std::collections::BTreeMap;

use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::Style;
use serde::{Deserialize, Serialize};

use super::{Scenario, World};
use crate::protocol::{Event, PlayerId, Tick};

/// The most signals that wait at once; more are lost. Only a loop of relays that feeds itself gets near.
const MAX_SIGNALS: usize = 4096;

/// Something that can be used or removed: an index into one of the Scenario's lists.
#[derive(Clone, Copy, Debug)]
pub(super) enum Device {
    Mover(usize),
    Trigger(usize),
    Item(usize),
    Light(Style),
}

/// An entity's outputs: an index into the [`Wiring`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Outlet(usize);

#[derive(Clone, Debug)]
struct Outputs {
    delay: f64,
    message: Option<String>,
    target: Option<String>,
    kill: Option<String>,
}

/// Who listens to each name, and what each entity does when it fires.
#[derive(Clone, Debug, Default)]
pub(super) struct Wiring {
    listeners: BTreeMap<String, Vec<Device>>,
    outputs: Vec<Outputs>,
}

/// An entity that has fired, and whose delay has yet to pass.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Signal {
    due: Tick,
    outlet: Outlet,
    by: PlayerId,
}

impl Wiring {
    pub(super) fn listen(&mut self, entity: &Entity, device: Device) {
        if let Some(name) = entity.get("targetname") {
            self.listeners.entry(name.into()).or_default().push(device);
        }
    }

    /// Notes what `entity` does when it fires, if anything. `message` is what it then says.
    pub(super) fn outlet(&mut self, entity: &Entity, message: Option<&str>) -> Option<Outlet> {
        let (target, kill) = (entity.get("target").map(String::from), entity.get("killtarget").map(String::from));
        (target.is_some() || kill.is_some() || message.is_some()).then(|| {
            let (delay, message) = (entity.number_or("delay", 0.0), message.map(String::from));
            self.outputs.push(Outputs { delay, message, target, kill });
            Outlet(self.outputs.len() - 1)
        })
    }

    fn named(&self, name: &Option<String>) -> &[Device] {
        name.as_ref().and_then(|name| self.listeners.get(name)).map_or(&[], Vec::as_slice)
    }
}

impl World {
    /// Fires an entity's outputs, on behalf of the player who set things off.
    pub(super) fn fire(&mut self, scenario: &Scenario, outlet: Option<Outlet>, by: PlayerId) {
        if let Some(outlet) = outlet.filter(|_| self.signals.len() < MAX_SIGNALS) {
            self.signals.push(Signal { due: self.now.after(scenario.wiring.outputs[outlet.0].delay), outlet, by });
        }
    }

    /// Delivers the signals that are due.
    pub(super) fn deliver_signals(&mut self, scenario: &Scenario) {
        let now = self.now;
        let due: Vec<Signal> = self.signals.extract_if(.., |signal| signal.due <= now).collect();
        for Signal { outlet, by, .. } in due {
            let outputs = &scenario.wiring.outputs[outlet.0];
            if let Some(text) = &outputs.message {
                self.say(by, text);
            }
            for &device in scenario.wiring.named(&outputs.kill) {
                match device {
                    Device::Mover(index) => self.movers[index].removed = true,
                    Device::Trigger(index) => self.triggers[index].remove(),
                    Device::Item(index) => self.things.retain(|thing| !thing.is_placed_item(index)),
                    Device::Light(_) => {}
                }
            }
            for &device in scenario.wiring.named(&outputs.target) {
                match device {
                    Device::Mover(index) => self.use_mover(scenario, index, by),
                    Device::Trigger(index) => self.use_trigger(scenario, index, by),
                    Device::Light(style) => self.dark.set(style, !self.dark.has(style)),
                    Device::Item(_) => {}
                }
            }
        }
    }

    pub(super) fn say(&mut self, player: PlayerId, text: &str) {
        self.events.push(Event::Message { player, text: text.replace("\\n", "\n") });
    }
}
