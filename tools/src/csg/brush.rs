//! One brush: its convex shape, what it holds, and what is on its sides.

use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::geometry::{MAX_COORDINATE, Plane};
use halfspace_engine::level::{Contents, Entity};

use super::{Materials, Planes, Polygon, Skin};
use crate::diagnostic::Remark;
use crate::map::{MapBrush, MapFace};
use crate::textures::names::{self, Purpose};
use crate::tolerance::{EXACT, THICKNESS};

/// What a brush holds. Where brushes overlap, the greater wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fill {
    Air,
    Liquid(Contents),
    /// Solid, but it hides nothing: a fence, glass, or an invisible wall.
    SeeThrough,
    /// Solid or sky.
    Opaque(Contents),
}

impl Fill {
    pub(crate) const SOLID: Self = Self::Opaque(Contents::Solid);
    pub(crate) const SKY: Self = Self::Opaque(Contents::Sky);

    pub(crate) fn contents(self) -> Contents {
        match self {
            Self::Air => Contents::Empty,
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
pub(crate) enum Role {
    /// It is in a subtree of a cell, or in an entity's tree.
    Detail,
    /// If it is opaque, it seals the level and makes cells.
    Structural,
    Clip,
    Hint,
    Origin,
}

#[derive(Clone, Debug)]
pub(crate) struct Brush {
    pub line: u32,
    pub hull: Polyhedron,
    /// One for each of the hull's facets.
    pub sides: Vec<Polygon>,
    pub fill: Fill,
    pub role: Role,
    /// Whether its faces are seen from inside it too.
    pub two_sided: bool,
}

impl Brush {
    pub(crate) fn stops_bodies(&self) -> bool {
        self.role == Role::Clip || self.fill.contents().is_solid()
    }

    /// Whether it has a place in the tree.
    pub(crate) fn is_matter(&self) -> bool {
        self.role <= Role::Structural
    }
}

/// What an entity's class makes of its brushes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    World,
    Detail,
    Fence,
    Illusionary,
    Trigger,
    Model,
}

impl Class {
    pub(super) fn of(entity: &Entity) -> Self {
        match entity.class() {
            "worldspawn" | "func_group" => Self::World,
            "func_detail" | "func_detail_wall" => Self::Detail,
            "func_detail_fence" => Self::Fence,
            "func_detail_illusionary" => Self::Illusionary,
            class if class.starts_with("trigger_") => Self::Trigger,
            _ => Self::Model,
        }
    }

    pub(super) fn is_world(self) -> bool {
        !matches!(self, Self::Trigger | Self::Model)
    }
}

/// A brush's geometry, which can be worked out for all brushes at once.
pub(super) struct Shape<'a> {
    line: u32,
    hull: Polyhedron,
    /// The faces that have a plane of their own, with that plane.
    faces: Vec<(&'a MapFace, Plane)>,
    warnings: Vec<Remark>,
}

impl<'a> Shape<'a> {
    pub(super) fn of(brush: &'a MapBrush) -> Self {
        let (mut faces, mut warnings): (Vec<(&MapFace, Plane)>, Vec<Remark>) = Default::default();
        for face in &brush.faces {
            let [a, b, c] = face.points;
            let repeats = |known: &Plane, normal| known.normal.dot(normal) > 0.0 && lies_on(face, known);
            match Some((a - b).cross(c - b)).filter(|normal| normal.length() > EXACT).map(|normal| normal.normalize()) {
                None => warnings.push(Remark::new(face.line, "the face's points are in line; it is left out")),
                Some(normal) if faces.iter().any(|(_, known)| repeats(known, normal)) => {
                    warnings.push(Remark::new(face.line, "the face repeats another of its brush; it is left out"));
                }
                Some(normal) => faces.push((face, Plane::through(b, normal))),
            }
        }
        let planes: Vec<Plane> = faces.iter().map(|&(_, plane)| plane).collect();
        Self { line: brush.line, hull: Polyhedron::behind(&planes), faces, warnings }
    }

    fn fault(&self) -> Option<&'static str> {
        let Polyhedron { facets, bounds } = &self.hull;
        let depth = |plane: &Plane| self.hull.corners().map(|corner| -plane.height(corner)).fold(0.0, f64::max);
        if facets.len() < 4 || facets.iter().any(|facet| depth(&facet.plane) < 2.0 * THICKNESS) {
            return Some("the brush is flat or has no volume; it is left out");
        }
        let reach = bounds.min.abs().max(bounds.max.abs()).max_element();
        (reach > MAX_COORDINATE + THICKNESS).then_some("the brush is open on one side; it is left out")
    }

    /// `None`, with a warning, if it is no solid. `entity` is its owner's index.
    pub(super) fn into_brush(
        mut self,
        class: Class,
        entity: usize,
        planes: &mut Planes,
        materials: &mut Materials,
        warnings: &mut Vec<Remark>,
    ) -> Option<Brush> {
        warnings.append(&mut self.warnings);
        if let Some(fault) = self.fault() {
            warnings.push(Remark::new(self.line, fault));
            return None;
        }
        let purpose = self.faces.iter().find_map(|(face, _)| names::purpose(materials.name(face)));
        let mut faces = self.faces.iter();
        let sides = self.hull.facets.iter().filter_map(|facet| {
            let (face, _) = faces.find(|(_, plane)| *plane == facet.plane)?;
            let skin = match (purpose, materials.name(face)) {
                (Some(Purpose::Hint), name) if names::stem(name) == "hint" => Skin::Hint,
                (Some(Purpose::Hint | Purpose::Clip | Purpose::Origin), _) => Skin::Hidden,
                (_, name) if class == Class::Trigger || !names::is_drawn(name) => Skin::Hidden,
                _ => Skin::Drawn(materials.mapping(face, facet.plane.normal, entity, warnings)),
            };
            Some(Polygon::new(facet.winding.clone(), planes.of(facet), skin))
        });
        let sides: Vec<Polygon> = sides.collect();

        let is_invisible = class != Class::World && sides.iter().all(|side| side.skin == Skin::Hidden);
        let see_through = is_invisible || sides.iter().any(|side| materials.is_see_through(side.skin));
        let role = if class == Class::World { Role::Structural } else { Role::Detail };
        let (fill, role) = match (purpose, class) {
            (Some(Purpose::Origin), _) => (Fill::Air, Role::Origin),
            (_, Class::Trigger) => (Fill::SeeThrough, role),
            (Some(Purpose::Hint), _) | (Some(Purpose::Clip), Class::Illusionary) => (Fill::Air, Role::Hint),
            (Some(Purpose::Clip), _) => (Fill::Air, Role::Clip),
            (_, Class::Illusionary) => (Fill::Air, role),
            (Some(Purpose::Holds(Contents::Sky)), _) => (Fill::SKY, role),
            (Some(Purpose::Holds(liquid)), _) => (Fill::Liquid(liquid), role),
            (None, _) if see_through || class == Class::Fence => (Fill::SeeThrough, role),
            (None, _) => (Fill::SOLID, role),
        };
        let mirrored = materials.keys(entity).number("_mirrorinside") == Some(1.0) && !fill.is_opaque();
        let two_sided = mirrored || matches!(purpose, Some(Purpose::Holds(contents)) if contents.is_liquid());
        Some(Brush { line: self.line, hull: self.hull, sides, fill, role, two_sided })
    }
}

fn lies_on(face: &MapFace, plane: &Plane) -> bool {
    face.points.iter().all(|&point| plane.height(point).abs() < EXACT)
}
