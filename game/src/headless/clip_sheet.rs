//! Draws a model's clips as a contact sheet: a strip of poses for each, under its name.

use std::sync::Arc;

use glam::{DVec3, Vec3};
use halfspace_engine::asset::{AnimationId, Font, Model};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Level;
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::render::{Actor, Camera, DynamicLight, Framebuffer, Renderer, Scene, Settings};

/// The poses in a strip, from the start of its clip to the end.
const POSES: u32 = 6;
/// The pixels round a strip, and round its name.
const MARGIN: u32 = 4;
const PAPER: u32 = 0xff1c_2026;
const BACKDROP: u32 = 0x0058_626e;
const TEXT: u32 = 0xffe8_e4d8;
/// Every model is scaled to this radius, which keeps it well inside the renderer's ranges.
const RADIUS: f64 = 48.0;
const FIELD_OF_VIEW: Degrees = Degrees(24.0);
/// The camera looks at the model's front and left, from a little above.
const VIEW: Angles = Angles::new(230.0, 12.0);
/// An empty level is fullbright. This is taken off, and a key light gives it back from one side.
const SHADE: f32 = 0.65;

/// A model, and which of its clips to draw.
pub(crate) struct ClipSheet<'a> {
    pub(crate) model: &'a Arc<Model>,
    /// Each with its name. `None` is the rest pose, which is drawn from all round.
    pub(crate) clips: &'a [(Option<AnimationId>, &'a str)],
    /// The size of one pose, in pixels.
    pub(crate) cell: [u32; 2],
    pub(crate) font: &'a Font,
}

impl ClipSheet<'_> {
    /// The sheet, in as many columns as make it nearest to square; `None` if it is too large for a picture.
    pub(crate) fn draw(&self, settings: &Settings) -> Option<Framebuffer> {
        let heading = self.font.cell()[1] + 2 * MARGIN;
        let strip = [POSES * self.cell[0] + MARGIN, heading + self.cell[1]];
        let count = self.clips.len() as u32;
        let size = |columns: u32| [columns * strip[0] + MARGIN, count.div_ceil(columns) * strip[1] + MARGIN];
        let columns = (1..=count).min_by_key(|&columns| size(columns).into_iter().max())?;
        let [width, height] = size(columns);
        if width.max(height) > Framebuffer::MAX_SIDE {
            return None;
        }

        let mut sheet = Framebuffer::new(width, height);
        sheet.draw_box([0, 0], [width, height], PAPER);
        let mut renderer = Renderer::new(&Level::empty());
        let mut cell = Framebuffer::new(self.cell[0], self.cell[1]);
        for (index, &(clip, name)) in (0..).zip(self.clips) {
            let left = index % columns * strip[0] + MARGIN;
            let top = index / columns * strip[1];
            let length = clip.map(|clip| format!("  {:.2} s", self.model.duration(clip))).unwrap_or_default();
            let label = format!("{}{length}", name.replace(char::is_control, " "));
            // A long name in the column before may reach this far.
            sheet.draw_box([left as i32, top as i32], [width, heading], PAPER);
            sheet.draw_text([left as i32, (top + MARGIN) as i32], 1, TEXT, self.font, &label);
            for (pose, scene) in (0..).zip(self.scenes(clip)) {
                renderer.draw(&scene, settings, &mut cell);
                copy(&cell, &mut sheet, [left + pose * self.cell[0], top + heading]);
            }
        }
        Some(sheet)
    }

    /// The poses of one strip. They share a camera, so that the model's own movement shows.
    fn scenes(&self, clip: Option<AnimationId>) -> impl Iterator<Item = Scene> {
        let duration = clip.map_or(0.0, |clip| self.model.duration(clip));
        let seconds = move |pose: u32| duration * pose as f32 / (POSES - 1) as f32;
        let triangles = (0..POSES).flat_map(|pose| self.model.triangles(&self.model.posed(clip, seconds(pose))));
        let corners: Vec<DVec3> = triangles.flatten().map(DVec3::from).collect();
        let centre = Bounds::around(corners.iter().copied()).centre();
        let radius = corners.iter().map(|corner| corner.distance(centre)).fold(0.0, f64::max);
        let scale = (RADIUS / radius).min(f64::from(Actor::MAX_SCALE));

        (0..POSES).map(move |pose| {
            let mut actor = Actor::new(self.model.clone(), -centre * scale, Angles::default());
            actor.scale = scale as f32;
            actor.animation = clip;
            actor.seconds = seconds(pose);
            actor.highlight = Vec3::splat(-SHADE);
            let orbit = if clip.is_some() { 0.0 } else { 360.0 * f64::from(pose) / f64::from(POSES) };
            self.scene(actor, Angles::new(VIEW.yaw.0 + orbit, VIEW.pitch.0))
        })
    }

    fn scene(&self, actor: Actor, view: Angles) -> Scene {
        let (sin, cos) = Degrees(FIELD_OF_VIEW.0 / 2.0).sin_cos();
        let aspect = f64::from(self.cell[0]) / f64::from(self.cell[1]);
        let distance = RADIUS * aspect.max(1.0) * cos / sin;
        let mut scene = Scene::new(Camera::new(view.forward() * -distance, view));
        scene.camera.field_of_view = FIELD_OF_VIEW;
        scene.backdrop = BACKDROP;
        let key_light = (view.up() - view.forward() - view.right()) * 4.0 * RADIUS;
        scene.lights.push(DynamicLight::new(key_light, 4096.0, Vec3::splat(1.6 * SHADE)));
        scene.actors.push(actor);
        scene
    }
}

fn copy(from: &Framebuffer, to: &mut Framebuffer, [left, top]: [u32; 2]) {
    let width = to.width() as usize;
    let rows = to.pixels_mut().chunks_mut(width).skip(top as usize);
    for (row, source) in rows.zip(from.pixels().chunks(from.width() as usize)) {
        row[left as usize..][..source.len()].copy_from_slice(source);
    }
}
