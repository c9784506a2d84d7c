//! Recognises the files of Quake and its relatives, so that a reader that fails on one can say what it is and what to do
//! instead.

use std::path::Path;

/// How every binary file of our own starts.
const OWN_MAGIC: &[u8] = b"HSP";
/// A `.dem` starts with a line that holds its CD track, such as `-1`.
const MAX_TRACK_BYTES: usize = 12;
/// The size of the largest network message of any Quake engine.
const MAX_MESSAGE_BYTES: u32 = 1 << 16;

struct ForeignFormat {
    extensions: &'static [&'static str],
    is_content: fn(&[u8]) -> bool,
    explanation: &'static str,
}

const FORMATS: [ForeignFormat; 8] = [
    ForeignFormat {
        extensions: &["bsp"],
        // Versions 28 and 29 are Quake's, and 30 is Half-Life's.
        is_content: |bytes| {
            matches!(bytes, [28..=30, 0, 0, 0, ..])
                || starts_with_any(bytes, &["BSP2", "2PSB", " 46Q", "IBSP", "QBSP", "RBSP", "VBSP"])
        },
        explanation: "this is a compiled Quake map (.bsp), which Halfspace does not read; open the .map that it was \
                      compiled from, with its WADs",
    },
    ForeignFormat {
        extensions: &["pak"],
        is_content: |bytes| bytes.starts_with(b"PACK"),
        explanation: "this is a Quake archive (.pak), which Halfspace does not read; unpack it, then open a .map \
                      source, or put converted art in a mod's folder",
    },
    ForeignFormat {
        extensions: &["pk3", "pk4"],
        // It is a zip, as a mod may be.
        is_content: |_| false,
        explanation: "this is a Quake archive (.pk3); unzip it, then open a .map source, or put converted art in a \
                      mod's folder",
    },
    ForeignFormat {
        extensions: &["wad"],
        is_content: |bytes| starts_with_any(bytes, &["WAD2", "WAD3"]),
        explanation: "this is a Quake texture archive (.wad); open a .map that names it in its worldspawn's `wad` key",
    },
    ForeignFormat {
        extensions: &["mdl", "md2", "md3"],
        is_content: |bytes| starts_with_any(bytes, &["IDPO", "IDP2", "IDP3", "IDST"]),
        explanation: "this is a Quake model (.mdl, .md2 or .md3), which Halfspace does not read; convert it to glTF \
                      (.glb), and put that in a mod's `models` folder",
    },
    ForeignFormat {
        extensions: &["spr"],
        is_content: |bytes| starts_with_any(bytes, &["IDSP", "IDS2"]),
        explanation: "this is a Quake sprite (.spr), which Halfspace does not read; convert it to a .png, and put that \
                      in a mod's `sprites` folder",
    },
    ForeignFormat {
        extensions: &["dem", "dm2", "qwd", "mvd", "dz"],
        is_content: is_quake_demo,
        explanation: "this is a Quake demo (.dem), which only a Quake engine can play; record a .demo with `halfspace \
                      play LEVEL --record FILE`",
    },
    ForeignFormat {
        extensions: &["sav"],
        is_content: is_quake_save,
        explanation: "this is a Quake saved game (.sav), which only a Quake engine can load; play the level's .map, \
                      and save again",
    },
];

/// What a file that could not be read is, and what to do instead, if it is in one of Quake's formats. Its first bytes
/// decide, or else its extension. Ask only after a failure: a good file may have any name.
pub fn explain(path: impl AsRef<Path>, bytes: &[u8]) -> Option<&'static str> {
    if bytes.starts_with(OWN_MAGIC) {
        return None;
    }
    let extension = path.as_ref().extension().unwrap_or_default();
    let is_named = |format: &&ForeignFormat| format.extensions.iter().any(|own| extension.eq_ignore_ascii_case(own));
    let by_content = FORMATS.iter().find(|format| (format.is_content)(bytes));
    by_content.or_else(|| FORMATS.iter().find(is_named)).map(|format| format.explanation)
}

fn starts_with_any(bytes: &[u8], magics: &[&str]) -> bool {
    magics.iter().any(|magic| bytes.starts_with(magic.as_bytes()))
}

/// The CD track is followed by the length of the first message.
fn is_quake_demo(bytes: &[u8]) -> bool {
    let Some(end) = bytes.iter().take(MAX_TRACK_BYTES).position(|&byte| byte == b'\n') else { return false };
    let is_track = str::from_utf8(&bytes[..end]).is_ok_and(|line| line.trim().parse::<i32>().is_ok());
    is_track && bytes[end + 1..].first_chunk().is_some_and(|&length| u32::from_le_bytes(length) <= MAX_MESSAGE_BYTES)
}

/// A line with the version is followed by one with the level's title and the kills.
fn is_quake_save(bytes: &[u8]) -> bool {
    let mut lines = bytes.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    matches!(lines.next(), Some(b"5" | b"6")) && lines.take(2).any(|line| line.windows(6).any(|word| word == b"kills:"))
}
