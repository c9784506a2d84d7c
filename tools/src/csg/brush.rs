//! One brush: its convex shape, its contents, its role in the tree, and the surfaces of its sides.

use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::geometry::{MAX_COORDINATE, Plane};
use halfspace_engine::level::Contents;

use super::brush_options::BrushOptions;
use super::entity_class::EntityClass;
use super::{MaterialTable, PlaneTable, Polygon, SurfaceKind};
use crate::diagnostic::Remark;
use crate::map::{MapBrush, MapFace};
use crate::textures::names::{self, SpecialTexture};
use crate::tolerance::{ROUNDING_EPSILON, THICKNESS};

/// A brush's contents, in order of precedence: where brushes overlap, the greater wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum BrushContents {
    Empty,
    Liquid(Contents),
    /// Solid, but it hides nothing: a fence, glass, or an invisible wall.
    SeeThrough,
    /// Solid or sky.
    Opaque(Contents),
}

impl BrushContents {
    pub(crate) const SOLID: Self = Self::Opaque(Contents::Solid);
    pub(crate) const SKY: Self = Self::Opaque(Contents::Sky);

    pub(crate) fn leaf_contents(self) -> Contents {
        match self {
            Self::Empty => Contents::Empty,
            Self::SeeThrough => Contents::Solid,
            Self::Liquid(contents) | Self::Opaque(contents) => contents,
        }
    }

    pub(crate) fn is_opaque(self) -> bool {
        matches!(self, Self::Opaque(_))
    }
}

/// The part that a brush plays in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum BrushRole {
    /// In the detail subtree of a cell, or in an entity's tree.
    Detail,
    /// Seals the level and makes cells, if the brush is opaque.
    Structural,
    Clip,
    Hint,
    Origin,
}

#[derive(Clone, Debug)]
pub(crate) struct Brush {
    pub line: u32,
    /// The index of its entity.
    pub entity: usize,
    pub hull: Polyhedron,
    /// One for each of the hull's facets.
    pub sides: Vec<Polygon>,
    pub contents: BrushContents,
    pub role: BrushRole,
    /// Whether its faces are seen from inside it too.
    pub two_sided: bool,
    /// See [`BrushOptions::chop_order`].
    pub chop_order: i32,
}

impl Brush {
    pub(crate) fn stops_bodies(&self) -> bool {
        self.role == BrushRole::Clip || self.contents.leaf_contents().is_solid()
    }

    /// Whether the brush goes into the BSP tree, as clip, hint and origin brushes do not.
    pub(crate) fn is_in_tree(&self) -> bool {
        self.role <= BrushRole::Structural
    }
}

/// A brush's geometry. It needs no shared table, so it is computed for all brushes in parallel.
pub(super) struct BrushGeometry<'a> {
    line: u32,
    hull: Polyhedron,
    /// The faces that are neither degenerate nor duplicates, with their planes.
    faces: Vec<(&'a MapFace, Plane)>,
    warnings: Vec<Remark>,
}

impl<'a> BrushGeometry<'a> {
    pub(super) fn of(brush: &'a MapBrush) -> Self {
        let mut faces: Vec<(&MapFace, Plane)> = Vec::new();
        let mut warnings = Vec::new();
        for face in &brush.faces {
            let [a, b, c] = face.points;
            let repeats = |known: &Plane, normal| known.normal.dot(normal) > 0.0 && lies_on(face, known);
            match Some((a - b).cross(c - b))
                .filter(|normal| normal.length() > ROUNDING_EPSILON)
                .map(|normal| normal.normalize())
            {
                None => warnings.push(Remark::new(face.line, "the face's points are in line; it is left out")),
                Some(normal) if faces.iter().any(|(_, known)| repeats(known, normal)) => {
                    warnings.push(Remark::new(face.line, "the face repeats another of its brush; it is left out"));
                }
                Some(normal) => faces.push((face, Plane::through(b, normal))),
            }
        }
        let planes: Vec<Plane> = faces.iter().map(|&(_, plane)| plane).collect();
        Self { line: brush.line, hull: Polyhedron::from_planes(&planes), faces, warnings }
    }

