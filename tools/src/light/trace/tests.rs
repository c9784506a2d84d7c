//! Checks the packet tracer against the engine's ray cast and against its scalar fallback.

use std::fmt::Write;
use std::ops::ControlFlow;

use glam::{DQuat, DVec3};
use halfspace_engine::collision;
use halfspace_engine::level::Level;
use halfspace_engine::math::Random;

use super::*;
use crate::light::ShadowBrushes;
use crate::{Loaded, Options, compile};

/// A box, turned about the origin, as a map writes it.
fn brush(min: DVec3, max: DVec3, turn: DQuat) -> String {
    let mut text = String::from("{\n");
    for axis in 0..3 {
        let [u, v] = [1, 2].map(|step| DVec3::AXES[(axis + step) % 3] * 64.0);
        for corner in [[min + u, min, min + v], [max + v, max, max + u]] {
            for DVec3 { x, y, z } in corner.map(|point| turn * point).into_iter().rev() {
                write!(text, "( {x} {y} {z} ) ").unwrap();
            }
            text += "wall 0 0 0 1 1\n";
        }
    }
    text + "}\n"
}

/// A room in which nothing follows an axis, with blocks in it. They belong to an entity with the keys `blocks`.
fn skew_room(blocks: &str) -> Level {
    let mut random = Random::new(1);
    let mut vector = |reach: f64| DVec3::from_array([(); 3].map(|()| random.between(-reach..reach)));
    let turn = DQuat::from_scaled_axis(vector(1.0));
    let mut text = String::from("{\n\"classname\" \"worldspawn\"\n");
    for axis in DVec3::AXES {
        text += &brush(DVec3::splat(-272.0), 272.0 - axis * 528.0, turn);
        text += &brush(axis * 528.0 - 272.0, DVec3::splat(272.0), turn);
    }
    text += &format!("}}\n{{\n{blocks}\n");
    for _ in 0..12 {
        let centre = vector(1.0).normalize() * 150.0;
        text += &brush(centre - 24.0, centre + 24.0, DQuat::from_scaled_axis(vector(2.0)));
    }
    text += "}\n{\n\"classname\" \"info_player_start\"\n\"origin\" \"0 0 0\"\n}\n";
    let options = Options { fast: true, ..Options::default() };
    compile(&Loaded::from_text("skew.map", text).unwrap(), &options, &|_| ControlFlow::Continue(())).unwrap().level
}

const DETAIL: &str = r#""classname" "func_detail""#;
const ILLUSIONARY: &str = r#""classname" "func_detail_illusionary" "_shadow" "1""#;

/// Rays that start near the middle, where nothing is, and go every way.
fn scattered_rays() -> Vec<Ray> {
    let mut random = Random::new(2);
    let mut vector = |reach: f64| Vec3::from_array([(); 3].map(|()| random.between(-reach..reach) as f32));
    (0..4000).map(|_| Ray { from: vector(60.0), along: vector(400.0) }).collect()
}

fn hits(tracer: &Tracer, rays: &[Ray]) -> Vec<Hit> {
    let mut hits = Vec::new();
    tracer.cast(rays.iter().copied().enumerate(), |_, hit| hits.push(hit));
    hits
}

fn face_hits(tracer: &Tracer, rays: &[Ray]) -> Vec<(Hit, Option<FaceId>)> {
    let mut hits = Vec::new();
    tracer.cast_to_faces(rays.iter().copied().enumerate(), |_, hit, face| hits.push((hit, face)));
    hits
}

