//! The floor plan: a picture of a level from above, with floors by height, cells, portals, entities, the navigation
//! mesh, and the pointfile if it leaks.

mod annotations;
mod canvas;
mod floors;
mod overlays;

pub use annotations::{Annotation, Shape, draw_annotated};
use canvas::Canvas;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Level;
use halfspace_engine::render::Framebuffer;

pub use crate::compile::{compile_geometry, compile_geometry_and_navigation};
use crate::diagnostic::Error;

/// What to draw.
pub struct FloorPlanOptions<'a> {
    pub title: &'a str,
    /// Pixels along the longer side.
    pub size: u32,
    /// All that is higher is left out, to show a lower storey.
    pub below: f64,
    /// Whether to draw the navigation mesh in place of the portals. The level must have one.
    pub navigation: bool,
    pub leak: Option<&'a Error>,
}

/// Draws the floor plan.
pub fn draw(level: &Level, options: &FloorPlanOptions) -> Result<Framebuffer, Error> {
    let floors = floors::find(level, options.below);
    let trail = if let Some(Error::Leak { trail, .. }) = options.leak { &trail[..] } else { &[] };
    let corners = floors.iter().flat_map(|floor| floor.winding.iter().copied());
    let bounds = if floors.is_empty() { level.geometry().world().bounds } else { Bounds::around(corners) };
    let mut canvas = Canvas::new(bounds.union(Bounds::around(trail.iter().copied())), options.size, options.title)?;
    floors::draw(&mut canvas, level, &floors);
    if options.navigation {
        overlays::navigation(&mut canvas, level, options.below);
    } else {
        overlays::portals(&mut canvas, level, &floors);
    }
    overlays::entities(&mut canvas, level, options.below);
    overlays::pointfile(&mut canvas, trail);
    Ok(canvas.finish())
}
