//! What a frame shows besides the level itself, as plain data.

use std::sync::Arc;

use glam::{DQuat, DVec3, Quat, Vec3};

use crate::asset::{AnimationId, CrossFade, Image, Model};
use crate::geometry::{Bounds, Pose};
use crate::level::{Effects, Entity, Level};
use crate::math::{Angles, Degrees};

/// Where a frame is seen from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// The position of the eye.
    pub eye: DVec3,
    /// Where it looks.
    pub angles: Angles,
    /// The lean to the right.
    pub roll: Degrees,
    /// From the left edge of the frame to the right, between 1 and 170. Pixels are square.
    pub field_of_view: Degrees,
}

impl Camera {
    /// An upright camera that sees 90 degrees.
    pub const fn new(eye: DVec3, angles: Angles) -> Self {
        Self { eye, angles, roll: Degrees(0.0), field_of_view: Degrees(90.0) }
    }
}

impl Default for Camera {
    fn default() -> Self {
        Self::new(DVec3::ZERO, Angles::default())
    }
}

/// Everything that one frame shows besides the level. Reuse a scene through [`clear`](Self::clear), and filling it
/// allocates nothing.
///
/// No scene can make the renderer fail: an object is left out if its numbers are not finite or are out of range, or if
/// it names no entity.
///
/// ```
/// use halfspace_engine::math::{Angles, DVec3, Vec3};
/// use halfspace_engine::render::{Camera, DynamicLight, Particle, Scene};
///
/// let mut scene = Scene::new(Camera::new(DVec3::new(0.0, 0.0, 46.0), Angles::default()));
/// let spark = DVec3::new(100.0, 0.0, 40.0);
/// scene.particles.push(Particle::new(spark, 2.0, 0xffff_c040));
/// scene.lights.push(DynamicLight::new(spark, 120.0, Vec3::new(1.0, 0.7, 0.2)));
///
/// // The next frame.
/// scene.clear();
/// scene.time += 1.0 / 60.0;
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Scene {
    /// The viewpoint.
    pub camera: Camera,
    /// Culls for this camera instead, so that `camera` can move about and inspect what culling keeps.
    #[doc(alias = "lock pvs")]
    pub frozen_camera: Option<Camera>,
    /// Seconds. It moves skies, liquids, animated textures and flickering lights.
    pub time: f64,
    /// The switchable light styles that are off, as in the `style` key of a light's entity.
    #[doc(alias = "light styles")]
    pub styles_off: Vec<u8>,
    /// Doors, lifts and the other entities that are made of brushes.
    pub movers: Vec<Mover>,
    /// Monsters, items and whatever else is a model.
    pub actors: Vec<Actor>,
    /// The view model. It is drawn over all else, so it never pokes through a wall. Its position is relative to the
    /// eye: x ahead, y left and z up.
    #[doc(alias = "view model")]
    pub weapon: Option<Actor>,
    /// Pictures that face the eye.
    pub sprites: Vec<Sprite>,
    /// Sparks, smoke and debris.
    pub particles: Vec<Particle>,
    /// Debug lines.
    pub lines: Vec<Line>,
    /// Decals: bullet holes and scorches.
    #[doc(alias = "decals")]
    pub marks: Vec<Mark>,
    /// The light of shots and explosions. The first 32 are used.
    pub lights: Vec<DynamicLight>,
    /// Fog in place of the level's. Inside a liquid, the liquid's fog is drawn instead of either.
    pub fog: Option<Fog>,
    /// The effects to ask for in place of [the level's](Level::effects).
    pub effects: Option<Effects>,
    /// How many stops brighter the light is drawn, from -2 to 2. It counts with [`Hdr`](super::Effect::Hdr).
    pub exposure: f32,
    /// A `0xAARRGGBB` tint over the whole view, as when hurt.
    #[doc(alias = "screen tint")]
    pub flash: u32,
    /// The `0x00RRGGBB` colour where there is no face, which shows only from outside the level.
    #[doc(alias = "clear colour")]
    pub backdrop: u32,
}

impl Scene {
    /// The static world as `camera` sees it at time 0.
    pub fn new(camera: Camera) -> Self {
        Self { camera, ..Self::default() }
    }

