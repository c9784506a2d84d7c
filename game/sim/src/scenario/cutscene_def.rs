//! The spawn definition of a cutscene: a camera's path and some pages of text, with progs_dump's classes and keys.

use std::collections::BTreeSet;

use glam::{DVec3, FloatExt};
use halfspace_engine::level::{Entity, MoverRoute};
use halfspace_engine::math::{Angles, Degrees};

use super::spawn_context::SpawnContext;
use super::target_table::OutputId;
use crate::protocol::{CameraView, TICK_SECONDS};

/// The most cameras, and the most pages, of one cutscene.
const MAX_PARTS: usize = 128;
/// A cutscene with no pages lasts at least this long.
const MIN_SECONDS: f64 = 1.0;

#[derive(Clone, Debug)]
pub(crate) struct CutsceneDef {
    /// Never empty.
    cameras: Vec<Camera>,
    pub(crate) pages: Vec<Page>,
    pub(crate) seconds: f64,
}

/// An `info_movie_camera`.
#[derive(Clone, Copy, Debug)]
struct Camera {
    eye: DVec3,
    /// What it looks at, if it does not keep fixed `angles`.
    focus: Option<DVec3>,
    angles: Angles,
    field_of_view: f64,
    /// The seconds into the cutscene at which the view gets here, and moves on.
    arrives: f64,
    leaves: f64,
    /// How many cuts there have been by then.
    cuts: u32,
}

/// An `info_script`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Page {
    pub(crate) entity: u32,
    pub(crate) starts: f64,
    /// Fired as it starts.
    pub(crate) output: Option<OutputId>,
}

impl CutsceneDef {
    pub(super) fn read(entity: &Entity, context: &mut SpawnContext) -> Option<Self> {
        let cameras = cameras(entity, context);
        let Some(last) = cameras.last() else { return context.refuse(entity, "targets no `info_movie_camera`") };
        let (pages, reading_seconds) = pages(entity, context);
        let seconds = if pages.is_empty() { last.leaves.max(MIN_SECONDS) } else { reading_seconds };
        Some(Self { cameras, pages, seconds })
    }

    /// The camera at `seconds` from the start.
    pub(crate) fn view(&self, seconds: f64) -> CameraView {
        let reached = self.cameras.partition_point(|camera| camera.arrives <= seconds).max(1);
        let from = &self.cameras[reached - 1];
        let to = self.cameras.get(reached).filter(|_| seconds > from.leaves).unwrap_or(from);
        let linear = ((seconds - from.leaves) / (to.arrives - from.leaves).max(TICK_SECONDS)).clamp(0.0, 1.0);
        // The camera speeds up from a corner at which it has waited, and slows down for one.
        let [start_speed, end_speed] = [from, to].map(|camera| if camera.leaves > camera.arrives { 0.0 } else { 1.0 });
        let fraction = hermite(linear, start_speed, end_speed);
        let eye = from.eye.lerp(to.eye, fraction);
        let [before, after] =
            [from, to].map(|camera| camera.focus.map_or(camera.angles, |focus| Angles::along(focus - eye)));
        let angles = Angles::new(before.yaw.turn(after.yaw, fraction).0, before.pitch.0.lerp(after.pitch.0, fraction));
        CameraView {
            eye,
            angles,
            field_of_view: Degrees(from.field_of_view.lerp(to.field_of_view, fraction)),
            cuts: from.cuts,
        }
    }
}

/// The cubic from 0 to 1 that has these slopes at its ends.
fn hermite(t: f64, start_slope: f64, end_slope: f64) -> f64 {
    t * t * (3.0 - 2.0 * t) + t * (1.0 - t) * ((1.0 - t) * start_slope - t * end_slope)
}

fn cameras(trigger: &Entity, context: &SpawnContext) -> Vec<Camera> {
    let find = |name: &str| context.point_targets.find(name).filter(|it| it.class() == "info_movie_camera");
    let focus_of = |entity: &Entity| Some(context.point_targets.find(entity.get("focal_point")?)?.origin());
    let mut cameras: Vec<Camera> = Vec::new();
    for entity in MoverRoute::corners(trigger.get("target"), MAX_PARTS, find).0 {
        let eye = entity.origin();
        let previous = cameras.last();
        let travel =
            previous.map_or(0.0, |previous| previous.eye.distance(eye) / entity.number_or("speed", 100.0).max(1.0));
        let is_cut = travel < TICK_SECONDS;
        let arrives = previous.map_or(0.0, |previous| previous.leaves + if is_cut { 0.0 } else { travel });
        let own_angles = entity.turn("mangle").map(|angles| Angles::new(angles.y, angles.x));
        let focus = focus_of(entity).or_else(|| focus_of(trigger).filter(|_| own_angles.is_none()));
        let angles = focus.map(|focus| Angles::along(focus - eye)).or(own_angles).unwrap_or(entity.facing());
        let keeps_angles = entity.number_or("delay", 0.0) != 0.0;
        cameras.push(Camera {
            eye,
            focus: focus.filter(|_| !keeps_angles),
            angles: previous.filter(|_| keeps_angles && !is_cut).map_or(angles, |previous| previous.angles),
            field_of_view: entity.number_or("fov", 90.0).clamp(1.0, 170.0),
            arrives,
            leaves: arrives + entity.number_or("wait", 0.0).max(0.0),
            cuts: previous.map_or(0, |previous| previous.cuts + u32::from(is_cut)),
        });
    }
    cameras
}

/// The pages, and the seconds that they take together.
fn pages(trigger: &Entity, context: &mut SpawnContext) -> (Vec<Page>, f64) {
    let mut pages = Vec::new();
    let mut seconds = 0.0;
    let mut seen = BTreeSet::new();
    let mut number = trigger.number_or("script", 0.0) as i32;
    while number != 0 && pages.len() < MAX_PARTS && seen.insert(number) {
        let Some((index, page)) = context.point_targets.script(number) else {
            context.warn(trigger, &format!("leads to the script {number}, but no `info_script` has that `script_num`"));
            break;
        };
        pages.push(Page { entity: index, starts: seconds, output: context.target_table.add_output(page, None) });
        seconds += page.number_or("script_delay", trigger.number_or("script_delay", 1.0)).max(0.0);
        number = page.number_or("next_script", 0.0) as i32;
    }
    (pages, seconds)
}
