//! External maps, embedded in the text of the map that imports them, so that a level's source needs no other file.
//!
//! Each is a block of comments at the end. The map's own lines keep their numbers, and a revision that imports no maps
//! reads the same entities as before.
//!
//! ```text
//! //external_map prefabs/arch.map
//! //|{
//! //|"classname" "worldspawn"
//! ```

const HEADING: &str = "//external_map ";
const LINE_PREFIX: &str = "//|";

/// One external map.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct EmbeddedMap {
    /// As the entities that import it write it. It is on one line.
    pub path: String,
    /// The file's name in messages.
    pub name: String,
    pub text: String,
    /// The line of its heading in the whole text. Its own line N is N lines after that.
    pub heading_line: u32,
}

/// Removes the embedded maps from the end of `text`, and returns them. Their lines are not set.
pub(crate) fn take_all(text: &mut String) -> Vec<EmbeddedMap> {
    let mut maps = Vec::new();
    let mut lines = Vec::new();
    let mut start = text.len();
    let mut own_length = text.len();
    for line in text.split_inclusive('\n').rev() {
        start -= line.len();
        if let Some(line) = line.strip_prefix(LINE_PREFIX) {
            lines.push(line);
        } else if let Some(path) = line.strip_prefix(HEADING).map(str::trim) {
            let text = lines.drain(..).rev().collect();
            maps.push(EmbeddedMap { path: path.into(), name: path.into(), text, heading_line: 0 });
            own_length = start;
        } else if !line.trim().is_empty() {
            break;
        }
    }
    text.truncate(own_length);
    maps
}

/// Adds `maps` to the end of `text`, and sets their lines.
pub(crate) fn append_all(text: &mut String, maps: &mut [EmbeddedMap]) {
    let mut line_count = text.lines().count() as u32;
    for map in maps {
        if !text.ends_with('\n') {
            text.push('\n');
        }
        text.extend([HEADING, &map.path, "\n"]);
        line_count += 1;
        map.heading_line = line_count;
        for line in map.text.lines() {
            text.extend([LINE_PREFIX, line, "\n"]);
            line_count += 1;
        }
    }
}
