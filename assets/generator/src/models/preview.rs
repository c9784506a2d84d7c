//! Model previews: contact sheets that the engine's renderer draws from the models' files, in an empty level.

use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::asset::Model;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Level;
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::render::{Actor, Camera, Framebuffer, Renderer, Scene, Settings};
use image::{DynamicImage, RgbImage, RgbaImage};

use crate::contact_sheet::arrange;
use crate::output::Files;
use crate::png::png_file;

/// The yaw of a model that is seen from the front left, from the right and from behind.
const SIDES: [f64; 3] = [140.0, 270.0, 25.0];
/// The fractions of a clip's duration at which it is shown.
const CLIP_PHASES: [f32; 2] = [0.3, 1.0];
/// A narrow field of view, and the camera distance, in model radii, at which the model fills it.
const FIELD_OF_VIEW: Degrees = Degrees(30.0);
const DISTANCE: f64 = 3.9;
const BACKDROP: u32 = 0x3a_424e;

/// A sheet of portraits for each folder, and a sheet of clips for each model that has several.
pub(super) fn draw(files: &Files) -> Files {
    let decode = |bytes| Arc::new(Model::decode(bytes).expect("the kit writes sound models"));
    let models = files.iter().map(|(path, bytes)| {
        let name = path.trim_start_matches("models/").trim_end_matches(".glb");
        (name.split_once('/').unwrap_or_default(), decode(bytes))
    });
    let mut renderer = PreviewRenderer(Renderer::new(&Level::empty()));
    let mut sheets = Files::new();
    for folder in models.collect::<Vec<_>>().chunk_by(|one, other| one.0.0 == other.0.0) {
        let kind = folder[0].0.0;
        let mut portraits = Vec::new();
        for ((_, name), model) in folder {
            portraits.push(match kind {
                "held" => (*name, renderer.view_model(actor(model, 0.0, "", 0.0), 520)),
                _ => (*name, renderer.portrait(actor(model, SIDES[0], "", 0.0), 256)),
            });
            if model.animation_names().count() > 1 {
                sheets.push(png_file(&format!("models-{kind}-{name}"), &renderer.clips(model, kind == "held")));
            }
        }
        sheets.push(png_file(&format!("models-{kind}"), &arrange(&portraits)));
    }
    sheets
}

fn actor(model: &Arc<Model>, yaw: f64, clip: &str, phase: f32) -> Actor {
    let mut actor = Actor::new(model.clone(), DVec3::ZERO, Angles::new(yaw, 0.0));
    actor.animation = model.animation(clip);
    actor.seconds = actor.animation.map_or(0.0, |clip| model.duration(clip) * phase);
    actor
}

struct PreviewRenderer(Renderer);

impl PreviewRenderer {
    /// A row for each clip.
    fn clips(&mut self, model: &Arc<Model>, is_held: bool) -> RgbaImage {
        let mut pictures = Vec::new();
        for clip in model.animation_names() {
            if is_held {
                let phases = [0.1, 0.3, 0.55, 0.8];
                pictures.extend(phases.map(|phase| (clip, self.view_model(actor(model, 0.0, clip, phase), 256))));
            } else {
                let poses = SIDES.into_iter().flat_map(|yaw| CLIP_PHASES.map(|phase| actor(model, yaw, clip, phase)));
                pictures.extend(poses.map(|actor| (clip, self.portrait(actor, 168))));
            }
        }
        arrange(&pictures)
    }

    /// Framed to hold the model both as posed and at rest.
    fn portrait(&mut self, mut actor: Actor, side: u32) -> RgbaImage {
        let mut corners = Vec::new();
        for clip in [None, actor.animation] {
            let pose = actor.model.posed(clip, actor.seconds);
            corners.extend(actor.model.triangles(&pose).into_iter().flatten().map(DVec3::from));
        }
        let centre = Bounds::around(corners.iter().copied()).centre();
        let radius = corners.iter().map(|corner| corner.distance(centre)).fold(0.0, f64::max);
        actor.position = actor.angles.right() * centre.y - actor.angles.forward() * centre.x - DVec3::Z * centre.z;

        let angles = Angles::new(0.0, 12.0);
        let mut scene = Scene::new(Camera::new(angles.forward() * -radius * DISTANCE, angles));
        scene.camera.field_of_view = FIELD_OF_VIEW;
        scene.actors.push(actor);
        self.render(scene, side, side)
    }

    fn view_model(&mut self, actor: Actor, width: u32) -> RgbaImage {
        let mut scene = Scene::default();
        scene.weapon = Some(actor);
        self.render(scene, width, width * 9 / 16)
    }

    fn render(&mut self, mut scene: Scene, width: u32, height: u32) -> RgbaImage {
        scene.backdrop = BACKDROP;
        let mut frame = Framebuffer::new(width, height);
        self.0.draw(&scene, &Settings::default(), &mut frame);
        DynamicImage::from(RgbImage::from_raw(width, height, frame.to_rgb()).expect("the frame is that size")).into()
    }
}
