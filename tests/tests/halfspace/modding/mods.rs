//! Mods: folders and zips that override the built-in assets.

use std::fs;
use std::io::{Cursor, Write};

use halfspace::disk::{AssetsOnDisk, installed_mods};
use halfspace_client::art::Art;
use halfspace_sim::assets::Assets;
use halfspace_tests::binaries::{Sandbox, failure, success};
use zip::write::{SimpleFileOptions, ZipWriter};

use super::{plain, room};

const RED: [u8; 3] = [200, 0, 0];
const BLUE: [u8; 3] = [0, 0, 200];

pub(crate) fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// The colour in the middle of the first view of an unlit level.
fn wall_colour(user: &Sandbox, arguments: &[&str]) -> [u8; 3] {
    success(user.game().args(["shot", "-o", "shot.png", "--size=32x32", "--world-only"]).args(arguments));
    image::open(user.path("shot.png")).unwrap().to_rgb8().get_pixel(16, 16).0
}

#[test]
fn the_last_mod_wins_whether_folder_zip_or_installed() {
    let user = Sandbox::new();
    let map = room().text();
    let files = [("Red/Levels/Cell.MAP", map.as_bytes()), ("Red/textures/WALL.png", &plain(RED)), ("__MACOSX/a", b"")];
    user.write("data/halfspace/mods/red.zip", zipped(&files));
    user.write("blue/textures/wall.png", plain(BLUE));

    assert_eq!(installed_mods(&user.path("data/halfspace"))[0].0, "red");
    assert!(success(user.game().args(["--mod", "red", "levels"])).lines().any(|name| name == "cell"));
    assert_eq!(wall_colour(&user, &["cell", "--mod", "red", "--mod", "blue"]), BLUE);
    assert_eq!(wall_colour(&user, &["cell", "--mod", "blue", "--mod", "red"]), RED);
}

#[test]
fn a_zip_may_spell_its_names_as_old_windows_did() {
    let user = Sandbox::new();
    let mut zip = zipped(&[("levels\\caf@.map", b"")]);
    while let Some(at) = zip.windows(4).position(|name| name == b"caf@") {
        zip[at + 3] = 0x82;
    }
    let assets = Assets::built_in().with_mods(&[user.write("old.zip", zip)]).unwrap();
    assert!(assets.levels().contains(&"café".to_owned()));
}

#[test]
fn a_level_given_by_path_sees_the_mod_that_it_lies_in() {
    let user = Sandbox::new();
    user.write("mine/levels/cell.map", room().text());
    user.write("mine/textures/wall.png", plain(RED));
    assert_eq!(wall_colour(&user, &["mine/levels/cell.map"]), RED);
    success(user.tools().args(["compile", "mine/levels/cell.map", "-o", "cell.level"]));
    assert_eq!(wall_colour(&user, &["cell.level"]), RED);
}

#[test]
fn a_broken_file_is_named_and_the_built_in_one_is_the_fallback() {
    let user = Sandbox::new();
    user.write("mine/models/machines/rusher.glb", "not a model");
    user.write("mine/interface/font.png", plain(RED));
    let art = Art::new(Assets::built_in().with_mods(&[user.path("mine")]).unwrap());
    let errors: Vec<String> = art.validate_mods().iter().map(ToString::to_string).collect();
    assert!(errors[0].ends_with("rusher.glb: not a glTF (.glb or .gltf) file"), "{errors:?}");
    assert!(errors[1].contains("font.png: 8x8 does not divide"), "{errors:?}");
    assert!(art.model("machines/rusher").unwrap().animation("strike").is_some());
}

