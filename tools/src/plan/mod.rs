//! A level seen from above, as a picture that a mapper can read: floors by height, cells, portals, entities, the
//! navigation mesh, and the way out if it leaks.

mod canvas;
mod floors;
mod marks;

use canvas::Canvas;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Level;
use halfspace_engine::render::Framebuffer;

pub use crate::compile::survey;
use crate::diagnostic::Error;

/// What to draw.
pub struct Sheet<'a> {
    pub title: &'a str,
    /// Pixels along the longer side.
    pub size: u32,
    /// All that is higher is left out, to show a lower storey.
    pub below: f64,
    /// The level must have its navigation.
    pub navigation: bool,
    pub leak: Option<&'a Error>,
}

/// Draws the plan.
pub fn draw(level: &Level, sheet: &Sheet) -> Result<Framebuffer, Error> {
    let floors = floors::find(level, sheet.below);
    let trail = if let Some(Error::Leak { trail, .. }) = sheet.leak { &trail[..] } else { &[] };
    let corners = floors.iter().flat_map(|floor| floor.winding.iter().copied());
    let bounds = if floors.is_empty() { level.geometry().world().bounds } else { Bounds::around(corners) };
    let mut canvas = Canvas::new(bounds.union(Bounds::around(trail.iter().copied())), sheet.size, sheet.title)?;
    floors::draw(&mut canvas, level, &floors);
    if sheet.navigation {
        marks::navigation(&mut canvas, level, sheet.below);
    } else {
        marks::portals(&mut canvas, level, &floors);
    }
    marks::entities(&mut canvas, level, sheet.below);
    marks::trail(&mut canvas, trail);
    Ok(canvas.finish())
}
