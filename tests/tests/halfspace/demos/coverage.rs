//! What `demo verify --coverage` counts.

use halfspace_tests::binaries::Sandbox;
use serde_json::{Value, json};

use super::{LANE, json_of};

/// A side room behind a door, with one of each kind in it, and an item that is only there on the hardest skill.
const ANNEX: &str = r#"carve(box([256, 128, 0], [320, 400, 128]));
carve(box([128, 400, 0], [448, 720, 128]));
entity("func_door", box([256, 300, 0], [320, 308, 128]), #{ angle: -1 });
entity("trigger_once", box([256, 340, 0], [320, 360, 128]).paint("trigger"), #{ targetname: "alarm" });
entity("trigger_secret", box([256, 500, 0], [320, 520, 128]).paint("trigger"));
entity("item_armor1", [288, 600, 24]);
entity("item_shells", [140, 690, 0], #{ spawnflags: 768 });
entity("plate", box([256, 440, 0], [320, 460, 128]).paint("trigger"));
entity("func_wall", box([0, 0, 120], [16, 16, 128]));
"#;

fn coverage(user: &Sandbox, files: &[&str]) -> Value {
    let mut result = json_of(user.game().args(["demo", "verify", "--coverage"]).args(files));
    assert_eq!(result["failed"], 0, "{result}");
    result["coverage"].take()
}

#[test]
fn what_no_test_reaches_is_listed_by_its_line_and_tests_add_up() {
    let user = Sandbox::new();
    user.write("lane.rhai", format!("{LANE}{ANNEX}"));
    user.write("rules/plate.toml", "[entity.plate]\ntitle = \"A plate\"\nscript = \"plate\"\nbrush = true\n");
    user.write("rules/plate.rhai", "fn on_spawn(me) {}\nfn on_touch(me, other) {}\n");
    user.write("run.txt", "level lane.rhai\nhold 120 forward\n");
    user.write("annex.txt", "level lane.rhai\ngo 288 64\ngo 288 620\ngo 180 560\n");

    let alone = coverage(&user, &["run.txt"]);
    let level = &alone["levels"][0];
    let triggers = ["trigger_once \"alarm\" at 288 350 64 (lane.rhai:8)", "plate at 288 450 64 (lane.rhai:12)"];
    assert_eq!(level["triggers"], json!({"reached": 1, "total": 3, "missed": triggers}));
    assert_eq!(level["movers"], json!({"reached": 0, "total": 1, "missed": ["func_door at 288 304 64 (lane.rhai:7)"]}));
    assert_eq!([&level["items"]["reached"], &level["items"]["total"], &level["secrets"]["reached"]], [1, 3, 0]);
    assert_eq!(alone["hooks"], json!({"reached": 1, "total": 2, "missed": ["on_touch (plate.rhai:2)"]}));
    let [annex] = &level["floors"]["missed"].as_array().unwrap()[..] else { panic!("{level}") };
    assert!(annex.as_str().unwrap().ends_with(" 560 0"), "{annex}");
    assert!(user.path("coverage/coverage-lane.png").exists());

    user.game().args(["demo", "record", "annex.txt"]).assert().success();
    let both = coverage(&user, &["run.txt", "annex.demo"]);
    let [level] = &both["levels"].as_array().unwrap()[..] else { panic!("{both}") };
    for kind in ["triggers", "movers", "secrets", "floors"] {
        assert_eq!(level[kind]["missed"], json!([]), "{kind}");
    }
    assert_eq!(level["items"]["missed"], json!(["item_shells at 140 690 0 (lane.rhai:11), at skill 2"]));
    assert_eq!(both["hooks"]["reached"], 2);
}
