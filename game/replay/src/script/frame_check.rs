//! `expect frame`: compares the player's view with a stored picture. A failure writes the frame and a difference image.
//!
//! This release's pictures must match exactly. The HUD and the models change between releases, so another release's
//! pictures need only be alike.

use std::path::{Path, PathBuf};

use halfspace_engine::asset::Image;
use halfspace_engine::png;
use halfspace_engine::render::Framebuffer;

use super::picture_release::{THIS_RELEASE, release_of, with_release};
use crate::Storage;
use crate::tokens::{SWITCH, Tokens, number};

/// Large enough to see what changed, and small enough to keep dozens.
const DEFAULT_SIZE: [u32; 2] = [320, 180];
const RGB_MASK: u32 = 0xff_ffff;
/// Marks differing pixels in the difference image, over the stored picture at a quarter of its brightness.
const DIFFERENCE_COLOUR: u32 = 0xff_20c0;
/// Under likeness, a pixel differs only if one of its channels is off by more than this, out of 255.
const LIKENESS_CHANNEL_ERROR: u8 = 4;
/// Under likeness, this percentage of pixels may differ, on top of the script's own allowance. At the default size the
/// whole HUD covers 15%, while shifting a textured view by a fiftieth of its width changes 30% or more.
const LIKENESS_PERCENT: f64 = 20.0;

/// What a script does with its stored pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PictureMode {
    /// Compares its frames with them.
    Compare,
    /// Replaces them with its frames.
    Store,
    /// Draws nothing.
    Ignore,
}

/// How a frame is to be drawn.
#[derive(Clone, Copy, Debug)]
pub struct FrameRequest {
    /// In pixels.
    pub size: [u32; 2],
    /// Whether the HUD is drawn.
    pub has_hud: bool,
}

#[derive(Clone, Debug)]
pub(super) struct FrameCheck {
    pub(super) path: PathBuf,
    size: Option<[u32; 2]>,
    has_hud: bool,
    /// The percentage of pixels that may differ.
    allowed_percent: f64,
}

#[derive(Clone, Copy)]
enum FrameOption {
    Size,
    Hud,
    Within,
}

impl FrameCheck {
    pub(super) fn parse(tokens: &mut Tokens) -> Result<Self, String> {
        let path = tokens.short_path("a picture's file, such as start.png")?;
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
            return Err("the picture's name must end in .png".into());
        }
        let mut picture = Self { path, size: None, has_hud: true, allowed_percent: 0.0 };
        while !tokens.is_empty() {
            match tokens.one_of(&[
                ("size", FrameOption::Size),
                ("hud", FrameOption::Hud),
                ("within", FrameOption::Within),
            ])? {
                FrameOption::Size => {
                    picture.size = Some([tokens.integer(1..=Image::MAX_SIDE)?, tokens.integer(1..=Image::MAX_SIDE)?])
                }
                FrameOption::Hud => picture.has_hud = tokens.one_of(&SWITCH)?,
                FrameOption::Within => picture.allowed_percent = number(tokens.until(|_| false).trim_end_matches('%'))?,
            }
        }
        Ok(picture)
    }

    /// Compares or stores the frame. Returns a notice for the user if the picture is from another release.
    pub(super) fn run(
        &self,
        storage: &dyn Storage,
        folder: &Path,
        mode: PictureMode,
        draw: impl FnOnce(FrameRequest) -> Result<Framebuffer, String>,
    ) -> Result<Option<String>, String> {
        if mode == PictureMode::Ignore {
            return Ok(None);
        }
        let path = folder.join(&self.path);
        let actual_path = path.with_extension("actual.png");
        let difference_path = path.with_extension("difference.png");
        let stored = StoredPicture::read(storage, &path);
        let size = self.size.or(stored.as_ref().ok().map(StoredPicture::size)).unwrap_or(DEFAULT_SIZE);
        let mut frame = draw(FrameRequest { size, has_hud: self.has_hud })?;
        // An earlier failure's files would mislead. There may be none.
        _ = storage.remove(&actual_path);
        _ = storage.remove(&difference_path);
        if mode == PictureMode::Store {
            return write(storage, &path, &frame).map(|()| None);
        }

        let stored = match stored.and_then(|stored| stored.require_size(size)) {
            Ok(stored) => stored,
            Err(cause) => {
                write(storage, &actual_path, &frame)?;
                let [path, actual] = [&path, &actual_path].map(|path| path.display());
                return Err(format!("{path}: {cause}; the frame is in {actual}, and --update stores it"));
            }
        };
        let notice = stored.notice(&path);
        let differing = stored.count_differing(&frame);
        let percent = 100.0 * differing as f64 / frame.pixels().len() as f64;
        if percent <= self.allowed_percent + stored.allowed_percent() {
            return Ok(notice);
        }
        write(storage, &actual_path, &frame)?;
        stored.mark_differences(&mut frame);
        write(storage, &difference_path, &frame)?;
        let [path, actual, difference] = [&path, &actual_path, &difference_path].map(|path| path.display());
        let notice = notice.map(|notice| format!("; {notice}")).unwrap_or_default();
        Err(format!("{differing} pixels ({percent:.2}%) differ from {path}; see {actual} and {difference}{notice}"))
    }
}

