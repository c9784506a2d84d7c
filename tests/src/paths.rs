//! Holds the navigation mesh to its word: a real body is steered along the paths that A* finds.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles, contents, ray};
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE};
use halfspace_engine::level::parts::{BrushModelId, Navigation, Need, PolygonId, Travel, Way};
use halfspace_engine::level::{BodySize, Level};
use halfspace_engine::math::Random;
use halfspace_engine::navigation::{Motion, Pathfinder, Pilot, Place, Traveller, Waypoint, locate};
use halfspace_engine::physics::{Body, Build};

/// A player's running speed.
pub const SPEED: f64 = 320.0;
const TICK: f64 = 1.0 / 60.0;
/// A leg may take this many seconds, and one more for each `DAWDLE` units of its length.
const PATIENCE: f64 = 3.0;
const DAWDLE: f64 = 60.0;

/// The leg on which a body failed to arrive.
#[derive(Debug)]
pub struct Stuck {
    /// Where the leg began.
    pub from: DVec3,
    /// The leg.
    pub leg: Box<Waypoint>,
    /// Where the body's feet were in the end.
    pub feet: DVec3,
}

fn navigation(level: &Level) -> &Navigation {
    level.navigation().expect("the level has a navigation mesh")
}

/// The feet of the player at the start, after any fall.
pub fn start(level: &Level) -> Option<DVec3> {
    let entities = level.entities().iter().filter(|entity| entity.class().starts_with("info_player_"));
    let origin = entities.min_by_key(|entity| entity.class() != "info_player_start")?.vector("origin")?;
    Some(ray(level, origin, origin.with_z(-MAX_COORDINATE))?.point)
}

/// Every polygon that `traveller` can get to from the start.
pub fn reachable(level: &Level, traveller: &Traveller) -> Vec<PolygonId> {
    let mesh = navigation(level).mesh(traveller.size);
    let from = start(level).and_then(|feet| locate(mesh, feet, |polygon| traveller.can_stand_on(polygon)));
    from.map_or(Vec::new(), |from| Pathfinder::default().reach(mesh, traveller, from).map(|(id, _)| id).collect())
}

/// Whether a player on one of `polygons` can touch `region`: by standing in it, or by dropping through it.
pub fn touches(level: &Level, polygons: &[PolygonId], region: Bounds) -> bool {
    let (mesh, body) = (navigation(level).mesh(BodySize::Standing), BodySize::Standing.bounds());
    let feet = Bounds { min: region.min - body.max, max: region.max - body.min };
    polygons.iter().map(|&id| &mesh.polygons()[id]).any(|polygon| {
        let inside = feet.planes().iter().try_fold(polygon.winding.clone(), |rest, side| rest.behind(side, 0.0));
        let falls_through = polygon.links.iter().any(|link| match mesh.links()[link].way {
            Way::Leap { start, aim, .. } if mesh.links()[link].travel == Travel::Drop => {
                feet.touches(&Bounds::around([aim.with_z(start.z), aim].map(|end| end.as_dvec3())))
            }
            _ => false,
        });
        inside.is_some() || falls_through
    })
}

/// Walks a body of `size` between `count` random pairs of places that the player can get to, with the doors and lifts
/// taken away. Gives the outcome of each walk for which there is a path that is neither harmful nor precarious.
pub fn walk_at_random(level: &Level, size: BodySize, seed: u64, count: usize) -> Vec<Result<Vec<Waypoint>, Stuck>> {
    let meets = |need: Need| (!need.is_there).then_some(0.0);
    let traveller = if size == BodySize::Standing { Traveller::PLAYER } else { Traveller::walker(size) };
    let (traveller, mesh) =
        (Traveller { meets: &meets, takes_risks: false, ..traveller }, navigation(level).mesh(size));
    let players = navigation(level).mesh(BodySize::Standing).polygons();
    let middles = reachable(level, &Traveller::PLAYER).into_iter().map(|id| players[id].winding.centre());
    let places =
        middles.filter_map(|feet| locate(mesh, feet, |polygon| traveller.can_stand_on(polygon) && !polygon.is_low));
    let places: Vec<Place> = places.filter(|place| body_at(level, size, place.feet).ground().is_some()).collect();
    let (mut random, mut finder) = (Random::new(seed), Pathfinder::default());
    let mut walk_one = || {
        let [from, to] = [(); 2].map(|()| places.get(random.below(places.len())).copied());
        let path = finder.find_between(mesh, &traveller, from?, to?)?;
        let is_thrown = path.iter().any(|leg| leg.travel == Travel::Push);
        (!is_thrown).then(|| walk(level, size, from.unwrap().feet, &path).map(|()| path))
    };
    (0..count).filter_map(|_| walk_one()).collect()
}

/// Steers a body along `path` through the world and its walls. A teleporter is stood in for; nothing else moves.
pub fn walk(level: &Level, size: BodySize, from: DVec3, path: &[Waypoint]) -> Result<(), Stuck> {
    let (mut body, mut pilot) = (body_at(level, size, from), Pilot::new(from, path.to_vec()));
    let (mut from, mut leg, mut seconds) = (from, path.first().cloned(), 0.0);
    loop {
        let feet = body.position() - DVec3::Z * body.shape().tall();
        let is_swimming = contents(level, body.position()).is_liquid();
        let motion = Motion { feet, velocity: body.velocity(), is_on_ground: body.ground().is_some(), is_swimming };
        let Some(intent) = pilot.steer(motion, SPEED) else { return Ok(()) };
        if pilot.leg() != leg.as_ref() {
            (from, leg, seconds) = (leg.map_or(from, |leg| leg.feet), pilot.leg().cloned(), 0.0);
        }
        let leg = leg.as_ref().expect("a pilot that steers has a leg");
        if seconds > PATIENCE + from.distance(leg.aim) / DAWDLE {
            return Err(Stuck { from, leg: Box::new(leg.clone()), feet });
        }
        if leg.travel == Travel::Teleport && feet.distance(leg.aim) < 24.0 {
            body = body_at(level, size, leg.feet);
        }
        body.advance(&intent, level, &obstacles(level, body.region(&intent, TICK)), TICK);
        seconds += TICK;
    }
}

/// A body that has had a few ticks to settle at `feet`.
fn body_at(level: &Level, size: BodySize, feet: DVec3) -> Body<BrushModelId> {
    let shape = |size: BodySize| Ellipsoid::new(size.radius(), size.half_height());
    let build = Build { standing: shape(size), crouching: shape(size.min(BodySize::Crouching)) };
    let (mut body, idle) = (Body::new(build, feet + DVec3::Z * size.half_height()), Default::default());
    for _ in 0..6 {
        body.advance(&idle, level, &obstacles(level, body.region(&idle, TICK)), TICK);
    }
    body
}

/// The world, and the walls and buttons that are in every game.
fn obstacles(level: &Level, region: Bounds) -> Obstacles<'_, BrushModelId> {
    let (geometry, mut obstacles) = (level.geometry(), Obstacles::within(region));
    obstacles.add_world(geometry, BrushModelId::WORLD);
    for (entity, model) in level.entities().iter().filter_map(|entity| Some((entity, entity.model?))) {
        let is_doomed = || {
            let name = entity.get("targetname");
            name.is_some() && level.entities().iter().any(|other| other.get("killtarget") == name)
        };
        let is_near = geometry.models[model].bounds.touches(&region);
        if is_near && matches!(entity.class(), "func_wall" | "func_button") && !entity.has_flag(0xf00) && !is_doomed() {
            obstacles.add_model(geometry, model, DVec3::ZERO, model);
        }
    }
    obstacles
}
