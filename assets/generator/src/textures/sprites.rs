//! Billboard sprites. Each is a strip of square frames; `flame` loops and the rest play once.

use std::f32::consts::TAU;

use glam::{Vec2, ivec2, vec2};
use image::{Rgba, RgbaImage};

use super::drawing::noise::{Noise, linear_step};
use crate::palette::{CYAN, FIRE, IRON, Ramp, STEEL, TEAL};

/// A texel's ramp, tone and alpha.
type Fragment = Option<(Ramp, f32, f32)>;

/// Alpha is quantised to this many levels, which keeps edges crisp.
const ALPHA_STEPS: f32 = 4.0;

pub(super) fn pictures() -> Vec<(&'static str, RgbaImage)> {
    vec![
        ("flash", strip(48, 3, |at, time| flash(FIRE, at, time))),
        ("flash_cold", strip(48, 3, |at, time| flash(CYAN, at, time))),
        ("spark", strip(32, 6, spark)),
        ("smoke", strip(32, 8, smoke)),
        ("explosion", strip(64, 10, explosion)),
        ("splash", strip(48, 8, splash)),
        ("flame", strip(32, 8, flame)),
        ("glow", halo(|reach| (1.0 - reach) * (1.0 - reach))),
        ("ring", halo(|reach| linear_step(0.55, 0.88, reach) * linear_step(0.0, 0.12, 1.0 - reach))),
    ]
}

/// A white halo for the game to tint. `strength` maps the radius, from 0 to 1, to alpha.
fn halo(strength: impl Fn(f32) -> f32) -> RgbaImage {
    const SIZE: u32 = 48;
    RgbaImage::from_fn(SIZE, SIZE, |x, y| {
        let reach = ((vec2(x as f32, y as f32) + 0.5) - SIZE as f32 / 2.0).length() / (SIZE - 1) as f32 * 2.0;
        Rgba([u8::MAX, u8::MAX, u8::MAX, (strength(reach.min(1.0)) * 255.0) as u8])
    })
}

/// `draw` gets a position from -1 to 1 with y upwards, and a time from 0 up to 1.
fn strip(size: u32, frames: u32, draw: impl Fn(Vec2, f32) -> Fragment) -> RgbaImage {
    RgbaImage::from_fn(size * frames, size, |x, y| {
        let at = (vec2((x % size) as f32, (size - 1 - y) as f32) + 0.5) * 2.0 / size as f32 - 1.0;
        let Some((ramp, tone, alpha)) = draw(at, (x / size) as f32 / frames as f32) else { return Rgba([0; 4]) };
        let [red, green, blue] = ramp.shade(tone);
        Rgba([red, green, blue, ((alpha.min(1.0) * ALPHA_STEPS).ceil() / ALPHA_STEPS * 255.0) as u8])
    })
}

fn flash(ramp: Ramp, at: Vec2, time: f32) -> Fragment {
    let tongue = |index: i32| {
        let along = Vec2::from_angle(TAU * (index as f32 + 0.4 * Noise(1).random(index, 0)) / 10.0 + time).rotate(at);
        let length = if index % 2 == 0 { 0.95 } else { 0.6 } - 0.25 * time;
        if along.x < 0.0 { 0.0 } else { 1.0 - along.x / length - along.y.abs() * 4.5 }
    };
    let heat = (0..10).map(tongue).fold(1.1 - at.length() * 2.6, f32::max) - 0.25 * time;
    (heat > 0.0).then_some((ramp, 0.5 + 0.9 * heat, 0.3 + 4.0 * heat))
}

fn spark(at: Vec2, time: f32) -> Fragment {
    let streak = |index: i32| {
        let way = Vec2::from_angle(TAU * (index as f32 + Noise(2).random(index, 0)) / 9.0);
        let speed = 0.5 + 0.3 * Noise(2).random(index, 1);
        let place = |time: f32| way * speed * time.max(0.0).sqrt() - Vec2::Y * 0.18 * time * time;
        let trail = (0..8).filter(|&back| at.distance(place(time + 0.15 - 0.035 * back as f32)) < 0.05).min();
        trail.map_or(0.0, |back| 1.1 - 0.06 * back as f32 - 0.55 * time)
    };
    let heat = (0..9).map(streak).fold(1.5 - 3.0 * time - 4.0 * at.length(), f32::max);
    (heat > 0.3).then_some((FIRE, heat, 1.0))
}

