//! Quake's compiled files are refused by name, with what to do instead, wherever a file is opened.

use halfspace_engine::foreign_format::explain;
use halfspace_tests::binaries::{Sandbox, failure, success};

use super::check::valid_level;

const BSP: &[u8] = b"\x1d\0\0\0\x7c\0\0\0";
const PAK: &[u8] = b"PACK\x0c\0\0\0\0\0\0\0";
const MDL: &[u8] = b"IDPO\x06\0\0\0";
const DEM: &[u8] = b"-1\n\x10\x02\0\0\0\0\0\0";
const SAV: &[u8] = b"5\r\nthe_Cellar____________kills:__0/__9____\r\n";

#[track_caller]
fn assert_refused(user: &Sandbox, arguments: &str, what: &str) {
    let said = failure(user.game().args(arguments.split(' ')));
    assert!(said.contains(what), "{arguments}: {said}");
}

#[test]
fn content_decides_and_then_the_extension() {
    for (name, bytes, what) in [
        ("a.map", BSP, "(.bsp)"),
        ("a.pak", b"BSP2\0\0\0\0", "(.bsp)"),
        ("a", PAK, "(.pak)"),
        ("a.glb", MDL, "(.mdl"),
        ("a.demo", DEM, "(.dem)"),
        ("a.save", SAV, "(.sav)"),
        ("a.map", b"WAD2\0\0\0\0", "(.wad)"),
        ("A.PK3", b"PK\x03\x04", "(.pk3)"),
        ("a.dem", b"", "(.dem)"),
    ] {
        assert!(explain(name, bytes).is_some_and(|said| said.contains(what)), "{name}");
    }
    assert_eq!(explain("a.txt", b"5\nlevel intake\n"), None);
    assert_eq!(explain("damaged.bsp", b"HSPLEVEL"), None);
}

#[test]
fn a_level_a_demo_or_a_save_is_refused_by_name() {
    let user = Sandbox::new();
    user.write("keep.bsp", BSP);
    user.write("pak0.level", PAK);
    user.write("run.demo", DEM);
    user.write("empty.dem", "");
    user.write("s0.sav", SAV);
    user.write("load.txt", "load s0.sav\n");
    assert_refused(&user, "shot keep.bsp -o a.png", "keep.bsp: this is a compiled Quake map (.bsp)");
    assert_refused(&user, "bot keep", "open the .map");
    assert_refused(&user, "bot pak0.level", "Quake archive");
    assert_refused(&user, "demo info run.demo", "Quake demo");
    assert_refused(&user, "demo verify empty.dem", "Quake demo");
    assert_refused(&user, "demo run load.txt", "Quake saved game");
    assert!(failure(user.tools().args(["compile", "keep.bsp"])).contains("compiled Quake map"));
}

#[test]
fn a_mods_quake_model_is_refused_by_name() {
    let user = Sandbox::new();
    user.write("cell.map", valid_level().text());
    user.write("models/ogre.mdl", MDL);
    user.write("models/renamed.glb", MDL);
    let output = user.game().args(["check", "cell.map"]).assert().code(1);
    let stdout = String::from_utf8_lossy(&output.get_output().stdout);
    assert_eq!(stdout.matches("this is a Quake model").count(), 2, "{stdout}");
}

#[test]
fn our_own_files_open_under_any_extension() {
    let user = Sandbox::new();
    user.write("cell.map", valid_level().text());
    success(user.tools().args(["compile", "cell.map", "--fast", "-o", "cell.bsp"]));
    assert!(success(user.tools().args(["info", "cell.bsp"])).contains("faces"));
}
