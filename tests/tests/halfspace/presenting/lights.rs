//! Placed dynamic lights, switchable shadows, flashes, rim light and exposure, as the presenter shows them.

use glam::{DVec3, Vec3};
use halfspace_engine::render::{DynamicLight, EyeAdaptation};
use halfspace_sim::protocol::{Buttons, Command};
use halfspace_tests::maps::{Brush, Map};

use super::fixtures::{NAMED, START, ShownGame, hall_with};
use super::hall;

const CLASS: &str = "misc_dynamic_light";

fn slab() -> Vec<Brush> {
    vec![Brush::block([184.0, 112.0, 150.0], [216.0, 144.0, 166.0], "wall")]
}

fn only_light(shown: &mut ShownGame) -> DynamicLight {
    let lights = shown.scene().lights;
    assert_eq!(lights.len(), 1);
    lights[0]
}

#[test]
fn a_placed_light_has_its_keys_and_each_use_switches_it() {
    let keys = [NAMED, ("light", "512"), ("_color", "1 0.5 0"), ("mangle", "90 0 0"), ("cone", "50"), ("shafts", "2")];
    let mut shown = ShownGame::new(hall_with(CLASS, &keys));
    let light = only_light(&mut shown);
    assert_eq!((light.position, light.radius), (DVec3::new(200.0, 128.0, 64.0), 400.0));
    assert_eq!((light.colour, light.shafts, light.casts_shadows), (Vec3::new(2.0, 1.0, 0.0), 2.0, true));
    let cone = light.spotlight.unwrap();
    assert!(cone.direction.abs_diff_eq(DVec3::NEG_Z, 1e-9));
    assert_eq!([cone.angle.0, cone.core_angle.0], [50.0, 25.0]);
    shown.use_it();
    assert_eq!(shown.scene().lights, []);
    shown.wait(30);
    shown.use_it();
    assert_eq!(only_light(&mut shown), light);
}

#[test]
fn a_placed_light_flickers_by_its_style() {
    let mut shown = ShownGame::new(hall_with(CLASS, &[("style", "4"), ("spawnflags", "2")]));
    shown.wait(3);
    assert!(!only_light(&mut shown).casts_shadows);
    shown.wait(6);
    assert_eq!(shown.scene().lights, []);
}

#[test]
fn an_attached_light_turns_with_its_mover_and_goes_with_it() {
    let keys = [("origin", "250 128 160"), ("parent", "wheel"), ("mangle", "0 0 0")];
    let wheel = [("targetname", "wheel"), ("rotate", "0 90 0")];
    let map = hall_with(CLASS, &keys).entity("func_rotating", &wheel, slab());
    let mut shown = ShownGame::new(map.entity("trigger_relay", &[NAMED, ("killtarget", "wheel")], Vec::new()));
    shown.wait(60);
    let light = only_light(&mut shown);
    assert!(light.position.abs_diff_eq(DVec3::new(200.0, 178.0, 160.0), 0.01), "{light:?}");
    assert!(light.spotlight.unwrap().direction.abs_diff_eq(DVec3::Y, 1e-3), "{light:?}");
    assert!(shown.scene_at(0.5).lights[0].position.x > 200.5);
    shown.use_it();
    shown.wait(1);
    assert_eq!(shown.scene().lights, []);
}

#[test]
fn a_placed_lights_faults_are_reported() {
    let shown = ShownGame::new(hall_with(CLASS, &[("radius", "9000"), ("parent", "it"), ("cone", "30")]));
    let warnings: Vec<_> = shown.game.scenario().warnings().iter().map(|warning| warning.text.as_str()).collect();
    let expected = [
        "a `misc_dynamic_light` has a `radius` of 9000, which is taken as 4096",
        "a `misc_dynamic_light` has a `parent` that is no mover, so it is not attached",
        "a `misc_dynamic_light` shines all round: a cone needs a `mangle` or a `target`",
    ];
    assert_eq!(warnings, expected);
}

