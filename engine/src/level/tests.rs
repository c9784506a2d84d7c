//! Spoils a level of two cells in the ways that a forged file could, one at a time.

use glam::{DVec2, DVec3};

use super::parts::*;
use super::*;
use crate::asset::{Image, TextureOrigin};
use crate::geometry::{Bounds, Plane};

fn run<I: index_vec::Idx>(start: usize, end: usize) -> Run<I> {
    Run { start: I::from_usize(start), end: I::from_usize(end) }
}

/// Two cells with a portal and a face between them, and a door that is all air.
fn sound() -> (Source, Geometry) {
    let mut it = Geometry::default();
    let bounds = Bounds::around([DVec3::ZERO]).grown(64.0);
    let plane = PlaneId::new(0);
    let corners = [DVec3::ZERO, DVec3::X, DVec3::Y];
    let level = Plane { normal: DVec3::Z, distance: 0.0 };
    it.planes.extend([level, level.flipped()]);
    let frames = vec![TextureId::new(0)];
    let pressed = Vec::new();
    let material = it.materials.push(Material { kind: MaterialKind::Wall, frames, pressed, opacity: 1.0 });
    let mapping = it.mappings.push(Mapping { material, axes: [DVec3::X, DVec3::Y], offset: DVec2::ZERO, entity: 0 });
    let vertices = corners.map(|corner| it.vertices.push(corner)).into();
    let faces = vec![it.faces.push(Face { plane, vertices, mapping })];

    let cells = [0, 1].map(CellId::new);
    let portals = vec![it.portals.push(Portal { plane, cells, winding: corners.into_iter().collect() })];
    let air = Leaf { contents: Contents::Empty, cell: None, see_through: false, faces, solids: Vec::new() };
    let children = cells.map(|cell| Child::Leaf(it.leaves.push(Leaf { cell: Some(cell), ..air.clone() })));
    it.cells.extend(children.map(|root| Cell { root, bounds, portals: portals.clone(), faces: air.faces.clone() }));
    let root = Child::Node(it.nodes.push(Node { plane, children, faces: run(0, 1) }));
    it.models.push(BrushModel { root, bounds, faces: run(0, 1), solids: run(0, 0) });

    let children = [(); 2].map(|()| Child::Leaf(it.leaves.push(air.clone())));
    let root = Child::Node(it.nodes.push(Node { plane, children, faces: run(1, 1) }));
    let door = it.models.push(BrushModel { root, bounds, faces: run(1, 1), solids: run(0, 0) });
    it.entities = vec![Entity::default(), Entity { model: Some(door), ..Entity::default() }];
    let texture = Texture::new("wall", Image::new(1, 1, vec![0]).unwrap(), None, TextureOrigin::File);
    (Source::new("", vec![texture]), it)
}

#[track_caller]
fn assert_refused(expected: &str, spoil: impl FnOnce(&mut Geometry)) {
    let (source, mut geometry) = sound();
    spoil(&mut geometry);
    let error = Level::new(source, geometry, Bevels::default()).unwrap_err().to_string();
    assert!(error.contains(expected), "{error}");
}

#[test]
fn a_sound_level_is_read_back_as_it_was_written() {
    let (source, geometry) = sound();
    let level = Level::new(source, geometry, Bevels::default()).unwrap();
    assert_eq!(Level::from_bytes(&level.to_bytes()), Ok(level));
}

#[test]
fn a_wild_index_or_number_is_refused() {
    assert_refused("no world", |it| it.entities.clear());
    assert_refused("plane 0", |it| it.planes[0].normal *= 2.0);
    assert_refused("vertex 1", |it| it.vertices[1].x = f64::NAN);
    assert_refused("face 0", |it| it.faces[0].vertices[2] = VertexId::new(3));
    assert_refused("mapping 0", |it| it.mappings[0].axes[0] *= 1e9);
    assert_refused("material 0", |it| it.materials[0].frames.clear());
}

#[test]
fn a_glow_of_another_size_is_refused() {
    let (mut source, geometry) = sound();
    source.textures[0].glow = Image::new(2, 1, vec![0; 2]).ok();
    assert!(Level::new(source, geometry, Bevels::default()).unwrap_err().to_string().contains("texture 0"));
}

#[test]
fn nothing_has_two_owners_or_is_listed_twice() {
    assert_refused("do not form trees", |it| it.nodes[0].children[0] = Child::Node(NodeId::new(0)));
    assert_refused("do not form trees", |it| it.nodes[1].children = it.nodes[0].children);
    assert_refused("nodes share faces", |it| it.nodes[1].faces = run(0, 1));
    assert_refused("models share", |it| it.models[1].faces = run(0, 1));
    assert_refused("entities share", |it| it.entities[0] = it.entities[1].clone());
    assert_refused("entities share", |it| it.entities[1].model = Some(BrushModelId::WORLD));
    assert_refused("leaf 2", |it| it.leaves[2].faces.push(FaceId::new(0)));
    assert_refused("cell 1", |it| it.cells[1].portals.push(PortalId::new(0)));
    assert_refused("portal of other cells", |it| it.portals[0].cells[1] = CellId::new(0));
}
