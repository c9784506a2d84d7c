//! What a bot believes about a level's parts. A Snapshot shows no trigger, and over a network nothing out of sight, so
//! the bot follows each signal that it saw begin. Whatever it then sees overrules that.

mod known;

use std::collections::BTreeSet;
use std::ops::Index;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::Need;
pub(super) use known::{Known, Stops};

use super::chart::Chart;
use halfspace_sim::Rules;
use halfspace_sim::outline::{Handle, Nature, PartId};
use halfspace_sim::protocol::{Event, PlayerView, Snapshot, Tick, Who};

/// The seconds that a mover is given to answer a signal, beyond the delays on its way.
const ANSWER_SECONDS: f64 = 0.5;
/// A shot that lands this near a trigger has hit it.
const NEAR_MISS: f64 = 8.0;
/// A machine that is this far from where it was placed has left its post.
const STIRRED: f64 = 64.0;

#[derive(Clone, Debug)]
pub(super) struct Memory {
    known: Vec<Known>,
    now: Tick,
    /// How many parts it has seen worked for the first time.
    pub(super) deeds: u32,
}

impl Index<PartId> for Memory {
    type Output = Known;

    fn index(&self, id: PartId) -> &Known {
        &self.known[id]
    }
}

impl Memory {
    /// The level as it begins.
    pub(super) fn new(chart: &Chart) -> Self {
        Self { known: chart.parts.iter().map(Known::new).collect(), now: Tick::default(), deeds: 0 }
    }

    /// Whether `need` is met at this moment.
    pub(super) fn holds(&self, chart: &Chart, need: Need) -> bool {
        let Some(id) = chart.subject(need).filter(|&id| !self[id].is_gone) else { return !need.is_there };
        chart.parts[id].route().is_none_or(|route| self[id].is_at(route, need.stop.into()) == need.is_there)
    }

    /// Where a part is, or will come to be with nothing more done to it.
    pub(super) fn outlook(&self, chart: &Chart, id: PartId) -> Stops {
        self[id].outlook(&chart.parts[id], self.now)
    }

    /// Notes that working `id` came to nothing.
    pub(super) fn fail(&mut self, id: PartId) {
        self.known[id].tries += 1;
    }

    /// Takes back what it has only supposed: a shot may have been too weak for a trigger, and a machine that it
    /// missed may only have left.
    pub(super) fn doubt(&mut self, chart: &Chart) {
        for (id, part) in chart.parts.iter().enumerate() {
            let is_trigger = matches!(part.nature, Nature::Relay { .. });
            let is_guess = part.handle == Handle::Kill || (is_trigger && part.handle == Handle::Shoot);
            if is_guess && !self[id].is_gone && std::mem::take(&mut self.known[id].is_spent) {
                for &used in &part.uses {
                    let known = &mut self.known[used];
                    (known.uses, known.is_spent) = (known.uses.saturating_sub(1), known.is_gone);
                }
            }
        }
    }

    pub(super) fn observe(&mut self, view: &View, events: &[Event]) {
        let seconds = view.snapshot.tick.seconds() - self.now.seconds();
        self.now = view.snapshot.tick;
        if seconds > 0.0 {
            self.watch_movers(view, seconds);
        }
        for &id in &view.chart.levers {
            if !self[id].is_spent && self.sees_worked(view, id, events) {
                self.fire(view.chart, id);
            }
        }
    }

    fn watch_movers(&mut self, view: &View, seconds: f64) {
        for brush in &view.snapshot.brushes {
            let Some(id) = view.chart.with_model(brush.model) else { continue };
            let Some(route) = view.chart.parts[id].route() else { continue };
            let sets_out = self.known[id].see(route, brush.offset, self.now, seconds);
            // One that it has already followed a signal through has fired in its mind.
            if sets_out && view.chart.parts[id].is_door() && self.now >= self[id].due {
                self.fire(view.chart, id);
            }
        }
        for &id in &view.chart.solids {
            let known = &mut self.known[id];
            if known.seen != Some(self.now) && !known.is_gone {
                let bounds = view.chart.parts[id].bounds.moved(known.offset).grown(1.0);
                known.is_gone = view.would_show(view.me.eye.clamp(bounds.min, bounds.max));
                known.velocity = DVec3::ZERO;
            }
        }
    }

