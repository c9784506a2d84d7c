//! Camera screens: which `info_camera` each screen face shows, and that camera's view.

use glam::DVec3;

use super::bsp::Bsp;
use super::limits::is_in_range;
use crate::level::parts::{BrushModelId, FaceId, MaterialKind};
use crate::level::{Entity, Level};
use crate::math::{Angles, Degrees};
use crate::render::scene::Camera;

/// Each screen face is compared with each camera, so cameras beyond this number are ignored.
const MAX_CAMERAS: usize = 256;

/// The camera of each screen face, sorted by face.
pub(crate) struct ScreenCameras(Vec<(FaceId, usize)>);

impl ScreenCameras {
    /// A screen shows the `info_camera` that its entity targets, or else the nearest.
    pub(crate) fn new(level: &Level, bsp: &Bsp) -> Self {
        let geometry = level.geometry();
        let entities = level.entities();
        let cameras = entities.iter().enumerate().filter(|(_, entity)| entity.class() == "info_camera");
        let cameras = cameras.map(|(index, entity)| (index, entity.get("targetname"), origin(entity)));
        let cameras: Vec<_> = cameras.take(MAX_CAMERAS).collect();
        let mut pairs = Vec::new();
        for (index, entity) in entities.iter().enumerate().filter(|_| !cameras.is_empty()) {
            let model = if index == 0 { Some(BrushModelId::WORLD) } else { entity.model };
            let Some(faces) = model.map(|model| geometry.models[model].faces) else { continue };
            let target = entity.get("target");
            let targeted: Vec<_> =
                cameras.iter().copied().filter(|camera| target.is_some() && camera.1 == target).collect();
            let choices = if targeted.is_empty() { &cameras } else { &targeted };
            for face in faces.iter().filter(|&face| bsp.faces[face].kind == MaterialKind::Screen) {
                let centre = geometry.winding(face).centre();
                let nearest = choices.iter().min_by_key(|(_, _, origin)| origin.distance(centre).to_bits());
                pairs.extend(nearest.map(|camera| (face, camera.0)));
            }
        }
        pairs.sort_unstable();
        Self(pairs)
    }

    /// The index of the entity whose view a screen face shows.
    pub(crate) fn camera(&self, face: FaceId) -> Option<usize> {
        self.0.binary_search_by_key(&face, |pair| pair.0).ok().map(|found| self.0[found].1)
    }
}

fn origin(entity: &Entity) -> DVec3 {
    entity.vector("origin").filter(|&origin| is_in_range(origin)).unwrap_or_default()
}

/// A camera looks along its `mangle` (pitch, yaw and roll) or its `angle`, and sees its `fov`.
pub(crate) fn camera_of(entity: &Entity) -> Camera {
    let yaw_only = || DVec3::Y * entity.number("angle").unwrap_or_default();
    let [pitch, yaw, roll] = entity.vector("mangle").unwrap_or_else(yaw_only).to_array();
    let mut camera = Camera::new(origin(entity), Angles::new(yaw, pitch));
    camera.roll = Degrees(roll);
    camera.field_of_view = entity.number("fov").map_or(camera.field_of_view, Degrees);
    camera
}
