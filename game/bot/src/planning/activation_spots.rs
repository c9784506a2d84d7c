//! Activation spots: where a player can stand to activate an entity, in a trigger, against a button, or with a line of
//! fire.

use glam::DVec3;
use halfspace_engine::collision::{Transition, contents, ray, ray_model};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{
    Link, LinkId, LinkShape, MoverCondition, MoverConditions, NavMesh, NavPolygon, PolygonId, TravelType,
};
use halfspace_engine::level::{BodySize, PlayableLevel};
use halfspace_engine::navigation::{NavPoint, closest_point};
use halfspace_sim::Scenario;
use halfspace_sim::entity_graph::{Activation, EntityNode, EntityNodeId};

use crate::entity_graph::EntityGraph;
use crate::memory::Memory;
use crate::perception::locate_below;

const EYE_HEIGHT: f64 = 46.0;
const CROUCHED_EYE_HEIGHT: f64 = 26.0;
/// A jump lifts a body this far, with a little to spare.
const JUMP_REACH: f64 = 42.0;
/// An ellipsoid body gets at least this much nearer to a wall than the mesh allows.
const WALL_SLACK: f64 = 2.0;
/// How far the use key reaches from the eye, with a little to spare.
const USE_REACH: f64 = 58.0;
/// The furthest from a target that a spot to shoot from is searched for.
const SHOT_RANGE: f64 = 1200.0;
/// Spots to shoot from are at least this far apart, and this many are enough.
const SHOT_SPACING: f64 = 96.0;
const MAX_SHOT_SPOTS: usize = 64;
/// No more lines of sight than this are tried for one target.
const MAX_SIGHT_TESTS: usize = 1500;
/// An off-mesh link is sampled in this many steps, and a jump rises this far above the line between its ends.
const LINK_STEPS: u32 = 8;
const ARC_HEIGHT: f64 = 40.0;
/// The extra cost of activating a lift from off it, since it may then leave without the bot.
const OFF_LIFT_COST: f64 = 600.0;
/// The extra cost of activating an entity by a jump, a fall, the use key or a shot.
const INDIRECT_COST: f64 = 150.0;

#[derive(Clone, Debug)]
pub(crate) struct ActivationSpot {
    pub(crate) place: NavPoint,
    pub(crate) action: SpotAction,
    /// The movers that must be out of the way, beyond what the spot's polygon needs.
    pub(super) conditions: MoverConditions,
    pub(super) extra_cost: f64,
}

impl ActivationSpot {
    /// A spot with nothing to do but stand at `place`.
    pub(super) fn at(place: NavPoint) -> Self {
        Self { place, action: SpotAction::Reach(place.feet), conditions: MoverConditions::new(), extra_cost: 0.0 }
    }
}

/// What to do from an activation spot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SpotAction {
    /// Lean, jump or swim until the feet are here.
    Reach(DVec3),
    /// Take this off-mesh link, which passes through the entity.
    TakeLink(LinkId),
    /// Look here, and press the use key or fire.
    Aim(DVec3),
}

/// Finds activation spots in one level.
#[derive(Clone, Copy)]
pub(crate) struct SpotFinder<'a> {
    pub(crate) level: &'a PlayableLevel,
    pub(crate) mesh: &'a NavMesh,
    pub(crate) graph: &'a EntityGraph,
}

impl<'a> SpotFinder<'a> {
    pub(crate) fn new(level: &'a PlayableLevel, graph: &'a EntityGraph) -> Self {
        Self { level, mesh: level.navigation().mesh(BodySize::Standing), graph }
    }

    /// Where players come to rest after entering the level.
    pub(crate) fn starts(self, scenario: &'a Scenario, memory: &'a Memory) -> impl Iterator<Item = NavPoint> {
        scenario.player_starts().filter_map(move |centre| {
            let is_there = |floor: &NavPolygon| {
                floor.conditions.iter().all(|&condition| memory.is_condition_met(self.graph, condition))
            };
            locate_below(self.mesh, centre - DVec3::Z * BodySize::Standing.half_height(), is_there)
        })
    }

