//! The PNG text chunk in which a stored picture names the release that drew it.

use flate2::Crc;
use halfspace_engine::level::Revision;

/// This build's release. Release N has revision N.
pub(super) const THIS_RELEASE: u32 = Revision::LATEST.number();
/// Release 1 wrote no text chunk.
const UNNAMED_RELEASE: u32 = 1;
/// The chunk's type and its keyword. The release's number follows.
const PREFIX: &[u8] = b"tEXtHalfspace release\0";

const SIGNATURE_BYTES: usize = 8;
/// The size of each of a chunk's length, type and CRC.
const FIELD_BYTES: usize = 4;
/// The signature and the `IHDR` chunk, which always come first.
const HEADER_BYTES: usize = SIGNATURE_BYTES + 3 * FIELD_BYTES + 13;

/// `png`, which is from our own encoder, with a chunk that names `release`.
pub(super) fn with_release(png: &[u8], release: u32) -> Vec<u8> {
    let chunk = [PREFIX, release.to_string().as_bytes()].concat();
    let length = (chunk.len() - FIELD_BYTES) as u32;
    let mut crc = Crc::new();
    crc.update(&chunk);
    let (header, rest) = png.split_at(HEADER_BYTES);
    [header, &length.to_be_bytes(), &chunk, &crc.sum().to_be_bytes(), rest].concat()
}

/// The release that `png` names.
pub(super) fn release_of(png: &[u8]) -> u32 {
    let number = chunks(png).find_map(|chunk| chunk.strip_prefix(PREFIX));
    number.and_then(|number| str::from_utf8(number).ok()?.parse().ok()).unwrap_or(UNNAMED_RELEASE)
}

/// The type and data of each chunk, up to the first that is cut short.
fn chunks(png: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut rest = png.get(SIGNATURE_BYTES..).unwrap_or_default();
    std::iter::from_fn(move || {
        let (length, after) = rest.split_first_chunk()?;
        let (chunk, after) =
            after.split_at_checked((u32::from_be_bytes(*length) as usize).checked_add(FIELD_BYTES)?)?;
        rest = after.get(FIELD_BYTES..)?;
        Some(chunk)
    })
}

#[cfg(test)]
mod tests {
    use halfspace_engine::asset::Image;
    use halfspace_engine::png;
    use halfspace_engine::render::Framebuffer;

    use super::*;

    #[test]
    fn a_picture_names_its_release_and_decodes_as_before() {
        let plain = png::encode(&Framebuffer::new(4, 3)).unwrap();
        let named = with_release(&plain, 12);
        assert_eq!(release_of(&plain), 1);
        assert_eq!(release_of(&named), 12);
        assert_eq!(Image::decode(&named).unwrap(), Image::decode(&plain).unwrap());
    }

    #[test]
    fn a_cut_picture_names_its_own_release_or_none() {
        let named = with_release(&png::encode(&Framebuffer::new(4, 3)).unwrap(), 23);
        for length in 0..named.len() {
            assert!([1, 23].contains(&release_of(&named[..length])), "cut at {length}");
        }
    }
}
