//! Where a player can be to work a part: in a trigger, against a button, or in sight of what must be shot.

use glam::DVec3;
use halfspace_engine::collision::{Transition, contents, ray, ray_through};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{Link, LinkId, Mesh, Need, Needs, Polygon, PolygonId, Travel, Way};
use halfspace_engine::level::{BodySize, Level};
use halfspace_engine::navigation::{Place, nearest};

use crate::chart::Chart;
use crate::memory::Memory;
use crate::senses::locate_below;
use halfspace_sim::Scenario;
use halfspace_sim::outline::{Handle, Part, PartId};

const EYE_HEIGHT: f64 = 46.0;
const CROUCHED_EYE_HEIGHT: f64 = 26.0;
/// A jump lifts a body this far, with a little to spare.
const JUMP_REACH: f64 = 42.0;
/// A round body gets this much nearer to a wall than the mesh says, at least.
const LEAN: f64 = 2.0;
/// How far the use key reaches from the eye, with a little to spare.
const ARM: f64 = 58.0;
/// The furthest that it looks for a place to shoot from.
const SHOT_RANGE: f64 = 1200.0;
/// Places to shoot from are at least this far apart, and this many are enough.
const SHOT_SPACING: f64 = 96.0;
const MAX_SHOT_STANCES: usize = 64;
/// No more lines of sight than this are tried for one target.
const MAX_SIGHTINGS: usize = 1500;
/// A leap is followed in this many steps, and a jump rises this far above the line between its ends.
const LEAP_STEPS: u32 = 8;
const ARC_HEIGHT: f64 = 40.0;
/// What it costs to work a lift from outside, which may then leave without its rider.
const ASHORE_TOLL: f64 = 600.0;
/// What it costs to reach something by a jump, a fall or the length of an arm.
const AWKWARD_TOLL: f64 = 150.0;

#[derive(Clone, Debug)]
pub(crate) struct Stance {
    pub(crate) place: Place,
    pub(crate) act: Act,
    /// What must be out of the way, beyond what its polygon needs.
    pub(super) needs: Needs,
    pub(super) toll: f64,
}

impl Stance {
    /// Just being at `place`.
    pub(super) fn at(place: Place) -> Self {
        Self { place, act: Act::Reach(place.feet), needs: Needs::new(), toll: 0.0 }
    }
}

/// What to do from a stance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Act {
    /// Lean, jump or swim until the feet are here.
    Reach(DVec3),
    /// Take this leap, which passes through the part.
    Leap(LinkId),
    /// Look here, and press the use key or fire.
    Aim(DVec3),
}

/// Finds stances in one level.
#[derive(Clone, Copy)]
pub(crate) struct Scout<'a> {
    pub(crate) level: &'a Level,
    pub(crate) mesh: &'a Mesh,
    pub(crate) chart: &'a Chart,
}

impl<'a> Scout<'a> {
    /// None if the level has no mesh.
    pub(crate) fn new(level: &'a Level, chart: &'a Chart) -> Option<Self> {
        Some(Self { level, mesh: level.navigation()?.mesh(BodySize::Standing), chart })
    }

    /// Where players come to rest after entering the level.
    pub(crate) fn starts(self, scenario: &'a Scenario, memory: &'a Memory) -> impl Iterator<Item = Place> {
        scenario.entrances().filter_map(move |centre| {
            let is_there = |floor: &Polygon| floor.needs.iter().all(|&need| memory.holds(self.chart, need));
            locate_below(self.mesh, centre - DVec3::Z * BodySize::Standing.half_height(), is_there)
        })
    }

