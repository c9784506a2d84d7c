//! Finds where the mods' rule tables set a key. The merged `Rules` no longer know.

use halfspace_engine::text::decode_text;
use halfspace_sim::assets::{Assets, FileError};
use toml_edit::Document;

/// The mods' tables with their files' names, in the order in which they are read.
pub(super) struct TableLines(Vec<(String, Document<String>)>);

impl TableLines {
    pub(super) fn new(assets: &Assets) -> Result<Self, FileError> {
        let files = assets.tables()?.into_iter();
        Ok(Self(files.filter_map(|file| Some((file.name, Document::parse(decode_text(&file.bytes)).ok()?))).collect()))
    }

    /// The file and the line of the last table that sets `keys`: a table's name, a row's, a column's, and so on.
    pub(super) fn find(&self, keys: &[&str]) -> Option<(String, u32)> {
        let (last, parents) = keys.split_last()?;
        self.0.iter().rev().find_map(|(file, document)| {
            let parent = parents.iter().try_fold(document.as_item(), |item, key| item.get(key))?;
            let span = parent.as_table_like()?.key(last)?.span()?;
            Some((file.clone(), line_at(document.raw(), span.start)))
        })
    }
}

/// The line, from 1, of the byte at `offset`.
pub(super) fn line_at(text: &str, offset: usize) -> u32 {
    text[..offset].matches('\n').count() as u32 + 1
}
