//! TrenchBroom's game configuration: `GameConfig.cfg`, the FGD, textures and models, and compile profiles that
//! check, compile and play.

use std::env::consts::EXE_SUFFIX;
use std::path::Path;

use halfspace_sim::assets::Assets;
use serde_json::{Value, json};

use super::install::FileSet;
use super::{fgd, preview_models};
use crate::level_loading::LevelLoadError;

/// The game's name in the editor, and that of its folder.
pub(crate) const GAME_NAME: &str = "Halfspace";

/// The editor's files for the executable `program`. TrenchBroom finds `assets/` beside a configuration by itself.
pub(crate) fn game_files(assets: &Assets, program: &Path) -> Result<FileSet, LevelLoadError> {
    let mut classes = halfspace_sim::classes(&*assets.rules()?);
    let mut files = preview_models::export(assets, &mut classes)?;
    for path in assets.list("textures").into_iter().map(|name| format!("textures/{name}")) {
        files.extend(assets.read(&path)?.map(|file| (format!("assets/{path}"), file.bytes.into_owned())));
    }
    files.extend(assets.read("interface/icon_kills.png")?.map(|file| ("Icon.png".into(), file.bytes.into_owned())));
    let texts = [
        ("GameConfig.cfg", format!("{:#}\n", configuration())),
        ("CompilationProfiles.cfg", format!("{:#}\n", profiles(assets, program))),
        ("Halfspace.fgd", fgd::write(&classes)),
        ("room.map", include_str!("room.map").to_owned()),
    ];
    files.extend(texts.map(|(name, text)| (name.to_owned(), text.into_bytes())));
    Ok(files)
}

fn configuration() -> Value {
    let face_tag = |name: &str, pattern: &str| json!({ "name": name, "attribs": ["transparent"], "match": "material", "pattern": pattern });
    json!({
        "version": 9,
        "name": GAME_NAME,
        "icon": "Icon.png",
        "fileformats": [{ "format": "Valve", "initialmap": "room.map" }, { "format": "Standard" }],
        "filesystem": { "searchpath": ".", "packageformat": { "extension": ".zip", "format": "zip" } },
        "materials": { "root": "textures", "extensions": [".png", ".tga", ".jpg", ".jpeg"], "excludes": ["*_glow"] },
        "entities": { "definitions": ["Halfspace.fgd"], "defaultcolor": "0.6 0.6 0.6 1.0" },
        "tags": {
            "brush": [
                {
                    "name": "Trigger", "attribs": ["transparent"],
                    "match": "classname", "pattern": "trigger_*", "material": "trigger",
                },
                { "name": "Detail", "attribs": [], "match": "classname", "pattern": "func_detail*" },
            ],
            "brushface": [face_tag("Clip", "clip"), face_tag("Skip", "skip"), face_tag("Hint", "hint*"), face_tag("Liquid", "#*")],
        },
    })
}

/// Each works on the map as it was last saved, so that the lines in messages are those of the user's own file.
fn profiles(assets: &Assets, program: &Path) -> Value {
    let mods: String = assets.mods().map(|path| format!(" --mod \"{}\"", path.display())).collect();
    let task = |tool: &Path, parameters: String| {
        let tool = tool.to_string_lossy();
        json!({ "type": "tool", "tool": tool, "parameters": parameters, "treatNonZeroResultCodeAsError": true })
    };
    let game = |parameters: &str| task(program, format!("{parameters}{mods}"));
    let compiler = program.with_file_name(format!("halfspace-tools{EXE_SUFFIX}"));
    let compile = task(&compiler, r#"compile "${MAP_FULL_NAME}" -o "${MAP_BASE_NAME}.level""#.into());
    let profile = |name: &str, tasks: &[Value]| json!({ "name": name, "workdir": "${MAP_DIR_PATH}", "tasks": tasks });
    json!({
        "version": 1,
        "profiles": [
            profile("Play and watch", &[game(r#"play "${MAP_FULL_NAME}" --watch"#)]),
            profile("Check", &[game(r#"check "${MAP_FULL_NAME}""#)]),
            profile("Compile and play", &[compile, game(r#"play "${MAP_BASE_NAME}.level""#)]),
        ],
    })
}
