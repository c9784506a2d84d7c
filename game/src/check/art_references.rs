//! Checks that the art named in a mod's rule tables exists. The simulation does not load it, so nothing else notices
//! a wrong name before play.

use halfspace_client::art::Art;
use halfspace_engine::text::{decode_text, did_you_mean};
use halfspace_sim::assets::{Assets, FileError};
use toml_edit::{Document, TableLike, Value};

use super::problem::{Problem, ProblemKind};

pub(super) fn missing_files(assets: &Assets, art: &Art) -> Result<Vec<Problem>, FileError> {
    let mut problems = Vec::new();
    for file in assets.tables()? {
        let text = decode_text(&file.bytes);
        let Ok(document) = Document::parse(text.as_str()) else { continue };
        for (table, key, value) in cells(document.as_table()) {
            let Some((folder, name)) = value.as_str().and_then(|name| missing_art(art, table, key, name)) else {
                continue;
            };
            let line = value.span().map(|span| text[..span.start].matches('\n').count() as u32 + 1);
            problems.push(Problem::new(
                ProblemKind::MissingFile,
                file.name.clone(),
                line,
                missing_file_message(assets, folder, &name),
            ));
        }
    }
    Ok(problems)
}

/// Says that `folder` has no file called `name`, with a suggestion.
pub(super) fn missing_file_message(assets: &Assets, folder: &str, name: &str) -> String {
    let files = assets.list(folder);
    let names = files.iter().filter_map(|file| Some(file.rsplit_once('.')?.0)).filter(|other| *other != name);
    format!("there is no usable `{name}` in {folder}{}", did_you_mean(name, names))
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
    // A machine's `sounds` is the prefix of all its sounds' names.
    let name = if (table, key) == ("machine", "sounds") { format!("{name}_wake") } else { name.to_owned() };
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
