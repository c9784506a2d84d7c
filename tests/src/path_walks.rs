//! Validates the navigation mesh by steering a real body along the paths that A* finds.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles, contents, ray};
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE};
use halfspace_engine::level::parts::{BrushModelId, LinkShape, MoverCondition, Navigation, PolygonId, TravelType};
use halfspace_engine::level::{BodySize, Level};
use halfspace_engine::math::Random;
use halfspace_engine::navigation::{BodyState, NavAgent, NavPoint, PathFollower, Pathfinder, Waypoint, locate};
use halfspace_engine::physics::{Body, BodyShape};

/// A player's running speed.
pub const SPEED: f64 = 320.0;
const TICK: f64 = 1.0 / 60.0;
/// The time allowed to reach a waypoint is this many seconds, plus its distance at `MIN_SPEED`.
const GRACE_SECONDS: f64 = 3.0;
const MIN_SPEED: f64 = 60.0;

/// Where a body failed to reach a waypoint in time.
#[derive(Debug)]
pub struct Stuck {
    /// The previous waypoint, or the start of the path.
    pub from: DVec3,
    /// The waypoint that was not reached.
    pub waypoint: Box<Waypoint>,
    /// Where the body's feet were in the end.
    pub feet: DVec3,
}

fn navigation(level: &Level) -> &Navigation {
    level.navigation().expect("the level has a navigation mesh")
}

/// The floor position under the player start.
pub fn player_start(level: &Level) -> Option<DVec3> {
    let entities = level.entities().iter().filter(|entity| entity.class().starts_with("info_player_"));
    let origin = entities.min_by_key(|entity| entity.class() != "info_player_start")?.vector("origin")?;
    Some(ray(level, origin, origin.with_z(-MAX_COORDINATE))?.point)
}

/// Every polygon that `agent` can get to from the start.
pub fn reachable(level: &Level, agent: &NavAgent) -> Vec<PolygonId> {
    let mesh = navigation(level).mesh(agent.size);
    let from = player_start(level).and_then(|feet| locate(mesh, feet, |polygon| agent.can_stand_on(polygon)));
    from.map_or(Vec::new(), |from| Pathfinder::default().flood(mesh, agent, from).map(|(id, _)| id).collect())
}

/// Whether a player on one of `polygons` can touch `region`: by standing in it, or by dropping through it.
pub fn touches(level: &Level, polygons: &[PolygonId], region: Bounds) -> bool {
    let mesh = navigation(level).mesh(BodySize::Standing);
    let body = BodySize::Standing.bounds();
    let feet = Bounds { min: region.min - body.max, max: region.max - body.min };
    polygons.iter().map(|&id| &mesh.polygons()[id]).any(|polygon| {
        let inside = feet.planes().iter().try_fold(polygon.winding.clone(), |rest, side| rest.clip_behind(side, 0.0));
        let falls_through = polygon.links.iter().any(|link| match mesh.links()[link].shape {
            LinkShape::OffMesh { start, aim, .. } if mesh.links()[link].travel == TravelType::Drop => {
                feet.touches(&Bounds::around([aim.with_z(start.z), aim].map(|end| end.as_dvec3())))
            }
            _ => false,
        });
        inside.is_some() || falls_through
    })
}

