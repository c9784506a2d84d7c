//! Machines as the map gives them, and how they come into the World.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, contents};
use halfspace_engine::level::{Contents, Entity};
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::physics::{Body, Build};

use super::route::Course;
use super::turn::Turn;
use super::{MAX_MACHINES, Machine, MachineRow, Origin};
use crate::protocol::{Action, MachineId, MachineKind, Noise, Tick};
use crate::scenario::Named;
use crate::signal::{Outlet, Wiring};
use crate::space::Owner;
use crate::{Scenario, World};

const AMBUSH: u32 = 1;
const ARRIVES_WHEN_USED: u32 = 64;
/// An entity's origin is this far above its feet.
const ORIGIN_HEIGHT: f64 = 24.0;
/// A walker starts on the floor if that is no further down than this, and falls otherwise.
const DROP: f64 = 256.0;
/// A patrol ends at this many corners. Real ones have a handful.
const MAX_CORNERS: usize = 128;

#[derive(Clone, Debug)]
pub(crate) struct MachinePlan {
    kind: MachineKind,
    pub(crate) feet: DVec3,
    yaw: Degrees,
    pub(super) lies_in_wait: bool,
    pub(super) is_named: bool,
    pub(crate) is_absent: bool,
    /// What it fires when it dies, and as it enters each phase.
    pub(super) outlet: Option<Outlet>,
    pub(super) phase_outlets: Vec<Option<Outlet>>,
    pub(super) patrol: Vec<Corner>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub(super) feet: DVec3,
    pub(super) wait: f64,
    pub(super) next: Option<usize>,
}

impl MachinePlan {
    pub(crate) fn read(
        entity: &Entity,
        kind: MachineKind,
        row: &MachineRow,
        named: &Named,
        wiring: &mut Wiring,
    ) -> Self {
        let phase_targets = (0..row.phases.len()).map(|phase| entity.get(&format!("target{}", phase + 2)));
        Self {
            kind,
            feet: feet_of(entity.origin()),
            yaw: Degrees(entity.facing().yaw.0.rem_euclid(360.0)),
            lies_in_wait: entity.has_flag(AMBUSH),
            is_named: entity.get("targetname").is_some(),
            is_absent: entity.has_flag(ARRIVES_WHEN_USED) && entity.get("targetname").is_some(),
            outlet: wiring.outlet(entity, entity.get("message")),
            phase_outlets: phase_targets.map(|target| target.map(|target| wiring.outlet_to(target))).collect(),
            patrol: patrol(entity, named),
        }
    }
}

fn feet_of(origin: DVec3) -> DVec3 {
    origin - DVec3::Z * ORIGIN_HEIGHT
}

fn patrol<'a>(mut last: &'a Entity, named: &Named<'a>) -> Vec<Corner> {
    let (mut corners, mut seen) = (Vec::<Corner>::new(), BTreeMap::new());
    while let Some(corner) = named.place_targeted_by(last).filter(|corner| corner.class() == "path_corner") {
        let index = *seen.entry(last.get("target")).or_insert(corners.len());
        if index == MAX_CORNERS {
            break;
        }
        corners.last_mut().into_iter().for_each(|before| before.next = Some(index));
        if index < corners.len() {
            break;
        }
        corners.push(Corner { feet: feet_of(corner.origin()), wait: corner.wait(0.0).unwrap_or(0.0), next: None });
        last = corner;
    }
    corners
}

impl MachineRow {
    pub(super) fn build(&self) -> Build {
        let shape = Ellipsoid::new(self.size().radius(), self.size().half_height());
        Build { standing: shape, crouching: shape }
    }
}

impl Machine {
    fn new(row: &MachineRow, kind: MachineKind, origin: Origin, body: Body<Owner>, yaw: Degrees) -> Self {
        Self {
            kind,
            origin,
            body,
            shape: row.shape(),
            yaw,
            is_moored: false,
            is_jolted: true,
            is_gone: false,
            health: row.health,
            killer: None,
            phase: 0,
            action: Action::Idle,
            since: Tick::default(),
            until: Tick::default(),
            foe: None,
            assault: None,
            ready: Tick::default(),
            shock: 0,
            steady_until: Tick::default(),
            course: Course::Stand,
            errand: None,
            set_out_from: None,
            landmark: Default::default(),
            leans_left: false,
            wants_cover: false,
            corner: None,
        }
    }
}

