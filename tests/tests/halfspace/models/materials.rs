//! Vertex colours, cut-outs, texture transforms and two-sided materials, as the renderer draws them.

use std::f32::consts::FRAC_PI_2;
use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::asset::Model;
use halfspace_engine::level::Level;
use halfspace_engine::math::Angles;
use halfspace_engine::render::{Actor, Framebuffer, Order, Renderer, Scene, Settings, Simd};
use halfspace_tests::glb::Glb;
use image::{Rgba, RgbaImage};
use serde_json::{Value, json};

const RED: [u8; 3] = [200, 0, 0];
const GREEN: [u8; 3] = [0, 200, 0];
const BACKDROP: [u8; 3] = [0, 0, 80];

/// A square of two metres that faces ahead. Seen from there its left half is red, and its right is green with no alpha.
fn card(mut material: Value, colour: Option<[f32; 3]>) -> Model {
    let mut glb = Glb::default();
    let halves = RgbaImage::from_fn(2, 1, |x, _| Rgba(if x == 0 { [200, 0, 0, 255] } else { [0, 200, 0, 0] }));
    material["pbrMetallicRoughness"]["baseColorTexture"]["index"] = json!(glb.texture(halves));
    let mut attributes = json!({
        "POSITION": glb.floats(&[[-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [-1.0, 1.0, 0.0], [1.0, 1.0, 0.0]]),
        "TEXCOORD_0": glb.floats(&[[0.0, 1.0], [1.0, 1.0], [0.0, 0.0], [1.0, 0.0]]),
    });
    if let Some(colour) = colour {
        attributes["COLOR_0"] = json!(glb.floats(&[colour; 4]));
    }
    let meshes = json!([{"primitives": [{"attributes": attributes, "material": 0, "mode": 5}]}]);
    Model::decode(&glb.finish(json!({"nodes": [{"mesh": 0}], "meshes": meshes, "materials": [material]}))).unwrap()
}

/// Expects the colours to the upper left and right of the centre, for cards in a row that are turned by their yaws.
#[track_caller]
fn assert_seen(cards: &[(&Model, f64)], expected: [[u8; 3]; 2]) {
    let mut scene = Scene::default();
    scene.backdrop = u32::from(BACKDROP[2]);
    for (distance, &(model, yaw)) in [48.0, 56.0].into_iter().zip(cards) {
        scene.actors.push(Actor::new(Arc::new(model.clone()), DVec3::X * distance, Angles::new(yaw, 0.0)));
    }
    for (simd, order) in
        [(Simd::Auto, Order::FrontToBack), (Simd::Off, Order::FrontToBack), (Simd::Auto, Order::BackToFront)]
    {
        let mut settings = Settings::default();
        settings.simd = simd;
        settings.order = order;
        let mut frame = Framebuffer::new(64, 64);
        Renderer::new(&Level::empty()).draw(&scene, &settings, &mut frame);
        let seen = [24, 40].map(|x| frame.pixels()[24 * 64 + x].to_be_bytes());
        let mut channels = seen.iter().zip(expected).flat_map(|(seen, expected)| seen[1..].iter().zip(expected));
        assert!(channels.all(|(seen, expected)| seen.abs_diff(expected) <= 3), "{seen:?} with {simd:?} and {order:?}");
    }
}

#[test]
fn alpha_cuts_holes_only_in_a_material_that_is_not_opaque() {
    assert_seen(&[(&card(json!({}), None), 180.0)], [RED, GREEN]);
    for mode in ["MASK", "BLEND"] {
        assert_seen(&[(&card(json!({"alphaMode": mode}), None), 180.0)], [RED, BACKDROP]);
    }
}

#[test]
fn a_model_shows_through_anothers_holes_and_a_back_only_if_it_is_two_sided() {
    let cut_out = card(json!({"alphaMode": "MASK"}), None);
    let two_sided = card(json!({"doubleSided": true}), None);
    assert_seen(&[(&cut_out, 180.0), (&two_sided, 0.0)], [RED, RED]);
    assert_seen(&[(&cut_out, 0.0), (&two_sided, 0.0)], [GREEN, RED]);
}

#[test]
fn vertex_colours_tint_the_texture_in_linear_light() {
    // Half of the brightness that is seen is 0.22 of the light.
    assert_seen(&[(&card(json!({}), Some([0.218, 1.0, 1.0])), 180.0)], [[100, 0, 0], GREEN]);
}

#[test]
fn a_texture_transform_moves_scales_and_turns_the_texture() {
    for (transform, expected) in [
        (json!({"offset": [0.5, 0]}), [GREEN, RED]),
        (json!({"scale": [0.5, 1]}), [RED, RED]),
        // After a quarter turn u is v, which is under a half in the upper part of the card.
        (json!({"rotation": FRAC_PI_2}), [RED, RED]),
        (json!({"rotation": -FRAC_PI_2}), [GREEN, GREEN]),
    ] {
        let texture = json!({"extensions": {"KHR_texture_transform": transform}});
        assert_seen(&[(&card(json!({"pbrMetallicRoughness": {"baseColorTexture": texture}}), None), 180.0)], expected);
    }
}

#[test]
fn a_translucent_material_gets_a_warning() {
    let material = json!({"alphaMode": "BLEND", "pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0.5]}});
    assert!(card(material, None).warnings()[0].contains("translucent"));
    assert!(card(json!({"alphaMode": "BLEND"}), None).warnings().is_empty());
}
