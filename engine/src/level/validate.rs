//! Validation of a level's geometry. Afterwards every index is in range, every number is finite and within the world,
//! every tree is acyclic and of bounded depth, and no row is referenced so often that a traversal could cost more than
//! the level's size.

use glam::DVec3;
use index_vec::{Idx, IndexVec, index_vec};

use super::bsp_tree::{Child, MAX_TREE_DEPTH};
use super::geometry::Geometry;
use super::ids::{BrushModelId, IdRange, LeafId, NodeId};
use super::{LevelError, Source};
use crate::geometry::winding::Winding;
use crate::geometry::{Bounds, MAX_COORDINATE, Plane};

/// Cells extend a little beyond the brushes, and a slanted plane's distance can exceed any one coordinate.
const MAX_EXTENT: f64 = MAX_COORDINATE * 2.0;
/// Keeps texel coordinates within an `i32`.
const MAX_TEXELS_PER_UNIT: f64 = 1024.0;

/// Fails with `message` unless `condition` is true.
pub(super) fn require(condition: bool, message: impl FnOnce() -> String) -> Result<(), LevelError> {
    if condition { Ok(()) } else { Err(LevelError { cause: format!("not a valid level: {}", message()) }) }
}

/// Fails with the index of the first row of `table` that is not valid.
pub(super) fn check_rows<'a, T: 'a>(
    what: &str,
    table: impl IntoIterator<Item = &'a T>,
    is_valid: impl Fn(&T) -> bool,
) -> Result<(), LevelError> {
    let invalid = table.into_iter().position(|row| !is_valid(row));
    require(invalid.is_none(), || format!("{what} {} is malformed", invalid.unwrap_or_default()))
}

pub(super) fn geometry(geometry: &Geometry, source: &Source) -> Result<(), LevelError> {
    let Geometry {
        planes,
        vertices,
        nodes,
        leaves,
        cells,
        portals,
        faces,
        mappings,
        materials,
        solids,
        models,
        entities,
    } = geometry;
    require(!models.is_empty() && !entities.is_empty(), || "it has no world".into())?;
    check_rows("texture", &source.textures, |texture| {
        let size = (texture.image.width(), texture.image.height());
        texture.images().all(|image| (image.width(), image.height()) == size)
    })?;
    check_rows("plane", planes, is_plane)?;
    let paired = planes.raw.chunks(2).all(|pair| pair.get(1) == Some(&pair[0].flipped()));
    require(paired, || "its planes are not in pairs".into())?;
    check_rows("vertex", vertices, |&vertex| is_point(vertex))?;
    check_rows("node", nodes, |node| has_rows(planes, &[node.plane]) && has_range(faces, node.faces))?;
    check_rows("leaf", leaves, |leaf| {
        has_rows(cells, leaf.cell.as_slice())
            && has_sorted_rows(faces, &leaf.faces)
            && has_sorted_rows(solids, &leaf.solids)
    })?;
    check_rows("portal", portals, |portal| {
        has_rows(planes, &[portal.plane]) && has_rows(cells, &portal.cells) && is_winding(&portal.winding)
    })?;
    check_rows("cell", cells, |cell| {
        let is_placed = has_child(geometry, cell.root) && is_bounds(&cell.bounds);
        is_placed && has_sorted_rows(portals, &cell.portals) && has_sorted_rows(faces, &cell.faces)
    })?;
    check_rows("face", faces, |face| {
        let is_polygon = face.vertices.len() >= 3 && has_rows(vertices, &face.vertices);
        is_polygon && has_rows(planes, &[face.plane]) && has_rows(mappings, &[face.mapping])
    })?;
    check_rows("mapping", mappings, |mapping| {
        let bounded = mapping.axes.iter().all(|axis| axis.length() <= MAX_TEXELS_PER_UNIT);
        let has_references = has_rows(materials, &[mapping.material]) && (mapping.entity as usize) < entities.len();
        has_references && bounded && mapping.offset.length() <= MAX_EXTENT * MAX_TEXELS_PER_UNIT
    })?;
    check_rows("material", materials, |material| {
        let found =
            material.frames.iter().chain(&material.alternate_frames).all(|frame| frame.index() < source.textures.len());
        found && !material.frames.is_empty() && (0.0..=1.0).contains(&material.opacity)
    })?;
    check_rows("solid", solids, |solid| {
        let facets = &solid.hull.facets;
        let closed = facets.len() >= 4 && is_bounds(&solid.hull.bounds);
        closed && facets.iter().all(|facet| is_plane(&facet.plane) && is_winding(&facet.winding))
    })?;
    check_rows("model", models, |model| {
        is_bounds(&model.bounds) && has_range(faces, model.faces) && has_range(solids, model.solids)
    })?;
    check_rows("entity", entities, |entity| has_rows(models, entity.model.as_slice()))?;
    check_ownership(geometry)?;
    check_trees(geometry)
}

