//! Hot reload: saving files while a level is watched.

use std::time::Duration;
use std::{fs, thread};

use halfspace::level_loading::{
    BackgroundCompile, CompileMessage, CompileQuality, LevelCache, LevelLoadError, LevelLocation,
};
use halfspace_engine::level::{BodySize, PlayableLevel};
use halfspace_sim::assets::Assets;
use halfspace_tests::binaries::Sandbox;
use halfspace_tests::maps::Map;

use super::{plain, room};

fn titled(title: &str) -> Map {
    room().world_key("message", title).entity("light", &[("origin", "128 128 64")], Vec::new())
}

fn watch(user: &Sandbox, level: &str) -> BackgroundCompile {
    let level = LevelLocation::from_path_or_name(level.as_ref(), &user.path(""), &Assets::built_in()).unwrap();
    BackgroundCompile::watch(LevelCache::new(None), level)
}

/// The first message that `pick` accepts. The limit only turns a hang into a failure.
fn wait<T>(watch: &mut BackgroundCompile, mut pick: impl FnMut(CompileMessage) -> Option<T>) -> T {
    let polls = (0..60_000).filter_map(|_| {
        let message = watch.poll();
        thread::sleep(Duration::from_millis(message.is_none().into()));
        message
    });
    { polls }.find_map(&mut pick).expect("the message comes")
}

fn wait_for_level(watch: &mut BackgroundCompile, is_wanted: impl Fn(&PlayableLevel) -> bool) -> PlayableLevel {
    wait(watch, |message| {
        if let CompileMessage::Ready(compiled) = message { Some(compiled.level).filter(&is_wanted) } else { None }
    })
}

fn has_title(title: &str) -> impl Fn(&PlayableLevel) -> bool {
    move |level| level.entities()[0].get("message") == Some(title)
}

fn wait_for_error(watch: &mut BackgroundCompile, about: &str) -> LevelLoadError {
    wait(watch, |message| match message {
        CompileMessage::Failed(cause) if cause.to_string().contains(about) => Some(cause),
        _ => None,
    })
}

#[test]
fn a_fast_compile_comes_first_and_then_light_that_grows_pass_by_pass() {
    let user = Sandbox::new();
    user.write("cell.map", titled("one").text());
    user.write("textures/wall.png", plain([200; 3]));
    let mut watch = watch(&user, "cell.map");
    assert!(!wait_for_level(&mut watch, |_| true).navigation().mesh(BodySize::Standing).polygons().is_empty());
    let mut brightness = Vec::new();
    wait(&mut watch, |message| match message {
        CompileMessage::Preview(level) => {
            let luxels = level.light().lightmaps.iter().flatten().flat_map(|lightmap| &lightmap.luxels);
            brightness.push(luxels.map(|luxel| luxel.factor().x).sum::<f32>());
            None
        }
        CompileMessage::Ready(compiled) => Some(()).filter(|()| compiled.quality == CompileQuality::Full),
        _ => None,
    });
    assert!(brightness.len() >= 3, "{brightness:?}");
    assert!(brightness.is_sorted_by(|a, b| a < b), "{brightness:?}");
}

#[test]
fn saves_in_place_and_by_renaming_arrive_and_a_broken_one_loses_nothing() {
    let user = Sandbox::new();
    user.write("cell.map", titled("one").text());
    let mut watch = watch(&user, "cell.map");
    wait_for_level(&mut watch, has_title("one"));
    for title in ["two", "three"] {
        fs::rename(user.write(".cell.map.new", titled(title).text()), user.path("cell.map")).unwrap();
        wait_for_level(&mut watch, has_title(title));
    }
    user.write("cell.map", titled("four").text().replacen("( ", "( oops ", 1));
    wait_for_error(&mut watch, "cell.map:5:");
    user.write("cell.map", titled("five").entity("item_health", &[("origin", "900 0 0")], Vec::new()).text());
    assert!(wait_for_error(&mut watch, "leak").leak_trail().len() >= 2);
    user.write("cell.map", titled("six").text());
    wait_for_level(&mut watch, has_title("six"));
}

