//! Draws the faces and triangles that a light sees into one side of its shadow map.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use glam::{DVec2, DVec3, Vec3A};

use super::casters::{Caster, CasterShape};
use crate::asset::ModelPose;
use crate::asset::model::{Deformer, VertexBlock};
use crate::geometry::{Bounds, Pose};
use crate::level::parts::{BrushModelId, MaterialKind};
use crate::render::models::{Placement, pose_actor, posed_mesh};
use crate::render::raster::{ColourSource, EDGE_ON, Edge, EdgeBuilder, Gradient, Shader, Spans, mip_for};
use crate::render::scene::Actor;
use crate::render::simd::{TILE, TileRows, floor_clamped, gather, lane_mask, ramp, row_range, vectorized};
use crate::render::visibility::{Rect, View};
use crate::render::world::{CullBox, Face, FrameContext, Subtree, TextureView};

/// A model's level of detail is within this many texels of the whole.
const MAX_LOD_TEXELS: f64 = 1.0;

/// One side of a map. It holds the bits of 1/z, and 0 where nothing was drawn.
pub(super) struct DepthTarget<'a> {
    pub(super) context: &'a FrameContext<'a>,
    pub(super) view: &'a View,
    pub(super) inv_depths: &'a mut [u32],
}

/// The texture of a fence, and its coordinates in repeats.
struct CutOut<'a> {
    texture: TextureView<'a>,
    uv: [Gradient; 2],
}

/// One thread's scratch for drawing shadow maps.
#[derive(Default)]
pub(super) struct DepthRasterizer {
    polygons: PolygonScratch,
    stack: Vec<Subtree>,
    pose: ModelPose,
    deformer: Deformer,
    vertices: Vec<Vec3A>,
}

#[derive(Default)]
struct PolygonScratch {
    edge_builder: EdgeBuilder,
    edges: Vec<Edge>,
}

impl DepthRasterizer {
    /// Draws the world's faces that are within `radius`.
    #[inline(never)]
    pub(super) fn draw_world<S: Simd>(&mut self, simd: S, target: &mut DepthTarget, radius: f32) {
        vectorized!(simd, {
            let view = target.view;
            let bsp = &target.context.world.bsp;
            self.stack.clear();
            self.stack.push(bsp.root);
            while let Some(subtree) = self.stack.pop() {
                match subtree {
                    Subtree::Empty => {}
                    Subtree::Cell(cell) => self.stack.push(bsp.cells[cell].detail),
                    Subtree::Node(node) if is_in_view(simd, view, &bsp.nodes[node].cull_box, radius) => {
                        self.stack.extend(bsp.nodes[node].children);
                        for face in bsp.nodes[node].faces.iter().map(|face| &bsp.faces[face]) {
                            if face.plane.height(view.eye) >= EDGE_ON && is_in_view(simd, view, &face.cull_box, radius)
                            {
                                self.polygons.draw_face(simd, target, face, None);
                            }
                        }
                    }
                    Subtree::Node(_) => {}
                }
            }
        })
    }

    pub(super) fn draw_caster<S: Simd>(&mut self, simd: S, target: &mut DepthTarget, caster: &Caster) {
        let DepthTarget { context, view, .. } = *target;
        if view.screen_bounds(simd, &CullBox::new(caster.bounds), view.frame).is_empty() {
            return;
        }
        match caster.shape {
            CasterShape::Mover(model) => self.draw_mover(simd, target, model),
            CasterShape::Actor(index) => self.draw_actor(simd, target, &context.scene.actors[index], caster.bounds),
        }
    }

    fn draw_mover<S: Simd>(&mut self, simd: S, target: &mut DepthTarget, model: BrushModelId) {
        let context = target.context;
        for face in context.geometry().models[model].faces.iter().map(|face| &context.world.bsp.faces[face]) {
            if context.movers.plane(face).height(target.view.eye) >= EDGE_ON {
                self.polygons.draw_face(simd, target, face, Some(&context.movers.of(face).pose));
            }
        }
    }

    /// Only the triangles that face the light are drawn, so a light inside a model shines out of it.
    fn draw_actor<S: Simd>(&mut self, simd: S, target: &mut DepthTarget, actor: &Actor, bounds: Bounds) {
        let Some(Placement { to_world, .. }) = Placement::of(actor) else { return };
        let view = target.view;
        pose_actor(actor, &mut self.pose);
        let max_error = (MAX_LOD_TEXELS * view.nearest_depth(bounds) / view.focal.x) as f32 / actor.scale;
        let to_screen = view.projection(to_world).as_affine3a();
        for whole in &actor.model.meshes {
            let Some((max_error, posed)) = posed_mesh(actor, whole, &self.pose, max_error, &mut self.deformer) else {
                continue;
            };
            let mesh = whole.simplified(max_error);
            let to_screen = to_screen * posed.to_model;
            let is_reflected = (posed.to_model.matrix3.determinant() < 0.0) ^ posed.is_reflected;
            let positions =
                (0..mesh.vertices.len() as u32).map(|vertex| VertexBlock::position_in(posed.vertices, vertex));
            self.vertices.clear();
            self.vertices.extend(positions.map(|position| to_screen.transform_point3a(position.into())));
            for triangle in &mesh.triangles {
                let [a, b, c] = triangle.map(|vertex| self.vertices[vertex as usize].as_dvec3());
                let normal = (b - a).cross(c - a);
                let volume = normal.dot(a);
                let is_anticlockwise = (volume < 0.0) ^ view.is_flipped;
                if volume.is_normal() && (mesh.is_two_sided || is_anticlockwise != is_reflected) {
                    let corners = if is_anticlockwise { [a, b, c] } else { [a, c, b] };
                    self.polygons.draw_triangle(simd, target, corners, Gradient::new(normal / volume));
                }
            }
        }
    }
}

