//! Describes movers for the entity graph.

use std::ops::Range;

use glam::DVec3;

use super::node::{Activation, EntityNode, EntityNodeId, EntityRole, MoverInfo, MoverType, RouteStop};
use crate::scenario::{KeySet, MoverClass, MoverDef, Scenario};

impl Scenario {
    pub(super) fn describe_mover(&self, index: usize, parent: Option<EntityNodeId>, node: &mut EntityNode) {
        let def = &self.movers[index];
        let (rim, speed) = def.rim_and_speed();
        let mut mover =
            MoverInfo { mover_type: MoverType::Wall, stops: Vec::new(), speed, rim, parent, is_solid: def.is_solid() };
        let all = def.route.iter().map(|stop| {
            // The mesh leaves out a train's rotation.
            let pose = if def.corners.is_empty() { def.pose_at(stop) } else { def.axes.pose(stop.offset, DVec3::ZERO) };
            RouteStop { offset: mover.displacement(&pose), pose, holds: stop.wait.is_none() }
        });
        let mut all: Vec<RouteStop> = all.collect();
        let first = all[0];
        let last = all[all.len() - 1];
        let fixed = vec![RouteStop { holds: true, ..first }];
        let shot_or = |otherwise| if def.health > 0 { Activation::Shoot } else { otherwise };
        let is_parked = def.class.power().map_or(def.is_named, |power| !power.starts_on);
        (mover.mover_type, mover.stops, node.activation, node.repeats) = match def.class {
            MoverClass::Bob { .. } if def.route[1].is_beyond_a_step() => {
                (MoverType::Train { is_parked }, all, Activation::None, true)
            }
            MoverClass::Wall
            | MoverClass::Gate { .. }
            | MoverClass::Conveyor { .. }
            | MoverClass::Bob { .. }
            | MoverClass::Falling { .. } => (MoverType::Wall, fixed, Activation::None, false),
            MoverClass::ToggledWall { .. } => (MoverType::ToggledWall, fixed, Activation::None, true),
            MoverClass::Breakable { .. } => (MoverType::Breakable, fixed, shot_or(Activation::None), false),
            MoverClass::Button { .. } => {
                node.delay += first.offset.distance(last.offset) / def.speed;
                (MoverType::Button, vec![first, last], shot_or(Activation::Press), !last.holds)
            }
            MoverClass::SecretDoor => {
                (MoverType::Door { is_automatic: false }, vec![first, last], shot_or(Activation::None), !last.holds)
            }
            MoverClass::Door(door) => {
                let group = &self.door_groups[door.group];
                let is_automatic = group.field.is_some();
                let fires = node.uses.len() >= group.doors.len() || !node.removes.is_empty();
                let activation = match group.keys {
                    KeySet::NONE if is_automatic && fires => Activation::Press,
                    KeySet::NONE => shot_or(Activation::None),
                    _ => Activation::Unlock,
                };
                node.needs_keys = group.keys;
                (MoverType::Door { is_automatic }, vec![first, last], activation, door.toggles || !last.holds)
            }
            MoverClass::Lift { .. } => (
                MoverType::Lift { is_parked },
                if is_parked { vec![last, first] } else { vec![first, last] },
                Activation::None,
                true,
            ),
            MoverClass::Train { loop_to } => {
                all[def.route.len() - 1].holds |= loop_to.is_none();
                (MoverType::Train { is_parked }, all, Activation::None, true)
            }
            MoverClass::Rotator { .. } => (MoverType::Rotator { is_parked }, all, Activation::None, true),
            MoverClass::Elevator => (MoverType::Elevator, all, Activation::None, true),
        };
        if mover.mover_type == (MoverType::Door { is_automatic: false }) {
            node.closing = def.closing();
        }
        node.health = def.health;
        node.role = EntityRole::Mover(mover);
        node.is_dormant = def.is_dormant;
        node.is_disabled = def.starts_disabled;
    }
}

impl MoverDef {
    /// The fastest point of a hinged door or a rotator, and the greatest speed of that or of the whole mover.
    fn rim_and_speed(&self) -> (Option<DVec3>, f64) {
        let rates = match self.class {
            MoverClass::Rotator { rates, .. } => rates,
            MoverClass::Bob { period, .. } => {
                return (None, self.route[1].offset.length() * std::f64::consts::TAU / period);
            }
            _ if self.is_hinged() => (self.route[1].angles - self.route[0].angles).normalize() * self.speed,
            _ => return (None, self.speed),
        };
        let rim = self.axes.rim(&self.bounds, rates);
        let per_degree = self.axes.pose(DVec3::ZERO, rates.normalize()).transform_point(rim).distance(rim);
        (Some(rim), per_degree * rates.length())
    }

    /// The seconds from a door's use until it starts to shut, and until it has shut. None if it stays open.
    fn closing(&self) -> Option<Range<f64>> {
        let (last, earlier) = self.route.split_last()?;
        let moving: f64 = self.route.windows(2).map(|leg| self.seconds_between(&leg[0], &leg[1])).sum();
        let travel = moving + earlier.iter().filter_map(|stop| stop.wait).sum::<f64>();
        let start = travel + last.wait?;
        Some(start..start + travel)
    }
}
