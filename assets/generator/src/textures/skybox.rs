//! The skybox `dusk`: storm clouds over a drowned valley of foundries. Its colour is a function of the direction, so
//! the six sides meet without seams.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, ivec2, vec2, vec3};
use halfspace_engine::level::parts::{SKYBOX_SIDES, SkyboxSide};
use image::{Rgb, RgbImage};
use rayon::prelude::*;

use super::drawing::noise::{Noise, linear_step};
use crate::output::Files;
use crate::png::encode_filtered_png;

const SIZE: u32 = 256;
/// Where a texel is sampled: a rotated grid, which suits the upright edges of chimneys.
const SAMPLES: [Vec2; 4] = [vec2(0.375, 0.125), vec2(0.875, 0.375), vec2(0.125, 0.625), vec2(0.625, 0.875)];

/// The bearing of the sun, which has just set. Bearings are in turns, anticlockwise from the x axis.
const SUN: f32 = 0.06;
/// Each foundry's bearing and scale.
const FOUNDRIES: [(f32, f32); 5] = [(0.115, 1.0), (0.31, 0.6), (0.52, 1.15), (0.71, 0.7), (0.94, 0.55)];
const FURNACE: Vec3 = vec3(1.0, 0.40, 0.09);

pub(super) fn files() -> Files {
    let file = |side: &SkyboxSide| (format!("env/dusk_{}.png", side.suffix), encode_filtered_png(&picture(side)));
    SKYBOX_SIDES.par_iter().map(file).collect()
}

fn picture(side: &SkyboxSide) -> RgbImage {
    let ahead = side.ahead.as_vec3();
    let right = side.right.as_vec3();
    let down = ahead.cross(right);
    RgbImage::from_fn(SIZE, SIZE, |x, y| {
        let sample = |within: &Vec2| {
            let at = (vec2(x as f32, y as f32) + *within) * (2.0 / SIZE as f32) - 1.0;
            colour((ahead + right * at.x + down * at.y).normalize()).min(Vec3::ONE)
        };
        let mean = SAMPLES.iter().map(sample).sum::<Vec3>() / SAMPLES.len() as f32;
        Rgb((mean * 255.0 + 0.5).to_array().map(|channel| channel as u8))
    })
}

fn colour(direction: Vec3) -> Vec3 {
    if direction.z >= 0.0 { above_water(direction) } else { water(direction) }
}

/// The flood: a rippled reflection that darkens as the view steepens.
fn water(direction: Vec3) -> Vec3 {
    let dip = -direction.z;
    let surface = direction.truncate() / (dip + 0.03);
    let ripple = Noise(5).fbm(surface / 64.0, ivec2(160, 160), 3, 0.6);
    let mirrored = vec3(direction.x, direction.y, (dip + ripple * (0.015 + dip * 0.5)).abs());
    let level = 1.0 - dip;
    let reflectance = 0.14 + 0.62 * level * level * level * level;
    vec3(0.025, 0.06, 0.075).lerp(above_water(mirrored.normalize()), reflectance)
}

/// From far to near: sky, clouds, hills, smoke and buildings.
fn above_water(direction: Vec3) -> Vec3 {
    let bearing = (libm::atan2f(direction.y, direction.x) / TAU).rem_euclid(1.0);
    // The tangent of the elevation.
    let rise = direction.z / direction.truncate().length().max(1e-4);
    let mut colour = with_clouds(direction, clear_sky(direction));
    if rise < 0.7 {
        colour = with_hills(bearing, rise, haze(direction), colour);
        for (index, &(centre, scale)) in (0..).zip(&FOUNDRIES) {
            let across = ((bearing - centre + 0.5).rem_euclid(1.0) - 0.5) * TAU;
            colour = with_foundry(Noise(40 + index), vec2(across, rise) / scale, colour);
        }
        colour = colour.lerp(haze(direction), 0.3 * bell(rise / 0.014));
    }
    colour
}

fn clear_sky(direction: Vec3) -> Vec3 {
    let height = direction.z;
    let sunward = sunward(direction);
    let blue = vec3(0.27, 0.42, 0.46).lerp(vec3(0.12, 0.23, 0.32), smooth_step(0.1, 0.9, height));
    let rose = blue.lerp(vec3(0.80, 0.42, 0.30), bell(height / 0.42) * sunward * sunward);
    rose.lerp(vec3(1.0, 0.80, 0.42), bell(height / 0.2) * libm::powf(sunward, 9.0))
}

