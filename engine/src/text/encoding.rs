//! Text decoding: detects a text file's encoding and normalises its line endings.
//!
//! No crate does it, because a general decoder brings the tables of every encoding into the browser's download.

/// The characters of bytes 0x80 to 0x9f in Windows-1252. Every other byte is its own code point.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with every line ending in `\n`.
pub fn decode_text(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf_32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf_32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => utf_16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf_16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        // There is no byte-order mark. The first character is ASCII, so in UTF-16 one of its bytes is 0.
        [1..=127, 0, ..] => utf_16(bytes, u16::from_le_bytes),
        [0, 1..=127, ..] => utf_16(bytes, u16::from_be_bytes),
        _ => str::from_utf8(bytes).map_or_else(|_| windows_1252(bytes), String::from),
    };
    // DOS ended a file with Ctrl-Z, and some tools pad one with zeros.
    let text = text.trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    }
}

fn windows_1252(bytes: &[u8]) -> String {
    let special = |byte: u8| WINDOWS_1252.chars().nth(byte.checked_sub(0x80)?.into());
    bytes.iter().map(|&byte| special(byte).unwrap_or(byte.into())).collect()
}

fn utf_16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).map(Result::ok);
    let characters = characters.chain(odd.iter().map(|_| None));
    characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf_32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let characters = bytes.as_chunks().0.iter().map(|&bytes| char::from_u32(unit(bytes)));
    characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_1252_differs_from_latin_1_in_32_bytes() {
        assert_eq!(decode_text(b"a\x7f\x80\x81\x93\x99\x9f\xa0\xe9\xff"), "a\u{7f}€\u{81}“™Ÿ\u{a0}éÿ");
    }

    #[test]
    fn utf_16_is_read_in_either_order_and_what_is_broken_is_replaced() {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            for text in ["a€𝄞", "\u{feff}a€𝄞"] {
                let mut bytes: Vec<u8> = text.encode_utf16().chain([0xdc00]).flat_map(to_bytes).collect();
                bytes.push(b'b');
                assert_eq!(decode_text(&bytes), "a€𝄞\u{fffd}\u{fffd}");
            }
        }
    }
}
