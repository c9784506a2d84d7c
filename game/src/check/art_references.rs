//! Checks that the art named in rule tables and entities exists. The simulation does not load it, so nothing else
//! notices a wrong name before play.

use halfspace_client::art::{Art, NO_MUSIC, model_file};
use halfspace_engine::foreign_format;
use halfspace_engine::level::{Entity, ModelPlacement};
use halfspace_engine::text::{decode_text, did_you_mean};
use halfspace_replay::demo::Demo;
use halfspace_sim::assets::{Assets, FileError};
use halfspace_sim::{ClassInfo, KeyKind, overriding_model};
use halfspace_tools::terminal::Outcome;
use toml_edit::{Document, TableLike, Value};

use super::problem::{Problem, ProblemKind, Severity};
use super::table_lines::line_at;
use crate::level_loading::ResolvedLevel;

/// The art that the mods' tables name, and that cannot be loaded.
pub(super) fn missing_files(assets: &Assets, art: &Art) -> Result<Vec<Problem>, FileError> {
    let tables = assets.tables()?;
    Ok(tables.iter().flat_map(|file| missing_in_table(&file.name, &decode_text(&file.bytes), assets, art)).collect())
}

/// What the mods' models ask for that is not drawn so.
pub(super) fn model_warnings(assets: &Assets, art: &Art) -> Result<Vec<Problem>, FileError> {
    let mut problems = Vec::new();
    for path in assets.listed_in_mods("models") {
        let Some(name) = path.strip_suffix(".glb").or(path.strip_suffix(".gltf")) else { continue };
        let Some(model) = art.model(name).filter(|model| !model.warnings().is_empty()) else { continue };
        let Some(file) = model_file(assets, name)? else { continue };
        let problem = |&warning: &&str| Problem::new(ProblemKind::Unsupported, file.name.clone(), None, warning.into());
        problems.extend(model.warnings().iter().map(problem));
    }
    Ok(problems)
}

/// Warnings about the mods' broken art, and about the art that `demo` names and `assets` lack. A demo carries its
/// levels and tables, but no models or sounds.
pub(crate) fn demo_art_problems(demo: &Demo, assets: &Assets) -> Outcome<Vec<Problem>> {
    let art = Art::new(assets.clone());
    let broken = art.validate_mods().into_iter().map(|error| Problem::from(error).with_severity(Severity::Warning));
    let mut problems: Vec<Problem> = broken.collect();
    for bundle in &demo.bundles {
        let in_tables = bundle.tables.iter().flat_map(|table| missing_in_table(&table.file, &table.text, assets, &art));
        // The levels of a campaign share their tables.
        let new: Vec<Problem> = in_tables.filter(|problem| !problems.contains(problem)).collect();
        problems.extend(new);

        let classes = halfspace_sim::classes(&*bundle.rules()?);
        for entity in ResolvedLevel::from_ref(bundle.level(), assets)?.entities() {
            let Some(class) = classes.iter().find(|class| class.name == entity.class()) else { continue };
            let missing = missing_in_entity(entity, class, assets, &art);
            problems.extend(missing.map(|(_, message)| {
                Problem::new(ProblemKind::MissingFile, bundle.name.clone(), Some(entity.line), message)
            }));
        }
    }
    Ok(problems)
}