fn haze(direction: Vec3) -> Vec3 {
    vec3(0.19, 0.29, 0.33).lerp(vec3(0.66, 0.36, 0.24), libm::powf(sunward(direction), 7.0))
}

/// A deck of clouds, lit on the edges that face the sunset and from below by the furnaces.
fn with_clouds(direction: Vec3, sky: Vec3) -> Vec3 {
    let height = direction.z;
    let deck = direction.truncate() / (height + 0.22);
    let density = cloud_density(deck);
    let facing = density - cloud_density(deck + heading(SUN) * 0.09);
    let sunward = sunward(direction);
    // The storm has a ragged gap above the sunset.
    let thickness = density + 0.2 - 0.3 * bell(height / 0.24) * libm::powf(sunward, 4.0);

    let body = vec3(0.20, 0.27, 0.32).lerp(vec3(0.055, 0.075, 0.11), smooth_step(0.0, 0.5, thickness));
    let sunlight =
        vec3(0.15, 0.19, 0.21).lerp(vec3(0.85, 0.36, 0.14), sunward * sunward * (1.0 - height * height * 0.8));
    let lit = smooth_step(-0.05, 0.2, facing) * (1.0 - 0.7 * smooth_step(0.1, 0.5, thickness));
    let glow: f32 =
        FOUNDRIES.iter().map(|&(bearing, scale)| scale * bell(deck.distance(heading(bearing) * 2.5) / 0.95)).sum();
    let cloud = body + sunlight * lit + FURNACE * (glow * 0.34 * smooth_step(-0.25, 0.4, density));
    sky.lerp(cloud, smooth_step(-0.04, 0.1, thickness)).lerp(haze(direction).lerp(sky, 0.5), 0.8 * bell(height / 0.1))
}

fn cloud_density(deck: Vec2) -> f32 {
    let uv = Noise(21).domain_warp(deck / 16.0, ivec2(24, 24), 0.014);
    Noise(3).fbm(uv, ivec2(22, 19), 6, 0.56)
}

/// Three ridges, of which the nearer are lower and darker.
fn with_hills(bearing: f32, rise: f32, haze: Vec3, mut colour: Vec3) -> Vec3 {
    // The valley opens towards the sunset.
    let valley = 1.0 - 0.72 * bell(((bearing - SUN + 0.5).rem_euclid(1.0) - 0.5) / 0.07);
    for (seed, height, darkness) in [(11, 0.15, 0.28), (12, 0.095, 0.52), (13, 0.045, 0.74)] {
        let crest = height * valley * (1.0 + 1.1 * Noise(seed).fbm(vec2(bearing, 0.0), ivec2(13, 1), 6, 0.52));
        if rise < crest {
            let gullies = Noise(seed).next().fbm(vec2(bearing + rise * 0.1, rise), ivec2(70, 14), 3, 0.55);
            colour = haze.lerp(vec3(0.03, 0.05, 0.07), darkness * (0.75 + 0.25 * rise / crest) + gullies * 0.1);
        }
    }
    colour
}

