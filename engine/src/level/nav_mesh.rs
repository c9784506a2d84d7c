//! Navigation mesh: convex polygons cut from the onion tree's floors, and the links between them. Every position here
//! is that of a body's feet.

use glam::{DVec2, DVec3, Vec3};
use index_vec::IndexVec;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::LevelError;
use super::body_size::BodySize;
use super::contents::Contents;
use super::geometry::Geometry;
use super::ids::{IdRange, LinkId, PolygonId};
use super::onion_tree::OnionTree;
use super::stored::v1;
use super::validate::{are_disjoint, check_rows, has_range, has_rows, is_plane, is_point, is_winding, require};
use crate::geometry::box_tree::BoxTree;
use crate::geometry::winding::Winding;
use crate::geometry::{Bounds, Plane};

/// A level's onion tree and the meshes that were made from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Navigation {
    /// The static world, with the walls and buttons that are always there.
    pub onion: OnionTree,
    /// One for each of [`Navigation::MESH_SIZES`].
    pub meshes: [NavMesh; 3],
}

impl Navigation {
    /// The sizes that have a mesh. Standing shares Crouching's, which marks where it is too low to stand.
    pub const MESH_SIZES: [BodySize; 3] = [BodySize::Crawler, BodySize::Crouching, BodySize::Heavy];

    /// The mesh that a body of `size` walks on.
    pub fn mesh(&self, size: BodySize) -> &NavMesh {
        match size {
            BodySize::Crawler => &self.meshes[0],
            BodySize::Crouching | BodySize::Standing => &self.meshes[1],
            BodySize::Heavy => &self.meshes[2],
        }
    }

    pub(super) fn validate(&self, geometry: &Geometry) -> Result<(), LevelError> {
        self.onion.validate()?;
        self.meshes.iter().try_for_each(|mesh| mesh.validate(geometry))
    }
}

/// The navigation mesh of one body size.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "MeshTables")]
pub struct NavMesh {
    polygons: IndexVec<PolygonId, NavPolygon>,
    links: IndexVec<LinkId, Link>,
    #[serde(skip)]
    index: BoxTree,
}

/// What a file stores of a mesh. Its spatial index is rebuilt from them.
type MeshTables = (IndexVec<PolygonId, NavPolygon>, IndexVec<LinkId, Link>);

impl From<MeshTables> for NavMesh {
    fn from((polygons, links): MeshTables) -> Self {
        Self { index: BoxTree::new(polygons.iter().map(|polygon| polygon.winding.bounds())), polygons, links }
    }
}

impl NavMesh {
    /// The floor polygons.
    pub fn polygons(&self) -> &IndexVec<PolygonId, NavPolygon> {
        &self.polygons
    }

    /// The links between the polygons.
    pub fn links(&self) -> &IndexVec<LinkId, Link> {
        &self.links
    }

    /// The polygons whose boxes touch `region`.
    pub fn polygons_near(&self, region: Bounds) -> impl Iterator<Item = PolygonId> + '_ {
        self.index.touching(region).map(PolygonId::from_usize)
    }

    /// The same polygons with `links`, which are given for each polygon in turn.
    pub fn with_links(mut self, links: impl IntoIterator<Item = Vec<Link>>) -> Self {
        self.links.clear();
        for (polygon, links) in self.polygons.iter_mut().zip(links) {
            let start = self.links.next_idx();
            self.links.extend(links);
            polygon.links = IdRange { start, end: self.links.next_idx() };
        }
        self
    }

    fn validate(&self, geometry: &Geometry) -> Result<(), LevelError> {
        let are_in_range = |conditions: &MoverConditions| {
            conditions.iter().all(|condition| (condition.entity as usize) < geometry.entities.len())
        };
        check_rows("navigation polygon", &self.polygons, |polygon| {
            let is_floor = is_plane(&polygon.plane) && polygon.plane.normal.z >= NavPolygon::MIN_NORMAL_Z;
            is_floor
                && is_winding(&polygon.winding)
                && has_range(&self.links, polygon.links)
                && are_in_range(&polygon.conditions)
        })?;
        let ranges = self.polygons.iter().map(|polygon| polygon.links);
        require(are_disjoint(ranges), || "its navigation polygons share links".into())?;
        check_rows("navigation link", &self.links, |link| {
            let points = match link.shape {
                LinkShape::Portal([left, right]) => [left, right, right],
                LinkShape::OffMesh { start, aim, end } => [start, aim, end],
            };
            has_rows(&self.polygons, &[link.to])
                && points.iter().all(|p| is_point(p.as_dvec3()))
                && are_in_range(&link.conditions)
        })
    }
}

