//! Mirrors and screens: faces that show another view. Each is drawn into a picture first, which its faces then sample.

use glam::DVec3;

use super::Camera;
use super::moment::{Moment, is_in_reach};
use super::outline::{Edge, Outline, Tracer};
use super::paint::{Paint, Source, size_of_texture};
use super::tables::Tables;
use super::view::View;
use crate::geometry::Bounds;
use crate::level::parts::{BrushModelId, CellId, FaceId, MaterialKind, PlaneId};
use crate::level::{Entity, Level};
use crate::math::{Angles, Degrees};

/// How many mirrors and screens are live in the frame, in each of their views, and in each of those.
/// The nearest are chosen, and the others show their textures.
pub(super) const LIVE_AT_DEPTH: [usize; 3] = [4, 2, 0];
/// Pixels across and down a screen's picture, whatever its shape.
const SCREEN_SIZE: [u32; 2] = [256, 192];
/// Each face of a screen is held against each camera, so later ones than these are ignored.
const MAX_CAMERAS: usize = 256;
/// A mirror's view starts in the cells that are this near to it.
const MIRROR_REACH: f64 = 1.0;

/// What faces that share a picture have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Subject {
    Mirror(PlaneId, BrushModelId),
    /// With the index of its camera's entity.
    Screen(usize),
}

/// The camera of each screen face, sorted by face.
pub(super) struct Wiring(Vec<(FaceId, usize)>);

impl Wiring {
    /// A screen shows the `info_camera` that its entity targets, or else the nearest.
    pub(super) fn new(level: &Level, tables: &Tables) -> Self {
        let (geometry, entities) = (level.geometry(), level.entities());
        let cameras = entities.iter().enumerate().filter(|(_, entity)| entity.class() == "info_camera");
        let cameras = cameras.map(|(index, entity)| (index, entity.get("targetname"), origin(entity)));
        let cameras: Vec<_> = cameras.take(MAX_CAMERAS).collect();
        let mut wires = Vec::new();
        for (index, entity) in entities.iter().enumerate().filter(|_| !cameras.is_empty()) {
            let model = if index == 0 { Some(BrushModelId::WORLD) } else { entity.model };
            let Some(faces) = model.map(|model| geometry.models[model].faces) else { continue };
            let target = entity.get("target");
            let targeted: Vec<_> = cameras.iter().copied().filter(|it| target.is_some() && it.1 == target).collect();
            let choices = if targeted.is_empty() { &cameras } else { &targeted };
            for face in faces.iter().filter(|&face| tables.faces[face].kind == MaterialKind::Screen) {
                let middle = geometry.winding(face).centre();
                let nearest = choices.iter().min_by_key(|(_, _, origin)| origin.distance(middle).to_bits());
                wires.extend(nearest.map(|camera| (face, camera.0)));
            }
        }
        wires.sort_unstable();
        Self(wires)
    }

    fn camera(&self, face: FaceId) -> Option<usize> {
        self.0.binary_search_by_key(&face, |wire| wire.0).ok().map(|found| self.0[found].1)
    }
}

fn origin(entity: &Entity) -> DVec3 {
    entity.vector("origin").filter(|&origin| is_in_reach(origin)).unwrap_or_default()
}

/// A camera looks along its `mangle` (pitch, yaw and roll) or its `angle`, and sees its `fov`.
fn camera_of(entity: &Entity) -> Camera {
    let yaw_only = || DVec3::Y * entity.number("angle").unwrap_or_default();
    let [pitch, yaw, roll] = entity.vector("mangle").unwrap_or_else(yaw_only).to_array();
    let mut camera = Camera::new(origin(entity), Angles::new(yaw, pitch));
    camera.roll = Degrees(roll);
    camera.field_of_view = entity.number("fov").map_or(camera.field_of_view, Degrees);
    camera
}

/// The part of a frame that a mirror covers.
#[derive(Default)]
pub(super) struct Opening {
    pub(super) outlines: Vec<Outline>,
    pub(super) edges: Vec<Edge>,
    /// The cells around it.
    pub(super) cells: Vec<CellId>,
}