/// One foundry. `at` is across from its middle and up from the water, in radians at a scale of 1.
fn with_foundry(noise: Noise, at: Vec2, mut colour: Vec3) -> Vec3 {
    if at.x.abs() > 0.7 {
        return colour;
    }
    colour += FURNACE * (0.5 * bell((at / vec2(0.2, 0.085)).length()));
    // Every other foundry is laid out the other way round.
    let hand = if noise.0.is_multiple_of(2) { 1.0 } else { -1.0 };
    let plan = at * vec2(hand, 1.0);
    let mut is_built = is_in_shed(noise, plan) || is_in_blast_furnace(plan - vec2(0.06, 0.0));
    is_built |=
        [0.24, 0.335].iter().take(1 + usize::from(noise.0 % 3 != 2)).any(|&x| is_in_cooling_tower(plan - vec2(x, 0.0)));
    for (chimney, (foot, height)) in (0..).zip([(-0.13, 0.24), (-0.175, 0.15), (-0.31, 0.1)]) {
        let foot = hand * (foot + noise.random(chimney, 0) * 0.02);
        let top = vec2(foot, height * (0.8 + 0.4 * noise.random(chimney, 1)));
        colour = with_smoke(Noise(noise.0 * 8 + chimney as u32), at - top, colour);
        let half_width = if top.y - at.y < 0.008 { 0.0075 } else { 0.0055 + (top.y - at.y) * 0.022 };
        is_built |= at.y < top.y && (at.x - foot).abs() < half_width;
    }
    if !is_built {
        return colour;
    }
    let window = at / vec2(0.014, 0.018);
    let is_pane = window.x.rem_euclid(1.0) < 0.6 && window.y.fract() < 0.5;
    if is_pane && (0.01..0.036).contains(&at.y) && at.x.abs() < 0.13 && noise.white(window.floor().as_ivec2()) < 0.4 {
        return vec3(1.0, 0.68, 0.24);
    }
    vec3(0.035, 0.04, 0.055) + FURNACE * (0.2 * bell((at / vec2(0.12, 0.04)).length()))
}

/// A row of halls with saw-tooth roofs.
fn is_in_shed(noise: Noise, at: Vec2) -> bool {
    let eaves = 0.028 + 0.045 * noise.random((at.x / 0.06).floor() as i32, 2);
    (-0.24..0.14).contains(&at.x) && at.y < eaves + 0.011 * (at.x / 0.02).rem_euclid(1.0)
}

/// A tapering stack with a gallery and a headframe, and the sloping hoist that feeds it.
fn is_in_blast_furnace(at: Vec2) -> bool {
    let is_stack = at.y < 0.135 && at.x.abs() < 0.034 - at.y * 0.15;
    let is_gallery = (at.y - 0.135).abs() < 0.004 && at.x.abs() < 0.028;
    let is_headframe =
        at.y < 0.17 && (at.x.abs() - 0.011).abs() < 0.003 || (at.y - 0.17).abs() < 0.003 && at.x.abs() < 0.014;
    let is_hoist = (-0.15..0.0).contains(&at.x) && (at.y - 0.15 - at.x * 0.75).abs() < 0.005;
    is_stack || is_gallery || is_headframe || is_hoist
}

fn is_in_cooling_tower(at: Vec2) -> bool {
    let from_waist = at.y - 0.08;
    at.y < 0.105 && at.x.abs() < 0.023 + 2.6 * from_waist * from_waist
}

/// A flame at a chimney's mouth, which `at` is measured from, and a plume that bends with the wind.
fn with_smoke(noise: Noise, at: Vec2, colour: Vec3) -> Vec3 {
    let climb = at.y.max(0.0);
    let billows = noise.fbm(at, ivec2(30, 30), 3, 0.6);
    let off_axis = (at.x - climb * (0.25 + climb * 2.4) + billows * climb * 0.3) / (0.006 + climb * 0.3);
    let fade = smooth_step(-0.002, 0.004, at.y) * smooth_step(0.3, 0.02, climb);
    let smoke = vec3(0.05, 0.055, 0.075) + FURNACE * (0.55 * bell(climb / 0.04));
    let flame =
        if noise.random(0, 0) < 0.5 { bell(((at - vec2(0.0, 0.006)) / vec2(0.006, 0.013)).length()) } else { 0.0 };
    colour.lerp(smoke, (bell(off_axis) * fade * (0.75 + billows)).clamp(0.0, 1.0)) + vec3(1.0, 0.7, 0.25) * flame
}

fn heading(bearing: f32) -> Vec2 {
    vec2(libm::cosf(bearing * TAU), libm::sinf(bearing * TAU))
}

/// 1 towards the sun, and 0 away from it.
fn sunward(direction: Vec3) -> f32 {
    (0.5 + 0.5 * direction.truncate().dot(heading(SUN))).max(0.0)
}

/// A Gaussian that is 1 at 0.
fn bell(distance: f32) -> f32 {
    libm::expf(-distance * distance)
}

fn smooth_step(from: f32, to: f32, value: f32) -> f32 {
    let step = linear_step(from, to, value);
    step * step * (3.0 - 2.0 * step)
}