    /// The activation spots of an entity that is `offset` from where it was built.
    pub(super) fn spots(&self, id: EntityNodeId, offset: DVec3) -> Vec<ActivationSpot> {
        let node = &self.graph.nodes[id];
        let bounds = node.bounds.moved(offset);
        let touches = |body: Bounds| node.touches(self.level, body.moved(-offset));
        let mut spots = match node.activation {
            Activation::None => Vec::new(),
            Activation::Touch { .. } | Activation::Take => {
                let mut spots = self.touch_spots(bounds, touches);
                spots.extend(self.link_spots(bounds, touches));
                spots
            }
            Activation::Press | Activation::Unlock(_) => {
                let mut spots = self.touch_spots(bounds.grown(WALL_SLACK), |body| touches(body.grown(WALL_SLACK)));
                spots.extend(self.sight_spots(node, offset, USE_REACH));
                spots
            }
            Activation::Shoot | Activation::Kill => self.sight_spots(node, offset, SHOT_RANGE),
        };
        let is_aboard = |spot: &ActivationSpot| {
            let mut conditions =
                self.mesh.polygons()[spot.place.polygon].conditions.iter().filter(|condition| condition.is_at_stop);
            conditions.any(|&condition| self.graph.find_mover(condition).is_some_and(|mover| self.targets(node, mover)))
        };
        if spots.iter().any(is_aboard) {
            for spot in spots.iter_mut().filter(|spot| !is_aboard(spot)) {
                spot.extra_cost += OFF_LIFT_COST;
            }
        }
        spots
    }

    /// Whether `node` targets `mover`, directly or through one other entity.
    fn targets(&self, node: &EntityNode, mover: EntityNodeId) -> bool {
        node.uses.iter().any(|&used| used == mover || self.graph.nodes[used].uses.contains(&mover))
    }

    /// The spots from which a body `touches` something within `bounds`, as it stands, jumps or swims straight up.
    pub(crate) fn touch_spots(&self, bounds: Bounds, touches: impl Fn(Bounds) -> bool) -> Vec<ActivationSpot> {
        let body = BodySize::Standing.bounds();
        let over =
            Bounds { min: (bounds.min - body.max).with_z(bounds.min.z - SHOT_RANGE), max: bounds.max - body.min };
        let spot = |polygon: PolygonId| {
            let floor = &self.mesh.polygons()[polygon];
            let inside =
                over.planes().iter().try_fold(floor.winding.clone(), |rest, side| rest.clip_behind(side, 0.0))?;
            let pose = if floor.is_low { BodySize::Crouching } else { BodySize::Standing };
            [inside.centre(), closest_point(floor, bounds.centre().truncate())].into_iter().find_map(|feet| {
                let rise = (bounds.min.z + WALL_SLACK - feet.z - pose.bounds().max.z).max(0.0);
                let top = feet + DVec3::Z * rise;
                let is_afloat = || contents(self.level, top + DVec3::Z * pose.half_height()).is_liquid();
                let gets_there = rise == 0.0 || ((rise < JUMP_REACH || is_afloat()) && self.is_open(pose, feet, top));
                (gets_there && touches(pose.bounds().moved(top))).then(|| ActivationSpot {
                    place: NavPoint { polygon, feet },
                    action: SpotAction::Reach(top.clamp(bounds.min, bounds.max).with_z(top.z)),
                    conditions: MoverConditions::new(),
                    extra_cost: if rise > 0.0 { INDIRECT_COST + rise } else { 0.0 },
                })
            })
        };
        self.mesh.polygons_near(over).filter_map(spot).collect()
    }

    fn is_open(&self, pose: BodySize, feet: DVec3, top: DVec3) -> bool {
        self.level.navigation().onion.first_transition(pose, feet + DVec3::Z, top) == Transition::Open
    }

    /// The off-mesh links along which a body `touches` something within `bounds`.
    fn link_spots(&self, bounds: Bounds, touches: impl Fn(Bounds) -> bool) -> Vec<ActivationSpot> {
        let body = BodySize::Standing.bounds();
        let mut spots = Vec::new();
        let near = Bounds { min: bounds.min - SHOT_RANGE / 2.0, max: bounds.max + SHOT_RANGE };
        for polygon in self.mesh.polygons_near(near) {
            for id in self.mesh.polygons()[polygon].links.iter() {
                let link = &self.mesh.links()[id];
                let LinkShape::OffMesh { start, aim, .. } = link.shape else { continue };
                let [start, aim] = [start, aim].map(|end| end.as_dvec3());
                let whole = Bounds::around([start, aim]);
                let passes = |step: u32| {
                    let swept = Bounds::around([step, step + 1].map(|step| point_on_link(link, start, aim, step)));
                    touches(Bounds { min: swept.min + body.min, max: swept.max + body.max }.grown(-2.0 * WALL_SLACK))
                };
                if whole.grown(body.max.z + ARC_HEIGHT).touches(&bounds) && (0..LINK_STEPS).any(passes) {
                    spots.push(ActivationSpot {
                        place: NavPoint { polygon, feet: start },
                        action: SpotAction::TakeLink(id),
                        conditions: MoverConditions::new(),
                        extra_cost: INDIRECT_COST,
                    });
                }
            }
        }
        spots
    }

