//! The blueprint kit: every piece compiles cleanly, trim keeps out of openings, and walls do not snag the player.

use glam::DVec3;
use halfspace_tests::binaries::{Sandbox, success};

use super::compile;

/// Passes if `script` does, in a level that is `blueprint` after the kit's import.
fn play(blueprint: &str, script: &str) {
    let user = Sandbox::new();
    user.write("plan.rhai", format!("import \"kit\" as kit;\n{blueprint}"));
    user.write("test.txt", format!("level plan.rhai\n{script}"));
    success(user.game().args(["demo", "run", "test.txt"]));
}

#[test]
fn every_style_and_every_piece_compiles_without_a_warning() {
    let level = compile(include_str!("../../../blueprints/showroom.rhai"));
    assert!(level.entities().iter().any(|entity| entity.class() == "func_train"));
}

#[test]
fn trim_keeps_out_of_an_opening_that_is_carved_after_the_room() {
    for style in ["cistern", "steel"] {
        let level = compile(&format!(
            "import \"kit\" as kit; kit::room([0, 0, 0], [384, 384, 448], {style:?}); kit::start([192, 192, 0], 0);
            carve(box([-128, 20, 0], [0, 260, 280]));"
        ));
        let drawn = level.geometry().faces.indices().map(|face| level.geometry().winding(face).centre());
        let is_in_the_way =
            |at: &DVec3| at.cmpgt(DVec3::new(0.0, 21.0, 2.0)).all() && at.cmplt(DVec3::new(24.0, 259.0, 279.0)).all();
        assert_eq!(drawn.filter(is_in_the_way).collect::<Vec<_>>(), [], "{style}");
    }
}

#[test]
fn a_player_sliding_along_a_trimmed_wall_keeps_their_speed() {
    let room = r#"kit::room([0, 0, 0], [1536, 256, 224], "foundry"); kit::start([96, 128, 0], "east");
        kit::button([500, 0, 120], "north", "nothing"); kit::mirror([800, 0, 64], "north", 96, 64);"#;
    play(room, "place 80 34 28\nlook -15 0\nhold 240 forward\nexpect x > 1260\nexpect speed > 300");
}

#[test]
fn the_end_of_a_wave_opens_its_door_on_each_skill() {
    let level = r#"kit::room([0, 0, 0], [768, 384, 224], "steel"); kit::start([96, 192, 0], "east");
        kit::exit([768, 192, 0], "east", "intake", #{ name: "out" });
        kit::ambush([200, 0, 0], [232, 384, 96], [
            ["rusher", [640, 192, 0], "west"], ["rusher", [640, 96, 0], "west", "hard"],
        ], "out");"#;
    for (skill, count) in [(0, 1), (2, 2)] {
        let fight =
            format!("aim machine\nuntil 1200 kills == {count} holding fire\nwait 60\ngo 900 192\nexpect finished");
        let start = "god on\ngive weapon_riveter\ngive item_rivets_large\nexpect machines == 0\ngo 240 192\nwait 10";
        play(level, &format!("skill {skill}\n{start}\nexpect machines == {count}\n{fight}"));
    }
}

#[test]
fn lifts_vents_teleporters_and_secret_doors_carry_a_player_through() {
    let level = r#"kit::room([0, 0, 0], [576, 384, 320], "pumps"); kit::start([96, 192, 0], "east");
        kit::lift([320, 128, 0], [448, 256, 128]); kit::platform([448, 0, 0], [576, 384, 128]);
        kit::vent([[576, 192, 128], [704, 192, 128], [704, 400, 160]]);
        kit::room([608, 400, 160], [992, 784, 384], "boiler");
        kit::teleporter([704, 640, 160], [96, 192, 0], "south");
        kit::secret_door([96, 0, 0], "south", "machine"); carve(box([0, -160, 0], [192, -32, 128]));
        kit::secret([0, -160, 0], [192, -64, 128]);"#;
    let script = "go 384 192\nuntil 180 z > 155\nlook 0 0\nhold 60 forward\nexpect x < 576
        hold 120 forward crouch\nlook 90 0\nuntil 300 y > 440 holding forward crouch\ngo 704 640\nexpect x < 200
        go 96 30\nlook 270 0\nhold 30 forward\nexpect y > 0\nhold 120 fire\ngo 96 -100\nexpect secrets == 1";
    play(level, script);
}

#[test]
fn an_ornament_casts_a_shadow_unless_the_world_says_otherwise() {
    let light = |world: &str| {
        let level = compile(&format!(
            "import \"kit\" as kit; {world} carve(box([0, 0, 0], [256, 256, 128])); kit::start([32, 32, 0], 0);
            entity(\"light\", [128, 128, 96]); kit::ornament(box([80, 80, 48], [176, 176, 56]));"
        ));
        let point = DVec3::new(128.0, 128.0, 0.0);
        let hit = halfspace_engine::collision::ray(&level, point + DVec3::Z, point - DVec3::Z).unwrap();
        let face = hit.face(&level).unwrap();
        let mapping = level.geometry().mappings[level.geometry().faces[face].mapping];
        level.light().lightmap(face).unwrap().factor_at(mapping.texel(point)).x
    };
    assert_eq!(light(""), 0.0);
    assert!(light("world(#{ _illusionary_shadows: 0 });") > 0.5);
}
