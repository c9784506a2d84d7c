//! UV unwrapping and atlas packing: each face gets its own chart, a rectangle of the skin. A chart is aligned with its
//! face's longest edge and stretched to whole texels, so that painted edges stay crisp.

use std::cmp::Reverse;

use glam::{DVec2, DVec3, UVec2};

use super::mesh::Face;

/// Padding round each chart, in texels, so that sampling past its edge does not bleed in from a neighbour.
pub(super) const GUTTER: u32 = 1;

/// One face's rectangle in the atlas, and its mapping to model space.
pub(super) struct Chart {
    /// Its first texel in the skin.
    pub(super) start: UVec2,
    pub(super) size: UVec2,
    origin: DVec3,
    /// The model-space vectors of one texel across and one texel down.
    steps: [DVec3; 2],
}

impl Chart {
    fn of(face: &Face, density: f64) -> Chart {
        let winding = face.winding();
        let edges = winding.edges().map(|(from, to)| to - from);
        let longest = edges.max_by(|one, other| one.length().total_cmp(&other.length())).unwrap_or_default();
        let axes = [longest.normalize(), face.normal().cross(longest).normalize()];
        let projected = winding.iter().map(|&corner| DVec2::from(axes.map(|axis| axis.dot(corner - winding[0]))));
        let low = projected.clone().fold(DVec2::MAX, DVec2::min);
        let high = projected.fold(DVec2::MIN, DVec2::max);
        let size = ((high - low) * density).round().max(DVec2::ONE);
        let origin = winding[0] + axes[0] * low.x + axes[1] * low.y;
        let step = (high - low) / size;
        Chart { start: UVec2::ZERO, size: size.as_uvec2(), origin, steps: [axes[0] * step.x, axes[1] * step.y] }
    }

    /// The model-space position of a texel's centre.
    pub(super) fn position(&self, texel: UVec2) -> DVec3 {
        let middle = texel.as_dvec2() + 0.5;
        self.origin + self.steps[0] * middle.x + self.steps[1] * middle.y
    }

    /// The skin coordinates, in texels, of a point on the face.
    pub(super) fn texel_coords(&self, position: DVec3) -> DVec2 {
        let within = self.steps.map(|step| step.dot(position - self.origin) / step.length_squared());
        self.start.as_dvec2() + DVec2::from(within)
    }
}

/// Shelf packing: returns a chart for each face at `density` texels a unit, and the size of the atlas.
pub(super) fn pack<'a>(faces: impl Iterator<Item = &'a Face>, density: f64) -> (Vec<Chart>, UVec2) {
    let mut charts: Vec<Chart> = faces.map(|face| Chart::of(face, density)).collect();
    let padded = |chart: &Chart| chart.size + 2 * GUTTER;
    let area: u32 = charts.iter().map(|chart| padded(chart).element_product()).sum();
    let width = charts.iter().map(|chart| padded(chart).x).fold(area.isqrt() * 3 / 4, u32::max).next_power_of_two();

    let mut tallest_first: Vec<&mut Chart> = charts.iter_mut().collect();
    tallest_first.sort_by_key(|chart| Reverse((chart.size.y, chart.size.x)));
    let mut shelves = Vec::<UVec2>::new();
    let mut height = 0;
    for chart in tallest_first {
        let size = padded(chart);
        let shelf = shelves.iter().position(|free| free.x + size.x <= width).unwrap_or_else(|| {
            shelves.push(UVec2::new(0, height));
            height += size.y;
            shelves.len() - 1
        });
        chart.start = shelves[shelf] + GUTTER;
        shelves[shelf].x += size.x;
    }
    (charts, UVec2::new(width, height))
}