    /// Whether anybody has just worked a part that does not show it by moving.
    fn sees_worked(&mut self, view: &View, id: PartId, events: &[Event]) -> bool {
        let (part, known, snapshot) = (&view.chart.parts[id], &mut self.known[id], view.snapshot);
        match (&part.nature, part.handle) {
            (Nature::Mover(_), _) => false,
            (&Nature::Item { thing, .. } | &Nature::Prop { thing }, _) => {
                let shown = snapshot.things.binary_search_by_key(&thing, |shown| shown.id).ok();
                known.offset = shown.map_or(known.offset, |at| snapshot.things[at].position - part.bounds.centre());
                let place = part.bounds.moved(known.offset);
                let is_taken = |event: &Event| matches!(*event, Event::PickedUp { at, .. } if place.contains(at));
                events.iter().any(is_taken) || (shown.is_none() && view.would_show(place.centre()))
            }
            (&Nature::Machine { id: machine, .. }, _) => match snapshot.machine(machine) {
                Some(seen) => {
                    let row = view.rules.machines.get(seen.kind);
                    known.offset = row.map_or(seen.position, |row| row.centre(seen.position)) - part.bounds.centre();
                    known.has_moved |= known.offset.truncate().length() > STIRRED || seen.is_awake;
                    known.seen = Some(snapshot.tick);
                    known.is_gone = seen.health <= 0;
                    known.is_gone
                }
                None => {
                    let dies =
                        |event: &Event| matches!(*event, Event::Died { who, .. } if who == Who::Machine(machine));
                    known.is_gone = events.iter().any(dies);
                    known.is_gone || (known.seen.is_some() && view.would_show(part.bounds.centre() + known.offset))
                }
            },
            (_, Handle::Touch { facing }) => {
                let touches = |player: &PlayerView| {
                    player.health > 0
                        && part.touches(view.level, player.shape.bounds(player.position))
                        && facing.is_none_or(|facing| facing.dot(player.angles.forward()) >= 0.0)
                };
                let was_touched = std::mem::replace(&mut known.is_touched, snapshot.players.iter().any(touches));
                known.is_touched && !was_touched
            }
            (_, Handle::Shoot) => events.iter().any(|event| hits(event, part.bounds)),
            _ => false,
        }
    }

    /// Follows the signals of a part that has been worked, through every relay, counter and door.
    fn fire(&mut self, chart: &Chart, first: PartId) {
        self.deeds += u32::from(self[first].tries == 0);
        self.known[first].tries += 1;
        let (mut fired, mut reached, mut next) = (vec![(first, self.now)], BTreeSet::from([first]), 0);
        while let Some(&(id, when)) = fired.get(next) {
            let (part, due) = (&chart.parts[id], when.after(chart.parts[id].delay));
            next += 1;
            if std::mem::replace(&mut self.known[id].is_spent, !part.repeats) {
                self.known[id].is_spent = true;
                continue;
            }
            for &id in &part.removes {
                let known = &mut self.known[id];
                (known.is_gone, known.is_spent, known.due) = (true, true, due.after(ANSWER_SECONDS));
            }
            for &id in &part.uses {
                if self.signal(chart, id, due) && reached.insert(id) {
                    fired.push((id, due));
                }
            }
        }
    }

    /// A signal reaches a part at `due`. Says whether it passes it on unseen.
    fn signal(&mut self, chart: &Chart, id: PartId, due: Tick) -> bool {
        let (part, known) = (&chart.parts[id], &mut self.known[id]);
        known.uses = known.uses.saturating_add(1);
        known.has_moved |= matches!(part.nature, Nature::Machine { .. });
        known.due = known.due.max(due.after(ANSWER_SECONDS));
        if let Nature::Teleporter { to, .. } = part.nature {
            for (id, machine) in chart.parts.iter().enumerate().filter(|(_, other)| part.holds_machine(other)) {
                self.known[id].offset = to - machine.bounds.centre();
                self.known[id].has_moved = true;
            }
        }
        match part.nature {
            Nature::Relay { count } => self[id].uses >= count,
            _ => part.is_door(),
        }
    }
}

/// A Snapshot, with what it takes to read it.
pub(super) struct View<'a> {
    pub(super) level: &'a Level,
    pub(super) rules: &'a Rules,
    pub(super) chart: &'a Chart,
    pub(super) snapshot: &'a Snapshot,
    pub(super) me: &'a PlayerView,
}

impl View<'_> {
    /// Whether a thing at `point` would surely be in the Snapshot, so that if it is not, it is gone.
    fn would_show(&self, point: DVec3) -> bool {
        halfspace_engine::collision::ray(self.level, self.me.eye, point).is_none()
    }
}

/// Whether `event` is a shot that ends in or near `bounds`.
fn hits(event: &Event, bounds: Bounds) -> bool {
    matches!(*event, Event::Impact { at, .. } | Event::Explosion { at, .. } if bounds.grown(NEAR_MISS).contains(at))
}
