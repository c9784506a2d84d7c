//! Brush models: projects the faces of movers, which are depth-tested and do not go through the coverage buffer.

use super::batch::Batch;
use crate::geometry::Bounds;
use crate::render::raster::{EDGE_ON, EdgeBuilder, Shader};
use crate::render::visibility::{EntityCuller, WaterSide};

/// Adds either the translucent or the opaque faces of the visible movers.
pub(super) fn add_movers(culler: &EntityCuller, translucent: bool, edge_builder: &mut EdgeBuilder, batch: &mut Batch) {
    let EntityCuller { context, view, .. } = *culler;
    let bsp = &context.world.bsp;
    for (id, mover) in context.movers.in_scene().filter(|(_, mover)| mover.alpha > 0.0) {
        let model = &context.geometry().models[id];
        let faces = model.faces.iter().map(|face| (face, &bsp.faces[face]));
        let mut faces = faces.filter(|(_, face)| mover.blends(face) == translucent).peekable();
        if faces.peek().is_none() || !culler.may_see(mover.pose.transform_bounds(model.bounds)) {
            continue;
        }
        let eye = mover.pose.inverse_transform_point(view.eye);
        for (id, face) in faces.filter(|(_, face)| face.plane.height(eye) >= EDGE_ON) {
            let vertices = bsp.vertices(face).iter().map(|&vertex| mover.pose.transform_point(vertex));
            let on_screen = vertices.clone().map(|vertex| view.project(vertex));
            let Some(projected) = edge_builder.add_polygon(view, on_screen, &mut batch.edges) else { continue };
            let shader = Shader::face(context, view, id, edge_builder.clipped_vertices(), projected.min_depth);
            let item = batch.add(projected, shader);
            if translucent {
                let centre = Bounds::around(vertices).centre();
                item.rank = culler.rank(centre, f64::INFINITY).unwrap_or_default();
                item.water_side =
                    if context.movers.bounds_liquid(face) { WaterSide::Surface } else { culler.water_side(centre) };
                item.depth = view.project(centre).z as f32;
            }
        }
    }
}
