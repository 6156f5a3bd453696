use weyl_syntax::Source;

fn decode(bytes: &[u8]) -> Result<String, String> {
    Source::decode("f", bytes).map(|source| source.text().to_owned()).map_err(|error| error.to_string())
}

#[test]
fn reads_unicode_with_any_line_ending() {
    let text = "# Gröbner\nvariables: x\nideal: 𝑥² − 1\n";
    for mark in ["", "\u{feff}"] {
        for ending in ["\n", "\r\n", "\r", "\u{2028}"] {
            let file = format!("{mark}{}", text.replace('\n', ending));
            let mut encoded = vec![file.clone().into_bytes()];
            for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                encoded.push(file.encode_utf16().flat_map(unit).collect());
            }
            for unit in [u32::to_le_bytes, u32::to_be_bytes].into_iter().filter(|_| !mark.is_empty()) {
                encoded.push(file.chars().map(u32::from).flat_map(unit).collect());
            }
            encoded.iter().for_each(|bytes| assert_eq!(decode(bytes).unwrap(), text));
        }
    }
}

#[test]
fn reads_windows_1252_only_in_comments_and_signs() {
    assert_eq!(decode(b"# Gr\xf6bner\nx\xb2\xa0\x96 3\xb7x").unwrap(), "# Gröbner\nx²\u{a0}– 3·x");
    assert!(decode(b"#\nvariables: \xe1").unwrap_err().starts_with("f:2:12: "));
    assert!(decode(b"# \xf6\nx\xc2\xb2").unwrap_err().contains("UTF-8"));
}

#[test]
fn refuses_broken_and_binary_files() {
    for bytes in [&b"\xff\xfex\0y"[..], b"\xff\xfex\0\0\xd8", b"\xef\xbb\xbfx\xb2", b"\x7fELF\0\0"] {
        assert!(decode(bytes).is_err(), "{bytes:?}");
    }
}