    fn defect(&self) -> Option<&'static str> {
        let Polyhedron { facets, bounds } = &self.hull;
        let depth = |plane: &Plane| self.hull.corners().map(|corner| -plane.height(corner)).fold(0.0, f64::max);
        if facets.len() < 4 || facets.iter().any(|facet| depth(&facet.plane) < 2.0 * THICKNESS) {
            return Some("the brush is flat or has no volume; it is left out");
        }
        let extent = bounds.min.abs().max(bounds.max.abs()).max_element();
        (extent > MAX_COORDINATE + THICKNESS).then_some("the brush is open on one side; it is left out")
    }

    /// `None`, with a warning, if the geometry is not a closed solid.
    pub(super) fn into_brush(
        mut self,
        options: &BrushOptions,
        planes: &mut PlaneTable,
        materials: &mut MaterialTable,
        warnings: &mut Vec<Remark>,
    ) -> Option<Brush> {
        warnings.append(&mut self.warnings);
        if let Some(defect) = self.defect() {
            warnings.push(Remark::new(self.line, defect));
            return None;
        }
        let entity = options.entity;
        let class = if options.stop_bodies { options.class } else { EntityClass::Illusionary };
        warnings.extend(self.faces.iter().find_map(|(face, _)| materials.unsupported(face)));
        let special = match self.faces.iter().find_map(|(face, _)| names::special(materials.canonical_name(face))) {
            None | Some(SpecialTexture::Contents(_)) if !options.are_drawn => Some(SpecialTexture::Clip),
            special => special,
        };
        let mut faces = self.faces.iter();
        let sides = self.hull.facets.iter().filter_map(|facet| {
            let (face, _) = faces.find(|(_, plane)| *plane == facet.plane)?;
            let surface_kind = match (special, materials.canonical_name(face)) {
                (Some(SpecialTexture::Hint), name) if names::stem(name) == "hint" => SurfaceKind::Hint,
                (Some(SpecialTexture::Hint | SpecialTexture::Clip | SpecialTexture::Origin), _) => SurfaceKind::Hidden,
                (_, name) if class == EntityClass::Trigger || !names::is_drawn(name) => SurfaceKind::Hidden,
                _ => SurfaceKind::Drawn(materials.mapping(face, facet.plane.normal, entity, warnings)),
            };
            Some(Polygon::new(facet.winding.clone(), planes.find_or_add(facet), surface_kind))
        });
        let sides: Vec<Polygon> = sides.collect();

        let is_invisible =
            class != EntityClass::World && sides.iter().all(|side| side.surface_kind == SurfaceKind::Hidden);
        let see_through = is_invisible || sides.iter().any(|side| materials.is_see_through(side.surface_kind));
        let solid =
            if see_through || options.are_see_through { BrushContents::SeeThrough } else { BrushContents::SOLID };
        let role = if class == EntityClass::World { BrushRole::Structural } else { BrushRole::Detail };
        let (contents, role) = match (special, class) {
            (Some(SpecialTexture::Origin), _) => (BrushContents::Empty, BrushRole::Origin),
            (_, EntityClass::Trigger) => (BrushContents::SeeThrough, role),
            (Some(SpecialTexture::Hint), _) | (Some(SpecialTexture::Clip), EntityClass::Illusionary) => {
                (BrushContents::Empty, BrushRole::Hint)
            }
            (Some(SpecialTexture::Clip), _) => (BrushContents::Empty, BrushRole::Clip),
            (_, EntityClass::Illusionary) => (BrushContents::Empty, role),
            (Some(SpecialTexture::Contents(Contents::Sky)), _) if options.is_sky_solid => (solid, role),
            (Some(SpecialTexture::Contents(Contents::Sky)), _) => (BrushContents::SKY, role),
            (Some(SpecialTexture::Contents(_)), _) if options.is_liquid_solid => (BrushContents::SeeThrough, role),
            (Some(SpecialTexture::Contents(liquid)), _) => (BrushContents::Liquid(liquid), role),
            (None, _) => (solid, role),
        };
        let is_liquid = matches!(special, Some(SpecialTexture::Contents(contents)) if contents.is_liquid());
        let two_sided = !contents.is_opaque() && options.mirror_inside.unwrap_or(is_liquid && !options.is_liquid_solid);
        Some(Brush {
            line: self.line,
            entity,
            hull: self.hull,
            sides,
            contents,
            role,
            two_sided,
            chop_order: options.chop_order,
        })
    }
}

fn lies_on(face: &MapFace, plane: &Plane) -> bool {
    face.points.iter().all(|&point| plane.height(point).abs() < ROUNDING_EPSILON)
}
