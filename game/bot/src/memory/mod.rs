//! Memory: the bot's beliefs about the level's entities. A Snapshot shows no trigger, and over a network nothing
//! outside the PVS, so the bot simulates each chain of signals that it saw begin. Later observations override the
//! simulation.

mod belief;
mod stop_set;

use std::collections::BTreeSet;
use std::ops::Index;

pub(super) use belief::Belief;
use glam::DVec3;
use halfspace_engine::collision::ray;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::MoverCondition;
use halfspace_sim::entity_graph::{Activation, EntityNodeId, EntityRole, MoverType};
use halfspace_sim::protocol::{Actor, Event, Noise, PlayerView, Snapshot, Tick};
use halfspace_sim::{KeySet, Rules};
pub(super) use stop_set::StopSet;

use crate::entity_graph::EntityGraph;

/// The seconds allowed for a mover to respond to a signal, on top of the chain's delays.
const RESPONSE_SECONDS: f64 = 0.5;
/// A shot that lands this near a trigger counts as a hit.
const HIT_TOLERANCE: f64 = 4.0;
/// A machine this far from where it was placed counts as having moved.
const MOVED_DISTANCE: f64 = 64.0;
/// More than the error in the difference of two quantised poses.
const TREMBLE: f64 = 0.3;

#[derive(Clone, Debug)]
pub(super) struct Memory {
    beliefs: Vec<Belief>,
    now: Tick,
    /// How many different entities the bot has seen activated.
    pub(super) activations: u32,
}

impl Index<EntityNodeId> for Memory {
    type Output = Belief;

    fn index(&self, id: EntityNodeId) -> &Belief {
        &self.beliefs[id]
    }
}

impl Memory {
    /// The beliefs at the start of the level, with the signals of its timers on their way.
    pub(super) fn new(graph: &EntityGraph) -> Self {
        let beliefs = graph.nodes.iter().map(Belief::new).collect();
        let mut memory = Self { beliefs, now: Tick::default(), activations: 0 };
        for id in (0..graph.nodes.len()).filter(|&id| graph.nodes[id].has_timer) {
            if memory.signal(graph, id, memory.now) {
                memory.fire(graph, id);
            }
        }
        memory
    }

    /// Whether `condition` is met at this moment.
    pub(super) fn is_condition_met(&self, graph: &EntityGraph, condition: MoverCondition) -> bool {
        let Some(id) = graph.find_mover(condition).filter(|&id| !self[id].is_gone) else {
            return !condition.is_at_stop;
        };
        graph.nodes[id].mover().is_none_or(|mover| self[id].is_at(mover, condition.stop.into()) == condition.is_at_stop)
    }

    /// The stops that an entity is at, or will reach with no further signal.
    pub(super) fn predicted_stops(&self, graph: &EntityGraph, id: EntityNodeId) -> StopSet {
        self[id].predicted_stops(&graph.nodes[id], self.now)
    }

    /// Records a failed attempt to activate `id`.
    pub(super) fn fail(&mut self, id: EntityNodeId) {
        self.beliefs[id].tries += 1;
    }

    /// Discards the activations that were only inferred: a shot may have just missed a trigger, and a missing
    /// machine may only have walked away.
    pub(super) fn forget_guesses(&mut self, graph: &EntityGraph) {
        for (id, node) in graph.nodes.iter().enumerate() {
            let is_trigger = matches!(node.role, EntityRole::Relay { .. });
            let is_guess = node.activation == Activation::Kill || (is_trigger && node.activation == Activation::Shoot);
            if is_guess && !self[id].is_gone && std::mem::take(&mut self.beliefs[id].is_spent) {
                for &used in &node.uses {
                    let belief = &mut self.beliefs[used];
                    belief.uses = belief.uses.saturating_sub(1);
                    belief.is_spent = belief.is_gone;
                }
            }
        }
    }

    pub(super) fn observe(&mut self, observation: &Observation, events: &[Event]) {
        let seconds = observation.snapshot.tick.seconds() - self.now.seconds();
        self.now = observation.snapshot.tick;
        if seconds > 0.0 {
            self.observe_movers(observation, seconds);
        }
        for &id in &observation.graph.activatables {
            if !self[id].is_spent && self.was_activated(observation, id, events) {
                self.fire(observation.graph, id);
            }
        }
    }

