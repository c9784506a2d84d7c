//! Debug drawing for mappers: wireframes of triggers, portals and the navigation mesh. Lines are rows of particles in
//! the world, so they are depth-tested like anything else.

use glam::DVec3;
use halfspace_engine::geometry::winding::Winding;
use halfspace_engine::level::parts::LinkShape;
use halfspace_engine::level::{BodySize, Level};
use halfspace_engine::render::{Particle, Scene};

/// Beyond this distance, wireframes would only be a haze.
const RANGE: f64 = 1400.0;
/// A dot's size and spacing as a fraction of its distance: a pixel or two.
const DOT_SCALE: f64 = 1.0 / 220.0;
/// Dots move this fraction of the way to the eye, so that a line on a wall does not z-fight with it.
const DEPTH_BIAS: f64 = 0.02;
/// Bounds the frame time in the densest places.
const MAX_DOTS: usize = 60_000;

const TRIGGER: u32 = 0xffff_9028;
const PORTAL: u32 = 0xffe0_60ff;
const FLOOR: u32 = 0xff40_e880;
const LOW_FLOOR: u32 = 0xff40_a0ff;
const HARMFUL_FLOOR: u32 = 0xffff_4434;
const OFF_MESH_LINK: u32 = 0xffff_f060;

/// A kind of invisible level data that can be drawn as a wireframe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DebugDraw {
    /// The brushes of triggers, in orange.
    Triggers,
    /// The portals between cells, in violet.
    Portals,
    /// The player's navigation mesh: green, blue where it must crouch, red where it hurts, and yellow for
    /// off-mesh links.
    Navigation,
}

impl DebugDraw {
    /// Adds the wireframes near the camera to `scene`.
    pub fn add_to_scene(self, level: &Level, scene: &mut Scene) {
        let geometry = level.geometry();
        match self {
            Self::Triggers => {
                let triggers = level.entities().iter().filter(|entity| entity.class().starts_with("trigger_"));
                let solids =
                    triggers.filter_map(|entity| entity.model).flat_map(|model| geometry.models[model].solids.iter());
                for side in solids.flat_map(|solid| &geometry.solids[solid].hull.facets) {
                    add_winding(scene, &side.winding, TRIGGER);
                }
            }
            Self::Portals => {
                let eye = scene.camera.eye;
                for portal in geometry.portals.iter().filter(|portal| may_be_visible(level, eye, &portal.winding)) {
                    add_winding(scene, &portal.winding, PORTAL);
                }
            }
            Self::Navigation => {
                let Some(mesh) = level.navigation().map(|navigation| navigation.mesh(BodySize::Standing)) else {
                    return;
                };
                let eye = scene.camera.eye;
                for polygon in mesh.polygons().iter().filter(|polygon| may_be_visible(level, eye, &polygon.winding)) {
                    let colour = if polygon.is_harmful() {
                        HARMFUL_FLOOR
                    } else if polygon.is_low {
                        LOW_FLOOR
                    } else {
                        FLOOR
                    };
                    add_winding(scene, &polygon.winding, colour);
                    for link in polygon.links.iter() {
                        if let LinkShape::OffMesh { start, end, .. } = mesh.links()[link].shape {
                            add_line(scene, start.as_dvec3(), end.as_dvec3(), OFF_MESH_LINK);
                        }
                    }
                }
            }
        }
    }
}

/// Culls by range and PVS. There is no PVS outside the level, so only the range counts there.
fn may_be_visible(level: &Level, eye: DVec3, winding: &Winding) -> bool {
    let position = winding.centre().move_towards(eye, 1.0);
    let is_outside = |point| level.geometry().cell_at(point).is_none();
    position.distance(eye) < RANGE && (is_outside(eye) || is_outside(position) || level.might_see(eye, position))
}

fn add_winding(scene: &mut Scene, winding: &Winding, colour: u32) {
    for (from, to) in winding.edges() {
        add_line(scene, from, to, colour);
    }
}

fn add_line(scene: &mut Scene, from: DVec3, to: DVec3, colour: u32) {
    let eye = scene.camera.eye;
    let forward = scene.camera.angles.forward();
    let length = from.distance(to);
    let mut along = 0.0;
    while along < length && scene.particles.len() < MAX_DOTS {
        let point = from.lerp(to, along / length);
        let distance = point.distance(eye).max(8.0);
        if distance < RANGE && forward.dot(point - eye) > 0.0 {
            scene.particles.push(Particle::new(point.lerp(eye, DEPTH_BIAS), (distance * DOT_SCALE) as f32, colour));
        }
        along += distance * DOT_SCALE;
    }
}
