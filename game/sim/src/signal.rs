//! How entities use each other: `target`, `killtarget`, `delay` and `message`.
//!
//! A signal passes one entity a tick, so a loop of relays is a clock and never a hang.

use std::collections::BTreeMap;

use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::Style;
use serde::{Deserialize, Serialize};

use super::space::Owner;
use super::{Scenario, World};
use crate::protocol::{Event, MachineId, Tick};

/// The most signals that wait at once; more are lost. Only a loop of relays that feeds itself gets near.
pub(crate) const MAX_SIGNALS: usize = 4096;
/// Once a tick's signals have reached this many entities and readers, the rest wait for the next tick.
const MAX_DELIVERIES: usize = 4096;
/// The most characters of a message: a screenful.
const MAX_MESSAGE: usize = 400;

/// Something that can be used or removed: an index into one of the Scenario's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Device {
    Mover(usize),
    Trigger(usize),
    Trap(usize),
    Thing(usize),
    Machine(MachineId),
    Light(Style),
}

/// An entity's outputs: an index into the [`Wiring`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Outlet(usize);

#[derive(Clone, Debug)]
struct Outputs {
    delay: f64,
    message: Option<String>,
    target: Option<String>,
    kill: Option<String>,
}

/// Who listens to each name, and what each entity does when it fires.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wiring {
    listeners: BTreeMap<String, Vec<Device>>,
    outputs: Vec<Outputs>,
}

/// An entity that has fired, and whose delay has yet to pass.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Signal {
    due: Tick,
    pub(crate) outlet: Outlet,
    by: Owner,
}

impl Wiring {
    pub(crate) fn listen(&mut self, entity: &Entity, device: Device) {
        if let Some(name) = entity.get("targetname") {
            self.listeners.entry(name.into()).or_default().push(device);
        }
    }

    /// Notes what `entity` does when it fires, if anything. `message` is what it then says.
    pub(crate) fn outlet(&mut self, entity: &Entity, message: Option<&str>) -> Option<Outlet> {
        let (target, kill) = (entity.get("target").map(String::from), entity.get("killtarget").map(String::from));
        (target.is_some() || kill.is_some() || message.is_some()).then(|| {
            let (delay, message) = (entity.number_or("delay", 0.0), message.map(String::from));
            self.outputs.push(Outputs { delay, message, target, kill });
            Outlet(self.outputs.len() - 1)
        })
    }

    /// An outlet that only uses `target`, at once.
    pub(crate) fn outlet_to(&mut self, target: &str) -> Outlet {
        self.outputs.push(Outputs { delay: 0.0, message: None, target: Some(target.into()), kill: None });
        Outlet(self.outputs.len() - 1)
    }

    pub(crate) fn has(&self, outlet: Outlet) -> bool {
        outlet.0 < self.outputs.len()
    }

    /// The outlet that the next entity to have outputs will get.
    pub(crate) fn next_outlet(&self) -> Outlet {
        Outlet(self.outputs.len())
    }

    /// The outlets that have been made, from `first` on.
    pub(crate) fn outlets_from(&self, first: Outlet) -> Vec<Outlet> {
        (first.0..self.outputs.len()).map(Outlet).collect()
    }

    /// The delay of an outlet, with what it then uses and what it removes.
    pub(crate) fn effects(&self, outlet: Outlet) -> (f64, [&[Device]; 2]) {
        let outputs = &self.outputs[outlet.0];
        (outputs.delay, [self.named(&outputs.target), self.named(&outputs.kill)])
    }

    /// How many entities an outlet uses or removes, and how many of `players` may read its message.
    fn reach(&self, outlet: Outlet, players: usize) -> usize {
        let Outputs { message, target, kill, .. } = &self.outputs[outlet.0];
        self.named(target).len() + self.named(kill).len() + if message.is_some() { players } else { 0 }
    }

    fn named(&self, name: &Option<String>) -> &[Device] {
        name.as_ref().and_then(|name| self.listeners.get(name)).map_or(&[], Vec::as_slice)
    }
}

impl World {
    /// Fires an entity's outputs, on behalf of whoever set things off.
    pub(crate) fn fire(&mut self, scenario: &Scenario, outlet: Option<Outlet>, by: Owner) {
        if let Some(outlet) = outlet.filter(|_| self.signals.len() < MAX_SIGNALS) {
            self.signals.push(Signal { due: self.now.after(scenario.wiring.outputs[outlet.0].delay), outlet, by });
        }
    }

    /// Delivers the signals that are due.
    pub(crate) fn deliver_signals(&mut self, scenario: &Scenario) {
        let (now, players, mut deliveries) = (self.now, self.players.len(), 0);
        let is_due = |signal: &mut Signal| {
            let is_due = signal.due <= now && deliveries < MAX_DELIVERIES;
            deliveries += if is_due { scenario.wiring.reach(signal.outlet, players) } else { 0 };
            is_due
        };
        let due: Vec<Signal> = self.signals.extract_if(.., is_due).collect();
        for Signal { outlet, by, .. } in due {
            let outputs = &scenario.wiring.outputs[outlet.0];
            if let Some(text) = &outputs.message {
                self.say(by, text);
            }
            for &device in scenario.wiring.named(&outputs.kill) {
                match device {
                    Device::Mover(index) => self.remove_mover(scenario, index),
                    Device::Trigger(index) => self.triggers[index].remove(),
                    Device::Trap(index) => self.traps[index] = Tick::NEVER,
                    Device::Thing(index) => self.remove_thing(index),
                    Device::Machine(id) => self.remove_machine(id),
                    Device::Light(_) => {}
                }
            }
            for &device in scenario.wiring.named(&outputs.target) {
                match device {
                    Device::Mover(index) => self.use_mover(scenario, index, by),
                    Device::Trigger(index) => self.use_trigger(scenario, index, by),
                    Device::Light(style) => self.dark.set(style, !self.dark.has(style)),
                    Device::Trap(index) => self.use_trap(scenario, index),
                    Device::Machine(id) => self.use_machine(scenario, id, by),
                    Device::Thing(_) => {}
                }
            }
        }
    }

    /// Shows `text` to whoever set things off or, if no player did, to them all.
    pub(crate) fn say(&mut self, by: Owner, text: &str) {
        let text = plain_text(text).replace("\\n", "\n");
        let hearers = self.player_ids().filter(|&id| by.player().is_none_or(|by| by == id));
        self.events.extend(hearers.map(|player| Event::Message { player, text: text.clone() }));
    }
}

/// A mapper's words, cut short and with nothing in them that a terminal would obey.
pub(crate) fn plain_text(text: &str) -> String {
    text.chars().filter(|letter| !letter.is_control()).take(MAX_MESSAGE).collect()
}
