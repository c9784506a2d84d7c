//! `halfspace-tools --mod`, the layouts of zips, and the editor's profiles that pass mods on.

use std::fs;

use halfspace::disk::AssetsOnDisk;
use halfspace_engine::level::Level;
use halfspace_sim::assets::Assets;
use halfspace_tests::binaries::{Sandbox, failure, success};
use serde_json::Value;

use super::mods::zipped;
use super::{plain, room};

const RED: u32 = 0xffc8_0000;
const BLUE: u32 = 0xff00_00c8;

fn picture(colour: u32) -> Vec<u8> {
    let [_, red, green, blue] = colour.to_be_bytes();
    plain([red, green, blue])
}

/// The colour of the only texture of `cell.level`.
fn compiled_colour(user: &Sandbox) -> u32 {
    let level = Level::from_bytes(&fs::read(user.path("cell.level")).unwrap()).unwrap();
    level.source().textures[0].image.texel_wrapped(0, 0)
}

fn editor_file(user: &Sandbox, name: &str) -> Value {
    serde_json::from_slice(&fs::read(user.path("games/Halfspace").join(name)).unwrap()).unwrap()
}

/// Splits parameters as TrenchBroom does. A backslash keeps a quote from counting, and stays in the argument.
fn arguments(parameters: &Value) -> Vec<String> {
    let line = parameters.as_str().unwrap().replace("${MAP_FULL_NAME}", "cell.map").replace("${MAP_BASE_NAME}", "cell");
    assert!(!line.contains("${"), "{line}");
    let mut arguments = vec![String::new()];
    let mut is_quoted = false;
    let mut is_escaped = false;
    for letter in line.chars() {
        match letter {
            '"' if !is_escaped => is_quoted = !is_quoted,
            ' ' if !is_quoted => arguments.push(String::new()),
            _ => arguments.last_mut().unwrap().push(letter),
        }
        is_escaped = letter == '\\' && !is_escaped;
    }
    arguments
}

#[test]
fn the_compiler_takes_mods_as_the_game_does() {
    let user = Sandbox::new();
    let map = room().text();
    user.write("own/maps/cell.map", &map);
    user.write("own/textures/wall.png", plain([9; 3]));
    user.write("blue/textures/wall.png", picture(BLUE));
    let red = zipped(&[("Red/levels/cell.map", map.as_bytes()), ("Red/textures/wall.png", &picture(RED))]);
    user.write("data/halfspace/mods/red.zip", red);
    let cases = [
        ("own/maps/cell.map --mod red --mod blue", BLUE),
        ("own/maps/cell.map --mod blue --mod red", RED),
        ("cell --mod red --mod blue", BLUE),
    ];
    for (line, colour) in cases {
        success(user.tools().args(["compile", "--fast", "-o", "cell.level"]).args(line.split(' ')));
        assert_eq!(compiled_colour(&user), colour, "{line}");
    }
    assert!(failure(user.tools().args(["info", "cell.level", "--mod", "own/maps"])).contains("not a mod"));
    user.write("id1/PAK0.PAK", "PACK");
    for quakes in ["id1", "id1/PAK0.PAK"] {
        assert!(failure(user.tools().args(["info", "cell.level", "--mod", quakes])).contains("Quake archive"));
    }
}

#[test]
fn a_zip_may_have_other_files_beside_its_top_folder() {
    let user = Sandbox::new();
    let levels = |names: &[&str]| {
        let files: Vec<(&str, &[u8])> = names.iter().map(|&name| (name, b"".as_slice())).collect();
        Assets::built_in().with_mods(&[user.write("mod.zip", zipped(&files))]).map(|assets| assets.levels())
    };
    let layouts: [&[&str]; 4] = [
        &["README.txt", "Lane/levels/lane.map", "screenshots/a.png"],
        &["__MACOSX/Lane/levels/._lane.map", ".DS_Store", "Lane/levels/lane.map", "textures/Thumbs.db"],
        &["lane-1.0/LICENSE", "lane-1.0/Lane/levels/lane.map"],
        &["levels/lane.map", "sources/textures/a.png"],
    ];
    for names in layouts {
        assert!(levels(names).unwrap().contains(&"lane".to_owned()), "{names:?}");
    }
    let error = levels(&["one/levels/a.map", "two/levels/b.map"]).unwrap_err();
    assert!(error.cause.contains("more than one mod, in `one/` and `two/`"), "{error}");
}

#[test]
fn the_editors_profiles_pass_a_mod_on_whatever_its_name() {
    let user = Sandbox::new();
    let name = if cfg!(unix) { "my \"mod\" ${X}\n\u{1b}[2J\\" } else { "my ${X} mod" };
    user.write("cell.map", room().text());
    user.write(&format!("{name}/textures/wall.png"), picture(RED));
    success(user.game().args(["editor-setup", "--dir", "games", "--mod", name]));

    let compile = &editor_file(&user, "CompilationProfiles.cfg")["profiles"][2]["tasks"][0]["parameters"];
    assert!(!compile.as_str().unwrap().contains(char::is_control));
    success(user.tools().args(arguments(compile)));
    assert_eq!(compiled_colour(&user), RED);

    user.write(&format!("{name}/levels/cell.map"), room().text());
    let engine = &editor_file(&user, "GameEngineProfiles.cfg")["profiles"][0];
    assert_eq!(
        fs::canonicalize(engine["path"].as_str().unwrap()).ok(),
        fs::canonicalize(user.game().get_program()).ok()
    );
    let stderr = failure(user.game().args(arguments(&engine["parameters"])));
    assert!(stderr.contains("display"), "{stderr}");

    let materials = &editor_file(&user, "GameConfig.cfg")["materials"];
    assert_eq!(materials["attribute"], "wad");
    assert!(materials["extensions"].as_array().unwrap().contains(&".D".into()));
    let palette = user.path("games/Halfspace/assets").join(materials["palette"].as_str().unwrap());
    assert_eq!(fs::read(palette).unwrap().len(), 768);
}
