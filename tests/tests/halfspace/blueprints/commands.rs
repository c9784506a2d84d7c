//! Blueprints as files: `new`, `export`, imports, and findings at the script's own lines.

use std::fs;

use halfspace_tests::binaries::{Sandbox, failure, success};

use crate::modding::mods::zipped;

const CELL: &str = "carve(box([0, 0, 0], [256, 256, 128])); entity(\"info_player_start\", [64, 64, 24]);\n";

#[test]
fn a_new_level_has_no_findings_passes_its_test_and_exports_to_the_same_level() {
    let user = Sandbox::new();
    success(user.tools().args(["new", "first"]));
    success(user.game().args(["check", "first.rhai", "--strict"]));
    success(user.game().args(["demo", "verify", "first.txt"]));
    success(user.tools().args(["export", "first.rhai", "-o", "exported.map"]));
    let [direct, exported] = ["first.rhai", "exported.map"].map(|source| {
        success(user.tools().args(["compile", source, "--fast", "-o", "out.level"]));
        fs::read(user.path("out.level")).unwrap()
    });
    assert!(direct == exported);
    assert!(failure(user.tools().args(["export", "first.rhai", "-o", "first.rhai"])).contains("replace"));
}

#[test]
fn new_replaces_nothing_and_leaves_nothing_half_done() {
    for (there, other) in [("mine.rhai", "mine.txt"), ("mine.txt", "mine.rhai")] {
        let user = Sandbox::new();
        let file = user.write(there, "my work");
        assert!(failure(user.tools().args(["new", "mine"])).contains(there));
        assert_eq!(fs::read_to_string(file).unwrap(), "my work");
        assert!(!user.path(other).exists());
    }
}

#[test]
fn findings_and_errors_give_the_script_line_that_made_the_brush_or_entity() {
    let user = Sandbox::new();
    user.write(
        "parts/lobby.rhai",
        "import \"kit\" as kit;\nfn fill() {\n kit::crate([99, 99, 0], #{ texture: \"lost\" });\n}",
    );
    let main = format!("import \"kit\" as kit; import \"parts/lobby\" as lobby;\n{CELL}lobby::fill();\n");
    user.write("plan.rhai", format!("{main}kit::button([0, 128, 48], \"east\", \"nobody\");"));
    let output = user.game().args(["check", "plan.rhai"]).output().unwrap();
    let output = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    let is_reported = |place: &str, what: &str| output.lines().any(|line| line.contains(place) && line.contains(what));
    assert!(is_reported("lobby.rhai:3: ", "`lost`"), "{output}");
    assert!(is_reported("plan.rhai:4: ", "nobody"), "{output}");

    for broken in ["\n\nfn fill() { box(1, 2); }", "\n\nfn fill( {", "\n\nbox(1, 2);"] {
        user.write("parts/lobby.rhai", broken);
        let output = failure(user.tools().args(["export", "plan.rhai", "-o", "out.map"]));
        assert!(output.contains("lobby.rhai:3: "), "{output}");
    }
}

#[test]
fn an_import_cannot_leave_the_folder_or_be_circular() {
    let user = Sandbox::new();
    let secret = user.write("secret.rhai", "");
    user.write("mine/circle.rhai", "import \"circle\" as again;");
    let imports = [("../secret", "outside"), (secret.to_str().unwrap(), "outside"), ("circle", "itself")];
    #[cfg(unix)]
    let imports = {
        std::os::unix::fs::symlink(&secret, user.path("mine/link.rhai")).unwrap();
        std::os::unix::fs::symlink(user.path(""), user.path("mine/up")).unwrap();
        imports.into_iter().chain([("link", "leads out"), ("up/secret", "leads out")])
    };
    for (path, cause) in imports {
        user.write("mine/plan.rhai", format!("import {path:?} as it;\n{CELL}"));
        let output = failure(user.tools().args(["export", "mine/plan.rhai", "-o", "out.map"]));
        assert!(output.contains(".rhai:1: "), "{path}: {output}");
        assert!(output.contains(cause), "{path}: {output}");
    }
}

#[test]
fn a_level_in_a_zip_imports_from_it_and_may_replace_a_file_of_the_kit() {
    let user = Sandbox::new();
    let level = format!("import \"../parts/cell\" as cell; import \"kit\" as kit; kit::drum(cell::PLACE);\n{CELL}");
    let files: [(&str, &[u8]); 3] = [
        ("levels/zipped.rhai", level.as_bytes()),
        ("parts/cell.rhai", b"export const PLACE = [128, 128, 0];"),
        ("levels/kit/props.rhai", b"fn drum(at) { entity(\"item_health\", at); }"),
    ];
    user.write("mine.zip", zipped(&files));
    user.write("test.txt", "mod mine.zip\nlevel zipped\nexpect count item_health == 1");
    success(user.game().args(["demo", "run", "test.txt"]));
}

#[test]
fn imports_whose_function_names_would_collide_are_refused() {
    let user = Sandbox::new();
    user.write("main.rhai", "import \"a\" as a;\nimport \"b\" as b;\na::make();\nb::make();");
    user.write("a.rhai", "fn hall() { carve(box([0, 0, 0], [99, 99, 99])); }\nfn make() { hall(); }");
    user.write("b.rhai", "fn hall() {}\nfn make() { hall(); }");
    let export = ["export", "main.rhai", "-o", "main.map"];
    let output = failure(user.tools().args(export));
    assert!(output.contains("main.rhai:2: `b.rhai` and `a.rhai` each call a `hall`"), "{output}");
    user.write("b.rhai", "fn make() {}");
    success(user.tools().args(export));
}