    /// Empties every list, and removes the weapon, the fog and the flash. All else stays.
    pub fn clear(&mut self) {
        self.styles_off.clear();
        self.movers.clear();
        self.actors.clear();
        self.sprites.clear();
        self.particles.clear();
        self.lines.clear();
        self.marks.clear();
        self.lights.clear();
        self.weapon = None;
        self.fog = None;
        self.flash = 0;
    }

    /// Adds the twelve edges of `bounds` as [lines](Line::new).
    pub fn add_wire_box(&mut self, bounds: Bounds, colour: u32) {
        let corner = |bits: u8| DVec3::select([1, 2, 4].map(|bit| bits & bit != 0).into(), bounds.max, bounds.min);
        for axis in [1, 2, 4] {
            let starts = (0..8).filter(|bits| bits & axis == 0);
            self.lines.extend(starts.map(|bits| Line::new(corner(bits), corner(bits | axis), colour)));
        }
    }

    /// Adds each of the level's brush entities but its triggers, where the mapper built it.
    pub fn add_movers_as_built(&mut self, level: &Level) {
        let entities = level.entities().iter().enumerate().skip(1);
        let shown = entities.filter(|(_, entity)| entity.model.is_some() && !entity.class().starts_with("trigger_"));
        self.movers.extend(shown.map(|(index, _)| Mover::new(index, DVec3::ZERO)));
    }
}

/// Distance fog. It leaves about `exp(-(density * distance / 64)^2)` of a colour.
///
/// ```
/// use halfspace_engine::math::DVec3;
/// use halfspace_engine::render::{Fog, Scene};
///
/// # fn demo(level: &halfspace_engine::level::Level, scene: &mut Scene) {
/// let smoke = Fog::new(0.2, DVec3::new(0.3, 0.2, 0.1));
/// let usual = Fog::of_level(level);
/// let halfway = Fog::new(usual.density.midpoint(smoke.density), usual.colour.midpoint(smoke.colour));
/// scene.fog = Some(halfway);
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fog {
    /// As in the world's `fog` key, up to 64. 0 is no fog.
    pub density: f64,
    /// Red, green and blue, from 0 to 1.
    pub colour: DVec3,
}

impl Fog {
    /// Each channel of the colour, if the map gives none.
    const DEFAULT_CHANNEL: f64 = 0.3;

    /// Fog of `density` that fades to `colour`.
    pub const fn new(density: f64, colour: DVec3) -> Self {
        Self { density, colour }
    }

    /// The fog of the world's `fog` or `_fog` key. With neither, its density is 0.
    pub fn of_level(level: &Level) -> Self {
        let key = |world: &Entity| if world.get("fog").is_some() { "fog" } else { "_fog" };
        let mut numbers = level.entities().iter().take(1).flat_map(|world| world.numbers(key(world)));
        let density = numbers.next().unwrap_or(0.0);
        Self::new(density, DVec3::from_array(std::array::from_fn(|_| numbers.next().unwrap_or(Self::DEFAULT_CHANNEL))))
    }
}

/// A brush entity, such as a door, in its current pose.
///
/// ```
/// use halfspace_engine::geometry::Pose;
/// use halfspace_engine::math::DVec3;
/// use halfspace_engine::render::Mover;
///
/// let hinge = DVec3::new(64.0, 0.0, 0.0);
/// let ajar = Pose { pivot: hinge, rotation: Pose::rotation_of(DVec3::new(0.0, 30.0, 0.0)), ..Pose::IDENTITY };
/// let mut door = Mover::posed(7, ajar);
/// door.alpha = 0.5;
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "brush model")]
pub struct Mover {
    /// Its index in [`Level::entities`].
    pub entity: usize,
    /// How far it is from where the mapper built it. If it is turned, how far its pivot is.
    pub offset: DVec3,
    /// How it is turned about `pivot`. The renderer normalises it.
    pub rotation: DQuat,
    /// The centre of the rotation, where the mapper built it.
    pub pivot: DVec3,
    /// Whether it shows the textures of its pressed state.
    pub pressed: bool,
    /// A factor on the opacity of its faces, from 0 for unseen to 1.
    pub alpha: f32,
    /// How far the textures of its faces have slid, in map units along the axes that it was built on. Its light stays.
    #[doc(alias = "conveyor")]
    pub scroll: DVec3,
}