/// The mirrors and screens of one view.
#[derive(Default)]
pub(super) struct Windows {
    /// Each face with what it shows.
    faces: Vec<(Subject, FaceId)>,
    /// Nearest first, each with its distance. Its place here is the number of its picture.
    live: Vec<(u64, Subject)>,
    opening: Opening,
    tracer: Tracer,
}

fn subject_of(moment: &Moment, paint: &Paint) -> Option<(Subject, FaceId)> {
    let Source::Surface { face: id, .. } = paint.source else { return None };
    let face = &moment.stage.tables.faces[id];
    match face.kind {
        MaterialKind::Mirror => Some((Subject::Mirror(moment.geometry().faces[id].plane, face.model), id)),
        MaterialKind::Screen => Some((Subject::Screen(moment.stage.wiring.camera(id)?), id)),
        _ => None,
    }
}

impl Windows {
    /// Picks up to `most` subjects among `paints`, and says how many.
    pub(super) fn choose<'a>(
        &mut self,
        moment: &Moment,
        view: &View,
        paints: impl Iterator<Item = &'a Paint>,
        most: usize,
    ) -> usize {
        self.faces.clear();
        self.faces.extend(paints.filter_map(|paint| subject_of(moment, paint)));
        self.faces.sort_unstable();
        self.faces.dedup();
        let distance = |&(_, face): &(Subject, FaceId)| {
            let face = &moment.stage.tables.faces[face];
            let corner = moment.stage.tables.corners(face)[0] + moment.placements.offset(face);
            corner.distance(view.eye).to_bits()
        };
        let groups = self.faces.chunk_by(|a, b| a.0 == b.0);
        self.live.clear();
        self.live.extend(groups.map(|faces| (faces.iter().map(distance).min().unwrap_or_default(), faces[0].0)));
        self.live.sort_unstable();
        self.live.truncate(most);
        self.live.len()
    }

    /// The view that a picture is of, and for a mirror the part of it that is needed.
    pub(super) fn view(&mut self, moment: &Moment, outer: &View, picture: usize) -> (View, Option<&Opening>) {
        let (subject, tables, geometry) = (self.live[picture].1, &moment.stage.tables, moment.geometry());
        let faces = self.faces.iter().filter(|face| face.0 == subject).map(|face| &tables.faces[face.1]);
        let first = faces.clone().next().expect("a subject is live because it has a face");
        if let Subject::Screen(camera) = subject {
            let shape = size_of_texture(moment, moment.texture(first));
            let aspect = shape.x / shape.y * f64::from(SCREEN_SIZE[1]) / f64::from(SCREEN_SIZE[0]);
            return (View::new(&camera_of(&geometry.entities[camera]), SCREEN_SIZE, aspect), None);
        }
        let Opening { outlines, edges, cells } = &mut self.opening;
        outlines.clear();
        edges.clear();
        cells.clear();
        let mut bounds = Bounds::EMPTY;
        for face in faces {
            let corners = tables.corners(face).iter().map(|&corner| corner + moment.placements.offset(face));
            outlines.extend(self.tracer.trace(outer, corners.clone().map(|corner| outer.project(corner)), edges));
            bounds = bounds.union(Bounds::around(corners).grown(MIRROR_REACH));
        }
        geometry.visit_leaves(geometry.world().root, &|plane| bounds.heights(plane), &mut |leaf| {
            cells.extend(geometry.leaves[leaf].cell);
        });
        (outer.reflected(moment.placements.plane(first)), Some(&self.opening))
    }

    /// Has `paint` show its picture, if it has a live one.
    pub(super) fn connect(&self, moment: &Moment, view: &View, paint: &mut Paint) {
        let Some((subject, face)) = subject_of(moment, paint) else { return };
        let Some(picture) = self.live.iter().position(|live| live.1 == subject) else { return };
        let face = &moment.stage.tables.faces[face];
        match subject {
            Subject::Mirror(..) => paint.source = Source::Reflection(picture),
            Subject::Screen(_) => {
                let scale = 1.0 / size_of_texture(moment, moment.texture(face));
                let origin = (face.texels[0].as_dvec2() * scale).floor();
                *paint = Paint::mapped(moment, view, face, Source::Screen(picture), scale, origin);
            }
        }
    }
}
