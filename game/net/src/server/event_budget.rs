//! The bandwidth budget of a frame's Events. Unlike an entity's state, an Event that does not fit is dropped.

use std::mem;

use halfspace_sim::protocol::{Actor, Event, PlayerId, PlayerView, delta};

use super::pvs_culling::event_bounds;

/// The most bytes of unreliable Events in a frame: about 150 of them.
const BUDGET_BYTES: usize = 1000;
/// The most pickups that a player is told of in one frame. The screen lists only the last few.
const MAX_PICKUPS: usize = 32;

/// Whether `event` goes to the player `me` on the reliable channel.
pub(super) fn is_reliable(event: &Event, me: PlayerId) -> bool {
    match *event {
        Event::Turned { .. } | Event::Message { .. } | Event::Finished { .. } | Event::Split { .. } => true,
        Event::Died { victim, .. } => matches!(victim, Actor::Player(_)),
        Event::PickedUp { player, .. } => player == me,
        _ => false,
    }
}

/// Drops the reliable Events that later ones of the same frame supersede. Thousands of triggers or items can fire at
/// once, and a message that is too long would block the reliable channel for ever.
pub(super) fn drop_superseded(events: &mut Vec<Event>) {
    let mut has_message = false;
    let mut has_turn = false;
    let mut has_split = false;
    let mut pickups = 0;
    events.reverse();
    events.retain(|event| match event {
        Event::Message { .. } => !mem::replace(&mut has_message, true),
        Event::Turned { .. } => !mem::replace(&mut has_turn, true),
        Event::Split { .. } => !mem::replace(&mut has_split, true),
        Event::PickedUp { .. } => {
            pickups += 1;
            pickups <= MAX_PICKUPS
        }
        _ => true,
    });
    events.reverse();
}

/// Appends to `bytes` those of `events` that fit in the budget: the player's own first, and then the nearest.
pub(super) fn encode_nearest(events: &[Event], me: &PlayerView, bytes: &mut Vec<u8>) {
    let start = bytes.len();
    delta::encode_events(events, bytes);
    if bytes.len() - start <= BUDGET_BYTES {
        return;
    }
    let mut ranked: Vec<_> = events.iter().map(|event| distance(event, me)).zip(0..).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    while bytes.len() - start > BUDGET_BYTES {
        ranked.truncate(ranked.len() * BUDGET_BYTES / (bytes.len() - start));
        let mut indices: Vec<usize> = ranked.iter().map(|&(_, index)| index).collect();
        indices.sort_unstable();
        let nearest: Vec<_> = indices.into_iter().map(|index| events[index].clone()).collect();
        bytes.truncate(start);
        delta::encode_events(&nearest, bytes);
    }
}

/// How far `event` is from the player. What the player does or suffers counts as no distance.
fn distance(event: &Event, me: &PlayerView) -> f64 {
    let own = Actor::Player(me.id);
    match *event {
        Event::Fired { by, .. } | Event::Beam { by, .. } if by == own => 0.0,
        Event::Hurt { victim, by, .. } if victim == own || by == own => 0.0,
        _ => event_bounds(event).map_or(0.0, |bounds| me.eye.distance(me.eye.max(bounds.min).min(bounds.max))),
    }
}
