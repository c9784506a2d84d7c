//! TrenchBroom's game configuration: `GameConfig.cfg`, the FGD, textures and models, and the profiles.

use std::path::Path;

use halfspace_sim::assets::Assets;
use serde_json::{Value, json};

use super::install::FileSet;
use super::profiles::Commands;
use super::{fgd, preview_models};
use crate::level_loading::LevelLoadError;

/// The game's name in the editor, and that of its folder.
pub(crate) const GAME_NAME: &str = "Halfspace";
/// Where the editor finds the colours of WAD2 textures. A file of this name under the game path overrides ours.
const PALETTE: &str = "gfx/palette.lmp";

/// The editor's files for the executable `program`. TrenchBroom finds `assets/` beside a configuration by itself.
pub(crate) fn game_files(assets: &Assets, program: &Path) -> Result<FileSet, LevelLoadError> {
    let mut classes = halfspace_sim::classes(&*assets.rules()?);
    let mut files = preview_models::export(assets, &mut classes)?;
    for path in assets.list("textures").into_iter().map(|name| format!("textures/{name}")) {
        files.extend(assets.read(&path)?.map(|file| (format!("assets/{path}"), file.bytes.into_owned())));
    }
    files.extend(assets.read("interface/icon_kills.png")?.map(|file| ("Icon.png".into(), file.bytes.into_owned())));
    files.insert(format!("assets/{PALETTE}"), halfspace_tools::STANDARD_PALETTE.concat());
    let commands = Commands::new(assets, program)?;
    let texts = [
        ("GameConfig.cfg", format!("{:#}\n", configuration())),
        ("CompilationProfiles.cfg", format!("{:#}\n", commands.compilation_profiles())),
        ("GameEngineProfiles.cfg", format!("{:#}\n", commands.engine_profiles())),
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
        "materials": {
            "root": "textures",
            // The editor gives the textures in a WAD2 and a WAD3 the extensions `.D` and `.C`.
            "extensions": [".png", ".tga", ".jpg", ".jpeg", ".D", ".C"],
            "palette": PALETTE,
            "attribute": "wad",
            "excludes": ["*_glow", "*_normal", "*_gloss"],
        },
        "entities": { "definitions": ["Halfspace.fgd"], "defaultcolor": "0.6 0.6 0.6 1.0" },
        "tags": {
            "brush": [
                {
                    "name": "Trigger", "attribs": ["transparent"],
                    "match": "classname", "pattern": "trigger_*", "material": "trigger",
                },
                { "name": "Detail", "attribs": [], "match": "classname", "pattern": "func_detail*" },
            ],
            "brushface": [
                face_tag("Clip", "clip"),
                face_tag("Skip", "skip"),
                face_tag("Hint", "hint*"),
                face_tag("Liquid", "#*"),
                face_tag("Quake liquid", r"\**"),
                face_tag("Half-Life liquid", "!*"),
            ],
        },
    })
}