/// Walks a body of `size` between `count` random pairs of points that the player can reach without risk, with doors
/// and lifts removed. Returns an outcome for each pair that has a path with no hazard, risky link or pusher.
pub fn walk_at_random(level: &Level, size: BodySize, seed: u64, count: usize) -> Vec<Result<Vec<Waypoint>, Stuck>> {
    let condition_cost = |condition: MoverCondition| (!condition.is_at_stop).then_some(0.0);
    let agent = if size == BodySize::Standing { NavAgent::PLAYER } else { NavAgent::walker(size) };
    let agent = NavAgent { condition_cost: &condition_cost, takes_risks: false, ..agent };
    let mesh = navigation(level).mesh(size);
    let players = navigation(level).mesh(BodySize::Standing).polygons();
    let careful = NavAgent { takes_risks: false, ..NavAgent::PLAYER };
    let centres = reachable(level, &careful).into_iter().map(|id| players[id].winding.centre());
    let places =
        centres.filter_map(|feet| locate(mesh, feet, |polygon| agent.can_stand_on(polygon) && !polygon.is_low));
    let places: Vec<NavPoint> = places.filter(|place| body_at(level, size, place.feet).ground().is_some()).collect();
    let mut random = Random::new(seed);
    let mut finder = Pathfinder::default();
    let mut walk_one = || {
        let [from, to] = [(); 2].map(|()| places.get(random.below(places.len())).copied());
        let path = finder.find_between(mesh, &agent, from?, to?)?;
        let has_pusher = path.iter().any(|waypoint| waypoint.travel == TravelType::Push);
        (!has_pusher).then(|| walk(level, size, from.unwrap().feet, &path).map(|()| path))
    };
    (0..count).filter_map(|_| walk_one()).collect()
}

/// Steers a body along `path` through the static world. Teleporters are simulated by moving the body; no mover moves.
pub fn walk(level: &Level, size: BodySize, from: DVec3, path: &[Waypoint]) -> Result<(), Stuck> {
    let mut body = body_at(level, size, from);
    let mut follower = PathFollower::new(from, path.to_vec());
    let mut from = from;
    let mut waypoint = path.first().cloned();
    let mut seconds = 0.0;
    loop {
        let feet = body.position() - DVec3::Z * body.shape().tall();
        let is_swimming = contents(level, body.position()).is_liquid();
        let body_state =
            BodyState { feet, velocity: body.velocity(), is_on_ground: body.ground().is_some(), is_swimming };
        let Some(input) = follower.steer(body_state, SPEED) else { return Ok(()) };
        if follower.next_waypoint() != waypoint.as_ref() {
            from = waypoint.map_or(from, |waypoint| waypoint.feet);
            waypoint = follower.next_waypoint().cloned();
            seconds = 0.0;
        }
        let waypoint = waypoint.as_ref().expect("a follower that steers has a waypoint");
        if seconds > GRACE_SECONDS + from.distance(waypoint.aim) / MIN_SPEED {
            return Err(Stuck { from, waypoint: Box::new(waypoint.clone()), feet });
        }
        if waypoint.travel == TravelType::Teleport && feet.distance(waypoint.aim) < 24.0 {
            body = body_at(level, size, waypoint.feet);
        }
        body.advance(&input, level, &obstacles(level, body.region(&input, TICK)), TICK);
        seconds += TICK;
    }
}

/// A body that has had a few ticks to settle at `feet`.
fn body_at(level: &Level, size: BodySize, feet: DVec3) -> Body<BrushModelId> {
    let shape = |size: BodySize| Ellipsoid::new(size.radius(), size.half_height());
    let body_shape = BodyShape { standing: shape(size), crouching: shape(size.min(BodySize::Crouching)) };
    let mut body = Body::new(body_shape, feet + DVec3::Z * size.half_height());
    let idle = Default::default();
    for _ in 0..6 {
        body.advance(&idle, level, &obstacles(level, body.region(&idle, TICK)), TICK);
    }
    body
}

/// The world, and the `func_wall`s and buttons that exist in every mode and skill and are never killtargeted.
fn obstacles(level: &Level, region: Bounds) -> Obstacles<'_, BrushModelId> {
    let geometry = level.geometry();
    let mut obstacles = Obstacles::within(region);
    obstacles.add_world(geometry, BrushModelId::WORLD);
    for (entity, model) in level.entities().iter().filter_map(|entity| Some((entity, entity.model?))) {
        let is_killtarget = || {
            let name = entity.get("targetname");
            name.is_some() && level.entities().iter().any(|other| other.get("killtarget") == name)
        };
        let is_near = geometry.models[model].bounds.touches(&region);
        if is_near
            && matches!(entity.class(), "func_wall" | "func_button")
            && !entity.has_flag(0xf00)
            && !is_killtarget()
        {
            obstacles.add_model(geometry, model, Default::default(), model);
        }
    }
    obstacles
}