/// A reference picture, and the release that drew it.
struct StoredPicture {
    image: Image,
    release: u32,
}

impl StoredPicture {
    fn read(storage: &dyn Storage, path: &Path) -> Result<Self, String> {
        let bytes = storage.read(path).map_err(|cause| cause.to_string())?;
        let image = Image::decode(&bytes).map_err(|cause| cause.to_string())?;
        Ok(Self { image, release: release_of(&bytes) })
    }

    fn size(&self) -> [u32; 2] {
        [self.image.width(), self.image.height()]
    }

    fn require_size(self, size: [u32; 2]) -> Result<Self, String> {
        let [width, height] = self.size();
        if self.size() == size { Ok(self) } else { Err(format!("it is {width} by {height} pixels")) }
    }

    fn is_exact(&self) -> bool {
        self.release == THIS_RELEASE
    }

    fn allowed_percent(&self) -> f64 {
        if self.is_exact() { 0.0 } else { LIKENESS_PERCENT }
    }

    fn notice(&self, path: &Path) -> Option<String> {
        let path = path.display();
        let release = self.release;
        (!self.is_exact()).then(|| {
            format!("{path} is from release {release}, so it is compared by likeness; --update makes it exact again")
        })
    }

    fn differs(&self, pixel: u32, texel: u32) -> bool {
        let max_error = if self.is_exact() { 0 } else { LIKENESS_CHANNEL_ERROR };
        let [pixel, texel] = [pixel, texel].map(|colour| (colour & RGB_MASK).to_le_bytes());
        pixel.into_iter().zip(texel).any(|(drawn, stored)| drawn.abs_diff(stored) > max_error)
    }

    fn count_differing(&self, frame: &Framebuffer) -> usize {
        frame.pixels().iter().zip(self.image.texels()).filter(|&(&pixel, &texel)| self.differs(pixel, texel)).count()
    }

    /// Turns `frame` into the difference image.
    fn mark_differences(&self, frame: &mut Framebuffer) {
        for (pixel, &texel) in frame.pixels_mut().iter_mut().zip(self.image.texels()) {
            *pixel = if self.differs(*pixel, texel) { DIFFERENCE_COLOUR } else { texel >> 2 & 0x3f_3f3f };
        }
    }
}

/// Every picture names its release, since a user may keep a failure's frame as the new reference.
fn write(storage: &dyn Storage, path: &Path, frame: &Framebuffer) -> Result<(), String> {
    let bytes = png::encode(frame).map_err(|cause| cause.to_string())?;
    storage.write(path, &with_release(&bytes, THIS_RELEASE)).map_err(|cause| format!("{}: {cause}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::storage::MemoryStorage;

    /// 2,000 pixels of mid grey, of which the first `changed` are brighter by `error` in their green channel.
    fn frame(changed: usize, error: u8) -> Framebuffer {
        let mut frame = Framebuffer::new(50, 40);
        frame.pixels_mut().fill(0x80_8080);
        frame.pixels_mut()[..changed].fill(0x80_8080 + (u32::from(error) << 8));
        frame
    }

    fn expect(
        storage: &MemoryStorage,
        line: &str,
        mode: PictureMode,
        frame: Framebuffer,
    ) -> Result<Option<String>, String> {
        FrameCheck::parse(&mut Tokens::new(line)).unwrap().run(storage, Path::new(""), mode, |_| Ok(frame))
    }

    fn with_release_1_picture() -> MemoryStorage {
        let storage = MemoryStorage::default();
        storage.write(Path::new("a.png"), &png::encode(&frame(0, 0)).unwrap()).unwrap();
        storage
    }

    #[test]
    fn an_earlier_releases_picture_is_compared_by_likeness_with_a_notice() {
        let storage = with_release_1_picture();
        let compare = |line, frame| expect(&storage, line, PictureMode::Compare, frame);
        let notice = "a.png is from release 1, so it is compared by likeness; --update makes it exact again";
        assert_eq!(compare("a.png", frame(400, 100)).unwrap().unwrap(), notice);
        assert!(compare("a.png", frame(401, 100)).unwrap_err().ends_with(notice));
        assert!(compare("a.png", frame(2000, 4)).is_ok());
        assert!(compare("a.png", frame(2000, 5)).is_err());
        assert!(compare("a.png within 5%", frame(500, 100)).is_ok());
        assert!(compare("a.png within 5%", frame(501, 100)).is_err());
    }

    #[test]
    fn an_updated_picture_is_exact_again() {
        let storage = with_release_1_picture();
        assert_eq!(expect(&storage, "a.png", PictureMode::Store, frame(0, 0)), Ok(None));
        assert_eq!(expect(&storage, "a.png", PictureMode::Compare, frame(0, 0)), Ok(None));
        assert!(expect(&storage, "a.png", PictureMode::Compare, frame(1, 1)).unwrap_err().starts_with("1 pixels"));
    }
}