#[test]
fn walls_and_occluders_stop_rays_where_the_engines_ray_stops() {
    let solid = skew_room(DETAIL);
    let rays = scattered_rays();
    let no_brushes = ShadowBrushes::default();
    for level in [&solid, &skew_room(ILLUSIONARY)] {
        let scene = LightScene::new(level, &no_brushes);
        let casters = ShadowCasters::new(&scene, &mut Vec::new());
        let tracer = casters.tracer();
        let mut grazes = 0;
        for (&ray, (hit, face)) in rays.iter().zip(face_hits(&tracer, &rays)) {
            let expected = collision::ray(&solid, ray.from.as_dvec3(), ray.at(1.0).as_dvec3());
            grazes += usize::from((expected.map_or(1.0, |hit| hit.fraction as f32) - hit.fraction).abs() > 1e-3);
            assert_eq!(face.is_some(), !hit.is_clear(), "{ray:?}");
        }
        assert!(grazes <= 4, "{grazes} rays differ, which is more than graze an occluder's overlap");
    }
}

#[test]
fn no_ray_slips_through_an_edge_or_a_corner() {
    let level = skew_room(DETAIL);
    let no_brushes = ShadowBrushes::default();
    let scene = LightScene::new(&level, &no_brushes);
    let casters = ShadowCasters::new(&scene, &mut Vec::new());
    let windings: Vec<_> = scene.face_planes.indices().map(|face| level.geometry().winding(face)).collect();
    let edges = windings.iter().flat_map(|winding| winding.edges());
    let targets = edges.flat_map(|(start, end)| (0..16).map(move |step| start.lerp(end, f64::from(step) / 16.0)));
    let rays: Vec<_> = targets.map(|target| Ray { from: Vec3::ZERO, along: target.as_vec3() * 8.0 }).collect();
    assert!(rays.len() > 5000);
    assert!(hits(&casters.tracer(), &rays).iter().all(|hit| !hit.is_clear()));
}

#[test]
fn a_hit_depends_neither_on_the_simd_level_nor_on_the_rest_of_the_packet() {
    let level = skew_room(ILLUSIONARY);
    let rays = scattered_rays();
    let no_brushes = ShadowBrushes::default();
    let scene = LightScene::new(&level, &no_brushes);
    let casters = ShadowCasters::new(&scene, &mut Vec::new());
    let tuned = casters.tracer();
    let plain = Tracer { simd: SimdLevel::fallback(), ..tuned };
    let alone: Vec<_> = rays.chunks(1).flat_map(|ray| hits(&plain, ray)).collect();
    assert!(alone == hits(&tuned, &rays));
}

#[test]
fn merging_open_leaves_changes_no_hit() {
    let rays = scattered_rays();
    let no_brushes = ShadowBrushes::default();
    for level in [DETAIL, ILLUSIONARY].map(skew_room) {
        let scene = LightScene::new(&level, &no_brushes);
        let casters = ShadowCasters::new(&scene, &mut Vec::new());
        let unmerged: Vec<Hit> = face_hits(&casters.tracer(), &rays).into_iter().map(|(hit, _)| hit).collect();
        assert!(unmerged == hits(&casters.tracer(), &rays));
    }
}

#[test]
fn a_tracer_for_a_box_sees_what_the_whole_tracer_sees() {
    let no_brushes = ShadowBrushes::default();
    for level in [DETAIL, ILLUSIONARY].map(skew_room) {
        let scene = LightScene::new(&level, &no_brushes);
        let casters = ShadowCasters::new(&scene, &mut Vec::new());
        let whole = casters.tracer();
        let mut untraced = 0;
        let mut stopped = 0;
        for ray in scattered_rays() {
            let from = ray.at(0.3);
            let target = ray.at(0.4);
            let narrow = whole.within(&Bounds::around([from.as_dvec3(), target.as_dvec3()]));
            let is_clear = hits(&whole, &[Ray::between(from, target)])[0].is_clear();
            assert_eq!(narrow.seeing_point(&VectorPacket::new([from]), 1, target), Lanes::from(is_clear), "{ray:?}");
            untraced += usize::from(narrow.subtree.is_clear());
            stopped += usize::from(!is_clear);
        }
        assert!(stopped > 100, "{stopped}");
        assert!(untraced > 0 || casters.occluders.faces().next().is_some());
    }
}
