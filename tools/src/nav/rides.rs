//! Ride links, on which a lift, train or door carries the body.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::level::parts::{Link, MoverConditions, PolygonId, TravelType};
use halfspace_engine::navigation::NavPoint;

use super::brush_entities::{BrushEntity, EntityKind};
use super::link_context::{FOOT_LIFT, LinkContext, NewLinks, SKIN, passive_link, platform};

/// Places to ride on one mover are at least this far apart.
const RIDE_SPACING: f64 = 96.0;

/// One move of a mover.
#[derive(Clone, Copy)]
struct Move<'a> {
    mover: &'a BrushEntity,
    stops: [u8; 2],
}

impl Move<'_> {
    /// How far it carries what is at `point`.
    fn displacement_at(self, point: DVec3) -> DVec3 {
        let [from, to] = self.stops.map(|stop| self.mover.stops[usize::from(stop)]);
        from.displacement(&to, point)
    }

    /// The same for a mover that does not rotate.
    fn displacement(self) -> DVec3 {
        self.displacement_at(DVec3::ZERO)
    }
}

/// The rides from a mover's top at one stop to its top at the next.
pub(super) fn between_stops(context: &LinkContext) -> NewLinks {
    let tops = Tops::find(context);
    moves(context).flat_map(|it| tops.links(it.mover, it.stops[0], |spot| ride(context, it, spot))).collect()
}

/// The rides that begin or end on a fixed floor, which the mover rises or sinks through between its stops.
pub(super) fn through_floors(context: &LinkContext) -> NewLinks {
    let tops = Tops::find(context);
    let links = moves(context)
        .filter(|it| !it.mover.rotates() && it.displacement().truncate().length() < SKIN)
        .flat_map(|it| {
            let upper_stop = it.stops[usize::from(it.displacement().z > 0.0)];
            tops.links(it.mover, upper_stop, |spot| ride_through_floor(context, it, spot))
        });
    links.collect()
}

fn moves<'a>(context: &LinkContext<'a>) -> impl Iterator<Item = Move<'a>> {
    context.entities.all.iter().flat_map(|mover| {
        let rides = if let EntityKind::Mover(route) = &mover.kind { &route.rides[..] } else { &[] };
        rides.iter().map(move |&stops| Move { mover, stops })
    })
}

/// The polygons on top of each mover at each stop.
struct Tops<'a> {
    context: &'a LinkContext<'a>,
    polygons: BTreeMap<(u32, u8), Vec<PolygonId>>,
}

impl<'a> Tops<'a> {
    fn find(context: &'a LinkContext<'a>) -> Self {
        let mut polygons: BTreeMap<(u32, u8), Vec<PolygonId>> = BTreeMap::new();
        for (id, polygon) in context.mesh.polygons().iter_enumerated() {
            if let Some(stop) = platform(polygon).filter(|_| !context.always_teleports(id)) {
                polygons.entry(stop).or_default().push(id);
            }
        }
        Self { context, polygons }
    }

    /// The links that `link_at` makes for spots on top of `mover` at `stop`. Spots near its middle are preferred.
    fn links(
        &self,
        mover: &BrushEntity,
        stop: u8,
        link_at: impl Fn(NavPoint) -> Option<(PolygonId, Link)>,
    ) -> NewLinks {
        let middle = mover.stops[usize::from(stop)].transform_point(mover.bounds.centre());
        let spot = |&polygon: &PolygonId| {
            let floor = self.context.polygon(polygon);
            let is_in_middle = floor.winding.outside_by(floor.at(middle.truncate()), floor.plane.normal) < 0.0;
            NavPoint { polygon, feet: if is_in_middle { floor.at(middle.truncate()) } else { floor.winding.centre() } }
        };
        let mut spots: Vec<NavPoint> =
            self.polygons.get(&(mover.entity, stop)).into_iter().flatten().map(spot).collect();
        let off_centre = |spot: &NavPoint| (spot.feet - middle).truncate().length_squared();
        spots.sort_by(|a, b| off_centre(a).total_cmp(&off_centre(b)));
        let mut taken: Vec<DVec3> = Vec::new();
        let mut links = NewLinks::new();
        for spot in spots {
            if taken.iter().all(|other| other.distance(spot.feet) >= RIDE_SPACING)
                && let Some(link) = link_at(spot)
            {
                taken.push(spot.feet);
                links.push(link);
            }
        }
        links
    }
}

fn ride(context: &LinkContext, it: Move, from: NavPoint) -> Option<(PolygonId, Link)> {
    let end = from.feet + it.displacement_at(from.feet);
    let is_clear = |&pose: &_| context.trace(pose, from.feet + FOOT_LIFT, end + FOOT_LIFT).is_none();
    let pose = context.poses.into_iter().rev().find(is_clear)?;
    let to = context.place(end, |polygon| platform(polygon) == Some((it.mover.entity, it.stops[1])))?;
    Some((from.polygon, Link { is_low: pose != context.poses[1], ..passive_link(from, TravelType::Ride, to.feet, to) }))
}

/// The ride between `top`, which is on the mover at its upper stop, and a fixed floor above its lower one.
fn ride_through_floor(context: &LinkContext, it: Move, top: NavPoint) -> Option<(PolygonId, Link)> {
    let start = top.feet + FOOT_LIFT;
    let (rest, hit) = context.move_until_blocked(context.poses[1], start, start - it.displacement().abs());
    hit.filter(|normal| normal.z > 0.0)?;
    let floor = context.place(rest, |polygon| platform(polygon).is_none())?;
    let [from, to] = if it.displacement().z > 0.0 { [floor, top] } else { [top, floor] };
    let conditions = MoverConditions::from_slice(&[it.mover.condition(it.stops[1], true)]);
    let link = Link { conditions, ..passive_link(from, TravelType::Ride, to.feet, to) };
    (!context.always_teleports(from.polygon)).then_some((from.polygon, link))
}
