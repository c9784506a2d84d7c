//! Writes a blueprint's entities as a Valve 220 map, and records which line of script each part of it came from.

use std::fmt::{self, Display, Formatter, Write};

use glam::{DVec2, DVec3};
use halfspace_engine::geometry::polyhedron::Facet;

use super::budget::Budget;
use super::map_builder::{BlueprintBrush, BlueprintEntity};
use super::solid::TexturePlacement;
use crate::source_map::{Location, ScriptMessage};

/// The texture of a face that was never painted.
pub(super) const UNPAINTED: &str = "concrete";
/// A plane's three points are this far apart, on a grid of this size, so rounding them barely tilts it.
const SPAN: f64 = 128.0;
/// Editors read TrenchBroom's own header to choose the game and the format.
const HEADER: &str = "// Game: Halfspace\n// Format: Valve\n";

/// Prints a number to a millionth, with no needless digits.
pub(super) struct ShortNumber(pub f64);

impl Display for ShortNumber {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let rounded = (self.0 * 1e6).round() / 1e6;
        if rounded == f64::from(rounded as i32) { (rounded as i32).fmt(out) } else { rounded.fmt(out) }
    }
}

/// Prints a vector as three numbers with spaces between them.
struct SpacedVector(DVec3);

impl Display for SpacedVector {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{} {} {}", ShortNumber(self.0.x), ShortNumber(self.0.y), ShortNumber(self.0.z))
    }
}

/// A map's text, and the line at which each entity and brush of it begins.
pub(super) type MapText = (String, Vec<(u32, Location)>);

pub(super) fn map(
    entities: &[BlueprintEntity],
    size_of: &mut dyn FnMut(&str) -> DVec2,
    budget: &Budget,
) -> Result<MapText, ScriptMessage> {
    let mut text = HEADER.to_owned();
    let mut spans = Vec::new();
    let mut line = HEADER.lines().count() as u32 + 1;
    let mut add = |part: &str, location: Location| {
        spans.push((line, location));
        line += part.lines().count() as u32;
        text += part;
        budget.spend_map_bytes(part.len()).map_err(|cause| (location, cause))
    };
    for entity in entities {
        let origin =
            entity.origin.map(|origin| format!("\"origin\" \"{}\"\n", SpacedVector(origin))).unwrap_or_default();
        let keys: String = entity.keys.iter().map(|(key, value)| format!("\"{key}\" \"{value}\"\n")).collect();
        add(&format!("{{\n\"classname\" \"{}\"\n{origin}{keys}", entity.class), entity.location)?;
        for brush in &entity.brushes {
            add(&brush_text(brush, size_of), brush.location)?;
        }
        add("}\n", entity.location)?;
    }
    Ok((text, spans))
}

fn brush_text(brush: &BlueprintBrush, size_of: &mut dyn FnMut(&str) -> DVec2) -> String {
    let mut text = String::from("{\n");
    for (facet, paint) in brush.piece.faces() {
        let texture = paint.texture.as_deref().unwrap_or(UNPAINTED);
        let [a, b, c] = plane_points(facet).map(SpacedVector);
        let size = if paint.placement.is_some() { size_of(texture) } else { DVec2::ONE };
        let (axes, offset) = TexturePlacement::projection(paint.placement.as_deref(), facet.plane.normal, size);
        let [u, v] = axes.map(|axis| SpacedVector(axis.normalize()));
        let [left, top] = offset.to_array().map(ShortNumber);
        let [width, height] = axes.map(|axis| ShortNumber(axis.length_recip()));
        // Writing to a string cannot fail.
        let _ = writeln!(text, "( {a} ) ( {b} ) ( {c} ) {texture} [ {u} {left} ] [ {v} {top} ] 0 {width} {height}");
    }
    text + "}\n"
}

/// Three points of a face's plane, near the face and clockwise from outside.
fn plane_points(Facet { plane, winding }: &Facet) -> [DVec3; 3] {
    let axis = plane.normal.abs().max_position();
    let mut corner = (winding.centre() / SPAN).floor() * SPAN;
    corner[axis] = 0.0;
    let [first, second] = [1, 2].map(|step| corner + DVec3::AXES[(axis + step) % 3] * SPAN);
    let points = if plane.normal[axis] > 0.0 { [first, corner, second] } else { [second, corner, first] };
    points.map(|point| point - DVec3::AXES[axis] * (plane.height(point) / plane.normal[axis]))
}
