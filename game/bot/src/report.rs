//! Reports: puts the activity log's goals, failures and damage into words for the level's author.

use glam::DVec3;
use halfspace_engine::level::parts::{LinkShape, NavMesh};
use halfspace_sim::Rules;
use halfspace_sim::protocol::{Actor, DamageCause, Snapshot, ThingKind};

use crate::entity_names::{EntityNamer, format_point};
use crate::path_failure::PathFailure;
use crate::planning::Goal;

/// Formats goals, failures and damage as text.
pub(super) struct Reporter<'a> {
    pub(super) namer: EntityNamer<'a>,
    pub(super) mesh: &'a NavMesh,
    pub(super) rules: &'a Rules,
    pub(super) snapshot: &'a Snapshot,
}

impl Reporter<'_> {
    pub(super) fn goal(&self, goal: Goal, to: DVec3) -> String {
        match goal {
            Goal::Activate(id) => self.namer.name(id),
            Goal::PickUp(thing) => {
                let row =
                    self.snapshot.things.iter().find(|shown| shown.id == thing).and_then(|shown| match shown.kind {
                        ThingKind::Item(kind) => self.rules.items.get(kind),
                        _ => None,
                    });
                format!("the {} at {}", row.map_or("item", |row| &row.name), format_point(to))
            }
            Goal::Roam => format_point(to),
        }
    }

    pub(super) fn failure(&self, failure: PathFailure, at: DVec3) -> String {
        match failure {
            PathFailure::Link(id) => {
                let link = &self.mesh.links()[id];
                let ends = match link.shape {
                    LinkShape::OffMesh { start, end, .. } => [start, end],
                    LinkShape::Portal(ends) => ends,
                };
                let [from, to] = ends.map(|end| format_point(end.as_dvec3()));
                let verb = format!("{:?}", link.travel);
                format!("at the {} from {from} to {to}", verb.to_lowercase())
            }
            PathFailure::Polygon(id) => {
                format!(
                    "to walk from {} to {}",
                    format_point(at),
                    format_point(self.mesh.polygons()[id].winding.centre())
                )
            }
            PathFailure::Activation(id, _) => format!("to work {} from {}", self.namer.name(id), format_point(at)),
        }
    }

    pub(super) fn damage_source(&self, by: Actor, cause: DamageCause) -> String {
        let what = match cause {
            DamageCause::Attack(kind) => self.rules.attacks.get(kind).map_or("attack", |row| &row.name),
            DamageCause::Fall => return "a fall".into(),
            DamageCause::Drowning => return "drowning".into(),
            DamageCause::Slime => return "slime".into(),
            DamageCause::Lava => return "lava".into(),
            DamageCause::Crush => return "a mover".into(),
            DamageCause::Hazard => return "a trigger_hurt".into(),
            DamageCause::Telefrag => "arrival",
        };
        let machine = |id| self.snapshot.machine(id).and_then(|view| Some((view, self.rules.machines.get(view.kind)?)));
        match by {
            Actor::Level => format!("the level's {what}"),
            Actor::Player(id) => format!("player {}'s {what}", id.0),
            Actor::Machine(id) => match machine(id) {
                Some((view, row)) => format!("the {what} of the {} at {}", row.name, format_point(view.position)),
                None => format!("a machine's {what}"),
            },
        }
    }
}