    /// The spots within `range` of an entity from which the static world does not hide it, the nearest first.
    fn sight_spots(&self, node: &EntityNode, offset: DVec3, range: f64) -> Vec<ActivationSpot> {
        let bounds = node.bounds.moved(offset);
        let floors = self.mesh.polygons_near(bounds.grown(range + EYE_HEIGHT));
        let floors = floors.map(|id| (id, &self.mesh.polygons()[id])).filter(|(_, floor)| !floor.is_harmful());
        let candidates = floors.flat_map(|(polygon, floor)| {
            let middle = floor.winding.centre();
            let edge = closest_point(floor, bounds.centre().truncate()).move_towards(middle, range / 50.0);
            [middle, edge].map(|feet| (feet.distance(bounds.centre()), NavPoint { polygon, feet }, floor))
        });
        let mut candidates: Vec<(f64, NavPoint, &NavPolygon)> = candidates.collect();
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut spots = Vec::<ActivationSpot>::new();
        let mut sight_tests = 0;
        for (distance, place, floor) in candidates {
            let is_alike = |other: &ActivationSpot| {
                let apart = other.place.feet - place.feet;
                apart.length() < SHOT_SPACING.min(range / 2.0)
                    && apart.z.abs() < JUMP_REACH
                    && self.mesh.polygons()[other.place.polygon].conditions == floor.conditions
            };
            if spots.len() == MAX_SHOT_SPOTS || sight_tests == MAX_SIGHT_TESTS {
                break;
            } else if spots.iter().any(is_alike) {
                continue;
            }
            sight_tests += 1;
            let eye = place.feet + DVec3::Z * if floor.is_low { CROUCHED_EYE_HEIGHT } else { EYE_HEIGHT };
            let aim_points =
                [bounds.centre(), eye.clamp(bounds.min, bounds.max).move_towards(bounds.centre(), 2.0 * WALL_SLACK)];
            let seen = aim_points.into_iter().find_map(|aim_point| {
                let hit = self.hit_point(node, offset, eye, aim_point)?;
                (eye.distance(hit) < range && ray(self.level, eye, hit).is_none()).then_some((aim_point, hit))
            });
            spots.extend(seen.map(|(aim_point, hit)| {
                let conditions = self.blocking_movers(node, eye, hit);
                let extra_cost = INDIRECT_COST + distance / 2.0;
                ActivationSpot { place, action: SpotAction::Aim(aim_point), conditions, extra_cost }
            }));
        }
        spots
    }

    /// The point just before the line from `eye` to `aim_point` hits `node`.
    fn hit_point(&self, node: &EntityNode, offset: DVec3, eye: DVec3, aim_point: DVec3) -> Option<DVec3> {
        let hit = match node.model.filter(|_| node.mover().is_some()) {
            Some(model) => ray_model(self.level.geometry(), model, eye - offset, aim_point - offset)?.point + offset,
            None => aim_point,
        };
        Some(hit.move_towards(eye, 1.0))
    }

    /// The stops at which other movers block the line from `from` to `to`.
    fn blocking_movers(&self, target: &EntityNode, from: DVec3, to: DVec3) -> MoverConditions {
        let line = Bounds::around([from, to]);
        let mut conditions = MoverConditions::new();
        for node in self.graph.solid_movers.iter().map(|&id| &self.graph.nodes[id]) {
            let (Some(model), Some(mover)) = (node.model, node.mover()) else { continue };
            for (stop, offset) in (0..=u8::MAX).zip(mover.stops.iter().map(|stop| stop.offset)) {
                let is_near = node.entity != target.entity && node.bounds.moved(offset).touches(&line);
                if is_near && ray_model(self.level.geometry(), model, from - offset, to - offset).is_some() {
                    conditions.push(MoverCondition { entity: node.entity, stop, is_at_stop: false });
                }
            }
        }
        conditions
    }
}

/// Roughly where the feet are after `step` steps along an off-mesh link.
fn point_on_link(link: &Link, start: DVec3, aim: DVec3, step: u32) -> DVec3 {
    let fraction = f64::from(step) / f64::from(LINK_STEPS);
    let straight = start.lerp(aim, fraction);
    match link.travel {
        TravelType::Jump => straight + DVec3::Z * (4.0 * ARC_HEIGHT * fraction * (1.0 - fraction)),
        TravelType::Drop | TravelType::Teleport => aim.with_z(straight.z),
        TravelType::Swim | TravelType::Push => start.with_z(straight.z),
        _ => straight,
    }
}
