//! An actor's outline shadow: its shape as seen from where most of its baked light comes from.

use std::sync::OnceLock;

use glam::{DVec3, Vec3};

use super::casters::Caster;
use super::projection::Projection;
use crate::geometry::Bounds;
use crate::render::models::Placement;
use crate::render::scene::Actor;
use crate::render::world::FrameContext;

/// Texels along each side of an outline's map.
const MAP_SIZE: usize = 64;
/// The light is this many of the actor's radii away, so its rays are nearly parallel.
const LIGHT_DISTANCE: f64 = 32.0;
/// The light is raised to at least this slope, 40 degrees, so that a shadow stays near its actor.
const MIN_LIGHT_SLOPE: f32 = 0.84;
/// A shadow fades out this far beyond its actor.
const FADE_DISTANCE: f64 = 128.0;
/// A larger actor keeps its blob.
const MAX_RADIUS: f64 = 256.0;

pub(crate) struct Outline {
    pub(crate) actor: usize,
    pub(crate) caster: Caster,
    pub(crate) centre: DVec3,
    radius: f64,
    /// Found only if a visible face is near, as it takes several rays.
    projection: OnceLock<Projection>,
}

impl Outline {
    pub(super) fn new(index: usize, actor: &Actor) -> Option<Self> {
        let bounds = Placement::of(actor)?.lit_bounds;
        let radius = Some(bounds.size().length() * 0.5).filter(|radius| (1.0..MAX_RADIUS).contains(radius))?;
        let caster = Caster::of_actor(index, actor)?;
        Some(Self { actor: index, caster, centre: bounds.centre(), radius, projection: OnceLock::new() })
    }

    /// How far from its centre, along the light, it has faded out.
    pub(crate) fn length(&self) -> f64 {
        self.radius + FADE_DISTANCE
    }

    /// All that it can fall on, wherever its light is.
    pub(crate) fn bounds(&self) -> Bounds {
        let sideways = self.length() / f64::from(MIN_LIGHT_SLOPE * MIN_LIGHT_SLOPE + 1.0).sqrt();
        let low = DVec3::new(sideways, sideways, self.length());
        Bounds { min: self.centre - low, max: self.centre + low.with_z(0.0) }.grown(self.radius * 1.5)
    }

    pub(crate) fn projection(&self, context: &FrameContext) -> &Projection {
        self.projection.get_or_init(|| {
            let towards = light_direction(context, self.centre);
            let origin = self.centre + towards * (self.radius * LIGHT_DISTANCE);
            Projection::cone(origin, -towards, 1.0 / LIGHT_DISTANCE, MAP_SIZE)
        })
    }
}

/// Towards the brighter sides of the light grid's ambient cube. In even light it is straight up.
fn light_direction(context: &FrameContext, point: DVec3) -> DVec3 {
    let Some(cube) = context.probe_light(point) else { return DVec3::Z };
    let sides = cube.0.map(Vec3::element_sum);
    let gradient = Vec3::new(sides[0] - sides[1], sides[2] - sides[3], sides[4] - sides[5]);
    let even = sides.iter().sum::<f32>() / 64.0;
    let up = gradient.z.max(gradient.truncate().length() * MIN_LIGHT_SLOPE) + even;
    gradient.with_z(up).as_dvec3().normalize_or(DVec3::Z)
}
