//! Lag compensation: a history of where the bodies were in the last few ticks. A network player aims at where it saw
//! them, so its hitscan attacks are traced against those positions.

use std::collections::VecDeque;

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles};
use halfspace_engine::geometry::Bounds;
use serde::{Deserialize, Serialize};

use super::{MAX_PLAYERS, World};
use crate::entity_ref::EntityRef;
use crate::hash::{HashCached, hash_list};
use crate::protocol::Mode;
use crate::scenario::{MAX_MACHINES, Scenario};

/// The most ticks by which a shot is rewound: 0.4 seconds. More would hit players who have long been in cover.
pub const MAX_REWIND: u8 = 24;

/// The centres of the players and the awake machines at the end of each recent tick.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct BodyHistory {
    /// The newest first.
    ticks: VecDeque<HashCached<Vec<(EntityRef, DVec3)>>>,
    /// How many ticks to rewind for the player who is being updated.
    #[serde(skip)]
    pub(crate) lag: u8,
}

impl BodyHistory {
    pub(crate) fn hash(&self) -> u64 {
        hash_list(&self.ticks)
    }

    /// Whether the history is within the sizes that a game can produce.
    pub(crate) fn is_valid(&self) -> bool {
        self.ticks.len() <= usize::from(MAX_REWIND)
            && self.ticks.iter().all(|it| it.len() <= MAX_PLAYERS + MAX_MACHINES)
    }

    /// The rewound positions for the current shot. Empty if it has no lag.
    pub(crate) fn rewound(&self) -> &[(EntityRef, DVec3)] {
        let tick = self.ticks.iter().take(self.lag.min(MAX_REWIND).into()).next_back();
        tick.map_or(&[], |bodies| bodies)
    }
}

impl World {
    pub(crate) fn record_history(&mut self, scenario: &Scenario) {
        if scenario.settings().mode != Mode::Single {
            let awake = self.machines.iter().filter(|(_, it)| it.is_awake()).map(|(id, _)| EntityRef::Machine(id));
            let entities = self.player_ids().map(EntityRef::Player).chain(awake);
            let bodies: Vec<_> = entities.filter_map(|entity| Some((entity, self.hit_shape(entity)?.1))).collect();
            self.history.ticks.truncate(usize::from(MAX_REWIND) - 1);
            self.history.ticks.push_front(bodies.into());
        }
    }

    /// The hitscan targets in `region`, rewound to where the shooter saw them.
    pub(crate) fn rewound_targets<'a>(
        &self,
        scenario: &'a Scenario,
        region: Bounds,
        filter: impl Fn(EntityRef) -> bool,
    ) -> Obstacles<'a, EntityRef> {
        let rewound = self.history.rewound();
        let mut targets =
            self.shot_targets(scenario, region, |entity| filter(entity) && rewound.iter().all(|it| it.0 != entity));
        for &(entity, centre) in rewound.iter().filter(|(entity, _)| filter(*entity)) {
            if let Some((shape, _)) = self.hit_shape(entity) {
                targets.add_body(shape, centre, entity);
            }
        }
        targets
    }

    /// The hit shape and centre of each living machine that touches `region`: as the shooter saw it if `rewinds`, and
    /// otherwise as it is.
    pub(crate) fn machine_hit_shapes(&self, region: Bounds, rewinds: bool) -> impl Iterator<Item = (Ellipsoid, DVec3)> {
        let rewound = if rewinds { self.history.rewound() } else { &[] };
        let near = self.machines.near(region).into_iter().map(EntityRef::Machine);
        let present = near.filter(|&entity| rewound.iter().all(|it| it.0 != entity));
        let past = rewound.iter().filter(|(entity, _)| entity.player().is_none());
        let past = past.filter_map(|&(entity, centre)| Some((self.hit_shape(entity)?.0, centre)));
        let past = past.filter(move |(shape, centre)| shape.bounds(*centre).touches(&region));
        present.filter_map(|entity| self.hit_shape(entity)).chain(past)
    }

    /// The hit shape and centre of a living player or machine.
    fn hit_shape(&self, entity: EntityRef) -> Option<(Ellipsoid, DVec3)> {
        let body = self.body(entity)?;
        Some(match entity {
            EntityRef::Machine(id) => (self.machines[id].shape, self.machines[id].centre()),
            _ => (body.shape(), body.position()),
        })
    }
}
