//! Writes a draft as a Valve 220 map, and notes which line of script each part of it came from.

use std::fmt::{self, Display, Formatter, Write};

use glam::{DVec2, DVec3};
use halfspace_engine::geometry::polyhedron::Facet;

use super::budget::Budget;
use super::draft::{Brush, Thing};
use super::origins::{Fault, Site};
use super::solid::Lay;

/// The texture of a face that was never painted.
pub(super) const UNPAINTED: &str = "concrete";
/// A plane's three points are this far apart, on a grid of this size, so rounding them barely tilts it.
const SPAN: f64 = 128.0;
/// Editors read TrenchBroom's own header to choose the game and the format.
const HEADER: &str = "// Game: Halfspace\n// Format: Valve\n";

/// A number to a millionth, with no needless digits.
pub(super) struct Short(pub f64);

impl Display for Short {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let rounded = (self.0 * 1e6).round() / 1e6;
        if rounded == f64::from(rounded as i32) { (rounded as i32).fmt(out) } else { rounded.fmt(out) }
    }
}

struct Spaced(DVec3);

impl Display for Spaced {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{} {} {}", Short(self.0.x), Short(self.0.y), Short(self.0.z))
    }
}

/// A map's text, and the line at which each entity and brush of it begins.
pub(super) type Written = (String, Vec<(u32, Site)>);

pub(super) fn map(things: &[Thing], size_of: &mut dyn FnMut(&str) -> DVec2, budget: &Budget) -> Result<Written, Fault> {
    let (mut text, mut stretches, mut line) = (HEADER.to_owned(), Vec::new(), HEADER.lines().count() as u32 + 1);
    let mut add = |part: &str, site: Site| {
        stretches.push((line, site));
        line += part.lines().count() as u32;
        text += part;
        budget.write(part.len()).map_err(|cause| (site, cause))
    };
    for thing in things {
        let origin = thing.origin.map(|origin| format!("\"origin\" \"{}\"\n", Spaced(origin))).unwrap_or_default();
        let keys: String = thing.keys.iter().map(|(key, value)| format!("\"{key}\" \"{value}\"\n")).collect();
        add(&format!("{{\n\"classname\" \"{}\"\n{origin}{keys}", thing.class), thing.site)?;
        for each in &thing.brushes {
            add(&brush(each, size_of), each.site)?;
        }
        add("}\n", thing.site)?;
    }
    Ok((text, stretches))
}

fn brush(brush: &Brush, size_of: &mut dyn FnMut(&str) -> DVec2) -> String {
    let mut text = String::from("{\n");
    for (facet, paint) in brush.piece.faces() {
        let (texture, [a, b, c]) = (paint.texture.as_deref().unwrap_or(UNPAINTED), points(facet).map(Spaced));
        let size = if paint.lay.is_some() { size_of(texture) } else { DVec2::ONE };
        let (axes, offset) = Lay::projection(paint.lay.as_deref(), facet.plane.normal, size);
        let ([u, v], [left, top]) = (axes.map(|axis| Spaced(axis.normalize())), offset.to_array().map(Short));
        let [width, height] = axes.map(|axis| Short(axis.length_recip()));
        // Writing to a string cannot fail.
        let _ = writeln!(text, "( {a} ) ( {b} ) ( {c} ) {texture} [ {u} {left} ] [ {v} {top} ] 0 {width} {height}");
    }
    text + "}\n"
}

/// Three points of a face's plane, near the face and clockwise from outside.
fn points(Facet { plane, winding }: &Facet) -> [DVec3; 3] {
    let axis = plane.normal.abs().max_position();
    let mut corner = (winding.centre() / SPAN).floor() * SPAN;
    corner[axis] = 0.0;
    let [first, second] = [1, 2].map(|step| corner + DVec3::AXES[(axis + step) % 3] * SPAN);
    let points = if plane.normal[axis] > 0.0 { [first, corner, second] } else { [second, corner, first] };
    points.map(|point| point - DVec3::AXES[axis] * (plane.height(point) / plane.normal[axis]))
}
