//! The software renderer: a [`Level`](crate::level::Level) and a [`Scene`] in, a [`Framebuffer`] out.
//!
//! A frame goes through visibility, scan conversion, models, shadow maps, the surface cache, shading and post-processing.
//! The same level, scene and settings give the same pixels on any CPU, at any thread count, and whatever was drawn before.
//!
//! ```
//! use halfspace_engine::math::{Angles, DVec3};
//! use halfspace_engine::render::{Camera, Framebuffer, Renderer, Scene, Settings};
//!
//! # fn demo(level: &halfspace_engine::level::Level) {
//! let scene = Scene::new(Camera::new(DVec3::new(0.0, 0.0, 46.0), Angles::new(90.0, 0.0)));
//! let mut frame = Framebuffer::new(1280, 720);
//! Renderer::new(level).draw(&scene, &Settings::default(), &mut frame);
//! let picture = frame.to_rgb();
//! # }
//! ```

// What a caller sees.
mod framebuffer;
mod overlay;
mod scene;
mod settings;

// The thread pool and the SIMD helpers, which lie under all the stages.
mod jobs;
mod simd;

// The stages: world, visibility, raster, models, shadow, surface, shade, post. Each imports only from those before it.
mod models;
mod post;
mod raster;
mod shade;
mod shadow;
mod surface;
mod visibility;
mod world;

// Runs the stages in order.
mod exposure;
mod frame;

pub use exposure::EyeAdaptation;
pub use frame::Renderer;
pub use framebuffer::Framebuffer;
pub use scene::{
    Actor, Blend, Camera, DynamicLight, Fog, Line, Mark, Mover, Particle, Parts, Scene, Spotlight, Sprite,
};
pub use settings::{Culling, Order, Settings, Show, Simd, Stage, Stats};

pub use crate::level::{Effect, Effects};
