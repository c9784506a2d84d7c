//! The `sky` key: where a skybox is found, what is said of a bad one, and that it goes with the level.

use std::time::Duration;

use halfspace::check::ProblemKind;
use halfspace::level_loading::{BackgroundCompile, CompileMessage, LevelCache, LevelLocation};
use halfspace_engine::level::{Revision, Source};
use halfspace_sim::assets::Assets;
use halfspace_tests::binaries::{Sandbox, success};
use halfspace_tests::maps::{Brush, Map};
use halfspace_tools::Loaded;
use image::{Rgb, RgbImage};

use super::check::{problems, valid_level};
use super::{plain, png};

const SUFFIXES: [&str; 6] = ["rt", "bk", "lf", "ft", "up", "dn"];
const GREEN: [u8; 3] = [10, 200, 30];

/// The start faces a wall of sky.
fn level(key: &str, name: &str) -> Map {
    valid_level().world_key(key, name).brush(Brush::block([128.0, 0.0, 0.0], [136.0, 160.0, 128.0], "sky_t"))
}

fn mapper(path: &str, map: &Map) -> Sandbox {
    let user = Sandbox::new();
    user.write(path, map.text());
    let textures = path.rsplit_once('/').map_or("textures".into(), |(folder, _)| format!("{folder}/textures"));
    user.write(&format!("{textures}/wall.png"), plain([128; 3]));
    user.write(&format!("{textures}/sky_t.png"), plain([0, 0, 255]));
    user
}

fn write_sides(user: &Sandbox, prefix: &str, colour: [u8; 3]) {
    for suffix in SUFFIXES {
        user.write(&format!("{prefix}{suffix}.png"), plain(colour));
    }
}

fn centre_of(user: &Sandbox, picture: &str) -> [u8; 3] {
    image::open(user.path(picture)).unwrap().to_rgb8().get_pixel(16, 9).0
}

fn sky_colour(user: &Sandbox, arguments: &[&str]) -> [u8; 3] {
    success(user.game().args(["shot", "-o", "sky.png", "--size=32x18", "--world-only"]).args(arguments));
    centre_of(user, "sky.png")
}

#[test]
fn sides_are_found_beside_the_map_and_in_mods_by_each_spelling() {
    for (map, key, name, prefix) in [
        ("cell.map", "sky", "moor", "env/moor_"),
        ("cell.map", "_sky", "Moor", "gfx/env/MOOR"),
        ("cell.map", "skyname", "moor_", "other/gfx/env/moor_"),
        ("mine/maps/cell.map", "sky", "set/moor", "mine/env/set/moor_"),
        ("cell.map", "sky", "dusk", "other/env/dusk_"),
    ] {
        let user = mapper(map, &level(key, name));
        user.write("other/rules/none.toml", "");
        write_sides(&user, prefix, GREEN);
        assert_eq!(sky_colour(&user, &[map, "--mod", "other"]), GREEN, "{prefix}");
    }
}

#[test]
fn a_skybox_that_cannot_be_used_is_warned_of_at_its_key_and_the_old_sky_stays() {
    let sized = |width, height| png(RgbImage::from_pixel(width, height, Rgb(GREEN)));
    for (up, expected) in [
        (None, "there is no picture `moor_up` in gfx/env or env"),
        (Some(sized(8, 4)), "moor_up.png is 8x4, and a side must be square"),
        (Some(sized(16, 16)), "moor_up.png is 16x16, but "),
        (Some(sized(2049, 2049)), "the limit is 2048 a side"),
        (Some(b"no picture".to_vec()), "moor_up.png: "),
    ] {
        let user = mapper("cell.map", &level("sky", "moor"));
        write_sides(&user, "env/moor_", GREEN);
        match up {
            Some(bytes) => drop(user.write("env/moor_up.png", bytes)),
            None => std::fs::remove_file(user.path("env/moor_up.png")).unwrap(),
        }
        let loaded = halfspace_tools::load(&user.path("cell.map"), &[]).unwrap();
        let [warning] = loaded.warnings() else { panic!("{:?}", loaded.warnings()) };
        assert!(warning.to_string().contains("cell.map:3: the skybox `moor` is not used: "), "{warning}");
        assert!(warning.cause.contains(expected), "{warning}");
        assert_eq!(sky_colour(&user, &["cell.map"]), [0, 0, 255]);
    }
}

#[test]
fn check_knows_the_keys_and_suggests_the_built_in_skybox() {
    let said = |map: Map| {
        let problems = problems(&map.text()).into_iter().filter(|problem| problem.kind != ProblemKind::MissingTexture);
        problems.map(|problem| problem.message).collect::<Vec<_>>().join("\n")
    };
    for key in ["sky", "_sky", "skyname"] {
        assert_eq!(said(level(key, "dusk")), "");
    }
    assert!(said(level("sky", "dusc")).contains("did you mean `dusk`?"));
    assert!(said(level("sky", "../env/dusk")).contains("none of its six pictures"));
    assert!(said(valid_level().world_key("sky", "dusk")).contains("no face has a sky texture"));
}

#[test]
fn a_compiled_level_and_a_demo_carry_their_skybox() {
    let user = mapper("cell.map", &level("sky", "moor"));
    write_sides(&user, "env/moor_", GREEN);
    user.write("run.txt", "level cell.map\nwait 2\n");
    success(user.tools().args(["compile", "--fast", "cell.map", "-o", "built.level"]));
    success(user.game().args(["demo", "run", "run.txt", "--record", "run.demo"]));
    std::fs::remove_dir_all(user.path("env")).unwrap();
    assert_eq!(sky_colour(&user, &["built.level"]), GREEN);
    success(user.game().args(["demo", "export", "run.demo", "-o", "still.png", "--size", "32x18", "--no-hud"]));
    assert_eq!(centre_of(&user, "still.png"), GREEN);
}

#[test]
fn revision_1_has_no_skybox_and_no_warning_of_one() {
    let latest = Loaded::from_text("cell.map", level("sky", "dusk").text()).unwrap();
    let old = latest.clone().with_revision(Revision::R1);
    assert_eq!(old.source().textures.len() + SUFFIXES.len(), latest.source().textures.len());
    assert!(old.with_revision(Revision::LATEST).source() == latest.source());

    let mut source = Source::new(level("sky", "moor").text(), Vec::new());
    source.revision = Revision::R1;
    let loaded = Loaded::from_source("cell.map", source).unwrap();
    assert!(loaded.warnings().iter().all(|warning| !warning.cause.contains("skybox")));
}

#[test]
fn a_saved_side_is_reloaded() {
    let user = mapper("cell.map", &level("sky", "moor"));
    write_sides(&user, "gfx/env/moor_", GREEN);
    let level = LevelLocation::from_path_or_name("cell.map".as_ref(), &user.path(""), &Assets::built_in()).unwrap();
    let mut watch = BackgroundCompile::watch(LevelCache::new(None), level);
    let mut wait_for = |texel: u32| {
        // The limit only turns a hang into a failure.
        let has_come = (0..60_000).any(|_| {
            std::thread::sleep(Duration::from_millis(1));
            let Some(CompileMessage::Ready(compiled)) = watch.poll() else { return false };
            compiled.level.source().textures.iter().any(|texture| texture.image.texels()[0] == texel)
        });
        assert!(has_come, "{texel:08x}");
    };
    wait_for(0xff0a_c81e);
    user.write("gfx/env/moor_up.png", plain([1, 2, 3]));
    wait_for(0xff01_0203);
}