#[test]
fn textures_models_and_tables_are_watched_even_in_folders_made_later() {
    let user = Sandbox::new();
    user.write("mine/levels/cell.map", titled("one").text());
    let mut watch = watch(&user, "mine/levels/cell.map");
    wait_for_level(&mut watch, has_title("one"));
    for red in [10, 20] {
        user.write("mine/textures/wall.png", plain([red, 0, 0]));
        wait_for_level(&mut watch, |level| {
            level.source().textures[0].image.texels()[0].to_be_bytes() == [255, red, 0, 0]
        });
    }
    user.write("mine/models/held/wrench.glb", "not a model");
    let broken =
        wait(
            &mut watch,
            |message| if let CompileMessage::Reloaded { mut broken, .. } = message { broken.pop() } else { None },
        );
    assert!(broken.file.ends_with("wrench.glb"), "{broken}");
    user.write("mine/rules/mine.toml", "[weapon.wrench]\nintervall = 1\n");
    wait_for_error(&mut watch, "mine.toml:2:");
}

#[test]
fn a_mods_script_is_read_again_when_it_is_saved() {
    let user = Sandbox::new();
    user.write("mine/levels/cell.map", titled("one").text());
    user.write("mine/rules/mine.rhai", "fn on_tick(me) {}");
    let mut watch = watch(&user, "mine/levels/cell.map");
    wait_for_level(&mut watch, has_title("one"));
    user.write("mine/rules/mine.rhai", "\nfn on_tik(me) {}");
    wait_for_error(&mut watch, "mine.rhai:2:");
    user.write("mine/rules/mine.rhai", "fn on_spawn(me) {}");
    wait(&mut watch, |message| matches!(message, CompileMessage::Reloaded { .. }).then_some(()));
}

#[test]
fn a_mod_that_is_removed_and_put_back_is_watched_again() {
    let user = Sandbox::new();
    user.write("mine/levels/cell.map", titled("one").text());
    let mut watch = watch(&user, "mine/levels/cell.map");
    wait_for_level(&mut watch, has_title("one"));
    fs::remove_dir_all(user.path("mine")).unwrap();
    wait_for_error(&mut watch, "mine");
    for title in ["two", "three"] {
        user.write("mine/levels/cell.map", titled(title).text());
        wait_for_level(&mut watch, has_title(title));
    }
}

#[test]
fn a_script_that_is_imported_from_a_folder_is_watched() {
    let user = Sandbox::new();
    let name = |title: &str| user.write("parts/name.rhai", format!("world(#{{ message: {title:?} }});"));
    name("one");
    let cell = r#"carve(box([0, 0, 0], [128, 128, 128])); entity("info_player_start", [64, 64, 24]);"#;
    user.write("cell.rhai", format!("import \"parts/name\" as name; {cell}"));
    let mut watch = watch(&user, "cell.rhai");
    wait_for_level(&mut watch, has_title("one"));
    name("two");
    wait_for_level(&mut watch, has_title("two"));
}

#[test]
fn a_level_that_leaks_from_the_start_is_shown_with_its_leak_trail() {
    let user = Sandbox::new();
    let floor = Map::new().block([0.0, 0.0, -16.0], [256.0, 256.0, 0.0]).world_key("message", "open");
    user.write("cell.map", floor.entity("info_player_start", &[("origin", "64 64 24")], Vec::new()).text());
    let mut watch = watch(&user, "cell.map");
    wait_for_level(&mut watch, has_title("open"));
    assert!(!wait_for_error(&mut watch, "leak").leak_trail().is_empty());
}

#[test]
fn an_external_map_is_reloaded_even_if_its_folder_comes_later() {
    let user = Sandbox::new();
    let keys = [("_external_map", "parts/post.map"), ("_external_map_classname", "func_wall")];
    user.write("cell.map", room().entity("misc_external_map", &keys, Vec::new()).text());
    let mut watch = watch(&user, "cell.map");
    wait_for_error(&mut watch, "parts/post.map");
    for height in [32.0, 64.0] {
        user.write("parts/post.map", Map::new().block([0.0; 3], [8.0, 8.0, height]).text());
        wait_for_level(&mut watch, |level| level.geometry().models.raw[1].bounds.max.z == height);
    }
}