/// A convex floor polygon.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NavPolygon {
    /// The plane that it lies on, facing up.
    pub plane: Plane,
    /// Its corners.
    pub winding: Winding,
    /// Whether a player must crouch here.
    pub is_low: bool,
    /// Whether a `trigger_hurt` covers it.
    pub hurts: bool,
    /// The contents that a body here stands in.
    #[serde(with = "v1::contents")]
    #[serde(rename = "medium")]
    pub contents: Contents,
    /// The mover conditions under which the polygon exists and is clear.
    #[serde(rename = "needs")]
    pub conditions: MoverConditions,
    /// Its outgoing links.
    pub links: IdRange<LinkId>,
}

impl NavPolygon {
    /// No floor is steeper than this: 45 degrees, and a little for rounding.
    pub const MIN_NORMAL_Z: f64 = 0.7;

    /// The point of its plane that is above or below `point`.
    #[inline]
    pub fn at(&self, point: DVec2) -> DVec3 {
        point.extend((self.plane.distance - self.plane.normal.truncate().dot(point)) / self.plane.normal.z)
    }

    /// Whether standing here does damage.
    pub fn is_harmful(&self) -> bool {
        self.hurts || matches!(self.contents, Contents::Slime | Contents::Lava)
    }
}

/// A state that a door, lift, train, wall or switched teleporter must be in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct MoverCondition {
    /// Its index among the level's entities.
    pub entity: u32,
    /// The index of a stop. The mover starts at 0, a door's or lift's other end is 1, and a train's path corners follow
    /// in order.
    pub stop: u8,
    /// Whether it must be at that stop, to be stood on or used; or anywhere else, to be out of the way.
    #[serde(rename = "is_there")]
    pub is_at_stop: bool,
}

/// All the mover conditions of a polygon or link, in order.
pub type MoverConditions = SmallVec<[MoverCondition; 2]>;

/// A directed link from one polygon to another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[doc(alias = "reachability")]
pub struct Link {
    /// The polygon that it leads to.
    pub to: PolygonId,
    /// Its travel type.
    pub travel: TravelType,
    /// Its geometry.
    #[serde(rename = "way")]
    pub shape: LinkShape,
    /// Whether a player must crouch on the way.
    pub is_low: bool,
    /// Whether it lies where only the edge of a body's box is over the floor, so that a round body may slip off.
    pub is_precarious: bool,
    /// Its mover conditions, in addition to those of its two polygons.
    #[serde(rename = "needs")]
    pub conditions: MoverConditions,
}

/// A link's geometry.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum LinkShape {
    /// An edge that can be crossed anywhere. Its ends are on the left and on the right of a body that crosses.
    Portal([Vec3; 2]),
    /// An off-mesh link, from one point to another.
    #[serde(rename = "Leap")]
    OffMesh {
        /// Where it leaves the polygon.
        start: Vec3,
        /// The steering target: the end, or the trigger that takes a body there.
        aim: Vec3,
        /// Where it arrives.
        end: Vec3,
    },
}

/// How a body traverses a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum TravelType {
    /// Along the floor.
    Walk,
    /// Up or down a step.
    Step,
    /// Into a space that is too low to stand in.
    Crouch,
    /// Through a space that a mover must first leave, or onto a mover that must first arrive.
    Door,
    /// Off a ledge.
    Drop,
    /// Onto a ledge or over a gap.
    Jump,
    /// Up through a liquid, and out onto the bank if there is one.
    Swim,
    /// Standing on a lift, train or door while it moves.
    Ride,
    /// Into a teleporter.
    Teleport,
    /// Thrown by a `trigger_push`.
    Push,
    /// Up a ladder, and onto the ledge at its top.
    Climb,
}
