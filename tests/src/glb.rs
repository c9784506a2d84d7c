//! Writes glTF files for tests: the binary tables are built here, and the test spells out the rest as JSON.

use std::io::Cursor;

use image::{DynamicImage, ImageFormat};
use serde_json::{Value, json};

const FLOAT: u32 = 5126;
const UNSIGNED_SHORT: u32 = 5123;

/// The buffer of a `.glb`, with its views, accessors and pictures.
#[derive(Default)]
pub struct Glb {
    binary: Vec<u8>,
    views: Vec<Value>,
    /// A test may change one that it has added.
    pub accessors: Vec<Value>,
    images: Vec<Value>,
}

impl Glb {
    /// Adds a buffer view, and gives its index.
    pub fn view(&mut self, bytes: impl IntoIterator<Item = u8>) -> usize {
        let start = self.binary.len();
        self.binary.extend(bytes);
        self.views.push(json!({"buffer": 0, "byteOffset": start, "byteLength": self.binary.len() - start}));
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        self.views.len() - 1
    }

    /// Adds an accessor of floats, and gives its index.
    pub fn floats<const N: usize>(&mut self, elements: &[[f32; N]]) -> usize {
        let view = self.view(elements.as_flattened().iter().flat_map(|number| number.to_le_bytes()));
        self.accessor(view, FLOAT, N, elements.len())
    }

    /// Adds an accessor of indices or joints, and gives its index.
    pub fn shorts<const N: usize>(&mut self, elements: &[[u16; N]]) -> usize {
        let view = self.view(elements.as_flattened().iter().flat_map(|number| number.to_le_bytes()));
        self.accessor(view, UNSIGNED_SHORT, N, elements.len())
    }

    /// Adds a picture and its texture, and gives the texture's index.
    pub fn texture(&mut self, picture: impl Into<DynamicImage>) -> usize {
        let mut png = Cursor::new(Vec::new());
        picture.into().write_to(&mut png, ImageFormat::Png).expect("a PNG");
        let view = self.view(png.into_inner());
        self.images.push(json!({"bufferView": view, "mimeType": "image/png"}));
        self.images.len() - 1
    }

    /// The file, whose other tables are in `document`. Its scene is node 0.
    pub fn finish(&self, mut document: Value) -> Vec<u8> {
        document["asset"] = json!({"version": "2.0"});
        document["scenes"] = json!([{"nodes": [0]}]);
        document["scene"] = json!(0);
        document["buffers"] = json!([{"byteLength": self.binary.len()}]);
        document["bufferViews"] = json!(self.views);
        document["accessors"] = json!(self.accessors);
        document["images"] = json!(self.images);
        document["textures"] = (0..self.images.len()).map(|source| json!({"source": source})).collect();
        let chunks = [chunk(b"JSON", document.to_string().into_bytes()), chunk(b"BIN\0", self.binary.clone())].concat();
        let length = (chunks.len() as u32 + 12).to_le_bytes();
        [b"glTF", &2u32.to_le_bytes(), &length, &chunks[..]].concat()
    }

    fn accessor(&mut self, view: usize, component: u32, width: usize, count: usize) -> usize {
        let kind = match width {
            1 => "SCALAR".into(),
            16 => "MAT4".into(),
            _ => format!("VEC{width}"),
        };
        self.accessors.push(json!({"bufferView": view, "componentType": component, "type": kind, "count": count}));
        self.accessors.len() - 1
    }
}

fn chunk(kind: &[u8; 4], mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(4), b' ');
    [&(bytes.len() as u32).to_le_bytes(), kind, &bytes[..]].concat()
}
