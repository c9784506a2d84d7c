//! Navigation agent: a body's abilities, and what each link costs it. Costs are in map units of plain walking.

use crate::level::BodySize;
use crate::level::parts::{Link, LinkShape, MoverCondition, NavPolygon, TravelType};

/// Crouching and wading are about half as fast as running.
const SLOW_FACTOR: f64 = 2.0;
/// A harmful floor is worth a detour of this many times its length.
const HAZARD_FACTOR: f64 = 20.0;
/// The fixed cost of entering a harmful floor.
const HAZARD_COST: f64 = 2000.0;
/// A jump takes a run-up and can fail, so a short way round is better.
const JUMP_COST: f64 = 160.0;
/// A drop cannot be undone, and a ride or a swim must be waited for.
const OFF_MESH_COST: f64 = 48.0;
/// A body may well fall from a precarious link, so nearly any other way is better.
const PRECARIOUS_COST: f64 = 1500.0;

/// A body's size and abilities, which filter and weight the links of a search.
#[derive(Clone, Copy)]
pub struct NavAgent<'a> {
    /// Its size when upright.
    pub size: BodySize,
    /// Whether a standing body crouches where it must.
    pub crouches: bool,
    /// Whether it jumps as a player does. Only the player's mesh has jumps.
    pub jumps: bool,
    /// Whether it goes into liquids.
    pub swims: bool,
    /// Whether it takes harmful floors and precarious links when there is no better path.
    pub takes_risks: bool,
    /// The furthest that it will fall.
    pub max_drop: f64,
    /// The cost of getting a door, lift or teleporter into the required state; `None` if that is impossible.
    pub condition_cost: &'a dyn Fn(MoverCondition) -> Option<f64>,
}

impl NavAgent<'_> {
    /// A player who can work every door and lift.
    pub const PLAYER: Self =
        Self { crouches: true, jumps: true, swims: true, takes_risks: true, ..Self::walker(BodySize::Standing) };

    /// A body that only walks and drops, and can work every door and lift.
    pub const fn walker(size: BodySize) -> Self {
        Self {
            size,
            crouches: false,
            jumps: false,
            swims: false,
            takes_risks: false,
            max_drop: f64::INFINITY,
            condition_cost: &|_| Some(0.0),
        }
    }

    /// Whether it can be on `polygon`.
    pub fn can_stand_on(&self, polygon: &NavPolygon) -> bool {
        self.fits_under(polygon.is_low)
            && polygon.conditions.iter().all(|&condition| (self.condition_cost)(condition).is_some())
    }

    fn fits_under(&self, is_low: bool) -> bool {
        !is_low || self.crouches || self.size != BodySize::Standing
    }

    /// The cost of each unit of distance over `polygon`.
    pub fn cost_per_unit(&self, polygon: &NavPolygon) -> f64 {
        match polygon {
            _ if polygon.is_harmful() => HAZARD_FACTOR,
            _ if polygon.contents.is_liquid() || (polygon.is_low && self.size == BodySize::Standing) => SLOW_FACTOR,
            _ => 1.0,
        }
    }

    /// The fixed cost of `link`; `None` if the agent cannot take it.
    pub fn link_cost(&self, from: &NavPolygon, link: &Link, to: &NavPolygon) -> Option<f64> {
        let wades_in = to.contents.is_liquid() && !from.contents.is_liquid();
        if !self.fits_under(link.is_low || to.is_low) || (wades_in && !self.swims) {
            return None;
        }
        let travel = match (link.travel, link.shape) {
            (_, LinkShape::Portal(_)) => 0.0,
            (TravelType::Jump | TravelType::Climb, _) if !self.jumps => return None,
            (TravelType::Swim, _) if !self.swims => return None,
            (TravelType::Drop, LinkShape::OffMesh { start, end, .. }) if f64::from(start.z - end.z) > self.max_drop => {
                return None;
            }
            (TravelType::Teleport, _) => OFF_MESH_COST,
            (TravelType::Jump, LinkShape::OffMesh { start, end, .. }) => JUMP_COST + f64::from(start.distance(end)),
            (_, LinkShape::OffMesh { start, end, .. }) => OFF_MESH_COST + f64::from(start.distance(end)),
        };
        let hazard = if to.is_harmful() && !from.is_harmful() { HAZARD_COST } else { 0.0 };
        let risk = if link.is_precarious { PRECARIOUS_COST } else { 0.0 };
        if hazard + risk > 0.0 && !self.takes_risks {
            return None;
        }
        let mut conditions =
            link.conditions.iter().chain(to.conditions.iter().filter(|condition| !from.conditions.contains(condition)));
        conditions
            .try_fold(travel + hazard + risk, |sum, &condition| Some(sum + (self.condition_cost)(condition)?.max(0.0)))
    }
}