impl Mover {
    /// A mover that is not turned or pressed.
    pub const fn new(entity: usize, offset: DVec3) -> Self {
        Self::posed(entity, Pose::from_offset(offset))
    }

    /// A mover in `pose` that is not pressed.
    pub const fn posed(entity: usize, pose: Pose) -> Self {
        let Pose { offset, rotation, pivot } = pose;
        Self { entity, offset, rotation, pivot, pressed: false, alpha: 1.0, scroll: DVec3::ZERO }
    }
}

/// A model, placed and posed.
///
/// ```
/// use halfspace_engine::math::{Angles, DVec3};
/// use halfspace_engine::render::Actor;
///
/// # use halfspace_engine::{asset::Model, render::Scene};
/// # fn demo(scene: &mut Scene, model: std::sync::Arc<Model>) {
/// let mut actor = Actor::new(model, DVec3::new(200.0, 0.0, 0.0), Angles::new(180.0, 0.0));
/// actor.animation = actor.model.animation("move");
/// actor.seconds = 0.25;
/// actor.shadow = 20.0;
/// scene.actors.push(actor);
/// # }
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(alias("entity", "alias model"))]
pub struct Actor {
    /// The model to draw.
    pub model: Arc<Model>,
    /// Where the model's origin is.
    pub position: DVec3,
    /// Where its front points.
    pub angles: Angles,
    /// The lean to its right.
    pub roll: Degrees,
    /// 1 is the model's own size, and 1024 the most.
    pub scale: f32,
    /// The animation to play. With none, the model is in its rest pose.
    pub animation: Option<AnimationId>,
    /// How far into the animation it is. The last pose holds after the end.
    pub seconds: f32,
    /// An earlier pose to blend in, after a change of animation.
    pub cross_fade: Option<CrossFade>,
    /// [Parts](Model::part) to turn after the animation, each about its own origin and axes and with the parts below
    /// it: a head that looks, or a turret that aims. An actor that has any is never culled.
    #[doc(alias = "bone controller")]
    pub part_rotations: Vec<(usize, Quat)>,
    /// The radius of the soft shadow on the floor below it, up to 4096; 0 for none.
    #[doc(alias = "blob shadow")]
    pub shadow: f32,
    /// Added to the light on the model, as when it is hit. A light of 1 leaves the skin's colours unchanged.
    pub highlight: Vec3,
    /// Light that is added where the model's surface turns away from the eye, so that it stands out.
    #[doc(alias = "rim light")]
    pub rim: Vec3,
    /// Which of the model's parts are drawn.
    pub parts: Parts,
    /// Whether it is the body that the camera looks out of, which only mirrors and screens show.
    pub is_viewer: bool,
}

/// A choice among a model's parts, numbered as by [`Model::part`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parts {
    /// The whole model.
    #[default]
    All,
    /// Each part whose bit is not set, and every part after the 128th.
    Without(u128),
    /// One part, unposed, with the centre of [`Model::part_bounds`] at the actor's position: a piece that flew off.
    Only(usize),
}

impl Actor {
    /// No actor is drawn with a larger `scale`.
    pub const MAX_SCALE: f32 = 1024.0;

    /// A model at rest, at its own size and with no shadow.
    pub fn new(model: Arc<Model>, position: DVec3, angles: Angles) -> Self {
        Self {
            model,
            position,
            angles,
            roll: Degrees(0.0),
            scale: 1.0,
            animation: None,
            seconds: 0.0,
            cross_fade: None,
            part_rotations: Vec::new(),
            shadow: 0.0,
            highlight: Vec3::ZERO,
            rim: Vec3::ZERO,
            parts: Parts::All,
            is_viewer: false,
        }
    }
}

/// The blend mode of a sprite or particle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "blend mode")]
pub enum Blend {
    /// Alpha blending, as for smoke.
    #[default]
    #[doc(alias = "alpha blend")]
    Over,
    /// Additive blending, scaled by alpha, as for fire.
    Add,
}

/// An unlit square picture that faces the eye.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(alias = "billboard")]
pub struct Sprite {
    /// Square frames, side by side.
    #[doc(alias = "sprite sheet")]
    pub strip: Arc<Image>,
    /// Which frame to show. The last holds after the end.
    pub frame: u32,
    /// Its centre.
    pub position: DVec3,
    /// Map units from one side to the other.
    pub size: f32,
    /// A `0xAARRGGBB` factor on its texels.
    pub colour: u32,
    /// The blend mode.
    pub blend: Blend,
}

