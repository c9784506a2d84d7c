//! A model under construction: named rigid parts in a tree, and the clips that move them.
//! Shapes and pivots are all given where they stand in the finished model at rest.

use glam::{DAffine3, DVec3};
use halfspace_engine::geometry::Bounds;

use super::mark::Decal;
use super::motion::{Clip, Leg};
use super::shape::{Face, Shape};
use super::{atlas, glb, painter, v};

/// The endings of the names of a pair of parts.
pub(super) const SIDES: [&str; 2] = ["_left", "_right"];

pub(crate) struct Rig {
    /// Texels a unit.
    density: f64,
    /// Parents come before their children, and the first is the root.
    pub(super) parts: Vec<Part>,
    pub(super) legs: Vec<Leg>,
    pub(super) clips: Vec<Clip>,
    /// Where the root stands in the file.
    pub(super) stance: DAffine3,
}

pub(super) struct Part {
    pub(super) name: String,
    pub(super) parent: Option<usize>,
    pub(super) pivot: DVec3,
    shape: Shape,
}

/// A face that can be seen, with the part that it belongs to and the marks that may fall on it.
pub(super) struct Piece<'a> {
    pub(super) part: usize,
    pub(super) face: &'a Face,
    pub(super) decals: &'a [Decal],
    /// The box round its solid.
    pub(super) bounds: Bounds,
}

impl Rig {
    /// A model with one part, `body`, and a skin of `density` texels a unit.
    pub(crate) fn new(density: f64, pivot: DVec3, shapes: impl IntoIterator<Item = Shape>) -> Rig {
        let body = Part { name: "body".into(), parent: None, pivot, shape: joined(shapes) };
        Rig { density, parts: vec![body], legs: Vec::new(), clips: Vec::new(), stance: DAffine3::IDENTITY }
    }

    pub(crate) fn part(&mut self, name: &str, parent: &str, pivot: DVec3, shapes: impl IntoIterator<Item = Shape>) {
        let parent = self.find(parent);
        assert!(parent.is_some(), "{name} has no parent");
        self.parts.push(Part { name: name.into(), parent, pivot, shape: joined(shapes) });
    }

    /// A part on the left and its mirror image. If the parent is a pair too, each hangs from its own side.
    pub(crate) fn pair(&mut self, name: &str, parent: &str, pivot: DVec3, shapes: impl IntoIterator<Item = Shape>) {
        let left = joined(shapes);
        for (side, pivot, shape) in [(SIDES[0], pivot, left.clone()), (SIDES[1], pivot * v(1, -1, 1), left.mirrored())]
        {
            let sided = format!("{parent}{side}");
            let parent = if self.find(&sided).is_some() { &sided } else { parent };
            self.part(&format!("{name}{side}"), parent, pivot, [shape]);
        }
    }

    /// A pair of legs on the body: a thigh, a shin and a foot at the hip, knee and ankle. The feet are called `name`;
    /// poses place them on the ground, and the legs bend to reach them.
    pub(crate) fn legs(&mut self, name: &str, [hip, knee, ankle]: [DVec3; 3], [thigh, shin, foot]: [Shape; 3]) {
        let (first, upper, lower) = (self.parts.len(), format!("{name}_thigh"), format!("{name}_shin"));
        self.pair(&upper, "body", hip, [thigh]);
        self.pair(&lower, &upper, knee, [shin]);
        self.pair(name, &lower, ankle, [foot]);
        self.legs.extend([first, first + 1].map(|thigh| Leg { thigh, shin: thigh + 2, foot: thigh + 4 }));
    }

    /// Marks the place, called `muzzle`, where shots leave a part.
    pub(crate) fn muzzle(&mut self, parent: &str, at: DVec3) {
        self.part("muzzle", parent, at, []);
    }

    /// The same model, placed elsewhere.
    pub(crate) fn placed(self, stance: DAffine3) -> Rig {
        Rig { stance, ..self }
    }

    /// The same model with no clips, and a skin of another density.
    pub(crate) fn still(self, density: f64) -> Rig {
        Rig { density, clips: Vec::new(), ..self }
    }

    /// The model as a binary glTF file.
    pub(crate) fn glb(&self) -> Vec<u8> {
        let pieces = self.pieces();
        let (charts, size) = atlas::pack(pieces.iter().map(|piece| piece.face), self.density);
        glb::write(self, &pieces, &charts, &painter::paint(&pieces, &charts, size, self.density))
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.parts.iter().position(|part| part.name == name)
    }

    /// Every face but those inside another solid of the same part.
    pub(super) fn pieces(&self) -> Vec<Piece<'_>> {
        let mut pieces = Vec::new();
        for (part, Part { shape: Shape(solids), .. }) in self.parts.iter().enumerate() {
            for (index, solid) in solids.iter().enumerate() {
                let others = solids[..index].iter().chain(&solids[index + 1..]);
                let seen = solid.faces.iter().filter(|face| !others.clone().any(|other| other.buries(face)));
                let bounds =
                    Bounds::around(solid.faces.iter().flat_map(|face| &face.corners).map(|corner| corner.position));
                pieces.extend(seen.map(|face| Piece { part, face, decals: &solid.decals, bounds }));
            }
        }
        pieces
    }
}

fn joined(shapes: impl IntoIterator<Item = Shape>) -> Shape {
    Shape(shapes.into_iter().flat_map(|shape| shape.0).collect())
}