impl World {
    /// Each machine's id is the place of its plan. One with no room stays where the mapper put it, to be shot there.
    pub(crate) fn place_machines(&mut self, scenario: &Scenario) {
        for plan in &scenario.machines {
            let row = &scenario.rules()[plan.kind];
            let as_given = Body::new(row.build(), plan.feet + DVec3::Z * row.size().half_height());
            let is_over_lava = !row.flies && self.is_over_lava(scenario, plan.feet);
            let body = self.room_for(scenario, row, as_given.position()).filter(|_| !is_over_lava);
            let (is_moored, corner) = (body.is_none(), (!plan.patrol.is_empty()).then_some(0));
            let machine = Machine::new(row, plan.kind, Origin::Placed, body.unwrap_or(as_given), plan.yaw);
            self.machines.push(Machine { is_moored, corner, is_gone: plan.is_absent, ..machine });
        }
    }

    /// Adds a machine that faces the nearest player.
    pub(crate) fn spawn_machine(&mut self, scenario: &Scenario, kind: MachineKind, origin: DVec3) -> bool {
        let way = self.nearest_player(origin).map_or(DVec3::X, |(_, centre)| centre - origin);
        let yaw = Degrees(Angles::along(way).yaw.0.rem_euclid(360.0));
        self.add_machine(scenario, kind, Origin::Cheat, feet_of(origin), yaw).is_some()
    }

    pub(crate) fn machine_teleported(&mut self, id: MachineId, angles: Angles) {
        let machine = &mut self.machines[id];
        (machine.yaw, machine.course, machine.is_moored) =
            (Degrees(angles.yaw.0.rem_euclid(360.0)), Course::Stand, false);
    }

    pub(super) fn add_machine(
        &mut self,
        scenario: &Scenario,
        kind: MachineKind,
        origin: Origin,
        feet: DVec3,
        yaw: Degrees,
    ) -> Option<MachineId> {
        let row = &scenario.rules()[kind];
        let body = self.room_for(scenario, row, feet + DVec3::Z * row.size().half_height())?;
        (self.machines.len() < MAX_MACHINES).then(|| self.machines.push(Machine::new(row, kind, origin, body, yaw)))
    }

    /// A body at or near `centre`: on the floor, unless it flies or floats.
    fn room_for(&self, scenario: &Scenario, row: &MachineRow, centre: DVec3) -> Option<Body<Owner>> {
        // A mapper may hide a machine in a mover that will slide away.
        let ways: [fn(Owner) -> bool; 2] = [Owner::is_brush, |owner| owner == Owner::World];
        let (mut body, wanted) =
            ways.into_iter().find_map(|way| Some((self.room_among(scenario, row.build(), centre, way)?, way)))?;
        if row.flies || (row.swims && contents(scenario.level(), body.position()).is_liquid()) {
            return Some(Body::new(row.build(), body.position()));
        }
        let (from, down) = (body.position(), DVec3::NEG_Z * DROP);
        let below = self.obstacles(scenario, body.bounds().union(body.bounds().moved(down)).grown(1.0), wanted);
        if let Some((hit, _)) = below.sweep(body.shape(), from, down).filter(|_| body.ground().is_none()) {
            body = Body::new(row.build(), from + down * hit.fraction);
            body.find_ground(&below);
        }
        Some(body)
    }

    /// Whether `feet` are in lava, or have nothing else under them.
    fn is_over_lava(&self, scenario: &Scenario, feet: DVec3) -> bool {
        let (top, bottom) = (feet + DVec3::Z * ORIGIN_HEIGHT, feet - DVec3::Z * DROP);
        let floor = self.first_brush(scenario, top, bottom).map_or(feet, |(hit, _)| top.lerp(bottom, hit.fraction));
        contents(scenario.level(), floor + DVec3::Z) == Contents::Lava
    }
}

impl<'a> Turn<'a> {
    pub(super) fn plan(&self) -> Option<&'a MachinePlan> {
        self.scenario.machines.get(self.id.index())
    }

    /// Appears, once it has been called and there is room for it at or near its place.
    pub(super) fn arrive(&mut self) {
        let me = self.me();
        if me.foe.is_none() {
            return;
        }
        let is_taken = self.world.figures(me.bounds()).any(|figure| figure.is_alive);
        let beside = || self.world.room_among(self.scenario, self.row.build(), me.body.position(), |_| true);
        let Some(body) = (if is_taken && !me.is_moored { beside() } else { Some(me.body.clone()) }) else { return };
        self.world.noise(Noise::Teleport, body.position());
        let me = self.me_mut();
        (me.body, me.is_gone) = (body, false);
    }
}
