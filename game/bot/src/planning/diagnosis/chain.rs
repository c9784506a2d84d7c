//! Chains of causes: follows obstacles back from an entity to the fault behind them all, and puts that into words.

use std::collections::BTreeMap;

use halfspace_sim::entity_graph::EntityNodeId;

use super::gap::describe_gap;
use super::obstacles::{Diagnosis, Obstacle};

/// Each step names this many causes, and this many entities that send no signal.
const MAX_NAMES: usize = 3;
/// A longer chain is shortened to `KEPT_STEPS` at each end.
const MAX_STEPS: usize = 12;
const KEPT_STEPS: usize = 4;

/// Entities that each wait for the next.
struct Chain {
    steps: Vec<EntityNodeId>,
    /// The earlier step that the last one waits for, if they form a loop.
    loops_to: Option<EntityNodeId>,
}

/// Why `first` never fires.
pub(super) fn explain(diagnosis: &Diagnosis, first: EntityNodeId) -> String {
    let Chain { steps, loops_to } = find_chain(diagnosis, first);
    let step = |index: usize| describe_step(diagnosis, steps[index], steps.get(index + 1).copied().or(loops_to));
    let mut sentences: Vec<String> = Vec::new();
    if steps.len() <= MAX_STEPS {
        sentences.extend((0..steps.len()).map(step));
    } else {
        let resume = steps.len() - KEPT_STEPS;
        sentences.extend((0..KEPT_STEPS).map(step));
        let skipped = resume - KEPT_STEPS - 1;
        sentences.push(format!("and so on through {skipped} more, to {}", diagnosis.namer.name(steps[resume])));
        sentences.extend((resume..steps.len()).map(step));
    }
    sentences.join("; ") + if loops_to.is_some() { "; these wait for each other, in a loop" } else { "" }
}

/// The shortest chain that ends in a fault. If all of them loop, it ends at an entity that a left-out one would have
/// set going, or else it goes round one loop.
fn find_chain(diagnosis: &Diagnosis, first: EntityNodeId) -> Chain {
    let mut parents = BTreeMap::from([(first, None)]);
    let mut first_causes = BTreeMap::new();
    let mut queue = vec![first];
    let mut fault = None;
    while let Some(&id) = queue.get(first_causes.len()) {
        let Obstacle::Others(_, causes) = diagnosis.obstacle(id) else {
            fault = Some(id);
            break;
        };
        first_causes.insert(id, causes[0]);
        for cause in causes {
            parents.entry(cause).or_insert_with(|| {
                queue.push(cause);
                Some(id)
            });
        }
    }
    if let Some(last) = fault.or_else(|| queue.into_iter().find(|&id| !diagnosis.silent_senders(id).is_empty())) {
        let mut steps: Vec<EntityNodeId> = std::iter::successors(Some(last), |id| parents[id]).collect();
        steps.reverse();
        return Chain { steps, loops_to: None };
    }
    let mut steps = Vec::new();
    let mut id = first;
    while let Some(cause) = first_causes.remove(&id) {
        steps.push(id);
        id = cause;
    }
    Chain { steps, loops_to: Some(id) }
}

/// What keeps `id` from firing. `next` is the cause that the chain goes on to, which is named first.
fn describe_step(diagnosis: &Diagnosis, id: EntityNodeId, next: Option<EntityNodeId>) -> String {
    let mut sentences = diagnosis.silent_senders(id);
    sentences.truncate(MAX_NAMES);
    match diagnosis.obstacle(id) {
        Obstacle::Others(verb, mut causes) => {
            causes.sort_by_key(|&cause| Some(cause) != next);
            let mut names: Vec<String> = causes.iter().take(MAX_NAMES).map(|&id| diagnosis.namer.name(id)).collect();
            names.extend((causes.len() > MAX_NAMES).then(|| format!("{} more", causes.len() - MAX_NAMES)));
            sentences.extend(next.map(|_| format!("{verb} {}", names.join(" and "))));
        }
        Obstacle::NoSender if sentences.is_empty() => sentences.push("nothing targets it".into()),
        Obstacle::NoSender => {}
        Obstacle::Fault(fault) => sentences.insert(0, fault),
        Obstacle::Gap => sentences.insert(0, describe_gap(diagnosis, id)),
    }
    sentences.join("; ")
}