    fn observe_movers(&mut self, observation: &Observation, seconds: f64) {
        for brush in &observation.snapshot.brushes {
            let Some(id) = observation.graph.with_model(brush.model) else { continue };
            let Some(mover) = observation.graph.nodes[id].mover() else { continue };
            let parent =
                mover.parent.and_then(|parent| observation.snapshot.brush(observation.graph.nodes[parent].model?));
            let own_pose = parent.map_or(brush.pose(), |parent| brush.pose().then(&parent.pose().inverse()));
            // Snapshots are quantised, so a mover that is carried seems to tremble on its own route.
            let own_offset = Some(mover.displacement(&own_pose))
                .filter(|it| parent.is_none() || it.distance(self[id].offset) > TREMBLE);
            let offset = own_offset.unwrap_or(self[id].offset);
            let has_started = self.beliefs[id].observe(mover, brush.pose(), offset, self.now, seconds);
            // A door with a pending signal has already been fired by the simulation.
            if has_started && observation.graph.nodes[id].is_door() && self.now >= self[id].signal_due {
                self.fire(observation.graph, id);
            }
        }
        for &id in &observation.graph.solid_movers {
            let belief = &mut self.beliefs[id];
            if belief.seen != Some(self.now) && !belief.is_gone {
                let bounds = belief.bounds(&observation.graph.nodes[id]).grown(1.0);
                belief.is_gone = observation.would_show(observation.me.eye.clamp(bounds.min, bounds.max));
                belief.velocity = DVec3::ZERO;
                if belief.is_gone && observation.graph.nodes[id].is(MoverType::Breakable) {
                    self.fire(observation.graph, id);
                }
            }
        }
    }

    /// Whether anybody has just activated an entity that is not a mover. A mover shows it by moving.
    fn was_activated(&mut self, observation: &Observation, id: EntityNodeId, events: &[Event]) -> bool {
        let node = &observation.graph.nodes[id];
        let belief = &mut self.beliefs[id];
        let snapshot = observation.snapshot;
        match (&node.role, node.activation) {
            (EntityRole::Mover(_), _) => false,
            _ if belief.is_dormant || belief.is_disabled => false,
// The key that opened it is gone by now, so only the sound tells.
_ if node.needs_keys != KeySet::NONE => events.iter().any(|event| matches!(*event, Event::Noise { noise: Noise::Unlocked, at } if node.touches(observation.level, observation.me.shape.bounds(at)))),
            (&EntityRole::Item { thing, .. } | &EntityRole::Prop { thing }, _) => {
                let shown = snapshot.things.binary_search_by_key(&thing, |shown| shown.id).ok();
                let is_arriving = shown.is_none() && snapshot.tick < belief.signal_due;
                belief.offset = shown.map_or(belief.offset, |at| snapshot.things[at].position - node.bounds.centre());
                let place = node.bounds.moved(belief.offset);
                let is_taken = |event: &Event| matches!(*event, Event::PickedUp { at, .. } if place.contains(at));
                events.iter().any(is_taken)
                    || (shown.is_none() && !is_arriving && observation.would_show(place.centre()))
            }
            (&EntityRole::Machine { id: machine, .. }, _) => match snapshot.machine(machine) {
                Some(seen) => {
                    let row = observation.rules.machines.get(seen.kind);
                    belief.offset = row.map_or(seen.position, |row| row.centre(seen.position)) - node.bounds.centre();
                    belief.has_moved |= belief.offset.truncate().length() > MOVED_DISTANCE || seen.is_awake;
                    belief.seen = Some(snapshot.tick);
                    belief.is_gone = seen.health <= 0;
                    belief.is_gone
                }
                None => {
                    let actor = Actor::Machine(machine);
                    let dies = |event: &Event| matches!(*event, Event::Died { victim, .. } if victim == actor);
                    belief.is_gone = events.iter().any(dies);
                    belief.is_gone
                        || (belief.seen.is_some() && observation.would_show(node.bounds.centre() + belief.offset))
                }
            },
            (_, Activation::Touch { facing }) => {
                let touches = |player: &PlayerView| {
                    player.health > 0
                        && node.touches(observation.level, player.shape.bounds(player.position))
                        && facing.is_none_or(|facing| facing.dot(player.angles.forward()) >= 0.0)
                };
                let was_touched = std::mem::replace(&mut belief.is_touched, snapshot.players.iter().any(touches));
                belief.is_touched && !was_touched
            }
            (_, Activation::Shoot) => {
                belief.damage += events.iter().map(|event| observation.damage_to(node.bounds, event)).sum::<f64>();
                let is_enough = belief.damage >= f64::from(node.health);
                belief.damage = if is_enough { 0.0 } else { belief.damage };
                is_enough
            }
            _ => false,
        }
    }