/// A cluster of spheres that fills `radius`: its thickness at `at`, and its diffuse lighting there.
fn billow(noise: Noise, at: Vec2, radius: f32) -> (f32, f32) {
    let at = (noise.domain_warp(at / radius * 0.5, ivec2(7, 7), 0.05)) * 2.0;
    let ball = |index: i32| {
        // A golden-angle spiral spreads the spheres evenly.
        let centre = Vec2::from_angle(2.4 * index as f32) * 0.62 * (index as f32 / 15.0).sqrt();
        let offset = (at - centre) / (0.28 + 0.12 * noise.random(index, 0));
        let dome = 1.0 - offset.length_squared();
        (if dome > 0.0 { 0.45 * dome + 0.7 - centre.length() } else { 0.0 }, offset.dot(vec2(-0.4, 0.9)))
    };
    (0..16).map(ball).fold((0.0, 0.0), |best, ball| if ball.0 > best.0 { ball } else { best })
}

fn smoke(at: Vec2, time: f32) -> Fragment {
    let (thickness, lit) = billow(Noise(3), at, 0.5 + 0.45 * time.sqrt());
    let left = thickness - time * time * (0.7 + Noise(4).fbm(at * 0.5, ivec2(4, 4), 3, 0.6));
    (thickness > 0.0 && left > 0.0).then_some((STEEL, 0.55 + 0.14 * lit, (0.2 + 1.5 * left).min(0.9 - 0.6 * time)))
}

fn explosion(at: Vec2, time: f32) -> Fragment {
    let (thickness, lit) = billow(Noise(5), at, 0.4 + 0.57 * linear_step(0.0, 0.8, time).sqrt());
    let turmoil = Noise(6).fbm(at * 0.5 - Vec2::Y * 0.15 * time, ivec2(5, 5), 3, 0.6);
    let heat = 0.78 + 0.55 * thickness + 0.1 * lit + 0.3 * turmoil - 1.15 * time;
    let burnt_out = linear_step(0.45, 1.0, time) * (0.35 + thickness + 1.6 * turmoil);
    let fragment = if heat > 0.24 { (FIRE, heat, 1.0) } else { (IRON, 0.36 + 0.15 * lit, 1.6 - 1.3 * time) };
    (thickness > 0.0 && burnt_out < 0.6).then_some(fragment)
}

/// The water's surface is at the bottom of the frame.
fn splash(at: Vec2, time: f32) -> Fragment {
    let at = at + Vec2::Y * 0.95;
    let time = time + 0.1;
    let noise = Noise(7);
    let drop = |index: i32| {
        let lean = noise.random(index, 0) * 2.0 - 1.0;
        let leap = (0.5 + 1.25 * noise.random(index, 1)) * (1.0 - 0.5 * lean * lean);
        let place = vec2(0.85 * lean * time, leap * 3.6 * time * (1.1 - time) * 0.9);
        ((at - place) * vec2(1.0, 0.65)).length() < 0.07 - 0.035 * time
    };
    let spikes = 0.65 + 0.5 * noise.value(vec2(at.x / (0.6 + time), 0.0), ivec2(11, 1));
    let crown = 4.4 * time * (0.9 - time) * spikes * (1.0 - (at.x / (0.3 + 0.5 * time)).abs());
    if (0..26).any(drop) {
        return Some((TEAL, 1.0 - 0.2 * time, 1.0));
    }
    (time < 0.9 && (0.0..crown).contains(&at.y)).then(|| (TEAL, 0.65 + 0.35 * at.y / crown, 0.5 + 0.5 * at.y / crown))
}

fn flame(at: Vec2, time: f32) -> Fragment {
    let height = (at.y + 0.6) / 1.45;
    // The noise repeats after one whole scroll, so the last frame leads into the first.
    let lick = |seed, count| Noise(seed).fbm(vec2(at.x * 0.5, at.y * 0.35 - time), count, 2, 0.5);
    let across = at.x + 0.4 * height.max(0.0) * lick(8, ivec2(1, 3));
    let body = 1.0 - vec2(across / 0.55, if height < 0.0 { height * 4.0 } else { height }).length();
    let heat = body + 0.75 * lick(9, ivec2(6, 3)) * linear_step(-0.1, 0.6, height) - 0.1;
    (body > 0.0 && heat > 0.0).then_some((FIRE, 0.35 + 0.85 * heat, 0.5 + 4.0 * heat))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_frame_shows_something_and_none_is_cut_off_by_its_border() {
        for (name, strip) in pictures() {
            let size = strip.height();
            for frame in 0..strip.width() / size {
                let inked = |x, y| strip.get_pixel(frame * size + x, y)[3] > 0;
                assert!((0..size * size).any(|index| inked(index % size, index / size)), "{name} {frame} is empty");
                let cut = (0..size).any(|along| inked(along, 0) || inked(0, along) || inked(size - 1, along));
                assert!(!cut, "{name} {frame} is cut off");
            }
        }
    }
}
