//! What TrenchBroom needs to edit levels for this game, as files: the configuration, the entity definitions, the
//! textures and models, and profiles that check, compile and play.

mod definitions;
mod install;
mod preview;

use std::collections::BTreeMap;
use std::env::consts::EXE_SUFFIX;
use std::path::Path;

pub use install::{Installed, install};
use serde_json::{Value, json};

use crate::library::LibraryError;
use halfspace_sim::assets::Assets;

/// The game's name in the editor, and that of its folder.
pub const GAME: &str = "Halfspace";

/// By their paths in the game's folder.
pub type Files = BTreeMap<String, Vec<u8>>;

/// The files for the game `program` with `assets`. The editor reads `assets/` beside a configuration by itself.
pub fn files(assets: &Assets, program: &Path) -> Result<Files, LibraryError> {
    let mut classes = halfspace_sim::classes(&*assets.rules()?);
    let mut files = preview::models(assets, &mut classes)?;
    for path in assets.list("textures").into_iter().map(|name| format!("textures/{name}")) {
        files.extend(assets.read(&path)?.map(|file| (format!("assets/{path}"), file.bytes.into_owned())));
    }
    files.extend(assets.read("interface/icon_kills.png")?.map(|file| ("Icon.png".into(), file.bytes.into_owned())));
    let texts = [
        ("GameConfig.cfg", format!("{:#}\n", configuration())),
        ("CompilationProfiles.cfg", format!("{:#}\n", profiles(assets, program))),
        ("Halfspace.fgd", definitions::write(&classes)),
        ("room.map", include_str!("room.map").to_owned()),
    ];
    files.extend(texts.map(|(name, text)| (name.to_owned(), text.into_bytes())));
    Ok(files)
}

fn configuration() -> Value {
    let face = |name: &str, pattern: &str| json!({ "name": name, "attribs": ["transparent"], "match": "material", "pattern": pattern });
    json!({
        "version": 9,
        "name": GAME,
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
            "brushface": [face("Clip", "clip"), face("Skip", "skip"), face("Hint", "hint*"), face("Liquid", "#*")],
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
