//! `expect frame`: what the player sees, against a stored picture. A failure leaves both the frame and the difference.

use std::path::{Path, PathBuf};

use halfspace_engine::asset::Image;
use halfspace_engine::png;
use halfspace_engine::render::Framebuffer;

use super::words::{SWITCH, Words, number};
use crate::Storage;

/// Enough to see what changed, and small enough to keep dozens.
const DEFAULT_SIZE: [u32; 2] = [320, 180];
const COLOUR: u32 = 0xff_ffff;
/// In the difference, over the stored picture at a quarter of its brightness.
const MARK: u32 = 0xff_20c0;

/// What a script does with its stored pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pictures {
    /// Holds its frames against them.
    Compare,
    /// Replaces them with its frames.
    Store,
    /// Draws nothing.
    Ignore,
}

/// How a frame is to be drawn.
#[derive(Clone, Copy, Debug)]
pub struct Framing {
    /// In pixels.
    pub size: [u32; 2],
    /// Whether health, ammunition and messages are written over it.
    pub has_hud: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Picture {
    path: PathBuf,
    size: Option<[u32; 2]>,
    has_hud: bool,
    /// The percentage of pixels that may differ.
    tolerance: f64,
}

#[derive(Clone, Copy)]
enum Choice {
    Size,
    Hud,
    Within,
}

impl Picture {
    pub(super) fn parse(words: &mut Words) -> Result<Self, String> {
        let path = words.short_path("a picture's file, such as start.png")?;
        if !path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("png")) {
            return Err("the picture's name must end in .png".into());
        }
        let mut picture = Self { path, size: None, has_hud: true, tolerance: 0.0 };
        while !words.is_empty() {
            match words.one_of(&[("size", Choice::Size), ("hud", Choice::Hud), ("within", Choice::Within)])? {
                Choice::Size => {
                    picture.size = Some([words.whole(1..=Image::MAX_SIDE)?, words.whole(1..=Image::MAX_SIDE)?])
                }
                Choice::Hud => picture.has_hud = words.one_of(&SWITCH)?,
                Choice::Within => picture.tolerance = number(words.until(|_| false).trim_end_matches('%'))?,
            }
        }
        Ok(picture)
    }

    pub(super) fn check(
        &self,
        storage: &dyn Storage,
        folder: &Path,
        pictures: Pictures,
        draw: impl FnOnce(Framing) -> Result<Framebuffer, String>,
    ) -> Result<(), String> {
        if pictures == Pictures::Ignore {
            return Ok(());
        }
        let path = folder.join(&self.path);
        let [actual, difference] = ["actual.png", "difference.png"].map(|ending| path.with_extension(ending));
        let bytes = storage.read(&path).map_err(|cause| cause.to_string());
        let stored = bytes.and_then(|bytes| Image::decode(&bytes).map_err(|cause| cause.to_string()));
        let stored_size = stored.as_ref().ok().map(|stored| [stored.width(), stored.height()]);
        let size = self.size.or(stored_size).unwrap_or(DEFAULT_SIZE);
        let mut frame = draw(Framing { size, has_hud: self.has_hud })?;
        // Those of an earlier failure would mislead.
        let _ = [&actual, &difference].map(|path| storage.remove(path));
        if pictures == Pictures::Store {
            return write(storage, &path, &frame);
        }

        let stored = stored.and_then(|stored| match stored_size {
            Some([width, height]) if [width, height] != size => Err(format!("it is {width} by {height} pixels")),
            _ => Ok(stored),
        });
        let stored = match stored {
            Ok(stored) => stored,
            Err(cause) => {
                write(storage, &actual, &frame)?;
                let (path, actual) = (path.display(), actual.display());
                return Err(format!("{path}: {cause}; the frame is in {actual}, and --update stores it"));
            }
        };
        let differs = |pixel: u32, texel: u32| (pixel ^ texel) & COLOUR != 0;
        let wrong =
            frame.pixels().iter().zip(stored.texels()).filter(|&(&pixel, &texel)| differs(pixel, texel)).count();
        let share = 100.0 * wrong as f64 / stored.texels().len() as f64;
        if share <= self.tolerance {
            return Ok(());
        }
        write(storage, &actual, &frame)?;
        for (pixel, &texel) in frame.pixels_mut().iter_mut().zip(stored.texels()) {
            *pixel = if differs(*pixel, texel) { MARK } else { texel >> 2 & 0x3f_3f3f };
        }
        write(storage, &difference, &frame)?;
        let [path, actual, difference] = [&path, &actual, &difference].map(|path| path.display());
        Err(format!("{wrong} pixels ({share:.2}%) differ from {path}; see {actual} and {difference}"))
    }
}

fn write(storage: &dyn Storage, path: &Path, frame: &Framebuffer) -> Result<(), String> {
    let bytes = png::encode(frame).map_err(|cause| cause.to_string())?;
    storage.write(path, &bytes).map_err(|cause| format!("{}: {cause}", path.display()))
}