#[test]
fn no_path_escapes_a_mod() {
    let user = Sandbox::new();
    let outside = user.write("outside.png", plain(RED));
    user.write("mine/sprites/own.png", plain(BLUE));
    user.write(
        "mine/models/a.gltf",
        r#"{"asset":{"version":"2.0"},"buffers":[{"byteLength":1,"uri":"../../outside.png"}]}"#,
    );
    let assets = Assets::built_in().with_mods(&[user.path("mine")]).unwrap();
    // `editor-setup` writes a file at its path, and to Unix `a\b` is one folder.
    for path in ["models/../sprites/own.png", "a\\b/../../Sprites/own.png"] {
        assert_eq!(assets.read(path).unwrap().unwrap().path, "sprites/own.png");
    }
    for path in ["../outside.png", "sprites/../../outside.png", "..\\outside.png", outside.to_str().unwrap()] {
        assert!(assets.read(path).unwrap().is_none(), "{path}");
    }
    assert!(Art::new(assets).validate_mods()[0].cause.contains("is not in the mod"));

    user.write("escape.zip", zipped(&[("../levels/a.map", b"")]));
    assert!(failure(user.game().args(["levels", "--mod", "escape.zip"])).contains("leads outside the mod"));
}

#[test]
fn a_level_in_a_mod_opens_no_wad_outside_it() {
    let user = Sandbox::new();
    let wad = user.write("outside.wad", "not an archive");
    user.write("mine/levels/cell.map", room().world_key("wad", wad.to_str().unwrap()).text());
    success(user.game().args(["shot", "cell", "--mod", "mine", "-o", "a.png", "--size=8x8"]));
    user.write("mine/levels/outside.wad", "nor is this one");
    let stderr = failure(user.game().args(["shot", "cell", "--mod", "mine", "-o", "a.png"]));
    assert!(stderr.contains("mine/levels/outside.wad: not a WAD2"), "{stderr}");
}

#[cfg(unix)]
#[test]
fn no_symbolic_link_escapes_a_mod() {
    let user = Sandbox::new();
    let outside = user.write("elsewhere/wall.png", plain(RED));
    user.write("mine/levels/cell.map", room().text());
    std::os::unix::fs::symlink(outside.parent().unwrap(), user.path("mine/textures")).unwrap();
    for level in [&["cell", "--mod", "mine"][..], &["mine/levels/cell.map"]] {
        let stderr = failure(user.game().args(["shot", "-o", "a.png"]).args(level));
        assert!(stderr.contains("wall.png: it is a link to a file outside its mod"), "{stderr}");
    }
}

#[test]
fn an_oversized_or_invalid_mod_is_refused_with_the_reason() {
    let user = Sandbox::new();
    let mut large = zipped(&[("levels/a.map", b"text")]);
    // The unpacked size is 24 bytes into a file's entry in the directory.
    let entry = large.windows(4).position(|magic| magic == b"PK\x01\x02").unwrap();
    large[entry + 24..entry + 28].copy_from_slice(&(257u32 << 20).to_le_bytes());
    user.write("large.zip", large);
    user.write("notes/readme.txt", "words");
    for (name, reason) in [
        ("large.zip", "more than the limit of 256 MB"),
        ("notes", "it has none of the folders"),
        ("notes/readme.txt", "not a folder or a zip"),
    ] {
        let stderr = failure(user.game().args(["levels", "--mod", name]));
        assert!(stderr.contains(name), "{stderr}");
        assert!(stderr.contains(reason), "{stderr}");
    }
}

#[test]
fn unpacking_writes_what_was_asked_and_overwrites_nothing() {
    let user = Sandbox::new();
    user.write("mine/sprites/smoke.png", "my own");
    success(user.game().args(["unpack", "mine", "sprites"]));
    assert_eq!(fs::read(user.path("mine/sprites/smoke.png")).unwrap(), b"my own");
    assert_eq!(
        fs::read(user.path("mine/sprites/spark.png")).unwrap(),
        halfspace_assets::file("sprites/spark.png").unwrap()
    );
    assert!(!user.path("mine/models").exists());
    assert!(failure(user.game().args(["unpack", "mine", "sprits"])).contains("no built-in file begins with"));
}
