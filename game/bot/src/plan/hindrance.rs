//! Says, in a mapper's terms, why a lever or an exit cannot be reached.

use halfspace_engine::level::parts::{Need, PolygonId};
use halfspace_engine::navigation::Place;

use super::atlas::leading_to;
use super::flood::{Flood, Question};
use super::{Planner, Scout};
use crate::memory::Memory;
use crate::wording::{Namer, point};
use halfspace_sim::outline::{Gait, Handle, Nature, PartId, Route};
use halfspace_sim::protocol::Keys;
use halfspace_sim::rules::Key;

/// It follows this many causes back, and names this many at each step.
const MAX_DEPTH: usize = 4;
const MAX_CAUSES: usize = 3;
/// Of the floors on either side of a gap, about this many are compared.
const GAP_SAMPLES: usize = 1500;

/// Two searches from one place: what can be reached, and what could be if everything opened.
pub(crate) struct Inquiry<'a> {
    question: Question<'a>,
    namer: Namer<'a>,
    real: Flood,
    forced: Flood,
}

impl Planner {
    pub(crate) fn inquire<'a>(
        &'a self,
        scout: Scout<'a>,
        memory: &'a Memory,
        (from, keys): (Place, Keys),
        namer: Namer<'a>,
    ) -> Inquiry<'a> {
        let (Scout { mesh, chart, .. }, atlas, tolls) = (scout, &self.atlas, &self.tolls);
        let (range, horizon) = (f64::MAX, f64::MAX);
        let question =
            Question { mesh, chart, atlas, memory, tolls, from, keys, range, horizon, seeks_exit: true, forces: false };
        let (mut real, mut forced) = (Flood::default(), Flood::default());
        real.search(&question);
        forced.search(&Question { forces: true, ..question });
        Inquiry { question, namer, real, forced }
    }
}

impl Inquiry<'_> {
    /// Why a lever cannot be worked; none if it can.
    pub(crate) fn hindrance(&self, lever: PartId) -> Option<String> {
        (!self.real.wiring.has_fired(lever)).then(|| self.why_not(lever, &mut vec![lever]))
    }

    /// Why a part never fires. `chain` holds it, and those that are waiting for it.
    fn why_not(&self, id: PartId, chain: &mut Vec<PartId>) -> String {
        let Question { chart, atlas, mesh, memory, .. } = self.question;
        let (part, stances) = (&chart.parts[id], atlas.stances(id));
        if part.handle == Handle::None || part.starts_dormant() && !memory[id].has_moved {
            let count = if let Nature::Relay { count } = part.nature { count } else { 1 };
            let all = chart.causes(id).into_iter();
            let (done, undone): (Vec<PartId>, Vec<PartId>) = all.partition(|&other| self.real.wiring.has_fired(other));
            return match (&done[..], &undone[..]) {
                ([], []) => "nothing targets it".into(),
                (done, []) if count > 1 => format!("it counts to {count}, and only {} can use it", done.len()),
                ([done, ..], []) if memory[*done].is_spent => format!("{} has already fired", self.namer.name(*done)),
                ([done, ..], []) => format!("{} does not put it where it is needed", self.namer.name(*done)),
                (_, undone) => self.blame("it waits for", undone, chain),
            };
        }
        if stances.is_empty() {
            return match part.handle {
                Handle::Shoot | Handle::Kill => "no floor has a line of fire to it".into(),
                _ => "no floor, jump or drop is within reach of it".into(),
            };
        }
        let priced = stances.iter().filter_map(|stance| Some((self.forced.price(stance.place)?.cost, stance)));
        let Some((_, stance)) = priced.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return self.gap(&stances.iter().map(|stance| stance.place.polygon).collect::<Vec<_>>());
        };
        let mut links = self.forced.corridor(stance.place.polygon).into_iter().map(|link| &mesh.links()[link]);
        let needs: Vec<Need> = match links.find(|link| !self.real.has_reached(link.to)) {
            Some(link) => link.needs.iter().chain(&mesh.polygons()[link.to].needs).copied().collect(),
            None => stance.needs.to_vec(),
        };
        let is_unmet = |need: &&Need| {
            self.real.wiring.meet(chart, memory, Default::default(), **need, needs.iter().copied()).is_none()
        };
        let is_door =
            |id: PartId| matches!(chart.parts[id].nature, Nature::Mover(Route { gait: Gait::Door { .. }, .. }));
        match (needs.iter().find(is_unmet), part.handle) {
            (Some(&need), _) => match chart.subject(need) {
                Some(mover) if need.is_there && !is_door(mover) => self.blame("the way needs", &[mover], chain),
                Some(mover) => self.blame("the way is shut by", &[mover], chain),
                None => format!("the way needs {}, which this game leaves out", self.namer.entity(need.entity)),
            },
            (None, Handle::Unlock(keys)) => self.key(keys, chain),
            (None, _) => "the way to it cannot be taken".into(),
        }
    }

    fn key(&self, keys: Keys, chain: &mut Vec<PartId>) -> String {
        let (key, metal) =
            if keys.gold && !self.question.keys.gold { (Key::Gold, "gold") } else { (Key::Silver, "silver") };
        let parts = &self.question.chart.parts;
        let is_it = |id: &PartId| matches!(parts[*id].nature, Nature::Item { key: Some(found), .. } if found == key);
        let found: Vec<PartId> = (0..parts.len()).filter(is_it).filter(|&id| !self.real.wiring.has_fired(id)).collect();
        match found[..] {
            [] => format!("it takes a {metal} key, and there is none to be had"),
            _ => self.blame("it takes the key", &found, chain),
        }
    }

    fn blame(&self, verb: &str, causes: &[PartId], chain: &mut Vec<PartId>) -> String {
        let names: Vec<String> = causes.iter().take(MAX_CAUSES).map(|&id| self.namer.name(id)).collect();
        let said = format!("{verb} {}", names.join(" and "));
        match causes[0] {
            cause if chain.contains(&cause) => format!("{said} itself"),
            _ if chain.len() > MAX_DEPTH => said,
            cause => {
                chain.push(cause);
                format!("{said}; {}", self.why_not(cause, chain))
            }
        }
    }

    /// Where the floors that can be reached come nearest to those that lead to `goals`.
    fn gap(&self, goals: &[PolygonId]) -> String {
        let (mesh, reached) = (self.question.mesh, &self.forced.reached);
        let leads = leading_to(mesh, goals);
        let beyond: Vec<PolygonId> = mesh.polygons().indices().filter(|id| leads[id.index()]).collect();
        let [near, far] = [reached, &beyond].map(|floors| {
            let some = floors.iter().step_by(floors.len() / GAP_SAMPLES + 1);
            some.map(|&id| mesh.polygons()[id].winding.centre()).collect::<Vec<_>>()
        });
        let pairs = near.iter().flat_map(|&a| far.iter().map(move |&b| (a, b)));
        let (from, to) = pairs.min_by_key(|(a, b)| a.distance_squared(*b) as u64).unwrap_or_default();
        format!("no walk, jump or ride leads there; the narrowest gap is from {} to {}", point(from), point(to))
    }
}
