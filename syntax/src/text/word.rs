//! The extent and plain spelling of words: `x_{1}`, `x₁` and `\partial_x` are `x_1`, `x_1` and `∂x`.

use super::prefix_len;
use crate::limits::MAX_WORD_BYTES;

/// The Greek letters that do not look like Latin ones.
const GREEK_NAMES: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho \
    sigma tau phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega";
pub(crate) const GREEK_LETTERS: &str = "αβγδεζηθικλμνξπρστφχψωΓΔΘΛΞΠΣΦΨΩ";

/// Not `char::is_alphabetic`, which also takes raised and lowered letters.
pub(crate) fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic()
        || matches!(c, 'À'..='ɏ' | 'Ά'..='ԯ' | 'ℎ' | '𝐴'..='𝑧') && (c.is_alphabetic() || c == 'ℎ')
}

/// The Greek letters that are read by their names in LaTeX, each after its name.
pub fn greek_letters() -> impl Iterator<Item = (&'static str, char)> {
    GREEK_NAMES.split(' ').zip(GREEK_LETTERS.chars())
}

pub(crate) fn greek_letter(name: &str) -> Option<char> {
    greek_letters().find(|(known, _)| *known == name).map(|(_, c)| c)
}

/// The letter for which a LaTeX command stands.
pub(super) fn symbol(command: &str) -> Option<char> {
    if command == "partial" { Some('∂') } else { greek_letter(command) }
}

/// The name of the LaTeX command whose backslash begins the text.
pub(super) fn command(text: &str) -> &str {
    let name = &text[1..];
    match prefix_len(name, |c| c.is_ascii_alphabetic()) {
        0 => &name[..name.ceil_char_boundary(1)],
        len => &name[..len],
    }
}

fn subscript(c: char) -> Option<char> {
    "₀₁₂₃₄₅₆₇₈₉ₓₛₜ".chars().zip("0123456789xst".chars()).find(|(low, _)| *low == c).map(|(_, plain)| plain)
}

fn is_name_part(c: char) -> bool {
    is_letter(c) || c.is_ascii_digit() || c == '_'
}

/// The length of the word that begins the text. A subscript that shows its own end ends the word.
pub(super) fn len(text: &str) -> Result<usize, String> {
    let mut end = match text.chars().next() {
        Some('\\') if command(text) == "partial" => {
            text.len() - text["\\partial".len()..].trim_start_matches(' ').len()
        }
        Some('\\') => 1 + command(text).len(),
        Some('∂') => '∂'.len_utf8(),
        _ => 0,
    };
    end += prefix_len(&text[end..], is_name_part);
    if text[..end].ends_with('_') && text[end..].starts_with('{') {
        end += braced_len(&text[end..]).ok_or("a subscript holds letters and digits, and ends with `}`")?;
    } else {
        end += prefix_len(&text[end..], |c| !c.is_ascii() && subscript(c).is_some());
    }
    if end > MAX_WORD_BYTES {
        return Err(format!("this word is longer than the limit of {MAX_WORD_BYTES} bytes"));
    }
    Ok(end)
}

/// The length of the `(1)`, `[1]`, `(1,2)` or `(1)(2)` by which other systems index a variable.
pub(super) fn bracketed_index_len(text: &str) -> usize {
    let mut end = 0;
    while let Some(closer) =
        [('(', ')'), ('[', ']')].iter().find(|(open, _)| text[end..].starts_with(*open)).map(|pair| pair.1)
    {
        let inside = &text[end + 1..];
        let indices = &inside[..prefix_len(inside, |c| c.is_ascii_digit() || c == ',')];
        if indices.split(',').any(str::is_empty)
            || !inside[indices.len()..].starts_with(closer)
            || end + indices.len() > MAX_WORD_BYTES
        {
            break;
        }
        end += indices.len() + 2;
    }
    end
}

fn braced_len(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        match c {
            '{' => depth += 1,
            '}' if depth == 1 => return Some(at + 1),
            '}' => depth -= 1,
            '\\' if symbol(command(&text[at..])).is_some() => {}
            _ if is_name_part(c) || c == ',' || c == ' ' => {}
            _ => return None,
        }
    }
    None
}

/// A word without its typography.
pub(crate) struct Plain {
    pub text: String,
    /// From this offset on, the text is known to lie within one name.
    pub indivisible_from: usize,
}

pub(crate) fn plain(word: &str) -> Plain {
    let mut text = String::new();
    let mut indivisible_from = None;
    let (word, indices) = word.split_at(word.find(['(', '[']).unwrap_or(word.len()));
    let mut rest = word;
    while let Some(mut c) = rest.chars().next() {
        let mut len = c.len_utf8();
        if c == '\\' {
            len += command(rest).len();
            c = symbol(command(rest)).unwrap_or(c);
        }
        let lowered = subscript(c);
        if indivisible_from.is_none() && (matches!(c, '∂' | '{') || lowered.is_some()) {
            indivisible_from = Some(text.len());
        }
        if lowered.is_some()
            && text != "∂"
            && !word[..word.len() - rest.len()].ends_with(|c| subscript(c).is_some())
        {
            text.push('_');
        }
        match c {
            '{' | '}' | ' ' => {}
            '_' if text == "∂" => {}
            ',' => text.push('_'),
            'ℎ' => text.push('h'),
            '𝐴'..='𝑍' => text.push(char::from(b'A' + (c as u32 - '𝐴' as u32) as u8)),
            '𝑎'..='𝑧' => text.push(char::from(b'a' + (c as u32 - '𝑎' as u32) as u8)),
            _ => text.push(lowered.unwrap_or(c)),
        }
        rest = &rest[len..];
    }
    let indivisible_from = indivisible_from.unwrap_or(text.len());
    let indices: Vec<_> =
        indices.split(|c: char| !c.is_ascii_digit()).filter(|index| !index.is_empty()).collect();
    // `x(1)` is `x1`, but `x(1)(2)` is not `x12`, and nor is `x1(2)`.
    if (indices.len() > 1 && !text.ends_with('_'))
        || (!indices.is_empty() && text.ends_with(|c: char| c.is_ascii_digit()))
    {
        text.push('_');
    }
    text += &indices.join("_");
    Plain { indivisible_from, text }
}
