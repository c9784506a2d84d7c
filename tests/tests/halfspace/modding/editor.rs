//! The files that `editor-setup` writes.

use std::fs;

use halfspace_engine::asset::Model;
use halfspace_sim::{Rules, classes};
use halfspace_tests::binaries::{Sandbox, success};
use serde_json::Value;

fn text(user: &Sandbox, name: &str) -> String {
    fs::read_to_string(user.path("games/Halfspace").join(name)).unwrap()
}

#[test]
fn every_file_that_the_setup_names_is_there_and_every_class_is_defined() {
    let user = Sandbox::new();
    success(user.game().args(["editor-setup", "--dir", "games"]));
    let folder = user.path("games/Halfspace");
    let config: Value = serde_json::from_str(&text(&user, "GameConfig.cfg")).unwrap();
    for name in ["/icon", "/fileformats/0/initialmap", "/entities/definitions/0"] {
        assert!(folder.join(config.pointer(name).unwrap().as_str().unwrap()).is_file(), "{name}");
    }
    assert!(folder.join("assets").join(config["materials"]["root"].as_str().unwrap()).join("#lava.png").is_file());

    let definitions = text(&user, "Halfspace.fgd");
    for class in classes(&Rules::built_in()) {
        assert_eq!(definitions.matches(&format!(" = {} : ", class.name)).count(), 1, "{}", class.name);
    }
    let for_a_brazier = definitions.replace(r#"" + model + ""#, "props/brazier");
    for rest in for_a_brazier.split("\"path\": \"").skip(1) {
        assert!(folder.join("assets").join(rest.split('"').next().unwrap()).is_file());
    }

    // The editor takes a metre for a unit, which is what dividing by 32 undoes.
    let gunner = Model::decode(&fs::read(folder.join("assets/models/machines/gunner.glb")).unwrap()).unwrap();
    let feet = gunner.bounds().min.z / 32.0;
    let head = gunner.bounds().max.z / 32.0;
    assert!((feet + 24.0).abs() < 2.0, "from {feet} to {head}");
    assert!((24.0..48.0).contains(&head), "from {feet} to {head}");
}

#[test]
fn the_profiles_run_as_the_editor_would_run_them() {
    let user = Sandbox::new();
    success(user.game().args(["editor-setup", "--dir", "games"]));
    user.write("mine.map", text(&user, "room.map"));
    let profiles: Value = serde_json::from_str(&text(&user, "CompilationProfiles.cfg")).unwrap();
    for task in profiles["profiles"].as_array().unwrap().iter().flat_map(|profile| profile["tasks"].as_array().unwrap())
    {
        let line = task["parameters"].as_str().unwrap().replace("${MAP_FULL_NAME}", "mine.map");
        let line = line.replace("${MAP_BASE_NAME}", "mine").replace('"', "");
        let mut command = if line.starts_with("compile") { user.tools() } else { user.game() };
        assert_eq!(fs::canonicalize(command.get_program()).ok(), fs::canonicalize(task["tool"].as_str().unwrap()).ok());
        let output = command.args(line.split(' ')).output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(
            if line.starts_with("play") { stderr.contains("display") } else { output.status.success() },
            "{line}: {stderr}"
        );
    }
}

#[test]
fn a_second_setup_updates_its_own_files_and_keeps_the_users() {
    let user = Sandbox::new();
    let setup = |more: &[&str]| success(user.game().args(["editor-setup", "--dir", "games"]).args(more));
    setup(&[]);
    user.write("games/Halfspace/room.map", "my own");
    user.write(
        "mine/rules/mine.toml",
        "[item.tonic]\ntitle = \"A \\\"tonic\\\"\"\nmodel = \"items/health\"\nhealth = 5\n",
    );
    setup(&["--mod", "mine"]);
    assert!(text(&user, "Halfspace.fgd").contains(" = item_tonic : \"A 'tonic'"));
    assert_eq!(text(&user, "room.map"), "my own");
    setup(&["--force"]);
    assert!(text(&user, "room.map").contains("worldspawn"));
}
