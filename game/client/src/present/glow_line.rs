//! Glowing lines. The renderer has no line primitive, so each is a row of additive sprites, spaced by their distance
//! from the eye so that it looks unbroken and costs the same at any length.

use std::iter;

use glam::DVec3;
use halfspace_engine::render::{Blend, Scene, Sprite};

use super::colour::faded;
use crate::art::Art;

/// A line's maximum width and its sprites' minimum spacing, as fractions of the distance from the eye.
const MAX_WIDTH: f64 = 0.11;
const MIN_SPACING: f64 = 0.004;
/// The most sprites in one line.
const MAX_GLOWS: usize = 256;
/// Lines add no sprites to a scene that has this many. Thousands of missiles would otherwise make millions.
const MAX_SPRITES: usize = 32_768;

/// Adds a line that fades in from its first end.
pub(super) fn add_streak(art: &Art, ends: [DVec3; 2], width: f64, colour: u32, scene: &mut Scene) {
    add_glow_line(art, ends, width, 1.0, |along| faded(colour, along), scene);
}

/// Adds a line of `width`, narrowed near the eye and then scaled by `fraction`. `colour` maps 0 to 1 along it.
pub(super) fn add_glow_line(
    art: &Art,
    ends: [DVec3; 2],
    width: f64,
    fraction: f64,
    colour: impl Fn(f64) -> u32,
    scene: &mut Scene,
) {
    let [from, to] = ends;
    let eye = scene.camera.eye;
    let Some(glow) = art.sprite("glow") else { return };
    let Some(direction) = (to - from).try_normalize() else { return };
    let size_at =
        |at: DVec3| (width.min(at.distance(eye) * MAX_WIDTH) * fraction).max(at.distance(eye) * MIN_SPACING * 2.0);
    let next = |&along: &f64| {
        let at = from + direction * along;
        // Seen end on, a line is foreshortened and needs fewer sprites.
        let slant = direction.cross((at - eye).normalize_or_zero()).length().max(0.04);
        Some(along + size_at(at) * 0.25 / slant).filter(|&along| along < from.distance(to))
    };
    let max = MAX_GLOWS.min(MAX_SPRITES.saturating_sub(scene.sprites.len()));
    scene.sprites.extend(iter::successors(Some(0.0), next).take(max).map(|along| {
        let at = from + direction * along;
        let mut sprite = Sprite::new(glow.clone(), at, size_at(at) as f32);
        sprite.colour = colour(along / from.distance(to));
        sprite.blend = Blend::Add;
        sprite
    }));
}
