//! Where entities are: whether there is room for them, and whether a player can begin and get to the end.

use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::collision::contents;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::{Contents, Entity};

use super::{Kind, Review, Severity};
use halfspace_bot::Unreachable;
use halfspace_sim::rules::Cast;
use halfspace_sim::{ClassShape, Rules, Scenario, Settings};

const START: &str = "info_player_start";
const ARENA_START: &str = "info_player_deathmatch";
const STARTS: [&str; 4] = [START, "info_player_start2", "info_player_coop", ARENA_START];
const DESTINATION: &str = "info_teleport_destination";
const EXIT: &str = "trigger_changelevel";

impl<'a> Review<'a> {
    /// Bodies are eased out of a wall that they only touch, so it is the middle of each that counts.
    pub(super) fn places(&mut self) {
        for entity in self.entities {
            let Some(class) = self.classes.get(entity.class()).copied() else { continue };
            let ClassShape::Point(bounds) = class.shape else { continue };
            let is_start = STARTS.contains(&entity.class());
            // The compiler has spoken of lights, and markers may be anywhere.
            let needs_room = class.model.is_some() && !class.name.starts_with("light") || class.name == DESTINATION;
            if (is_start || needs_room) && self.is_buried(entity, bounds) {
                let cause = format!("this `{}` is inside a wall or outside the level", class.name);
                self.remark(if is_start { Kind::StartInWall } else { Kind::InWall }, entity, "origin", cause);
            }
        }
    }

    pub(super) fn ways(&mut self, rules: Arc<Rules>) {
        let (world, is_arena) = (&self.entities[0], self.all(ARENA_START).next().is_some());
        let has_start = self.all(START).next().is_some();
        if !has_start && !is_arena {
            self.remark(Kind::NoStart, world, "classname", format!("there is no `{START}`, so nobody can begin"));
        }
        let machine = |entity: &Entity| match rules.cast(entity.class(), 0) {
            Some(Cast::Machine(kind)) => Some(&rules[kind]),
            _ => None,
        };
        let (settings, machines) = (Settings::default(), self.entities.iter().filter_map(machine));
        let exits = self.all(EXIT).filter(|exit| settings.keeps(exit)).count();
        let exits = exits + machines.clone().filter(|row| row.ends_level).count();
        if exits == 0 && !is_arena {
            self.remark(Kind::NoExit, world, "classname", format!("there is no `{EXIT}`, so nobody can finish"));
        }
        let is_sound = self.examined.leak.is_none() && self.remarks.keys().all(|&(kind, _)| kind != Kind::StartInWall);
        // An arena's exit is there to be left alone.
        if has_start && is_sound && !(is_arena && machines.count() == 0) {
            self.reach(&Scenario::new(&self.examined.level, rules, settings), exits);
        }
    }

    fn reach(&mut self, scenario: &Scenario, exits: usize) {
        let written_line = |line| {
            let written = self.examined.diagnostics([(line, String::new())]);
            format!("line {}", written.first().and_then(|it| it.lines.first()).unwrap_or(&line))
        };
        let unreachable = halfspace_bot::survey(scenario, &written_line);
        let has_way_out = unreachable.iter().filter(|place| place.is_exit).count() < exits;
        for Unreachable { entity, is_exit, reason } in unreachable {
            let (kind, what) = if is_exit { (Kind::UnreachableExit, "exit") } else { (Kind::UnreachableKey, "key") };
            let severity = if has_way_out { Severity::Warning } else { kind.severity() };
            let cause = format!("this {what} cannot be reached: {reason}");
            self.remark_as(severity, kind, &self.entities[entity], "classname", cause);
        }
    }

    fn all(&self, class: &'static str) -> impl Iterator<Item = &'a Entity> + use<'a> {
        self.entities.iter().filter(move |entity| entity.class() == class)
    }

    fn is_buried(&self, entity: &Entity, bounds: Bounds) -> bool {
        let middle: DVec3 = entity.origin() + bounds.min.midpoint(bounds.max);
        matches!(contents(&self.examined.level, middle), Contents::Solid | Contents::Sky)
    }
}
