//! The part of a search that follows signals: which parts have been set off so far, and what each took.

use halfspace_engine::level::parts::Need;

use super::flood::Attempt;
use crate::chart::Chart;
use crate::memory::{Memory, Stops};
use halfspace_sim::outline::{Gait, Nature, PartId};
use halfspace_sim::protocol::Keys;
use halfspace_sim::rules::Key;

/// What it costs to run an errand at all, to wait for a door or a lift, and to wait for a train.
const ERRAND_TOLL: f64 = 400.0;
const WAIT_TOLL: f64 = 80.0;
const TRAIN_TOLL: f64 = 600.0;

/// A lever to work, and which of its stances to do it from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Errand {
    pub(crate) part: PartId,
    pub(crate) stance: usize,
    /// Whether it need only be done once.
    pub(super) is_lasting: bool,
}

/// What it takes to get somewhere, or to have something happen.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Price {
    /// In units of plain walking.
    pub(crate) cost: f64,
    /// What to do first; none if one can simply go.
    pub(crate) first: Option<Errand>,
}

impl Price {
    /// The price of this and then of `later`. A door may shut again, so what lasts is done first, and otherwise the
    /// last door's errand: those before it are then opened on the way through.
    fn and(self, later: Self) -> Self {
        let first = match (self.first, later.first) {
            (Some(early), Some(late)) if early.is_lasting && !late.is_lasting => Some(early),
            (early, late) => late.or(early),
        };
        Self { cost: self.cost.max(later.cost) + ERRAND_TOLL, first }
    }
}

#[derive(Clone, Debug)]
struct State {
    outlook: Stops,
    has_fired: bool,
    /// The first signal to reach it, and how many it has had in all.
    signalled: Option<Price>,
    uses: u32,
    removed: Option<Price>,
    waiting: Vec<Attempt>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Wiring {
    states: Vec<State>,
    held: Keys,
    /// The silver key and the gold.
    keys: [Option<Price>; 2],
    waiting_for_keys: Vec<Attempt>,
}

impl Wiring {
    pub(super) fn new(chart: &Chart, memory: &Memory, held: Keys) -> Self {
        let state = |id| State {
            outlook: memory.outlook(chart, id),
            has_fired: memory[id].is_spent,
            signalled: None,
            uses: memory[id].uses,
            removed: None,
            waiting: Vec::new(),
        };
        Self { states: (0..chart.parts.len()).map(state).collect(), held, ..Self::default() }
    }

    pub(super) fn has_fired(&self, id: PartId) -> bool {
        self.states[id].has_fired
    }

    pub(super) fn signalled(&self, id: PartId) -> Option<Price> {
        self.states[id].signalled.filter(|_| self.states[id].has_fired)
    }

    pub(super) fn put_aside(&mut self, id: PartId, attempt: Attempt) {
        self.states[id].waiting.push(attempt);
    }

    /// `price`, with what it takes to meet `need` along with all of its `company`; none if nothing so far does.
    pub(super) fn meet(
        &self,
        chart: &Chart,
        memory: &Memory,
        price: Price,
        need: Need,
        company: impl Iterator<Item = Need>,
    ) -> Option<Price> {
        let Some(id) = chart.subject(need) else { return (!need.is_there).then_some(price) };
        let (part, state) = (&chart.parts[id], &self.states[id]);
        let wanted = company.filter(|other| other.entity == need.entity).fold(Stops::ANY.meeting(need), Stops::meeting);
        if state.outlook.overlaps(wanted) {
            let toll = match part.route().map(|route| route.gait) {
                Some(Gait::Train { .. }) if need.is_there && state.outlook == Stops::all_of(part) => TRAIN_TOLL,
                _ if memory.holds(chart, need) => 0.0,
                _ => WAIT_TOLL,
            };
            return Some(Price { cost: price.cost + toll, ..price });
        }
        let moved = state.signalled.filter(|_| Stops::all_of(part).overlaps(wanted) && answers(chart, memory, id));
        Some(price.and(moved.or(state.removed.filter(|_| Stops::GONE.overlaps(wanted)))?))
    }

    /// `price`, with what it takes to get `keys`. If they are not to be had yet, `attempt` is put aside.
    pub(super) fn unlock(&mut self, price: Price, keys: Keys, attempt: Attempt) -> Option<Price> {
        let lacking = [keys.silver && !self.held.silver, keys.gold && !self.held.gold];
        let mut wanted = lacking.into_iter().zip(self.keys).filter(|(lacks, _)| *lacks);
        let total = wanted.try_fold(price, |sum, (_, key)| Some(sum.and(key?)));
        self.waiting_for_keys.extend(total.is_none().then_some(attempt));
        total
    }

    /// Works a lever, and gives back all that was put aside for what it sets off.
    pub(super) fn fire(&mut self, chart: &Chart, memory: &Memory, lever: PartId, price: Price) -> Vec<Attempt> {
        let (mut freed, mut firing) = (Vec::new(), vec![(lever, price, chart.parts[lever].repeats)]);
        while let Some((id, price, repeats)) = firing.pop() {
            let (part, state) = (&chart.parts[id], &mut self.states[id]);
            if std::mem::replace(&mut state.has_fired, true) {
                continue;
            }
            state.signalled.get_or_insert(price);
            freed.append(&mut state.waiting);
            if let Nature::Item { key: Some(key), .. } = part.nature {
                self.keys[usize::from(key == Key::Gold)].get_or_insert(price);
                freed.append(&mut self.waiting_for_keys);
            }
            for &id in &part.removes {
                self.states[id].removed.get_or_insert(price);
                freed.append(&mut self.states[id].waiting);
            }
            let repeats = repeats && part.repeats;
            for &id in &part.uses {
                let (used, state) = (&chart.parts[id], &mut self.states[id]);
                let price = Price { first: state.signalled.get_or_insert(price).first, ..price };
                state.uses = if repeats { u32::MAX } else { state.uses.saturating_add(1) };
                freed.append(&mut state.waiting);
                // A machine that is woken, or sent in by a teleporter, comes to be killed.
                let is_waiting = |id: &PartId| !memory[*id].has_moved;
                match used.nature {
                    Nature::Relay { count } if state.uses >= count => firing.push((id, price, repeats)),
                    Nature::Machine { .. } if is_waiting(&id) => firing.push((id, price, false)),
                    Nature::Teleporter { .. } => {
                        let sent = chart.levers.iter().copied().filter(|&id| used.holds_machine(&chart.parts[id]));
                        firing.extend(sent.filter(is_waiting).map(|id| (id, price, false)));
                    }
                    _ if used.is_door() => firing.push((id, price, repeats)),
                    _ => {}
                }
            }
        }
        freed
    }
}

/// Whether a signal would still move a part.
fn answers(chart: &Chart, memory: &Memory, id: PartId) -> bool {
    let (part, known) = (&chart.parts[id], &memory[id]);
    !known.is_gone && (part.repeats || !known.has_moved)
}
