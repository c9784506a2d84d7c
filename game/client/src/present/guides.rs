//! What a mapper asks to see: the outlines of triggers, portals and the navigation mesh. They are drawn as lines of
//! dots in the world, so walls hide them as they hide anything.

use glam::DVec3;
use halfspace_engine::geometry::winding::Winding;
use halfspace_engine::level::parts::Way;
use halfspace_engine::level::{BodySize, Level};
use halfspace_engine::render::{Particle, Scene};

/// Further than this, outlines would only be a haze.
const RANGE: f64 = 1400.0;
/// A dot is this share of its distance wide, and as far from the next: a pixel or two.
const DOT_SHARE: f64 = 1.0 / 220.0;
/// Dots are brought this share of the way to the eye, so that a line on a wall is not lost in it.
const LIFT_SHARE: f64 = 0.02;
/// Keeps a frame affordable in the most tangled place.
const MAX_DOTS: usize = 60_000;

const TRIGGER: u32 = 0xffff_9028;
const PORTAL: u32 = 0xffe0_60ff;
const FLOOR: u32 = 0xff40_e880;
const LOW_FLOOR: u32 = 0xff40_a0ff;
const HARMFUL_FLOOR: u32 = 0xffff_4434;
const LEAP: u32 = 0xffff_f060;

/// Something that is not usually seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guide {
    /// The brushes of triggers, in orange.
    Triggers,
    /// The openings between cells, in violet.
    Portals,
    /// Where a player can walk: green, blue where it must crouch, red where it hurts, and yellow for leaps.
    Navigation,
}

impl Guide {
    /// Adds its outlines near the camera to `scene`.
    pub fn compose(self, level: &Level, scene: &mut Scene) {
        let geometry = level.geometry();
        match self {
            Self::Triggers => {
                let triggers = level.entities().iter().filter(|entity| entity.class().starts_with("trigger_"));
                let solids =
                    triggers.filter_map(|entity| entity.model).flat_map(|model| geometry.models[model].solids.iter());
                for side in solids.flat_map(|solid| &geometry.solids[solid].hull.facets) {
                    outline(scene, &side.winding, TRIGGER);
                }
            }
            Self::Portals => {
                let eye = scene.camera.eye;
                for portal in geometry.portals.iter().filter(|portal| may_show(level, eye, &portal.winding)) {
                    outline(scene, &portal.winding, PORTAL);
                }
            }
            Self::Navigation => {
                let Some(mesh) = level.navigation().map(|navigation| navigation.mesh(BodySize::Standing)) else {
                    return;
                };
                let eye = scene.camera.eye;
                for polygon in mesh.polygons().iter().filter(|polygon| may_show(level, eye, &polygon.winding)) {
                    let colour = if polygon.is_harmful() {
                        HARMFUL_FLOOR
                    } else if polygon.is_low {
                        LOW_FLOOR
                    } else {
                        FLOOR
                    };
                    outline(scene, &polygon.winding, colour);
                    for link in polygon.links.iter() {
                        if let Way::Leap { start, end, .. } = mesh.links()[link].way {
                            line(scene, start.as_dvec3(), end.as_dvec3(), LEAP);
                        }
                    }
                }
            }
        }
    }
}

/// From outside the level there is no PVS to ask, and everything may show.
fn may_show(level: &Level, eye: DVec3, winding: &Winding) -> bool {
    let place = winding.centre().move_towards(eye, 1.0);
    let is_outside = |point| level.geometry().cell_at(point).is_none();
    place.distance(eye) < RANGE && (is_outside(eye) || is_outside(place) || level.might_see(eye, place))
}

fn outline(scene: &mut Scene, winding: &Winding, colour: u32) {
    winding.edges().for_each(|(from, to)| line(scene, from, to, colour));
}

fn line(scene: &mut Scene, from: DVec3, to: DVec3, colour: u32) {
    let (eye, forward) = (scene.camera.eye, scene.camera.angles.forward());
    let (length, mut along) = (from.distance(to), 0.0);
    while along < length && scene.particles.len() < MAX_DOTS {
        let point = from.lerp(to, along / length);
        let distance = point.distance(eye).max(8.0);
        if distance < RANGE && forward.dot(point - eye) > 0.0 {
            scene.particles.push(Particle::new(point.lerp(eye, LIFT_SHARE), (distance * DOT_SHARE) as f32, colour));
        }
        along += distance * DOT_SHARE;
    }
}
