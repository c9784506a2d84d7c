//! The showroom, and the rotating movers of blueprints.

use halfspace_engine::level::Revision;
use halfspace_sim::{Rules, classes};
use halfspace_tests::binaries::Sandbox;

const SHOWROOM: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/showroom/showroom.rhai");

fn exported(user: &Sandbox, blueprint: &str) -> String {
    user.tools().args(["export", blueprint, "-o", "out.map"]).assert().success();
    std::fs::read_to_string(user.path("out.map")).unwrap()
}

#[test]
fn the_showroom_has_every_class_that_release_1_lacked() {
    let map = exported(&Sandbox::new(), SHOWROOM);
    let later = classes(&Rules::built_in()).into_iter().filter(|it| it.since > Revision::R1 && it.alias_of.is_none());
    // The compiler replaces this one by its map.
    let later = later.filter(|class| class.name != "misc_external_map");
    let missing: Vec<String> =
        later.map(|class| class.name).filter(|name| !map.contains(&format!("\"{name}\""))).collect();
    assert_eq!(missing, [""; 0]);
}

#[test]
fn place_moves_a_pivot_and_turns_an_axis_and_refuses_a_pitch() {
    let user = Sandbox::new();
    let blueprint = |keys| {
        let mover = format!("entity(\"func_rotating\", box([0, 0, 0], [8, 8, 8]), #{{ {keys} }})");
        format!("carve(box([0, 0, 0], [256, 256, 128]));\nplace([100, 100, 0], 90, || {mover});")
    };
    user.write("good.rhai", blueprint("origin: [8, 0, 4], axis: [1, 0, 0]"));
    let map = exported(&user, "good.rhai");
    assert!(map.contains("\"origin\" \"100 108 4\""), "{map}");
    assert!(map.contains("\"axis\" \"0 1 0\""), "{map}");

    user.write("bad.rhai", blueprint("rotate: [30, 0, 0]"));
    let stderr = user.tools().args(["export", "bad.rhai", "-o", "out.map"]).output().unwrap().stderr;
    let stderr = String::from_utf8(stderr).unwrap();
    assert!(stderr.contains("bad.rhai:2: `place` cannot turn the pitch"), "{stderr}");
}

#[test]
fn a_function_in_the_users_own_kit_file_wins_over_a_built_in_one_of_a_later_file() {
    let user = Sandbox::new();
    user.write("kit/fittings.rhai", "fn ladder(at, heading, height) { entity(\"my_ladder\", at); }");
    let script = "import \"kit\" as kit; carve(box([0, 0, 0], [256, 256, 128])); kit::ladder([64, 64, 8], 0, 64);";
    user.write("own.rhai", script);
    assert!(exported(&user, "own.rhai").contains("my_ladder"));
}