    /// The stances for a part that is `offset` from where it was built.
    pub(super) fn stances(&self, id: PartId, offset: DVec3) -> Vec<Stance> {
        let part = &self.chart.parts[id];
        let bounds = part.bounds.moved(offset);
        let touches = |body: Bounds| part.touches(self.level, body.moved(-offset));
        let mut stances = match part.handle {
            Handle::None => Vec::new(),
            Handle::Touch { .. } | Handle::Take => {
                let mut stances = self.touching(bounds, touches);
                stances.extend(self.leaping(bounds, touches));
                stances
            }
            Handle::Press | Handle::Unlock(_) => {
                let mut stances = self.touching(bounds.grown(LEAN), |body| touches(body.grown(LEAN)));
                stances.extend(self.sighting(part, offset, ARM));
                stances
            }
            Handle::Shoot | Handle::Kill => self.sighting(part, offset, SHOT_RANGE),
        };
        let is_aboard = |stance: &Stance| {
            let mut needs = self.mesh.polygons()[stance.place.polygon].needs.iter().filter(|need| need.is_there);
            needs.any(|&need| self.chart.subject(need).is_some_and(|mover| self.drives(part, mover)))
        };
        if stances.iter().any(is_aboard) {
            stances.iter_mut().filter(|stance| !is_aboard(stance)).for_each(|stance| stance.toll += ASHORE_TOLL);
        }
        stances
    }

    /// Whether `part` signals `mover`, itself or through one other.
    fn drives(&self, part: &Part, mover: PartId) -> bool {
        part.uses.iter().any(|&used| used == mover || self.chart.parts[used].uses.contains(&mover))
    }

    /// The places from which a body `touches` something within `bounds`, as it stands, jumps or swims straight up.
    pub(crate) fn touching(&self, bounds: Bounds, touches: impl Fn(Bounds) -> bool) -> Vec<Stance> {
        let body = BodySize::Standing.bounds();
        let over =
            Bounds { min: (bounds.min - body.max).with_z(bounds.min.z - SHOT_RANGE), max: bounds.max - body.min };
        let stance = |polygon: PolygonId| {
            let floor = &self.mesh.polygons()[polygon];
            let inside = over.planes().iter().try_fold(floor.winding.clone(), |rest, side| rest.behind(side, 0.0))?;
            let pose = if floor.is_low { BodySize::Crouching } else { BodySize::Standing };
            [inside.centre(), nearest(floor, bounds.centre().truncate())].into_iter().find_map(|feet| {
                let rise = (bounds.min.z + LEAN - feet.z - pose.bounds().max.z).max(0.0);
                let top = feet + DVec3::Z * rise;
                let is_afloat = || contents(self.level, top + DVec3::Z * pose.half_height()).is_liquid();
                let gets_there = rise == 0.0 || ((rise < JUMP_REACH || is_afloat()) && self.is_open(pose, feet, top));
                (gets_there && touches(pose.bounds().moved(top))).then(|| Stance {
                    place: Place { polygon, feet },
                    act: Act::Reach(top.clamp(bounds.min, bounds.max).with_z(top.z)),
                    needs: Needs::new(),
                    toll: if rise > 0.0 { AWKWARD_TOLL + rise } else { 0.0 },
                })
            })
        };
        self.mesh.polygons_near(over).filter_map(stance).collect()
    }

    fn is_open(&self, pose: BodySize, feet: DVec3, top: DVec3) -> bool {
        let onion = self.level.navigation().map(|navigation| &navigation.onion);
        onion.is_some_and(|onion| onion.first_transition(pose, feet + DVec3::Z, top) == Transition::Open)
    }

    /// The leaps in the middle of which a body `touches` something within `bounds`.
    fn leaping(&self, bounds: Bounds, touches: impl Fn(Bounds) -> bool) -> Vec<Stance> {
        let (body, mut stances) = (BodySize::Standing.bounds(), Vec::new());
        let near = Bounds { min: bounds.min - SHOT_RANGE / 2.0, max: bounds.max + SHOT_RANGE };
        for polygon in self.mesh.polygons_near(near) {
            for id in self.mesh.polygons()[polygon].links.iter() {
                let link = &self.mesh.links()[id];
                let Way::Leap { start, aim, .. } = link.way else { continue };
                let [start, aim] = [start, aim].map(|end| end.as_dvec3());
                let whole = Bounds::around([start, aim]);
                let passes = |step: u32| {
                    let swept = Bounds::around([step, step + 1].map(|step| on_leap(link, start, aim, step)));
                    touches(Bounds { min: swept.min + body.min, max: swept.max + body.max }.grown(-2.0 * LEAN))
                };
                if whole.grown(body.max.z + ARC_HEIGHT).touches(&bounds) && (0..LEAP_STEPS).any(passes) {
                    let (place, toll) = (Place { polygon, feet: start }, AWKWARD_TOLL);
                    stances.push(Stance { place, act: Act::Leap(id), needs: Needs::new(), toll });
                }
            }
        }
        stances
    }