#[inline(always)]
fn is_in_view<S: Simd>(simd: S, view: &View, cull_box: &CullBox, radius: f32) -> bool {
    cull_box.touches_sphere(view.eye, radius) && !view.screen_bounds(simd, cull_box, view.frame).is_empty()
}

impl PolygonScratch {
    /// Glass and liquids cast no shadow, and a fence casts that of its solid texels.
    #[inline(never)]
    fn draw_face<S: Simd>(&mut self, simd: S, target: &mut DepthTarget, face: &Face, pose: Option<&Pose>) {
        vectorized!(simd, {
            let DepthTarget { context, view, .. } = *target;
            if face.kind == MaterialKind::Liquid || face.is_translucent && face.kind != MaterialKind::Fence {
                return;
            }
            let vertices = context.world.bsp.vertices(face).iter();
            let vertices =
                vertices.map(|&vertex| view.project(pose.map_or(vertex, |pose| pose.transform_point(vertex))));
            self.edges.clear();
            let Some(projected) = self.edge_builder.add_polygon(view, vertices, &mut self.edges) else { return };
            let plane = pose.map_or(face.plane, |pose| pose.transform_plane(&face.plane));
            let inv_depth = Gradient::new(view.gradient(plane.normal) / -plane.height(view.eye));
            let cut_out = if face.kind == MaterialKind::Fence {
                CutOut::of(context, view, face, projected.min_depth)
            } else {
                None
            };
            self.fill(simd, target, projected.rect, inv_depth, cut_out.as_ref());
        })
    }

    #[inline(never)]
    fn draw_triangle<S: Simd>(&mut self, simd: S, target: &mut DepthTarget, corners: [DVec3; 3], inv_depth: Gradient) {
        vectorized!(simd, {
            self.edges.clear();
            if let Some(projected) = self.edge_builder.add_polygon(target.view, corners.into_iter(), &mut self.edges) {
                self.fill(simd, target, projected.rect, inv_depth, None);
            }
        })
    }

    /// Keeps the nearer depth at each texel of the polygon that has the current edges.
    #[inline(never)]
    fn fill<S: Simd>(
        &self,
        simd: S,
        target: &mut DepthTarget,
        rect: Rect,
        inv_depth: Gradient,
        cut_out: Option<&CutOut>,
    ) {
        vectorized!(simd, {
            let size = target.view.frame.right;
            for band in rect.bands() {
                let spans = Spans::new(simd, &self.edges, band, size);
                for column in spans.columns() {
                    let mask = spans.mask(column).to_array();
                    let x = ramp(simd, f32::from((column * TILE) as u16));
                    let top_row = inv_depth.on_top_row(x);
                    let mut tile =
                        TileRows::new(&mut target.inv_depths[(band * usize::from(size) + column) * TILE..], size);
                    for row in row_range(simd, mask) {
                        let y = f32::from((band * TILE + row) as u16);
                        let own = top_row + inv_depth.dy * y;
                        // What is not a number, or is behind the light, counts as 0.
                        let own = own.simd_gt(0.0).select(own, f32x16::splat(simd, 0.0));
                        let mut new = own.bitcast::<u32x16<S>>() & lane_mask(simd, mask[row % TILE]);
                        if let Some(cut_out) = cut_out {
                            new &= cut_out.solid(x, y, own);
                        }
                        *tile.row(row) = new.max(u32x16::load_array(simd, *tile.row(row))).to_array();
                    }
                }
            }
        })
    }
}

impl<'a> CutOut<'a> {
    /// An animated fence casts the shadow of its first frame.
    fn of(context: &FrameContext<'a>, view: &View, face: &Face, min_depth: f64) -> Option<Self> {
        let texture = context.texturing(face).1.frames[0];
        let scale = DVec2::ONE / context.texture_size(texture);
        let origin = (face.texel_bounds[0].as_dvec2() * scale).floor();
        let Shader { uv, .. } = Shader::mapped(context, view, face, ColourSource::Flat(0), scale, origin);
        // Finer than the map's texels, so that thin bars are not averaged away.
        let mip = mip_for(face.density * (min_depth / view.focal.x) as f32 * 0.25);
        Some(Self { texture: context.world.textures[texture].diffuse.as_ref()?.mip(mip).view(), uv })
    }

    /// All ones in the lanes whose texels are solid.
    #[inline(always)]
    fn solid<S: Simd>(&self, x: f32x16<S>, y: f32, inv_depth: f32x16<S>) -> u32x16<S> {
        let depth = f32x16::splat(x.simd, 1.0) / inv_depth.max(f32::EPSILON);
        let mut texel = [u32x16::splat(x.simd, 0); 2];
        for (axis, texel) in texel.iter_mut().enumerate() {
            let repeats = self.uv[axis].on_row(x, y) * depth;
            let side = self.texture.size[axis] as f32;
            *texel = floor_clamped((repeats - repeats.floor()) * side, side - 1.0);
        }
        u32x16::splat(x.simd, 0) - (gather(self.texture.texels, texel[1] * self.texture.pitch as u32 + texel[0]) >> 31)
    }
}