/// Checks that no face, solid or model has two owners, and that a cell lists only its own portals. Otherwise a
/// traversal could visit a row any number of times.
fn check_ownership(Geometry { nodes, cells, portals, models, entities, .. }: &Geometry) -> Result<(), LevelError> {
    require(are_disjoint(nodes.iter().map(|node| node.faces)), || "its nodes share faces".into())?;
    let faces = models.iter().map(|model| model.faces);
    let solids = models.iter().map(|model| model.solids);
    require(are_disjoint(faces) && are_disjoint(solids), || "its models share faces or solids".into())?;
    let claimed = [BrushModelId::WORLD].into_iter().chain(entities.iter().filter_map(|entity| entity.model));
    require(claimed.is_sorted_by(|a, b| a < b), || "its entities share models".into())?;
    cells.iter_enumerated().try_for_each(|(id, cell)| {
        let are_adjacent = cell.portals.iter().all(|&portal| portals[portal].cells.contains(&id));
        require(are_adjacent, || format!("cell {} has a portal of other cells", id.index()))
    })
}

/// Checks that every node and leaf has exactly one parent or model, and that no node is too deep.
fn check_trees(geometry: &Geometry) -> Result<(), LevelError> {
    let mut depths: IndexVec<NodeId, Option<usize>> = index_vec![None; geometry.nodes.len()];
    let mut has_parent: IndexVec<LeafId, bool> = index_vec![false; geometry.leaves.len()];
    let mut attach = |child: Child, depth: usize, depths: &mut IndexVec<NodeId, Option<usize>>| {
        let is_first_parent = has_child(geometry, child)
            && match child {
                Child::Node(node) => depths[node].replace(depth).is_none(),
                Child::Leaf(leaf) => !std::mem::replace(&mut has_parent[leaf], true),
            };
        require(is_first_parent, || "its nodes do not form trees".into())?;
        require(depth <= MAX_TREE_DEPTH, || format!("a tree is more than {MAX_TREE_DEPTH} deep"))
    };
    geometry.models.iter().try_for_each(|model| attach(model.root, 0, &mut depths))?;
    for (id, node) in geometry.nodes.iter_enumerated() {
        let depth = depths[id];
        require(depth.is_some(), || format!("node {} has no parent before it", id.index()))?;
        node.children.iter().try_for_each(|&child| attach(child, depth.unwrap_or_default() + 1, &mut depths))?;
    }
    require(has_parent.iter().all(|&has_parent| has_parent), || "a leaf is in no tree".into())
}

/// Whether `table` has a row for each of `ids`.
pub(super) fn has_rows<I: Idx, T>(table: &IndexVec<I, T>, ids: &[I]) -> bool {
    ids.iter().all(|id| id.index() < table.len())
}

/// Whether `ids` are rows of `table`, in strictly ascending order.
fn has_sorted_rows<I: Idx, T>(table: &IndexVec<I, T>, ids: &[I]) -> bool {
    has_rows(table, ids) && ids.is_sorted_by(|a, b| a < b)
}

/// Whether the non-empty ranges are in order and do not overlap.
pub(super) fn are_disjoint<I: Idx>(ranges: impl Iterator<Item = IdRange<I>>) -> bool {
    ranges.filter(|range| range.start < range.end).is_sorted_by(|a, b| a.end <= b.start)
}

/// Whether `range` lies within `table`.
pub(super) fn has_range<I: Idx, T>(table: &IndexVec<I, T>, range: IdRange<I>) -> bool {
    range.start <= range.end && range.end.index() <= table.len()
}

fn has_child(geometry: &Geometry, child: Child) -> bool {
    match child {
        Child::Node(node) => has_rows(&geometry.nodes, &[node]),
        Child::Leaf(leaf) => has_rows(&geometry.leaves, &[leaf]),
    }
}

pub(super) fn is_point(point: DVec3) -> bool {
    point.abs().cmple(DVec3::splat(MAX_EXTENT)).all()
}

pub(super) fn is_plane(plane: &Plane) -> bool {
    plane.normal.is_normalized() && plane.distance.abs() <= MAX_EXTENT
}

fn is_bounds(bounds: &Bounds) -> bool {
    is_point(bounds.min) && is_point(bounds.max) && bounds.min.cmple(bounds.max).all()
}

pub(super) fn is_winding(winding: &Winding) -> bool {
    winding.len() >= 3 && winding.iter().all(|&corner| is_point(corner))
}
