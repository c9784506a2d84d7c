//! Validation tests: corrupts a two-cell level in each way that a forged file could, one at a time.

use glam::{DVec2, DVec3};

use super::parts::*;
use super::*;
use crate::asset::{Image, TextureOrigin};
use crate::geometry::{Bounds, Plane};

fn range<I: index_vec::Idx>(start: usize, end: usize) -> IdRange<I> {
    IdRange { start: I::from_usize(start), end: I::from_usize(end) }
}

/// Two cells with a portal and a face between them, and a door that is all air.
fn valid_level() -> (Source, Geometry) {
    let mut geometry = Geometry::default();
    let bounds = Bounds::around([DVec3::ZERO]).grown(64.0);
    let plane = PlaneId::new(0);
    let corners = [DVec3::ZERO, DVec3::X, DVec3::Y];
    let floor = Plane { normal: DVec3::Z, distance: 0.0 };
    geometry.planes.extend([floor, floor.flipped()]);
    let frames = vec![TextureId::new(0)];
    let alternate_frames = Vec::new();
    let material =
        geometry.materials.push(Material { kind: MaterialKind::Wall, frames, alternate_frames, opacity: 1.0 });
    let mapping =
        geometry.mappings.push(TextureMapping { material, axes: [DVec3::X, DVec3::Y], offset: DVec2::ZERO, entity: 0 });
    let vertices = corners.map(|corner| geometry.vertices.push(corner)).into();
    let faces = vec![geometry.faces.push(Face { plane, vertices, mapping })];

    let cells = [0, 1].map(CellId::new);
    let portals = vec![geometry.portals.push(Portal { plane, cells, winding: corners.into_iter().collect() })];
    let air = Leaf { contents: Contents::Empty, cell: None, see_through: false, faces, solids: Vec::new() };
    let children = cells.map(|cell| Child::Leaf(geometry.leaves.push(Leaf { cell: Some(cell), ..air.clone() })));
    geometry.cells.extend(children.map(|root| Cell {
        root,
        bounds,
        portals: portals.clone(),
        faces: air.faces.clone(),
    }));
    let root = Child::Node(geometry.nodes.push(Node { plane, children, faces: range(0, 1) }));
    geometry.models.push(BrushModel { root, bounds, faces: range(0, 1), solids: range(0, 0) });

    let children = [(); 2].map(|()| Child::Leaf(geometry.leaves.push(air.clone())));
    let root = Child::Node(geometry.nodes.push(Node { plane, children, faces: range(1, 1) }));
    let door = geometry.models.push(BrushModel { root, bounds, faces: range(1, 1), solids: range(0, 0) });
    geometry.entities = vec![Entity::default(), Entity { model: Some(door), ..Entity::default() }];
    let texture = Texture::new("wall", Image::new(1, 1, vec![0]).unwrap(), None, TextureOrigin::File);
    (Source::new("", vec![texture]), geometry)
}

#[track_caller]
fn assert_refused(expected: &str, corrupt: impl FnOnce(&mut Geometry)) {
    let (source, mut geometry) = valid_level();
    corrupt(&mut geometry);
    let error = Level::new(source, geometry, Bevels::default()).unwrap_err().to_string();
    assert!(error.contains(expected), "{error}");
}

#[test]
fn a_valid_level_round_trips() {
    let (source, geometry) = valid_level();
    let level = Level::new(source, geometry, Bevels::default()).unwrap();
    assert_eq!(Level::from_bytes(&level.to_bytes()), Ok(level));
}

#[test]
fn an_out_of_range_index_or_number_is_refused() {
    assert_refused("no world", |geometry| geometry.entities.clear());
    assert_refused("plane 0", |geometry| geometry.planes[0].normal *= 2.0);
    assert_refused("vertex 1", |geometry| geometry.vertices[1].x = f64::NAN);
    assert_refused("face 0", |geometry| geometry.faces[0].vertices[2] = VertexId::new(3));
    assert_refused("mapping 0", |geometry| geometry.mappings[0].axes[0] *= 1e9);
    assert_refused("material 0", |geometry| geometry.materials[0].frames.clear());
}

#[test]
fn a_glow_of_another_size_is_refused() {
    let (mut source, geometry) = valid_level();
    source.textures[0].glow = Image::new(2, 1, vec![0; 2]).ok();
    assert!(Level::new(source, geometry, Bevels::default()).unwrap_err().to_string().contains("texture 0"));
}

#[test]
fn nothing_has_two_owners_or_is_listed_twice() {
    assert_refused("do not form trees", |geometry| geometry.nodes[0].children[0] = Child::Node(NodeId::new(0)));
    assert_refused("do not form trees", |geometry| geometry.nodes[1].children = geometry.nodes[0].children);
    assert_refused("nodes share faces", |geometry| geometry.nodes[1].faces = range(0, 1));
    assert_refused("models share", |geometry| geometry.models[1].faces = range(0, 1));
    assert_refused("entities share", |geometry| geometry.entities[0] = geometry.entities[1].clone());
    assert_refused("entities share", |geometry| geometry.entities[1].model = Some(BrushModelId::WORLD));
    assert_refused("leaf 2", |geometry| geometry.leaves[2].faces.push(FaceId::new(0)));
    assert_refused("cell 1", |geometry| geometry.cells[1].portals.push(PortalId::new(0)));
    assert_refused("portal of other cells", |geometry| geometry.portals[0].cells[1] = CellId::new(0));
}