    /// Simulates the signals of an activated entity, through every relay, counter and door.
    fn fire(&mut self, graph: &EntityGraph, first: EntityNodeId) {
        self.activations += u32::from(self[first].tries == 0);
        self.beliefs[first].tries += 1;
        let mut fired = vec![(first, self.now)];
        let mut reached = BTreeSet::from([first]);
        let mut next = 0;
        while let Some(&(id, when)) = fired.get(next) {
            let node = &graph.nodes[id];
            let signal_due = when.after(node.delay);
            next += 1;
            if std::mem::replace(&mut self.beliefs[id].is_spent, !node.repeats) {
                self.beliefs[id].is_spent = true;
                continue;
            }
            // Whether a toggled wall has come or gone is left to the next Snapshots.
            for &id in node.removes.iter().filter(|&&id| !graph.nodes[id].is(MoverType::ToggledWall)) {
                let belief = &mut self.beliefs[id];
                belief.is_gone = true;
                belief.is_spent = true;
                belief.signal_due = signal_due.after(RESPONSE_SECONDS);
            }
            for &id in &node.enables {
                self.beliefs[id].is_disabled = false;
            }
            for &id in &node.uses {
                if self.signal(graph, id, signal_due) && reached.insert(id) {
                    fired.push((id, signal_due));
                }
            }
        }
    }

    /// Records a signal that reaches an entity at `signal_due`. Returns whether the entity fires its own targets in turn.
    fn signal(&mut self, graph: &EntityGraph, id: EntityNodeId, signal_due: Tick) -> bool {
        let node = &graph.nodes[id];
        let belief = &mut self.beliefs[id];
        if belief.is_disabled {
            return false;
        }
        belief.signal_due = belief.signal_due.max(signal_due.after(RESPONSE_SECONDS));
        if std::mem::take(&mut belief.is_dormant) {
            return false;
        }
        belief.uses = belief.uses.saturating_add(1);
        belief.has_moved |= matches!(node.role, EntityRole::Machine { .. });
        if let EntityRole::Teleporter { to, .. } = node.role {
            for (id, machine) in graph.nodes.iter().enumerate().filter(|(_, other)| node.holds_machine(other)) {
                self.beliefs[id].offset = to - machine.bounds.centre();
                self.beliefs[id].has_moved = true;
            }
        }
        match node.role {
            EntityRole::Relay { count } => self[id].uses >= count,
            _ => node.fires_when_used(),
        }
    }
}

/// A Snapshot, with the context needed to interpret it.
pub(super) struct Observation<'a> {
    pub(super) level: &'a Level,
    pub(super) rules: &'a Rules,
    pub(super) graph: &'a EntityGraph,
    pub(super) snapshot: &'a Snapshot,
    pub(super) me: &'a PlayerView,
}

impl Observation<'_> {
    /// Whether an entity at `point` would certainly be in the Snapshot, so that its absence means that it is gone.
    fn would_show(&self, point: DVec3) -> bool {
        ray(self.level, self.me.eye, point).is_none()
    }

    /// The damage that `event` does to a trigger in `bounds`.
    fn damage_to(&self, bounds: Bounds, event: &Event) -> f64 {
        let (Event::Impact { attack, at, .. } | Event::Explosion { attack, at }) = *event else { return 0.0 };
        let Some(row) = self.rules.attacks.get(attack) else { return 0.0 };
        let nearest = at.clamp(bounds.min, bounds.max);
        let distance = at.distance(nearest);
        let direct = if distance <= HIT_TOLERANCE { row.damage } else { 0 };
        let is_exposed = distance < row.splash_radius && ray(self.level, at, nearest).is_none();
        f64::from(direct) + if is_exposed { f64::from(row.splash) * (1.0 - distance / row.splash_radius) } else { 0.0 }
    }
}
