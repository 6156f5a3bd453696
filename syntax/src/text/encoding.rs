//! Finds the encoding of a file.

use encoding_rs::WINDOWS_1252;

pub(super) enum Decoded {
    Unicode(String),
    /// Not Unicode, so taken as Windows-1252.
    Legacy(String),
    /// Unicode by its start, but valid only this far.
    BrokenAfter(String),
}

/// A byte order mark stays in the text.
pub(super) fn decode(bytes: &[u8]) -> Decoded {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes),
        // A problem begins with an ASCII character, whose zero byte gives UTF-16 away.
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => utf16(bytes, u16::from_be_bytes),
        _ => match str::from_utf8(bytes) {
            Ok(text) => Decoded::Unicode(text.to_owned()),
            Err(error) if bytes.starts_with("\u{feff}".as_bytes()) => {
                Decoded::BrokenAfter(String::from_utf8_lossy(&bytes[..error.valid_up_to()]).into_owned())
            }
            Err(_) => Decoded::Legacy(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()),
        },
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    let (units, rest) = bytes.as_chunks();
    collect(char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Decoded {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn collect(characters: impl Iterator<Item = Option<char>>, left_over: &[u8]) -> Decoded {
    let mut text = String::new();
    for character in characters {
        let Some(character) = character else { return Decoded::BrokenAfter(text) };
        text.push(character);
    }
    if left_over.is_empty() { Decoded::Unicode(text) } else { Decoded::BrokenAfter(text) }
}
