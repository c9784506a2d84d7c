//! What a bot has to go on in one tick, and the questions about space that it asks of that.

use glam::DVec3;
use halfspace_engine::collision::{Obstacles, contents, ray, ray_through};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::{Mesh, Need, Polygon};
use halfspace_engine::navigation::{Place, locate, locate_within};

use super::chart::Chart;
use super::memory::Memory;
use halfspace_sim::Rules;
use halfspace_sim::outline::PartId;
use halfspace_sim::protocol::{PlayerView, Snapshot, Tick};

/// How far below its feet a body feels for what it stands on.
const FOOTING: f64 = 2.0;
/// How far around and below a swimmer, or a body that is off the mesh, a floor is looked for.
const SOUNDING: Bounds = Bounds { min: DVec3::new(-64.0, -64.0, -2048.0), max: DVec3::new(64.0, 64.0, 32.0) };

#[derive(Clone, Copy)]
pub(super) struct Senses<'a> {
    pub(super) level: &'a Level,
    pub(super) mesh: &'a Mesh,
    pub(super) rules: &'a Rules,
    pub(super) chart: &'a Chart,
    pub(super) memory: &'a Memory,
    pub(super) snapshot: &'a Snapshot,
    pub(super) me: &'a PlayerView,
}

impl<'a> Senses<'a> {
    pub(super) fn now(&self) -> Tick {
        self.snapshot.tick
    }

    pub(super) fn feet(&self) -> DVec3 {
        self.me.position - DVec3::Z * self.me.shape.tall()
    }

    pub(super) fn is_swimming(&self) -> bool {
        contents(self.level, self.me.position).is_liquid()
    }

    /// Whether it can change its course: it is not in the air.
    pub(super) fn is_held(&self) -> bool {
        self.me.on_ground || self.is_swimming()
    }

    /// The share of the line from `from` to `to` that lies before the first wall or mover.
    pub(super) fn clear_share(&self, from: DVec3, to: DVec3) -> f64 {
        let world = ray(self.level, from, to).map_or(1.0, |hit| hit.fraction);
        let hits = self.movers_in(Bounds::around([from, from.lerp(to, world)])).filter_map(|(id, offset)| {
            ray_through(self.level.geometry(), self.chart.parts[id].model?, from - offset, to - offset)
        });
        hits.map(|hit| hit.fraction).fold(world, f64::min)
    }

    pub(super) fn sees(&self, point: DVec3) -> bool {
        self.level.might_see(self.me.eye, point) && self.clear_share(self.me.eye, point) >= 1.0
    }

    /// Whether its body could go straight to where its feet are at `feet`.
    pub(super) fn can_glide_to(&self, feet: DVec3) -> bool {
        let (shape, from, path) = (self.me.shape, self.me.position, feet - self.feet());
        let mut obstacles = self.movers(shape.bounds(from).union(shape.bounds(from + path)));
        obstacles.add_world(self.level.geometry(), PartId::MAX);
        obstacles.sweep(shape, from, path).is_none()
    }

    /// The mover that it stands on.
    pub(super) fn platform(&self) -> Option<PartId> {
        let movers = self.me.on_ground.then(|| self.movers(self.me.shape.bounds(self.me.position).grown(FOOTING)))?;
        movers.sweep(self.me.shape, self.me.position, DVec3::NEG_Z * FOOTING).map(|(_, id)| id)
    }

    /// Its place on the mesh. On a mover that is under way, that is where it is being taken.
    pub(super) fn place(&self) -> Option<Place> {
        let (feet, is_there) = (self.feet(), |polygon: &Polygon| self.is_there(polygon));
        let carried = self.platform().and_then(|id| {
            let (route, known) = (self.chart.parts[id].route()?, &self.memory[id]);
            let stop = known.bound_for(route);
            let need = Need { entity: self.chart.parts[id].entity, stop: stop as u8, is_there: true };
            locate(self.mesh, feet - known.offset + route.stops[stop].offset, |polygon| polygon.needs.contains(&need))
        });
        carried.or_else(|| locate_below(self.mesh, feet, is_there)).or_else(|| locate(self.mesh, feet, |_| true))
    }

    /// Whether it stands where a mover is about to be.
    pub(super) fn is_in_movers_way(&self) -> bool {
        let body = self.me.shape.bounds(self.me.position).grown(-FOOTING);
        self.chart.solids.iter().any(|&id| {
            let (part, known) = (&self.chart.parts[id], &self.memory[id]);
            let is_astir = !known.is_gone && (known.is_moving() || self.now() < known.due);
            let stops = part.route().filter(|_| is_astir).map_or(&[][..], |route| &route.stops);
            stops.iter().any(|stop| part.touches(self.level, body.moved(-stop.offset)))
        })
    }

    /// Whether the movers are now as `polygon` needs them.
    pub(super) fn is_there(&self, polygon: &Polygon) -> bool {
        polygon.needs.iter().all(|&need| self.memory.holds(self.chart, need))
    }

    fn movers(&self, region: Bounds) -> Obstacles<'a, PartId> {
        let mut obstacles = Obstacles::within(region);
        for (id, offset) in self.movers_in(region) {
            if let Some(model) = self.chart.parts[id].model {
                obstacles.add_model(self.level.geometry(), model, offset, id);
            }
        }
        obstacles
    }

    fn movers_in(&self, region: Bounds) -> impl Iterator<Item = (PartId, DVec3)> {
        self.chart.solids.iter().filter_map(move |&id| {
            let known = &self.memory[id];
            let is_near = !known.is_gone && self.chart.parts[id].bounds.moved(known.offset).touches(&region);
            is_near.then_some((id, known.offset))
        })
    }
}

/// The place on a `usable` floor of a body at `feet`, which may be swimming or about to fall.
pub(super) fn locate_below(mesh: &Mesh, feet: DVec3, usable: impl Fn(&Polygon) -> bool) -> Option<Place> {
    locate(mesh, feet, &usable).or_else(|| locate_within(mesh, feet, SOUNDING.moved(feet), &usable))
}
