//! WAD2 and WAD3 archives. Only the directory and the requested lumps are read, and every size in the file is checked
//! against the file's length.
#![expect(clippy::disallowed_types, reason = "it uses files")]

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use halfspace_engine::asset::{Image, Texture, TextureOrigin};
use rustc_hash::FxHashMap;

use crate::limits::MAX_LUMPS;

/// 256 colours, as red, green and blue.
pub(super) type Palette = [[u8; 3]; 256];

/// Quake's colours, for a WAD2 that comes with no palette.
pub const STANDARD_PALETTE: [[u8; 3]; 256] = quake_util::QUAKE_PALETTE;

const ENTRY_BYTES: u64 = 32;
const PALETTE_BYTES: u64 = 768;
/// The kinds of lump that hold a texture, in WAD2 and in WAD3.
const TEXTURE_KINDS: [u8; 2] = [0x44, 0x43];
const PALETTE_KIND: u8 = 0x40;
/// In Quake's palette, the colours from here on are fullbright, and go into the glow.
const FIRST_FULLBRIGHT: u8 = 224;
/// The transparent colour of a fence texture.
const TRANSPARENT: u8 = 255;
const OPAQUE_BLACK: u32 = 0xff00_0000;

pub(super) struct Wad {
    pub name: String,
    file: Storage,
    is_wad3: bool,
    /// Where each texture starts.
    textures: FxHashMap<String, u64>,
    palette: Option<u64>,
}

enum Storage {
    Disk(File),
    Memory(Vec<u8>),
}

impl Wad {
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        Self::new(path.display().to_string(), Storage::Disk(File::open(path)?))
    }

    pub(super) fn from_bytes(name: String, bytes: Vec<u8>) -> io::Result<Self> {
        Self::new(name, Storage::Memory(bytes))
    }

    fn new(name: String, file: Storage) -> io::Result<Self> {
        let header = bytes_at(&file, 0, 12)?;
        if !matches!(&header[..4], b"WAD2" | b"WAD3") {
            return Err(io::Error::other("not a WAD2 or WAD3 archive"));
        }
        if u32_at(&header, 1) > MAX_LUMPS {
            return Err(io::Error::other(format!("the limit is {MAX_LUMPS} lumps in an archive")));
        }
        let directory = bytes_at(&file, u32_at(&header, 2), u32_at(&header, 1) * ENTRY_BYTES)?;
        let mut wad = Self { name, file, is_wad3: header[3] == b'3', textures: FxHashMap::default(), palette: None };
        for entry in directory.chunks_exact(ENTRY_BYTES as usize) {
            let name = entry[16..].iter().take_while(|&&byte| byte != 0).map(|&byte| char::from(byte));
            let name = name.collect::<String>().to_lowercase().replace('#', "*");
            if TEXTURE_KINDS.contains(&entry[12]) {
                wad.textures.entry(name).or_insert(u32_at(entry, 0));
            } else if (entry[12] == PALETTE_KIND || name == "palette") && u32_at(entry, 1) == PALETTE_BYTES {
                wad.palette.get_or_insert(u32_at(entry, 0));
            }
        }
        Ok(wad)
    }

    /// The archive's own palette, if it has one.
    pub(super) fn palette(&self) -> Option<Palette> {
        palette_of(&bytes_at(&self.file, self.palette?, PALETTE_BYTES).ok()?)
    }

    /// The texture in the lump called `lump`, under the name that the map has for it.
    pub(super) fn texture(&self, lump: &str, name: &str, palette: &Palette) -> Option<io::Result<Texture>> {
        Some(self.decode(*self.textures.get(lump)?, lump.starts_with('{'), name, palette))
    }

    fn decode(&self, start: u64, has_holes: bool, name: &str, palette: &Palette) -> io::Result<Texture> {
        // After the name come the width, the height, and where each of four mips starts.
        let header = bytes_at(&self.file, start + 16, 24)?;
        let width = u32_at(&header, 0);
        let height = u32_at(&header, 1);
        Image::check_size(width as u32, height as u32).map_err(io::Error::other)?;
        let indices = bytes_at(&self.file, start + u32_at(&header, 2), width * height)?;
        let after_the_mips = start + u32_at(&header, 5) + (width / 8) * (height / 8) + 2;
        let own = self.is_wad3.then(|| bytes_at(&self.file, after_the_mips, PALETTE_BYTES)).transpose()?;
        let palette = own.and_then(|bytes| palette_of(&bytes)).or(self.palette()).unwrap_or(*palette);

        let is_hole = |index: u8| has_holes && index == TRANSPARENT;
        let glows = |index: u8| !self.is_wad3 && index >= FIRST_FULLBRIGHT && !is_hole(index);
        let colours = palette.map(|[red, green, blue]| u32::from_be_bytes([255, red, green, blue]));
        let image = |shown: &dyn Fn(u8) -> bool, otherwise: u32| {
            let texels =
                indices.iter().map(|&index| if shown(index) { colours[usize::from(index)] } else { otherwise });
            Image::new(width as u32, height as u32, texels.collect()).map_err(io::Error::other)
        };
        let glow = indices.iter().any(|&index| glows(index)).then(|| image(&glows, OPAQUE_BLACK)).transpose()?;
        Ok(Texture::new(name, image(&|index| !is_hole(index), 0)?, glow, TextureOrigin::Wad))
    }
}

/// The palette in `bytes`, if they have exactly a palette's length.
pub(super) fn palette_of(bytes: &[u8]) -> Option<Palette> {
    bytes.as_chunks().0.try_into().ok()
}

fn u32_at(bytes: &[u8], index: usize) -> u64 {
    u32::from_le_bytes(bytes.as_chunks().0[index]).into()
}

fn bytes_at(storage: &Storage, start: u64, count: u64) -> io::Result<Vec<u8>> {
    let length = match storage {
        Storage::Disk(file) => file.metadata()?.len(),
        Storage::Memory(bytes) => bytes.len() as u64,
    };
    if start + count > length {
        return Err(io::Error::other(format!("the archive is cut short: it has no {count} bytes at byte {start}")));
    }
    match storage {
        Storage::Disk(file) => {
            let mut file = file;
            let mut bytes = vec![0; count as usize];
            file.seek(SeekFrom::Start(start))?;
            file.read_exact(&mut bytes)?;
            Ok(bytes)
        }
        Storage::Memory(bytes) => Ok(bytes[start as usize..][..count as usize].to_vec()),
    }
}
