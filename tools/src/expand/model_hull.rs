//! The hull of a `misc_model`: one invisible brush round its model.
//!
//! The sim reads no model, and a demo carries none. So the hull is written as an external map, and embedded as one.

use std::collections::BTreeSet;
use std::fmt::Write;

use glam::DVec3;
use halfspace_engine::asset::Model;
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::ModelPlacement;

use crate::map::Map;
use crate::polytope::Polytope;
use crate::presence::can_vanish;
use crate::textures::SearchPaths;

/// These are shares of the model's size. A flat model's hull is this thick.
const MIN_THICKNESS: f64 = 0.02;
/// A diagonal face is added only if it cuts this much off the hull, so that a box stays a box.
const MIN_CUT: f64 = 0.04;
/// A diagonal face stands this far off the model, so that no face of the hull shrinks to a point.
const DIAGONAL_MARGIN: f64 = 0.01;

/// The models of `map` that need a hull, with the index of each one's entity. Besides those that are solid, these are
/// the ones that can be absent, since only a brush entity's presence is in a Snapshot.
pub(super) fn needed(map: &Map) -> Vec<(usize, ModelPlacement<'_>)> {
    let kill_targets: BTreeSet<&str> = map.entities.iter().flat_map(|entity| entity.keys.kill_targets()).collect();
    let points = map.entities.iter().enumerate().filter(|(_, entity)| entity.brushes.is_empty());
    let placed = points.filter_map(|(index, entity)| Some((index, ModelPlacement::of(&entity.keys)?)));
    placed
        .filter(|&(index, placement)| placement.is_solid || can_vanish(&map.entities[index].keys, &kill_targets))
        .collect()
}

/// The name under which a hull is embedded.
pub(super) fn embedded_path(placement: &ModelPlacement) -> String {
    let clip = placement.clip.map(|clip| format!(" in {clip:?}")).unwrap_or_default();
    format!("the hull of {:?}{clip}", placement.model)
}

/// The text of the hull of a mod's model; `None` if no mod has it.
pub(super) fn from_mods(placement: &ModelPlacement, search_paths: SearchPaths) -> Option<Result<String, String>> {
    let read = |path: &str| Some(search_paths.read_mod_file(path)?.1);
    let (path, bytes) = model_paths(placement.model).find_map(|path| Some((path.clone(), read(&path)?)))?;
    let folder = path.rsplit_once('/').unwrap_or_default().0;
    let read_sibling =
        |path: &str| read(&format!("{folder}/{path}")).unwrap_or_else(|| Err(format!("`{path}` is not in the mod")));
    let model = bytes.and_then(|bytes| Model::decode_among(&bytes, &read_sibling).map_err(|cause| cause.to_string()));
    Some(model.and_then(|model| hull_map(&model, placement.clip)))
}

/// The text of the hull of a built-in model.
pub(super) fn built_in(placement: &ModelPlacement) -> Result<String, String> {
    let bytes = model_paths(placement.model).find_map(|path| halfspace_assets::file(&path.to_lowercase()));
    let model = Model::decode(bytes.ok_or("it is not in `models`")?).map_err(|cause| cause.to_string())?;
    hull_map(&model, placement.clip)
}

fn model_paths(name: &str) -> impl Iterator<Item = String> {
    ["glb", "gltf"].into_iter().map(move |extension| format!("models/{name}.{extension}"))
}

/// A map of one brush, round `model` at the start of `clip`.
fn hull_map(model: &Model, clip: Option<&str>) -> Result<String, String> {
    let pose = model.posed(clip.and_then(|clip| model.animation(clip)), 0.0);
    let points: Vec<DVec3> = model.triangles(&pose).into_iter().flatten().map(DVec3::from).collect();
    let bounds = Bounds::around(points.iter().copied());
    if points.is_empty() || bounds.size() == DVec3::ZERO {
        return Err("it has no triangles".into());
    }
    let size = bounds.size().max_element();
    let mut text = String::from("{\n\"classname\" \"worldspawn\"\n{\n");
    for plane in hull_planes(&points, bounds) {
        let (across, along) = plane.normal.any_orthonormal_pair();
        let middle = plane.normal * plane.distance;
        for DVec3 { x, y, z } in [middle + across * size, middle, middle + along * size] {
            write!(text, "( {x} {y} {z} ) ").expect("a string takes any text");
        }
        text += "skip 0 0 0 1 1\n";
    }
    Ok(text + "}\n}\n")
}

/// The box round `points`, with its edges and corners cut off as far as they allow: a 26-sided oriented polytope.
fn hull_planes(points: &[DVec3], tight: Bounds) -> Vec<Plane> {
    let size = tight.size().max_element();
    let lacking = (size * MIN_THICKNESS - tight.size()).max(DVec3::ZERO) / 2.0;
    let bounds = Bounds { min: tight.min - lacking, max: tight.max + lacking };
    let mut planes = bounds.planes().to_vec();
    let mut hull = Polytope::from_box(&bounds);
    for normal in diagonals() {
        let furthest = points.iter().map(|point| point.dot(normal)).fold(f64::MIN, f64::max);
        let plane = Plane { normal, distance: furthest + size * DIAGONAL_MARGIN };
        if hull.distance_range(&plane).1 > size * MIN_CUT {
            hull = hull.behind(&plane, planes.len());
            planes.push(plane);
        }
    }
    planes
}

/// The directions of a cube's edges from its centre, and then those of its corners.
fn diagonals() -> impl Iterator<Item = DVec3> {
    let steps = (0..27).map(|index| DVec3::from([index % 3, index / 3 % 3, index / 9].map(f64::from)) - 1.0);
    let along = move |axes: f64| steps.clone().filter(move |step| step.length_squared() == axes);
    along(2.0).chain(along(3.0)).map(DVec3::normalize)
}
