//! The rig: a hierarchy of named rigid parts, and the clips that animate them. Meshes and pivots are all given in model
//! space, in the rest pose.

use glam::{DAffine3, DVec3};
use halfspace_engine::geometry::Bounds;

use super::decal::Decal;
use super::mesh::{Face, Mesh};
use super::pose::Clip;
use super::v;

/// The name suffixes of a mirrored pair of parts.
pub(super) const SIDES: [&str; 2] = ["_left", "_right"];

pub(crate) struct Rig {
    /// Texels a unit.
    pub(super) density: f64,
    /// Parents come before their children, and the first is the root.
    pub(super) parts: Vec<Part>,
    pub(super) legs: Vec<Leg>,
    pub(super) clips: Vec<Clip>,
    /// Applied to the root part on export.
    pub(super) root_transform: DAffine3,
}

pub(super) struct Part {
    pub(super) name: String,
    pub(super) parent: Option<usize>,
    pub(super) pivot: DVec3,
    mesh: Mesh,
}

/// The part indices of a two-bone IK chain and its end effector.
pub(super) struct Leg {
    pub(super) thigh: usize,
    pub(super) shin: usize,
    pub(super) foot: usize,
}

/// A face that is not culled, with its part and the decals that may project onto it.
pub(super) struct VisibleFace<'a> {
    pub(super) part: usize,
    pub(super) face: &'a Face,
    pub(super) decals: &'a [Decal],
    /// The bounds of the face's solid.
    pub(super) bounds: Bounds,
}

impl Rig {
    /// A model with one part, `body`, and a skin of `density` texels a unit.
    pub(crate) fn new(density: f64, pivot: DVec3, meshes: impl IntoIterator<Item = Mesh>) -> Rig {
        let body = Part { name: "body".into(), parent: None, pivot, mesh: merge(meshes) };
        Rig { density, parts: vec![body], legs: Vec::new(), clips: Vec::new(), root_transform: DAffine3::IDENTITY }
    }

    pub(crate) fn part(&mut self, name: &str, parent: &str, pivot: DVec3, meshes: impl IntoIterator<Item = Mesh>) {
        let parent = self.find(parent);
        assert!(parent.is_some(), "{name} has no parent");
        self.parts.push(Part { name: name.into(), parent, pivot, mesh: merge(meshes) });
    }

    /// Adds a part on the left and its mirror image. If the parent is a pair too, each is the child of its own side.
    pub(crate) fn pair(&mut self, name: &str, parent: &str, pivot: DVec3, meshes: impl IntoIterator<Item = Mesh>) {
        let left = merge(meshes);
        for (side, pivot, mesh) in [(SIDES[0], pivot, left.clone()), (SIDES[1], pivot * v(1, -1, 1), left.mirrored())] {
            let sided = format!("{parent}{side}");
            let parent = if self.find(&sided).is_some() { &sided } else { parent };
            self.part(&format!("{name}{side}"), parent, pivot, [mesh]);
        }
    }

    /// A pair of legs on the body: a thigh, a shin and a foot at the hip, knee and ankle. The feet are called `name`;
    /// poses place them on the ground, and the legs bend to reach them.
    pub(crate) fn legs(&mut self, name: &str, [hip, knee, ankle]: [DVec3; 3], [thigh, shin, foot]: [Mesh; 3]) {
        let first = self.parts.len();
        let upper = format!("{name}_thigh");
        let lower = format!("{name}_shin");
        self.pair(&upper, "body", hip, [thigh]);
        self.pair(&lower, &upper, knee, [shin]);
        self.pair(name, &lower, ankle, [foot]);
        self.legs.extend([first, first + 1].map(|thigh| Leg { thigh, shin: thigh + 2, foot: thigh + 4 }));
    }

    /// Adds an empty part called `muzzle`, the attachment point from which shots leave `parent`.
    pub(crate) fn muzzle(&mut self, parent: &str, at: DVec3) {
        self.part("muzzle", parent, at, []);
    }

    /// The same model with another root transform.
    pub(crate) fn with_root_transform(self, root_transform: DAffine3) -> Rig {
        Rig { root_transform, ..self }
    }

    /// The same model with no clips, and a skin of another density.
    pub(crate) fn without_clips(self, density: f64) -> Rig {
        Rig { density, clips: Vec::new(), ..self }
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.parts.iter().position(|part| part.name == name)
    }

    /// Every face but those inside another solid of the same part.
    pub(super) fn visible_faces(&self) -> Vec<VisibleFace<'_>> {
        let mut visible_faces = Vec::new();
        for (part, Part { mesh: Mesh(solids), .. }) in self.parts.iter().enumerate() {
            for (index, solid) in solids.iter().enumerate() {
                let others = solids[..index].iter().chain(&solids[index + 1..]);
                let seen = solid.faces.iter().filter(|face| !others.clone().any(|other| other.encloses(face)));
                let bounds =
                    Bounds::around(solid.faces.iter().flat_map(|face| &face.vertices).map(|vertex| vertex.position));
                visible_faces.extend(seen.map(|face| VisibleFace { part, face, decals: &solid.decals, bounds }));
            }
        }
        visible_faces
    }
}

fn merge(meshes: impl IntoIterator<Item = Mesh>) -> Mesh {
    Mesh(meshes.into_iter().flat_map(|mesh| mesh.0).collect())
}
