//! Models, sprites and the interface's pictures, by name. Each is decoded once, when it is first asked for.

use std::collections::BTreeMap;
use std::sync::Arc;

use halfspace_engine::asset::{AssetError, Font, Image, Model};

/// The art that has been asked for so far.
#[derive(Default)]
pub struct Art {
    models: Shelf<Model>,
    sprites: Shelf<Image>,
}

type Shelf<T> = BTreeMap<String, Option<Arc<T>>>;

/// The pictures that are drawn over the view.
#[expect(missing_docs, reason = "the names say it")]
pub struct Interface {
    pub font: Font,
    pub logo: Image,
    pub crosshair: Image,
}

impl Interface {
    /// Those in the binary.
    pub fn built_in() -> Self {
        let picture = |name: &str| {
            let bytes = halfspace_assets::file(&format!("interface/{name}.png")).expect("the interface is built in");
            Image::decode(bytes).expect("built-in art is sound")
        };
        let font = Font::new(picture("font")).expect("built-in art is sound");
        Self { font, logo: picture("logo"), crosshair: picture("crosshair") }
    }
}

impl Art {
    /// The model of this name, if there is one.
    pub fn model(&mut self, name: &str) -> Option<Arc<Model>> {
        fetch(&mut self.models, name, || format!("models/{name}.glb"), Model::decode)
    }

    /// The strip of frames of this name, if there is one.
    pub fn sprite(&mut self, name: &str) -> Option<Arc<Image>> {
        fetch(&mut self.sprites, name, || format!("sprites/{name}.png"), Image::decode)
    }
}

fn fetch<T>(
    shelf: &mut Shelf<T>,
    name: &str,
    path: impl Fn() -> String,
    decode: fn(&[u8]) -> Result<T, AssetError>,
) -> Option<Arc<T>> {
    if !shelf.contains_key(name) {
        let decoded = halfspace_assets::file(&path()).map(|bytes| decode(bytes).expect("built-in art is sound"));
        shelf.insert(name.to_owned(), decoded.map(Arc::new));
    }
    shelf[name].clone()
}
