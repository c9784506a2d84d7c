//! Fills in the page's template. What comes from a level is escaped, so that it stays text.

use halfspace_web::site::Manifest;

use crate::html::escape_html;

/// The page, from a `template` with the placeholders `{{title}}`, `{{picture}}`, `{{player}}` and `{{manifest}}`.
pub(super) fn fill(template: &str, manifest: &Manifest, picture: &str, player_folder: &str) -> Result<String, String> {
    let mut pieces = template.split("{{");
    let mut page = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest) = piece.split_once("}}").unwrap_or((piece, ""));
        page += &match name {
            "title" => escape_html(&manifest.title),
            "picture" => escape_html(picture),
            "player" => escape_html(player_folder),
            // In a script element, only `<` can end the text.
            "manifest" => {
                serde_json::to_string(manifest).expect("plain data always serialises").replace('<', "\\u003c")
            }
            _ => return Err("the player's index.html has an unknown placeholder: build the player again".into()),
        };
        page += rest;
    }
    Ok(page)
}
