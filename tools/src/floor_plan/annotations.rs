//! A floor plan with the caller's own paths, areas and places on it, in place of portals and entities.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Level;
use halfspace_engine::render::Framebuffer;

use super::canvas::Canvas;
use super::floors;
use crate::diagnostic::Error;

/// Pixels along the longer side.
const SIZE: u32 = 1280;
/// Under a line, so that it shows on a floor of any height.
const OUTLINE: u32 = 0xb008_0b0e;

/// What an annotation covers.
pub enum Shape {
    /// A line through these points, this many pixels wide.
    Line(Vec<DVec3>, f32),
    /// A polygon.
    Area(Vec<DVec3>),
    /// A dot with a label, which may be empty.
    Dot(DVec3, String),
}

/// One thing to draw over the floors.
pub struct Annotation {
    pub shape: Shape,
    /// `0xAARRGGBB`.
    pub colour: u32,
    /// What the legend says of that colour.
    pub meaning: String,
}

/// Draws the floors, and then each annotation in turn.
pub fn draw_annotated(level: &Level, title: &str, annotations: &[Annotation]) -> Result<Framebuffer, Error> {
    let floors = floors::find(level, f64::INFINITY);
    let corners = floors.iter().flat_map(|floor| floor.winding.iter().copied());
    let bounds = if floors.is_empty() { level.geometry().world().bounds } else { Bounds::around(corners) };
    let mut canvas = Canvas::new(bounds, SIZE, title)?;
    floors::draw(&mut canvas, level, &floors);
    for Annotation { shape, colour, meaning } in annotations {
        match shape {
            Shape::Line(points, width) => {
                canvas.line(points, width + 1.5, OUTLINE);
                canvas.line(points, *width, *colour);
            }
            Shape::Area(corners) => canvas.fill(corners, *colour),
            Shape::Dot(at, label) => {
                canvas.dot(*at, 4.0, *colour);
                canvas.boxed_label(*at, label, u32::MAX);
            }
        }
        canvas.add_to_legend(*colour, meaning);
    }
    Ok(canvas.finish())
}
