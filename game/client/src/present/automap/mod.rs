//! The automap of what the player has seen: floors by height, liquids, doors in the colours of their keys, and exits.

mod explored;
mod height_map;

pub(super) use explored::Explored;
use glam::{DVec2, DVec3, IVec2};
use halfspace_engine::collision::contents;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{FaceId, MaterialKind};
use halfspace_engine::level::{Contents, Level};
use halfspace_engine::math::Degrees;
use halfspace_engine::render::Camera;
use halfspace_sim::protocol::{Mode, Snapshot, ThingKind};
use halfspace_sim::rules::Key;
use height_map::{HeightMap, spans};

use super::canvas::Canvas;
use super::colour::{ASH, BONE, FURNACE, GOLD, SILVER, SOOT, TEAL, faded};
use super::level_resources::LevelResources;
use super::named_keys;
use super::overlays::format_minutes;

/// Map units per canvas unit at a zoom of 1.
const SCALE: f64 = 5.0;
const EYE_HEIGHT: f64 = 46.0;
/// The least z of a walkable face's normal.
const MIN_FLOOR_NORMAL_Z: f64 = 0.7;
const FLOOR: u32 = 0xff3c_646c;
const MOVER: u32 = 0xffb0_7040;
const EXIT: u32 = 0xff70_f070;
/// A door's spawnflags.
const NEEDS_GOLD: u32 = 8;
const NEEDS_SILVER: u32 = 16;

pub(super) fn draw(
    resources: &LevelResources,
    snapshot: &Snapshot,
    explored: &Explored,
    camera: &Camera,
    zoom: f64,
    canvas: &mut Canvas,
) {
    let level = &resources.level;
    let geometry = resources.level.geometry();
    let mut height_map =
        HeightMap::new(canvas.size(), camera.eye - DVec3::Z * EYE_HEIGHT, SCALE / zoom.clamp(0.05, 20.0));
    let mut faces: Vec<FaceId> = explored.cells().flat_map(|cell| geometry.cells[cell].faces.iter().copied()).collect();
    faces.retain(|&face| geometry.planes[geometry.faces[face].plane].normal.z > MIN_FLOOR_NORMAL_Z);
    faces.sort_unstable();
    faces.dedup();
    for face in faces {
        let winding = geometry.winding(face);
        let plane = &geometry.planes[geometry.faces[face].plane];
        height_map.add_floor(&winding, plane, floor_colour(level, face, winding.centre()));
    }
    canvas.fill_screen(faded(SOOT, 0.82));
    height_map.draw(canvas);

    let is_seen = |bounds: &Bounds| {
        let sides = DVec3::AXES
            .into_iter()
            .flat_map(|axis| [axis, -axis])
            .map(|direction| direction * (bounds.size() / 2.0 + 2.0));
        sides.chain([DVec3::ZERO]).any(|side| explored.has_point(geometry, bounds.centre() + side))
    };
    for entity in level.entities() {
        let Some(bounds) = entity.model.map(|model| geometry.models[model].bounds).filter(is_seen) else { continue };
        let key_name = entity.get("keyname").unwrap_or_default();
        // Secret doors and plain walls are left out, so that the map gives no secrets away.
        let colour = match entity.class() {
            "func_door" | "func_door_rotating" if entity.has_flag(NEEDS_GOLD) => GOLD,
            "func_door" | "func_door_rotating" if entity.has_flag(NEEDS_SILVER) => SILVER,
            "func_door" | "func_door_rotating" if !key_name.is_empty() => named_keys::glow_colour(key_name),
            "func_door" | "func_door_rotating" | "func_plat" | "func_new_plat" | "func_button"
            | "func_elvtr_button" => faded(MOVER, 0.8),
            "trigger_teleport" => TEAL,
            "trigger_changelevel" => EXIT,
            _ => continue,
        };
        let [low, high] = [bounds.min, bounds.max].map(|corner| height_map.project(corner).round().as_ivec2());
        canvas.fill(
            low.min(high),
            (high - low).abs().clamp(IVec2::splat(2), canvas.size().max(IVec2::splat(2))),
            colour,
        );
        if colour == EXIT {
            canvas.write(
                IVec2::new(low.x.midpoint(high.x) - canvas.width_of("Exit") / 2, high.y - 12),
                1,
                EXIT,
                "Exit",
            );
        }
    }
    for thing in snapshot.things.iter().filter(|thing| explored.has_point(geometry, thing.position)) {
        let ThingKind::Item(kind) = thing.kind else { continue };
        let Some(item) = resources.rules.items.get(kind) else { continue };
        let icon = match item.key {
            Some(key) => resources.art.picture(if key == Key::Gold { "icon_key_gold" } else { "icon_key_silver" }),
            None if named_keys::is_named_key(item) => named_keys::icon(&resources.art, &item.title),
            None => None,
        };
        if let Some(icon) = icon {
            canvas.draw_image(height_map.project(thing.position).as_ivec2() - 12, u32::MAX, &icon);
        }
    }
    for teammate in snapshot.players.iter().filter(|_| snapshot.mode == Mode::Coop) {
        draw_arrow(canvas, height_map.project(teammate.position), teammate.angles.yaw, TEAL);
    }
    draw_arrow(canvas, height_map.project(camera.eye), camera.angles.yaw, FURNACE);
    draw_caption(resources, snapshot, canvas);
}

fn floor_colour(level: &Level, face: FaceId, middle: DVec3) -> u32 {
    let is_liquid = level.geometry().material(face).kind == MaterialKind::Liquid;
    match contents(level, middle - DVec3::Z) {
        Contents::Lava if is_liquid => 0xffc8_4810,
        Contents::Slime if is_liquid => 0xff50_8820,
        Contents::Water if is_liquid => 0xff20_5ca0,
        _ => FLOOR,
    }
}

fn draw_arrow(canvas: &mut Canvas, position: DVec2, yaw: Degrees, colour: u32) {
    let (sin, cos) = yaw.sin_cos();
    for (size, colour) in [(1.45, SOOT), (1.0, colour)] {
        for side in [-1.0, 1.0] {
            let half = [[8.0, 0.0], [-5.0, 5.0 * side], [-2.5, 0.0]].map(DVec2::from);
            let corners = half.map(|corner| position + DVec2::new(cos, -sin).rotate(corner * size));
            for (y, row) in spans(&corners, canvas.size()) {
                canvas.fill(IVec2::new(row.start, y), IVec2::new(row.len() as i32, 1), colour);
            }
        }
    }
}

fn draw_caption(resources: &LevelResources, snapshot: &Snapshot, canvas: &mut Canvas) {
    let Snapshot { kills, total_kills, secrets, total_secrets, .. } = *snapshot;
    let time = format_minutes(snapshot.tick.seconds() as u32);
    let tally = format!("Kills {kills}/{total_kills}    Secrets {secrets}/{total_secrets}    {time}");
    let title = canvas.ellipsised(&resources.title(), canvas.size().x / 2);
    let lines = if title.is_empty() { 1 } else { 2 };
    let size = IVec2::new(canvas.width_of(&tally).max(canvas.width_of(&title)) + 24, lines * canvas.line_height() + 8);
    canvas.panel(IVec2::new((canvas.size().x - size.x) / 2, 6), size);
    let below = canvas.write_centred(11, 1, BONE, &title);
    canvas.write_centred(below, 1, ASH, &tally);
}
