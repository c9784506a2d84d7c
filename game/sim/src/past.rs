//! Where the bodies were in the last few ticks. A player on a network aims at where it saw them, so its instant hits
//! are decided there.

use std::collections::VecDeque;

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles};
use halfspace_engine::geometry::Bounds;
use serde::{Deserialize, Serialize};

use super::digest::{Digested, digest_all};
use super::machine::MAX_MACHINES;
use super::space::Owner;
use super::{MAX_PLAYERS, Scenario, World};
use crate::protocol::Mode;

/// The most ticks by which a shot is set back: two fifths of a second. More would hit those who are long in cover.
pub const MAX_REWIND: u8 = 24;

/// The centres of the bodies that were moving about, at the end of each tick.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Past {
    /// The newest first.
    ticks: VecDeque<Digested<Vec<(Owner, DVec3)>>>,
    /// How far back the player whose turn it is has seen.
    #[serde(skip)]
    pub(crate) lag: u8,
}

impl Past {
    pub(crate) fn digest(&self) -> u64 {
        digest_all(&self.ticks)
    }

    /// Whether it holds no more than a game can have put in it.
    pub(crate) fn is_sound(&self) -> bool {
        self.ticks.len() <= usize::from(MAX_REWIND)
            && self.ticks.iter().all(|it| it.len() <= MAX_PLAYERS + MAX_MACHINES)
    }

    /// The bodies that the shot in hand is to find elsewhere than they are.
    pub(crate) fn seen(&self) -> &[(Owner, DVec3)] {
        let tick = self.ticks.iter().take(self.lag.min(MAX_REWIND).into()).next_back();
        tick.map_or(&[], |bodies| bodies)
    }
}

impl World {
    pub(crate) fn remember_bodies(&mut self, scenario: &Scenario) {
        if scenario.settings().mode != Mode::Single {
            let awake = self.machines.iter().filter(|(_, it)| it.is_awake()).map(|(id, _)| Owner::Machine(id));
            let owners = self.player_ids().map(Owner::Player).chain(awake);
            let bodies: Vec<_> = owners.filter_map(|owner| Some((owner, self.target(owner)?.1))).collect();
            self.past.ticks.truncate(usize::from(MAX_REWIND) - 1);
            self.past.ticks.push_front(bodies.into());
        }
    }

    /// What stops an instant hit in `region`, as its shooter saw it.
    pub(crate) fn seen_targets<'a>(
        &self,
        scenario: &'a Scenario,
        region: Bounds,
        wanted: impl Fn(Owner) -> bool,
    ) -> Obstacles<'a, Owner> {
        let seen = self.past.seen();
        let mut targets = self.targets(scenario, region, |owner| wanted(owner) && seen.iter().all(|it| it.0 != owner));
        for &(owner, centre) in seen.iter().filter(|(owner, _)| wanted(*owner)) {
            if let Some((shape, _)) = self.target(owner) {
                targets.add_body(shape, centre, owner);
            }
        }
        targets
    }

    /// The shape and the centre at which a living player or machine is hit.
    fn target(&self, owner: Owner) -> Option<(Ellipsoid, DVec3)> {
        let body = self.body(owner)?;
        Some(match owner {
            Owner::Machine(id) => (self.machines[id].shape, self.machines[id].centre()),
            _ => (body.shape(), body.position()),
        })
    }
}
