//! Subviews: mirrors and camera screens. Each is drawn into an image first, which its faces then sample.

use crate::geometry::Bounds;
use crate::level::parts::{BrushModelId, FaceId, MaterialKind, PlaneId};
use crate::render::raster::{ColourSource, EdgeBuilder, MirrorOpening, Shader, WorldSpans};
use crate::render::visibility::View;
use crate::render::world::{FrameContext, camera_of};

/// How many subviews are drawn at each depth of recursion, starting with the main view. The nearest are chosen, and the
/// other mirrors and screens show their textures.
pub(crate) const MAX_SUBVIEWS_AT_DEPTH: [usize; 3] = [4, 2, 0];
/// The size of a screen's image in pixels, whatever the screen's shape.
const SCREEN_SIZE: [u32; 2] = [256, 192];
/// A mirror's view starts in the cells that are this near to it.
const MIRROR_CELL_MARGIN: f64 = 1.0;

/// Identifies a subview. Faces with the same key share one image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum SubviewKey {
    Mirror(PlaneId, BrushModelId),
    /// With the index of its camera's entity.
    Screen(usize),
}

/// The mirrors and screens of one view.
#[derive(Default)]
pub(crate) struct Subviews {
    /// Each visible mirror or screen face, with its subview.
    faces: Vec<(SubviewKey, FaceId)>,
    /// The subviews to draw, nearest first, each with the bits of its distance. The index is that of its image.
    chosen: Vec<(u64, SubviewKey)>,
    opening: MirrorOpening,
    edge_builder: EdgeBuilder,
}

fn key_of(context: &FrameContext, shader: &Shader) -> Option<(SubviewKey, FaceId)> {
    let ColourSource::Surface { face: id, .. } = shader.source else { return None };
    let face = &context.world.bsp.faces[id];
    match face.kind {
        MaterialKind::Mirror => Some((SubviewKey::Mirror(context.geometry().faces[id].plane, face.model), id)),
        MaterialKind::Screen => Some((SubviewKey::Screen(context.world.screen_cameras.camera(id)?), id)),
        _ => None,
    }
}

impl Subviews {
    /// Picks up to `most` subviews among the faces of `shaders`, and returns how many.
    pub(crate) fn choose<'a>(
        &mut self,
        context: &FrameContext,
        view: &View,
        shaders: impl Iterator<Item = &'a Shader>,
        most: usize,
    ) -> usize {
        self.faces.clear();
        self.faces.extend(shaders.filter_map(|shader| key_of(context, shader)));
        self.faces.sort_unstable();
        self.faces.dedup();
        let distance = |&(_, face): &(SubviewKey, FaceId)| {
            let face = &context.world.bsp.faces[face];
            let vertex = context.movers.of(face).pose.transform_point(context.world.bsp.vertices(face)[0]);
            vertex.distance(view.eye).to_bits()
        };
        let groups = self.faces.chunk_by(|a, b| a.0 == b.0);
        self.chosen.clear();
        self.chosen.extend(groups.map(|faces| (faces.iter().map(distance).min().unwrap_or_default(), faces[0].0)));
        self.chosen.sort_unstable();
        self.chosen.truncate(most);
        self.chosen.len()
    }

    /// The view of the subview at index `image`, and for a mirror its opening.
    pub(crate) fn view(
        &mut self,
        context: &FrameContext,
        outer: &View,
        outer_spans: &WorldSpans,
        image: usize,
    ) -> (View, Option<&MirrorOpening>) {
        let key = self.chosen[image].1;
        let bsp = &context.world.bsp;
        let geometry = context.geometry();
        let faces = self.faces.iter().filter(|face| face.0 == key).map(|face| &bsp.faces[face.1]);
        let first = faces.clone().next().expect("a chosen subview has a face");
        if let SubviewKey::Screen(camera) = key {
            let size = context.texture_size(context.texture(first));
            let aspect = size.x / size.y * f64::from(SCREEN_SIZE[1]) / f64::from(SCREEN_SIZE[0]);
            return (View::new(&camera_of(&geometry.entities[camera]), SCREEN_SIZE, aspect), None);
        }
        let MirrorOpening { tiles, polygons, edges, cells } = &mut self.opening;
        tiles.clear();
        if first.model == BrushModelId::WORLD {
            outer_spans.find_tiles(|shader| key_of(context, shader).is_some_and(|found| found.0 == key), tiles);
        }
        polygons.clear();
        edges.clear();
        cells.clear();
        let mut bounds = Bounds::EMPTY;
        for face in faces {
            let pose = &context.movers.of(face).pose;
            let vertices = bsp.vertices(face).iter().map(|&vertex| pose.transform_point(vertex));
            if face.model != BrushModelId::WORLD {
                let on_screen = vertices.clone().map(|vertex| outer.project(vertex));
                polygons.extend(self.edge_builder.add_polygon(outer, on_screen, edges));
            }
            bounds = bounds.union(Bounds::around(vertices).grown(MIRROR_CELL_MARGIN));
        }
        geometry.visit_leaves(geometry.world().root, &|plane| bounds.distance_range(plane), &mut |leaf| {
            cells.extend(geometry.leaves[leaf].cell);
        });
        (outer.reflected(context.movers.plane(first)), Some(&self.opening))
    }

    /// Makes `shader` sample the image of its subview, if that was drawn.
    pub(crate) fn bind(&self, context: &FrameContext, view: &View, shader: &mut Shader) {
        let Some((key, face)) = key_of(context, shader) else { return };
        let Some(image) = self.chosen.iter().position(|chosen| chosen.1 == key) else { return };
        let face = &context.world.bsp.faces[face];
        match key {
            SubviewKey::Mirror(..) => shader.source = ColourSource::Reflection(image),
            SubviewKey::Screen(_) => {
                let scale = 1.0 / context.texture_size(context.texture(face));
                let origin = (face.texel_bounds[0].as_dvec2() * scale).floor();
                *shader = Shader::mapped(context, view, face, ColourSource::Screen(image), scale, origin);
            }
        }
    }
}