#[test]
fn the_nearest_lights_come_first() {
    let lights = [("500 128 64", "300"), ("100 128 64", "20"), ("200 128 64", "300")];
    let add = |map: Map, (origin, light)| map.entity(CLASS, &[("origin", origin), ("light", light)], Vec::new());
    let scene = ShownGame::new(lights.into_iter().fold(hall(), add)).scene();
    assert_eq!(Vec::from_iter(scene.lights.iter().map(|light| light.position.x)), [100.0, 200.0, 500.0]);
}

#[test]
fn a_door_a_breakable_and_a_toggled_wall_let_their_light_through_once_they_are_used() {
    for class in ["func_door", "func_door_rotating", "func_breakable", "func_togglevisiblewall"] {
        let mut shown =
            ShownGame::new(hall().entity(class, &[NAMED, ("_switchableshadow", "1"), ("wait", "1")], slab()));
        assert_eq!(shown.scene().styles_off, [32], "{class}");
        shown.use_it();
        shown.wait(30);
        assert!(shown.scene().styles_off.is_empty(), "{class}");
        shown.wait(180);
        assert_eq!(shown.scene().styles_off == [32], class.starts_with("func_door"), "{class}");
    }
}

#[test]
fn a_flash_casts_shadows_from_beside_the_eye_and_short_of_walls_only_where_the_level_asks() {
    let flash = |effects, from: DVec3| {
        let mut shown = ShownGame::new(hall().world_key("_effects", effects));
        shown.wait(30);
        shown.place(from);
        shown.hold(1, Command { buttons: Buttons::FIRE, ..Command::default() });
        only_light(&mut shown)
    };
    assert!(!flash("relief", START).casts_shadows);
    let light = flash("shadows", START);
    assert!(light.casts_shadows);
    assert!(light.position.y < START.y - 20.0, "{light:?}");
    assert!(flash("shadows", START.with_y(17.0)).position.y > 2.0);
}

#[test]
fn machines_have_a_rim_only_where_the_level_asks() {
    let rims = |effects| {
        let scene = ShownGame::new(hall_with("monster_gunner", &[]).world_key("_effects", effects)).scene();
        scene.actors.iter().filter(|actor| actor.rim != Vec3::ZERO).count()
    };
    assert_eq!(["shadows", "rim_light"].map(rims), [0, 1]);
}

/// A dim hall with a light that is very bright from all sides, and that starts off.
fn dim_hall(effects: &str) -> ShownGame {
    let keys = [NAMED, ("light", "1000"), ("delay", "4"), ("spawnflags", "1")];
    let room = Map::new().room([0.0; 3], [512.0, 256.0, 256.0]).world_key("_minlight", "30");
    let room = room.entity("info_player_start", &[("origin", "64 128 24")], Vec::new()).world_key("_effects", effects);
    ShownGame::new(room.entity("light", &[&keys[..], &[("origin", "256 128 128")]].concat(), Vec::new()))
}

#[test]
fn the_eye_adapts_to_bright_light_faster_than_to_the_dark_and_only_where_the_level_asks() {
    assert_eq!(dim_hall("bloom").scene().exposure, 0.0);
    let mut shown = dim_hall("hdr");
    assert_eq!(shown.scene().exposure, EyeAdaptation::MAX_STOPS);
    shown.use_it();
    shown.wait(59);
    let in_light = shown.scene().exposure;
    // The whole way is 1.4 stops, and after a second e to the -1 / 0.4 of it is left.
    assert!((in_light - (-0.7 + 1.4 * 0.082)).abs() < 0.03, "{in_light}");
    shown.use_it();
    shown.wait(59);
    let in_dark = shown.scene().exposure;
    assert!((in_dark - (0.7 + (in_light - 0.7) * 0.574)).abs() < 0.03, "{in_dark}");
    shown.seek_here();
    assert_eq!(shown.scene().exposure, EyeAdaptation::MAX_STOPS);
}