/// Each key of `entity` that names music, a sound or a model that cannot be loaded, with its message.
pub(super) fn missing_in_entity(
    entity: &Entity,
    class: &ClassInfo,
    assets: &Assets,
    art: &Art,
) -> impl Iterator<Item = (&'static str, String)> {
    let given = |key| entity.get(key).filter(|_| class.keys.iter().any(|own| own.name == key));
    let music = given("music").filter(|&name| name != NO_MUSIC && art.music(name).is_none());
    let music = music.map(|name| ("music", "music", name.to_owned()));

    let sounds = ["sound", "noise"].map(|key| Some((key, given(key)?.to_owned())));
    // Only a machine's `sounds` is a name, and Quake's maps leave numbers even there.
    let is_name = class.keys.iter().any(|key| key.name == "sounds" && key.kind == KeyKind::Text);
    let prefix = given("sounds").filter(|_| is_name && entity.number("sounds").is_none());
    let sounds = sounds.into_iter().chain([prefix.map(|prefix| ("sounds", wake_sound(prefix)))]).flatten();
    let sounds = sounds.filter(|(_, name)| art.sound(name).is_none()).map(|(key, name)| (key, "sounds", name));

    let placed = ModelPlacement::of(entity)
        .map(|placement| (if given("model").is_some() { "model" } else { "mdl" }, placement.model));
    let model = placed.or_else(|| overriding_model(entity).filter(|(key, _)| given(key).is_some()));
    let model = model.filter(|(_, name)| art.model(name).is_none()).map(|(key, name)| (key, "models", name.to_owned()));

    music
        .into_iter()
        .chain(sounds)
        .chain(model)
        .map(|(key, folder, name)| (key, missing_file_message(assets, folder, &name)))
}

/// A machine's `sounds` is the prefix of all its sounds' names. This is the one that every machine has.
fn wake_sound(prefix: &str) -> String {
    format!("{prefix}_wake")
}

fn missing_in_table(file: &str, text: &str, assets: &Assets, art: &Art) -> Vec<Problem> {
    let Ok(document) = Document::parse(text) else { return Vec::new() };
    let problem = |(table, key, value): (&str, &str, &Value)| {
        let (folder, name) = missing_art(art, table, key, value.as_str()?)?;
        let line = value.span().map(|span| line_at(text, span.start));
        Some(Problem::new(ProblemKind::MissingFile, file.to_owned(), line, missing_file_message(assets, folder, &name)))
    };
    cells(document.as_table()).filter_map(problem).collect()
}

/// Says that `folder` has no file called `name`, with a suggestion.
fn missing_file_message(assets: &Assets, folder: &str, name: &str) -> String {
    let files = assets.list(folder);
    let names = files.iter().filter_map(|file| Some(file.rsplit_once('.')?.0)).filter(|other| *other != name);
    let advice =
        foreign_format::explain(name, &[]).map_or_else(|| did_you_mean(name, names), |what| format!(": {what}"));
    format!("there is no usable `{name}` in {folder}{advice}")
}

/// Every value of every row with its table and its key, and the members of a list one by one.
fn cells(document: &dyn TableLike) -> impl Iterator<Item = (&str, &str, &Value)> {
    let tables = document.iter().filter_map(|(name, table)| Some((name, table.as_table_like()?)));
    let rows =
        tables.flat_map(|(name, table)| table.iter().filter_map(move |(_, row)| Some((name, row.as_table_like()?))));
    let cells =
        rows.flat_map(|(name, row)| row.iter().filter_map(move |(key, cell)| Some((name, key, cell.as_value()?))));
    cells.flat_map(|(table, key, value)| {
        let members = value.as_array().into_iter().flatten();
        members.chain([value]).map(move |value| (table, key, value))
    })
}

/// The folder and name of the art that a cell refers to, if it cannot be loaded.
fn missing_art(art: &Art, table: &str, key: &str, name: &str) -> Option<(&'static str, String)> {
    let name = if (table, key) == ("machine", "sounds") { wake_sound(name) } else { name.to_owned() };
    let (folder, exists) = match key {
        _ if name.is_empty() => return None,
        "model" | "held" | "parts" => ("models", art.model(&name).is_some()),
        "flash" => ("sprites", art.sprite(&name).is_some()),
        "icon" => ("interface", art.picture(&name).is_some()),
        _ if key.ends_with("sound") || key.ends_with("sounds") => ("sounds", art.sound(&name).is_some()),
        _ => return None,
    };
    (!exists).then_some((folder, name))
}
