//! The overlays of a floor plan: portals, entities, the navigation mesh and a leak's pointfile.

use glam::DVec3;
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::level::parts::{LinkShape, TravelType};
use halfspace_engine::level::{BodySize, Level};
use rustc_hash::FxHashSet;

use super::canvas::{Canvas, Colour};
use super::floors::Floor;

const PORTAL: Colour = 0x7060_e8e0;
const MESH: Colour = 0x5850_e080;
const LOW_MESH: Colour = 0x70e0_d050;
const LEAK: Colour = 0xffff_3030;

/// How entities are marked: class name prefixes, a colour, a radius, and the legend's text. Later rows are drawn on
/// top.
const ENTITY_MARKERS: [(&[&str], Colour, f32, &str); 7] = [
    (&["trigger_"], 0x50d0_80f0, 2.0, "trigger"),
    (&["light"], 0xffff_f0b0, 1.5, "light"),
    (&["func_door", "func_plat", "func_train", "func_button"], 0xfff0_a030, 2.0, "door, lift, button"),
    (&["item_", "weapon_"], 0xff58_b0ff, 3.0, "item, weapon"),
    (&["monster_"], 0xfff0_4848, 3.5, "monster"),
    (&["trigger_changelevel"], 0xffff_ffff, 2.0, "exit"),
    (&["info_player_"], 0xff60_f060, 4.0, "player"),
];
const LABELS: [(&str, &str); 4] = [
    ("info_player_start", "start"),
    ("trigger_changelevel", "exit"),
    ("item_key1", "silver key"),
    ("item_key2", "gold key"),
];

const LINK_MARKERS: [(&[TravelType], Colour, &str); 5] = [
    (&[TravelType::Step, TravelType::Crouch, TravelType::Door], 0xc0ff_ffff, "step, crouch, door"),
    (&[TravelType::Drop], 0x90ff_8060, "drop"),
    (&[TravelType::Jump, TravelType::Climb], 0x90ff_e040, "jump"),
    (&[TravelType::Swim], 0x9060_c0ff, "swim"),
    (&[TravelType::Ride, TravelType::Teleport, TravelType::Push], 0xc0e0_70ff, "ride, teleport, push"),
];

/// The vertical portals of the cells that have a floor. Portals high in the air would only hide the rooms.
pub(super) fn portals(canvas: &mut Canvas, level: &Level, floors: &[Floor]) {
    let geometry = level.geometry();
    let floored = floors.iter().map(|floor| floor.cell).collect::<FxHashSet<_>>();
    for portal in geometry.portals.iter().filter(|portal| portal.cells.iter().all(|cell| floored.contains(cell))) {
        if geometry.planes[portal.plane].normal.z == 0.0 {
            canvas.line(&portal.winding, 1.0, PORTAL);
            canvas.add_to_legend(PORTAL, "portal between cells");
        }
    }
}

pub(super) fn entities(canvas: &mut Canvas, level: &Level, below: f64) {
    for (classes, colour, radius, meaning) in ENTITY_MARKERS {
        for entity in
            level.entities().iter().filter(|entity| classes.iter().any(|class| entity.class().starts_with(class)))
        {
            let bounds = entity.model.map(|model| level.geometry().models[model].bounds);
            let place = bounds.map(|bounds| bounds.centre().with_z(bounds.min.z)).or(entity.vector("origin"));
            let is_shown = |place: &DVec3| place.z <= below && place.abs().max_element() <= MAX_COORDINATE;
            let Some(place) = place.filter(is_shown) else { continue };
            match bounds.map(|bounds| (bounds.min, bounds.max)) {
                Some((min, max)) => canvas.line(&[min, min.with_x(max.x), max, min.with_y(max.y), min], 1.5, colour),
                None => canvas.dot(place, radius, colour),
            }
            canvas.add_to_legend(colour, meaning);
            for (_, label) in LABELS.iter().filter(|(class, _)| *class == entity.class()) {
                canvas.label(place, label, 0xffff_ffff);
            }
        }
    }
}

/// The player's mesh.
pub(super) fn navigation(canvas: &mut Canvas, level: &Level, below: f64) {
    let Some(mesh) = level.navigation().map(|navigation| navigation.mesh(BodySize::Standing)) else { return };
    let polygons = || mesh.polygons().iter().filter(|polygon| polygon.winding.bounds().min.z <= below);
    for polygon in polygons() {
        let (colour, meaning) = if polygon.is_low { (LOW_MESH, "only crouching") } else { (MESH, "walkable") };
        canvas.fill(&polygon.winding, colour);
        canvas.line(&polygon.winding, 0.6, colour);
        canvas.add_to_legend(colour, meaning);
    }
    for (travels, colour, meaning) in LINK_MARKERS {
        let links = polygons().flat_map(|polygon| polygon.links.iter()).map(|link| &mesh.links()[link]);
        for link in links.filter(|link| travels.contains(&link.travel)) {
            let (LinkShape::Portal([start, end]) | LinkShape::OffMesh { start, end, .. }) = link.shape;
            canvas.line(&[start.as_dvec3(), end.as_dvec3()], 0.8, colour);
            canvas.add_to_legend(colour, meaning);
        }
    }
}

pub(super) fn pointfile(canvas: &mut Canvas, pointfile: &[DVec3]) {
    let Some(&end) = pointfile.last() else { return };
    canvas.line(pointfile, 3.0, LEAK);
    canvas.dot(end, 5.0, LEAK);
    canvas.label(end, "leak", LEAK);
    canvas.add_to_legend(LEAK, "the way out");
}
