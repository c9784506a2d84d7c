//! Draws the game from behind the hero.

use std::error::Error;
use std::sync::Arc;

use halfspace_engine::asset::{Font, Image, Model, TriangleMesh};
use halfspace_engine::collision::Sphere;
use halfspace_engine::level::Level;
use halfspace_engine::math::{Angles, DVec3, Quat, Vec3};
use halfspace_engine::render::{Actor, Camera, DynamicLight, Framebuffer, Line, Mover, Renderer, Scene, Settings};

use crate::game::{Character, Game};

pub(crate) struct View {
    pub(crate) angles: Angles,
    pub(crate) shows_debug_lines: bool,
    renderer: Renderer,
    hound: Arc<Model>,
    guard: Arc<Model>,
    crystal: Arc<Model>,
    font: Font,
}

impl View {
    pub(crate) fn new(level: &Level) -> Result<Self, Box<dyn Error>> {
        Ok(Self {
            angles: Angles::new(0.0, 16.0),
            shows_debug_lines: false,
            renderer: Renderer::new(level),
            hound: Model::decode(include_bytes!("../../../assets/data/models/machines/rusher.glb"))?.into(),
            guard: Model::decode(include_bytes!("../../../assets/data/models/machines/crawler.glb"))?.into(),
            crystal: Model::from_mesh(&crystal_mesh(), &Image::new(1, 1, vec![0xffa0_fff0])?)?.into(),
            font: Font::decode(include_bytes!("../../../assets/data/interface/font.png"))?,
        })
    }

    pub(crate) fn draw(&mut self, game: &Game, frame: &mut Framebuffer) -> Result<(), Box<dyn Error>> {
        let mut scene = Scene::new(self.camera(game));
        scene.time = game.seconds;
        scene.movers.extend(game.world.movers().map(|(entity, pose)| Mover::posed(entity, pose)));
        scene.actors.extend(game.guards.iter().map(|guard| actor(&self.guard, guard, game.seconds)));
        self.add_hero(game, &mut scene)?;
        for &position in &game.crystals {
            scene.actors.push(self.crystal(position, game.seconds * 90.0, 1.0));
            scene.lights.push(DynamicLight::new(position, 120.0, Vec3::new(0.1, 0.7, 0.8)));
        }
        if self.shows_debug_lines {
            add_debug_lines(game, &mut scene);
        }
        self.renderer.draw(&scene, &Settings::default(), frame);
        let count = format!("Crystals {} / {}", game.carried, game.carried + game.crystals.len());
        let text = if game.has_won { "The furnace is fed. Good dog." } else { &count };
        frame.draw_box([16, 16], self.font.measure(text).map(|texels| texels * 2 + 16), 0xa008_1418);
        frame.draw_text([24, 24], 2, 0xffa0_fff0, &self.font, text);
        Ok(())
    }

    /// The camera comes nearer where a wall or a platform is in its way.
    fn camera(&self, game: &Game) -> Camera {
        let focus = game.hero.controller.centre() + DVec3::Z * 40.0;
        let eye = focus - self.angles.forward() * 130.0;
        let impact = game.world.shift(&Sphere { radius: 8.0 }, focus, eye, |_| true);
        Camera::new(focus.lerp(eye, impact.map_or(1.0, |(impact, _)| impact.fraction)), self.angles)
    }

    /// The hound wags its tail, and carries its crystals along its back.
    fn add_hero(&self, game: &Game, scene: &mut Scene) -> Result<(), Box<dyn Error>> {
        let part = |name| self.hound.part(name).ok_or(format!("the hound has no {name}"));
        let mut hound = actor(&self.hound, &game.hero, game.seconds);
        let wag = Angles::new(game.seconds * 900.0, 0.0).forward().x as f32;
        hound.part_rotations.push((part("tail")?, Quat::from_rotation_z(wag * 0.5)));
        for index in 0..game.carried {
            let mut crystal = self.crystal(DVec3::ZERO, 0.0, 0.4);
            crystal.attach_to(&hound, part("body")?, DVec3::new(10.0 - 9.0 * index as f64, 0.0, 17.0))?;
            scene.actors.push(crystal);
        }
        scene.actors.push(hound);
        Ok(())
    }

    fn crystal(&self, position: DVec3, yaw: f64, scale: f32) -> Actor {
        let mut crystal = Actor::new(self.crystal.clone(), position, Angles::new(yaw, 0.0));
        crystal.scale = scale;
        crystal.highlight = Vec3::splat(0.6);
        crystal
    }
}

/// A hexagonal bipyramid whose facets are light and dark in turn.
fn crystal_mesh() -> TriangleMesh {
    let girdle = (0..6).map(|side| Angles::new(f64::from(side) * 60.0, 0.0).forward().as_vec3() * 9.0);
    let triangles = (0..6).flat_map(|side| [[side, (side + 1) % 6, 6], [(side + 1) % 6, side, 7]]);
    let mut mesh = TriangleMesh::new(girdle.chain([Vec3::Z * 18.0, Vec3::Z * -14.0]).collect(), triangles.collect());
    mesh.colours = [Vec3::new(0.1, 0.45, 0.7), Vec3::new(0.4, 0.95, 0.9)].repeat(3);
    mesh.colours.extend([Vec3::ONE, Vec3::new(0.05, 0.25, 0.55)]);
    mesh
}

fn actor(model: &Arc<Model>, character: &Character, seconds: f64) -> Actor {
    let body = &character.controller;
    let mut actor = Actor::new(model.clone(), body.feet(), Angles::new(character.yaw.0, 0.0));
    actor.animation = model.animation(if body.velocity().length() > 20.0 { "move" } else { "idle" });
    // In the air it holds the first pose of its stride.
    actor.seconds = body.ground().and(actor.animation).map_or(0.0, |clip| seconds as f32 % model.duration(clip));
    actor.shadow = body.shape().wide() as f32;
    actor.highlight = Vec3::splat(0.2);
    actor
}

/// The navigation mesh, the platforms' and the characters' bounds, and the guards' paths.
fn add_debug_lines(game: &Game, scene: &mut Scene) {
    scene.lines.extend(game.navigator.edges(&game.guard_agent).map(|(from, to)| Line::new(from, to, 0xff30_ff70)));
    for (entity, pose) in game.world.movers() {
        let Some(bounds) = game.world.level().entity_bounds(entity) else { continue };
        scene.add_wire_box(pose.transform_bounds(bounds), 0xffff_d040);
    }
    for Character { controller, path, .. } in game.guards.iter().chain([&game.hero]) {
        scene.add_wire_box(controller.shape().bounds(controller.centre()), 0xffff_ffff);
        let mut from = controller.feet();
        for to in path.iter().flat_map(|path| path.points()) {
            scene.lines.push(Line::new(from, to, 0xffff_4040));
            from = to;
        }
    }
    scene.lines.iter_mut().for_each(|line| line.width = 2.0);
}
