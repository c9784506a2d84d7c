//! A software-rendered first-person engine: compiled BSP levels, collision against them, and a renderer for the CPU.
//!
//! It is data in, data out: nothing here touches a file, clock, socket, window or global. Units are Quake's, with z up.
//!
//! | Module | For |
//! | --- | --- |
//! | [`level`] | Reading a `.level` file, which `halfspace-tools` compiles from a map, and its entities |
//! | [`render`] | Rendering a level and its models, sprites, lights and debug lines into a framebuffer |
//! | [`collision`] | Point contents, ray traces and shape sweeps, against the world, movers and bodies |
//! | [`physics`] | A character controller, particles that bounce and debris that tumbles |
//! | [`navigation`] | Finding paths, and steering a character along them |
//! | [`audio`] | Mixing sounds and music into samples |
//! | [`asset`] | Decoding images, fonts, models and sounds; posing models, and making them from meshes |
//! | [`math`], [`geometry`] | Vectors, angles, random numbers, bounding boxes and poses |
//!
//! # From a level's bytes to a picture
//!
//! ```no_run
//! use halfspace_engine::level::Level;
//! use halfspace_engine::math::{Angles, DVec3};
//! use halfspace_engine::render::{Camera, Framebuffer, Renderer, Scene, Settings};
//!
//! let level = Level::from_bytes(&std::fs::read("rooms.level")?)?;
//! let start = level.entities().iter().find(|entity| entity.class() == "info_player_start");
//! let eye = start.and_then(|start| start.vector("origin")).unwrap_or_default() + DVec3::Z * 22.0;
//!
//! let mut scene = Scene::new(Camera::new(eye, Angles::new(90.0, 0.0)));
//! scene.add_movers_as_built(&level);
//! let mut frame = Framebuffer::new(640, 360);
//! Renderer::new(&level).draw(&scene, &Settings::default(), &mut frame);
//!
//! std::fs::write("rooms.ppm", [b"P6 640 360 255\n".to_vec(), frame.to_rgb()].concat())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The `viewer` example puts that in a window. The `platformer` example of `halfspace-tools` is a whole game.
//!
//! # What is promised
//!
//! Everything that this documentation shows. The `#[doc(hidden)]` items are a level's tables, and what the compiler and
//! Halfspace's own file formats need. They may change in any release. Vectors and rotations are [`glam`]'s, re-exported
//! from [`math`], so you need not depend on it yourself.

pub mod asset;
pub mod audio;
#[doc(hidden)]
pub mod bit_set;
pub mod collision;
#[doc(hidden)]
pub mod container;
mod error;
#[doc(hidden)]
pub mod foreign_format;
pub mod geometry;
pub mod level;
pub mod math;
pub mod navigation;
pub mod physics;
#[doc(hidden)]
pub mod png;
pub mod render;
#[doc(hidden)]
pub mod text;

pub use error::ArgumentError;
