//! Finds the encoding of a file.

use encoding_rs::WINDOWS_1252;

pub(super) enum Decoded {
    Unicode(String),
    /// Not Unicode, so taken as Windows-1252.
    Legacy(String),
    /// Unicode by its start, but valid only this far.
    BrokenAfter(String),
}

/// The characters of UTF-16 or UTF-32, with `None` for each broken one.
type Wide<'a> = Box<dyn Iterator<Item = Option<char>> + 'a>;

/// A byte order mark stays in the text.
pub(super) fn decode(bytes: &[u8]) -> Decoded {
    let Some(characters) = wide(bytes) else {
        return match str::from_utf8(bytes) {
            Ok(text) => Decoded::Unicode(text.to_owned()),
            Err(error) if bytes.starts_with("\u{feff}".as_bytes()) => {
                Decoded::BrokenAfter(String::from_utf8_lossy(&bytes[..error.valid_up_to()]).into_owned())
            }
            Err(_) => Decoded::Legacy(legacy(bytes)),
        };
    };
    let mut text = String::new();
    for character in characters {
        let Some(character) = character else { return Decoded::BrokenAfter(text) };
        text.push(character);
    }
    Decoded::Unicode(text)
}

pub(super) fn legacy(bytes: &[u8]) -> String {
    WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()
}

/// The text, if it is UTF-16 or UTF-32 and not narrow text with a stray NUL byte at its start.
pub(super) fn wide_and_lossy(bytes: &[u8]) -> Option<String> {
    let is_wide = bytes.iter().filter(|byte| **byte == 0).count() * 3 > bytes.len();
    let characters = wide(bytes).filter(|_| is_wide || bytes[0] >= 0xfe)?;
    Some(characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

fn wide(bytes: &[u8]) -> Option<Wide<'_>> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => Some(utf32(bytes, u32::from_le_bytes)),
        [0, 0, 0xfe, 0xff, ..] => Some(utf32(bytes, u32::from_be_bytes)),
        // A problem begins with an ASCII character, whose zero byte gives UTF-16 away.
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => Some(utf16(bytes, u16::from_le_bytes)),
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => Some(utf16(bytes, u16::from_be_bytes)),
        _ => None,
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Wide<'_> {
    let (units, rest) = bytes.as_chunks();
    Box::new(
        char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).chain(rest.first().map(|_| None)),
    )
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Wide<'_> {
    let (units, rest) = bytes.as_chunks();
    Box::new(units.iter().copied().map(unit).map(char::from_u32).chain(rest.first().map(|_| None)))
}
