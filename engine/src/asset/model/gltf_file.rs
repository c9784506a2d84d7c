//! Checked access to a glTF file's tables and binary data.
//! The `gltf` crate's own readers panic on a bad index or count, so only its parser is used.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use gltf::json::buffer::View;
use gltf::json::root::Get;
use gltf::json::{Index, Root, Value, deserialize};

use super::extensions;
use crate::asset::AssetError;

const HEADER_BYTES: u32 = 12;
/// Accessors can be shared, so a small file could otherwise ask for a great deal of memory. This is enough for
/// 500 clips of 65 bones and 75 keys.
const MAX_NUMBERS: usize = 32_000_000;
/// The greatest total size of external buffers.
const MAX_EXTERNAL_BYTES: usize = 256 << 20;

/// Loads a file by its path relative to the model's folder.
pub(super) type LoadFile<'a> = &'a dyn Fn(&str) -> Result<Vec<u8>, String>;

pub(super) struct GltfFile<'a> {
    pub(super) root: Root,
    buffers: Vec<Cow<'a, [u8]>>,
    load_file: LoadFile<'a>,
    numbers: Cell<usize>,
    warnings: RefCell<BTreeSet<&'static str>>,
}

impl<'a> GltfFile<'a> {
    pub(super) fn open(bytes: &'a [u8], load_file: LoadFile<'a>) -> Result<Self, AssetError> {
        let (json, mut binary) = split(bytes)?;
        let root = Root::from_slice(&json).or_else(|cause| parse_leniently(&json).ok_or(cause));
        let root = root.map_err(|cause| AssetError::new(format!("damaged JSON: {cause}")))?;
        extensions::check_required(&root.extensions_required)?;
        let mut file =
            GltfFile { root, buffers: Vec::new(), load_file, numbers: Cell::new(0), warnings: RefCell::default() };
        let mut external_bytes = 0;
        for (index, buffer) in file.root.buffers.iter().enumerate() {
            let Some(uri) = &buffer.uri else {
                file.buffers.push(binary.take().unwrap_or_default());
                continue;
            };
            let bytes = file.fetch(uri).map_err(|cause| AssetError::new(format!("buffer {index}: {cause}")))?;
            external_bytes += bytes.len();
            check_limit(MAX_EXTERNAL_BYTES, external_bytes, "bytes in its buffers")?;
            file.buffers.push(bytes.into());
        }
        Ok(file)
    }

    /// The bytes of a data URI or an external file.
    pub(super) fn fetch(&self, uri: &str) -> Result<Vec<u8>, AssetError> {
        match uri.strip_prefix("data:").map(|data| data.split_once(";base64,")) {
            Some(Some((_, text))) => STANDARD.decode(text).map_err(|cause| format!("damaged base64: {cause}")),
            Some(None) => Err("its data is not in base64".to_owned()),
            None => (self.load_file)(&percent_decode(uri)),
        }
        .map_err(AssetError::new)
    }

    /// Follows an index into the table of `kind`s.
    pub(super) fn get<T>(&self, kind: &str, index: Index<T>) -> Result<&T, AssetError>
    where
        Root: Get<T>,
    {
        self.root.get(index).ok_or_else(|| AssetError::new(format!("there is no {kind} {index}")))
    }

    pub(super) fn bytes(&self, index: Index<View>) -> Result<&[u8], AssetError> {
        let view = self.get("buffer view", index)?;
        self.get("buffer", view.buffer)?;
        let start = usize::try_from(view.byte_offset.unwrap_or_default().0).ok();
        let bytes =
            || self.buffers[view.buffer.value()].get(start?..)?.get(..usize::try_from(view.byte_length.0).ok()?);
        bytes().ok_or_else(|| AssetError::new(format!("buffer view {index} runs past the end of the file")))
    }

    /// Counts `count` more numbers against the model's limit, before they are allocated.
    pub(super) fn spend_numbers(&self, count: usize) -> Result<(), AssetError> {
        self.numbers.set(self.numbers.get().saturating_add(count));
        check_limit(MAX_NUMBERS, self.numbers.get(), "numbers in the model's meshes and animations")
    }

    /// Notes something in the file that is not drawn as it asks.
    pub(super) fn warn(&self, warning: &'static str) {
        self.warnings.borrow_mut().insert(warning);
    }

    pub(super) fn into_warnings(self) -> Vec<&'static str> {
        self.warnings.into_inner().into_iter().collect()
    }
}

type Bytes<'a> = Cow<'a, [u8]>;

/// The JSON of a `.glb` or a `.gltf`, and a `.glb`'s binary chunk.
fn split(bytes: &[u8]) -> Result<(Bytes<'_>, Option<Bytes<'_>>), AssetError> {
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    if text.trim_ascii_start().starts_with(b"{") {
        return Ok((text.into(), None));
    }
    // The `gltf` crate subtracts the header's size from the stated length without a check.
    let stated_length = bytes.get(8..).and_then(<[u8]>::first_chunk).map(|&length| u32::from_le_bytes(length));
    if !bytes.starts_with(b"glTF") || stated_length.is_none_or(|length| length < HEADER_BYTES) {
        return Err(AssetError::new("not a glTF (.glb or .gltf) file"));
    }
    let glb = gltf::Glb::from_slice(bytes).map_err(|cause| AssetError::new(format!("damaged file: {cause}")))?;
    Ok((glb.json, glb.bin))
}

/// Parses what glTF allows and the `gltf` crate refuses: a scene with no nodes, as Blender writes an empty one, and a
/// channel that animates something other than a node.
fn parse_leniently(json: &[u8]) -> Option<Root> {
    fn table<'a>(parent: &'a mut Value, key: &str) -> Option<&'a mut Vec<Value>> {
        parent.get_mut(key)?.as_array_mut()
    }
    let mut root: Value = deserialize::from_slice(json).ok()?;
    for scene in table(&mut root, "scenes").into_iter().flatten() {
        scene.as_object_mut()?.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    for animation in table(&mut root, "animations").into_iter().flatten() {
        table(animation, "channels")?.retain(|channel| channel.pointer("/target/node").is_some());
    }
    deserialize::from_value(root).ok()
}

/// Percent-decodes a URI's path.
fn percent_decode(uri: &str) -> String {
    let mut pieces = uri.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let byte = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend(&piece.as_bytes()[if byte.is_some() { 2 } else { 0 }..]);
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

pub(super) fn check_limit(limit: usize, count: usize, things: &str) -> Result<(), AssetError> {
    if count > limit { Err(AssetError::new(format!("more than {limit} {things}"))) } else { Ok(()) }
}
