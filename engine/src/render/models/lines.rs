//! Debug lines, as thin quadrilaterals on the screen.

use glam::{DVec2, DVec3};

use super::batch::Batch;
use crate::render::raster::{BlendMode, EdgeBuilder, Gradient, Shader};
use crate::render::scene::Line;
use crate::render::visibility::{EntityCuller, View};
use crate::render::world::is_in_range;

/// A line is clipped at this depth.
const NEAR_DEPTH: f64 = 1.0;
/// A factor on a line's inverse depth, so that one that lies on a face is not hidden by it.
const DEPTH_BIAS: f64 = 1.01;

pub(super) fn add_lines(culler: &EntityCuller, edge_builder: &mut EdgeBuilder, batch: &mut Batch) {
    let view = culler.view;
    for line in &culler.context.scene.lines {
        let Some(ends) = visible_part(view, line) else { continue };
        let [start, end] = ends.map(|end| view.project(end));
        let [first, last] = [start, end].map(|end| end.truncate() / end.z);
        let along = (last - first).normalize_or(DVec2::X);
        let across = along.perp() * f64::from(line.width) * if view.is_flipped { -0.5 } else { 0.5 };
        let corners = [(start, -across), (start, across), (end, across), (end, -across)];
        let corners = corners.into_iter().map(|(end, side)| end + (side * end.z).extend(0.0));
        let Some(projected) = edge_builder.add_polygon(view, corners, &mut batch.edges) else { continue };

        let mut shader = Shader::flat(line.colour, 1.0 / NEAR_DEPTH, BlendMode::Alpha(256));
        if !line.is_depth_tested {
            batch.add(projected, shader);
            continue;
        }
        let middle = ends[0].midpoint(ends[1]);
        let radius = middle.distance(ends[0]) + f64::from(line.width) * start.z.max(end.z) / view.focal.min_element();
        let Some(rank) = culler.rank(middle, radius) else { continue };
        // Under a pixel long, the true slope would be too steep for an `f32`.
        let slope = along * (1.0 / end.z - 1.0 / start.z) / first.distance(last).max(1.0);
        shader.inv_depth = Gradient::new(slope.extend(1.0 / start.z - slope.dot(first)) * DEPTH_BIAS);
        let item = batch.add(projected, shader);
        item.rank = rank;
        item.water_side = culler.water_side(middle);
        item.depth = start.z.midpoint(end.z) as f32;
    }
}

/// The ends of the part of `line` that is ahead of the eye and of the view's mirror. `None` if the line is invalid.
fn visible_part(view: &View, line: &Line) -> Option<[DVec3; 2]> {
    if !(is_in_range(line.from) && is_in_range(line.to) && line.width > 0.0 && line.width <= Line::MAX_WIDTH) {
        return None;
    }
    let ends = clip([line.from, line.to], |point| view.project(point).z - NEAR_DEPTH)?;
    view.mirror.map_or(Some(ends), |mirror| clip(ends, |point| mirror.height(point)))
}

/// The part of a segment where the linear function `distance` is not negative.
fn clip([from, to]: [DVec3; 2], distance: impl Fn(DVec3) -> f64) -> Option<[DVec3; 2]> {
    let [first, last] = [from, to].map(distance);
    let crossing = || from.lerp(to, first / (first - last));
    match (first >= 0.0, last >= 0.0) {
        (true, true) => Some([from, to]),
        (true, false) => Some([from, crossing()]),
        (false, true) => Some([crossing(), to]),
        (false, false) => None,
    }
}
