//! The canvas of a floor plan: shapes given in map units, a grid, and a margin with the title and the legend.

use glam::{DVec2, DVec3};
use halfspace_engine::asset::Font;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::render::Framebuffer;
use tiny_skia::{Color, FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Rect, Stroke, Transform};

use crate::diagnostic::Error;

/// `0xAARRGGBB`.
pub(super) type Colour = u32;

const BACKGROUND: Colour = 0xff10_161c;
const GRID: Colour = 0xff1c_2630;
const TEXT: Colour = 0xffd8_e0e4;
const LABEL_OFFSET: DVec2 = DVec2::new(9.0, -5.0);
const MARGIN: f64 = 24.0;
const LEGEND_WIDTH: f64 = 230.0;
const LEGEND_ROW: f64 = 18.0;
/// Room for the longest legend.
const MIN_HEIGHT: f64 = 540.0;
/// Grid lines are a power of two units apart, and at least this many pixels.
const GRID_PIXELS: f64 = 48.0;

pub(super) struct Canvas {
    pixmap: Pixmap,
    font: Font,
    /// The point of the map at the picture's top left, and pixels per unit.
    corner: DVec2,
    scale: f64,
    /// Written last, over all the shapes.
    texts: Vec<(DVec2, Colour, String)>,
    legend: Vec<(Colour, String)>,
}

impl Canvas {
    pub(super) fn new(bounds: Bounds, size: u32, title: &str) -> Result<Self, Error> {
        let extent = bounds.size().truncate().max(DVec2::ONE);
        let scale = ((f64::from(size) - 2.0 * MARGIN - DVec2::new(LEGEND_WIDTH, 0.0)) / extent).min_element();
        let pixels =
            (extent * scale + 2.0 * MARGIN + DVec2::new(LEGEND_WIDTH, 0.0)).max(DVec2::splat(MIN_HEIGHT)).round();
        let pixmap =
            Pixmap::new(pixels.x as u32, pixels.y as u32).ok_or_else(|| Error::about(title, "the plan has no size"))?;
        let font = Font::decode(halfspace_assets::file("interface/font.png").unwrap_or_default());
        let font = font.map_err(|cause| Error::about("interface/font.png", cause))?;
        let corner = DVec2::new(bounds.min.x - (MARGIN + LEGEND_WIDTH) / scale, bounds.max.y + MARGIN / scale);
        let mut canvas = Self { pixmap, font, corner, scale, texts: Vec::new(), legend: Vec::new() };
        canvas.pixmap.fill(skia_colour(BACKGROUND));
        canvas.texts.push((DVec2::splat(MARGIN / 2.0), TEXT, title.to_owned()));
        canvas.grid(bounds.grown(MARGIN / scale));
        Ok(canvas)
    }

    fn grid(&mut self, Bounds { min, max }: Bounds) {
        let step = ((GRID_PIXELS / self.scale).ceil() as u32).next_power_of_two();
        for axis in 0..2 {
            for line in (min[axis] / f64::from(step)).ceil() as i32..=(max[axis] / f64::from(step)).floor() as i32 {
                let mut ends = [min, max];
                for end in &mut ends {
                    end[axis] = f64::from(line) * f64::from(step);
                }
                self.line(&ends, 1.0, GRID);
            }
        }
        self.add_to_legend(GRID, format!("grid of {step}, y up"));
    }

    fn pixel(&self, point: DVec3) -> DVec2 {
        (point.truncate() - self.corner) * DVec2::new(self.scale, -self.scale)
    }

    fn path(&self, points: &[DVec3]) -> Option<Path> {
        let mut path = PathBuilder::new();
        for at in points.iter().map(|&point| self.pixel(point).as_vec2()) {
            if path.is_empty() { path.move_to(at.x, at.y) } else { path.line_to(at.x, at.y) }
        }
        path.finish()
    }

    /// Without anti-aliasing, which would show the seams between polygons.
    pub(super) fn fill(&mut self, corners: &[DVec3], colour: Colour) {
        if let Some(path) = self.path(corners) {
            let paint = Paint { anti_alias: false, ..paint(colour) };
            self.pixmap.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None);
        }
    }

    pub(super) fn line(&mut self, points: &[DVec3], width: f32, colour: Colour) {
        if let Some(path) = self.path(points) {
            let stroke = Stroke { width, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() };
            self.pixmap.stroke_path(&path, &paint(colour), &stroke, Transform::identity(), None);
        }
    }

    /// A disc of `radius` pixels with a dark rim.
    pub(super) fn dot(&mut self, point: DVec3, radius: f32, colour: Colour) {
        let at = self.pixel(point).as_vec2();
        for (radius, colour) in [(radius + 1.0, BACKGROUND), (radius, colour)] {
            if let Some(path) = PathBuilder::from_circle(at.x, at.y, radius) {
                self.pixmap.fill_path(&path, &paint(colour), FillRule::Winding, Transform::identity(), None);
            }
        }
    }

    pub(super) fn label(&mut self, point: DVec3, text: &str, colour: Colour) {
        self.texts.push((self.pixel(point) + LABEL_OFFSET, colour, text.to_owned()));
    }

    /// A label on a dark box, which hides any line under it.
    pub(super) fn boxed_label(&mut self, point: DVec3, text: &str, colour: Colour) {
        let at = (self.pixel(point) + LABEL_OFFSET).as_vec2() - 2.0;
        let [width, height] = self.font.measure(text).map(|side| side as f32 + 4.0);
        if let Some(rect) = Rect::from_xywh(at.x, at.y, width, height).filter(|_| !text.is_empty()) {
            self.pixmap.fill_rect(rect, &paint(BACKGROUND), Transform::identity(), None);
            self.label(point, text, colour);
        }
    }

    /// Adds a row to the legend, unless it is there.
    pub(super) fn add_to_legend(&mut self, swatch: Colour, meaning: impl Into<String>) {
        let row = (swatch, meaning.into());
        if !self.legend.contains(&row) {
            self.legend.push(row);
        }
    }

    pub(super) fn finish(self) -> Framebuffer {
        let mut frame = Framebuffer::new(self.pixmap.width(), self.pixmap.height());
        for (pixel, drawn) in frame.pixels_mut().iter_mut().zip(self.pixmap.pixels()) {
            *pixel = u32::from_be_bytes([0, drawn.red(), drawn.green(), drawn.blue()]);
        }
        let write = |frame: &mut Framebuffer, at: DVec2, colour: Colour, text: &str| {
            frame.draw_text((at + 1.0).as_ivec2().into(), 1, BACKGROUND, &self.font, text);
            frame.draw_text(at.as_ivec2().into(), 1, colour, &self.font, text);
        };
        for (row, (swatch, meaning)) in (2..).zip(&self.legend) {
            let at = DVec2::new(MARGIN / 2.0, f64::from(row) * LEGEND_ROW);
            frame.draw_box(at.as_ivec2().into(), [10, 10], swatch | 0xff00_0000);
            write(&mut frame, at + DVec2::X * LEGEND_ROW, TEXT, meaning);
        }
        for (at, colour, text) in &self.texts {
            write(&mut frame, *at, *colour, text);
        }
        frame
    }
}

fn skia_colour(packed: Colour) -> Color {
    let [alpha, red, green, blue] = packed.to_be_bytes();
    Color::from_rgba8(red, green, blue, alpha)
}

fn paint(colour: Colour) -> Paint<'static> {
    Paint { shader: tiny_skia::Shader::SolidColor(skia_colour(colour)), ..Paint::default() }
}
