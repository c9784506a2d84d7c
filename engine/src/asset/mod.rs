//! Asset decoders: images, textures, fonts, models, sounds and music. They treat a file's bytes as untrusted.
//!
//! ```no_run
//! use halfspace_engine::asset::Image;
//!
//! match Image::decode(&std::fs::read("rust.png")?) {
//!     Ok(image) => println!("{} by {}", image.width(), image.height()),
//!     Err(cause) => eprintln!("rust.png: {cause}"),
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod font;
mod image;
pub(crate) mod model;
mod sound;
mod texture;

pub use error::AssetError;
pub use font::Font;
pub use model::{AnimationId, CrossFade, Model, ModelPose, TriangleMesh};
pub(crate) use sound::TrackReader;
pub use sound::{Sound, Track};
pub use texture::{Texture, TextureOrigin};

pub use self::image::Image;
pub(crate) use self::image::{EncodedImage, Encoding, alpha_weighted_mean, weighted_mean};