    /// Places within `range` of a part from which the static world does not hide it, the nearest first.
    fn sighting(&self, part: &Part, offset: DVec3, range: f64) -> Vec<Stance> {
        let bounds = part.bounds.moved(offset);
        let floors = self.mesh.polygons_near(bounds.grown(range + EYE_HEIGHT));
        let floors = floors.map(|id| (id, &self.mesh.polygons()[id])).filter(|(_, floor)| !floor.is_harmful());
        let spots = floors.flat_map(|(polygon, floor)| {
            let middle = floor.winding.centre();
            let edge = nearest(floor, bounds.centre().truncate()).move_towards(middle, range / 50.0);
            [middle, edge].map(|feet| (feet.distance(bounds.centre()), Place { polygon, feet }, floor))
        });
        let mut spots: Vec<(f64, Place, &Polygon)> = spots.collect();
        spots.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut stances, mut sightings) = (Vec::<Stance>::new(), 0);
        for (distance, place, floor) in spots {
            let is_alike = |other: &Stance| {
                let apart = other.place.feet - place.feet;
                apart.length() < SHOT_SPACING.min(range / 2.0)
                    && apart.z.abs() < JUMP_REACH
                    && self.mesh.polygons()[other.place.polygon].needs == floor.needs
            };
            if stances.len() == MAX_SHOT_STANCES || sightings == MAX_SIGHTINGS {
                break;
            } else if stances.iter().any(is_alike) {
                continue;
            }
            sightings += 1;
            let eye = place.feet + DVec3::Z * if floor.is_low { CROUCHED_EYE_HEIGHT } else { EYE_HEIGHT };
            let marks = [bounds.centre(), eye.clamp(bounds.min, bounds.max).move_towards(bounds.centre(), 2.0 * LEAN)];
            let seen = marks.into_iter().find_map(|mark| {
                let hit = self.first_of(part, offset, eye, mark)?;
                (eye.distance(hit) < range && ray(self.level, eye, hit).is_none()).then_some((mark, hit))
            });
            stances.extend(seen.map(|(mark, hit)| {
                let (needs, toll) = (self.screens(part, eye, hit), AWKWARD_TOLL + distance / 2.0);
                Stance { place, act: Act::Aim(mark), needs, toll }
            }));
        }
        stances
    }

    /// Where the line from `eye` to `mark` is about to meet `part`.
    fn first_of(&self, part: &Part, offset: DVec3, eye: DVec3, mark: DVec3) -> Option<DVec3> {
        let hit = match part.model.filter(|_| part.route().is_some()) {
            Some(model) => ray_through(self.level.geometry(), model, eye - offset, mark - offset)?.point + offset,
            None => mark,
        };
        Some(hit.move_towards(eye, 1.0))
    }

    /// The stops at which other movers are in the line from `from` to `to`.
    fn screens(&self, target: &Part, from: DVec3, to: DVec3) -> Needs {
        let (line, mut needs) = (Bounds::around([from, to]), Needs::new());
        for part in self.chart.solids.iter().map(|&id| &self.chart.parts[id]) {
            let (Some(model), Some(route)) = (part.model, part.route()) else { continue };
            for (stop, offset) in (0..=u8::MAX).zip(route.stops.iter().map(|stop| stop.offset)) {
                let is_near = part.entity != target.entity && part.bounds.moved(offset).touches(&line);
                if is_near && ray_through(self.level.geometry(), model, from - offset, to - offset).is_some() {
                    needs.push(Need { entity: part.entity, stop, is_there: false });
                }
            }
        }
        needs
    }
}

/// Roughly where the feet are after so many steps of a leap.
fn on_leap(link: &Link, start: DVec3, aim: DVec3, step: u32) -> DVec3 {
    let share = f64::from(step) / f64::from(LEAP_STEPS);
    let straight = start.lerp(aim, share);
    match link.travel {
        Travel::Jump => straight + DVec3::Z * (4.0 * ARC_HEIGHT * share * (1.0 - share)),
        Travel::Drop | Travel::Teleport => aim.with_z(straight.z),
        Travel::Swim | Travel::Push => start.with_z(straight.z),
        _ => straight,
    }
}