impl Sprite {
    /// The first frame of `strip`, untinted.
    pub fn new(strip: Arc<Image>, position: DVec3, size: f32) -> Self {
        Self { strip, frame: 0, position, size, colour: u32::MAX, blend: Blend::Over }
    }
}

/// An unlit dot of one colour, never smaller than a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Particle {
    /// Its centre.
    pub position: DVec3,
    /// Map units from one side to the other.
    pub size: f32,
    /// As `0xAARRGGBB`.
    pub colour: u32,
    /// The blend mode.
    pub blend: Blend,
}

impl Particle {
    /// An alpha-blended particle.
    pub const fn new(position: DVec3, size: f32, colour: u32) -> Self {
        Self { position, size, colour, blend: Blend::Over }
    }
}

/// An unlit straight line, of one width on the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "debug draw")]
pub struct Line {
    /// One end.
    pub from: DVec3,
    /// The other end.
    pub to: DVec3,
    /// As `0xAARRGGBB`.
    pub colour: u32,
    /// In pixels, up to 64.
    pub width: f32,
    /// Whether walls and models hide it. It still shows on a face that it lies on.
    pub is_depth_tested: bool,
}

impl Line {
    pub(super) const MAX_WIDTH: f32 = 64.0;

    /// A depth-tested line, one pixel wide.
    pub const fn new(from: DVec3, to: DVec3, colour: u32) -> Self {
        Self { from, to, colour, width: 1.0, is_depth_tested: true }
    }
}

/// A decal: a round, dark patch on the faces of one plane. It stops at their edges.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "decal")]
pub struct Mark {
    /// Its centre, within a unit of the surface.
    pub position: DVec3,
    /// The normal of the surface.
    pub normal: DVec3,
    /// Map units to where it has faded out, up to 4096.
    pub radius: f32,
    /// At its centre, from 0 for none to 1 for black.
    pub darkness: f32,
}

impl Mark {
    /// A decal that is black at its centre.
    pub const fn new(position: DVec3, normal: DVec3, radius: f32) -> Self {
        Self { position, normal, radius, darkness: 1.0 }
    }
}

/// A light that is not baked.
///
/// ```
/// use halfspace_engine::math::{DVec3, Degrees, Vec3};
/// use halfspace_engine::render::{DynamicLight, Spotlight};
///
/// let mut lamp = DynamicLight::new(DVec3::new(0.0, 0.0, 300.0), 500.0, Vec3::new(1.5, 1.3, 1.0));
/// lamp.spotlight = Some(Spotlight::new(DVec3::NEG_Z, Degrees(50.0)));
/// lamp.casts_shadows = true;
/// lamp.shafts = 1.0;
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "dlight")]
pub struct DynamicLight {
    /// Where it is.
    pub position: DVec3,
    /// Map units to where it has faded out, up to 4096.
    pub radius: f32,
    /// The light added at its centre, where 1 leaves a texture's colours unchanged.
    pub colour: Vec3,
    /// The cone that it shines in. With none, it shines all round.
    pub spotlight: Option<Spotlight>,
    /// Whether the world, movers and models stop it.
    pub casts_shadows: bool,
    /// How strongly its beam shows in fog, from 0 to 16. 1 is a dusty hall.
    pub shafts: f32,
}

impl DynamicLight {
    /// A light of `colour` that reaches `radius`.
    pub const fn new(position: DVec3, radius: f32, colour: Vec3) -> Self {
        Self { position, radius, colour, spotlight: None, casts_shadows: false, shafts: 0.0 }
    }
}

/// The cone of a [`DynamicLight`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spotlight {
    /// Where it points. Any length but 0 will do.
    pub direction: DVec3,
    /// The cone's full width, from 1 to 170.
    pub angle: Degrees,
    /// The width of its bright core, outside which it fades.
    pub core_angle: Degrees,
}

impl Spotlight {
    /// A cone whose core is half as wide.
    pub const fn new(direction: DVec3, angle: Degrees) -> Self {
        Self { direction, angle, core_angle: Degrees(angle.0 / 2.0) }
    }
}
