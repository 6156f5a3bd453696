//! Cuts text at signs that no bracket or string encloses.

/// The characters outside all brackets and strings, with their offsets. The outermost brackets are among them.
pub(crate) fn outside(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut in_string) = (0usize, false);
    text.char_indices().filter(move |(_, c)| {
        let before = depth;
        match c {
            '"' => in_string = !in_string,
            _ if in_string => return false,
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth.min(before) == 0
    })
}

/// The trimmed parts between separators. Blank text has none.
pub fn split<'a>(text: &'a str, separators: &[char]) -> Vec<&'a str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (at, separator) in outside(text).filter(|(_, c)| separators.contains(c)) {
        parts.push(text[start..at].trim());
        start = at + separator.len_utf8();
    }
    parts.extend(Some(text[start..].trim()).filter(|last| !last.is_empty()));
    parts
}

/// What one pair of brackets around the whole text holds.
pub fn unbracketed(text: &str) -> Option<&str> {
    let text = text.trim();
    let mut pairs = [('(', ')'), ('[', ']'), ('{', '}')].into_iter();
    let inside = pairs.find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close))?;
    (outside(text).take(3).map(|(at, _)| at).eq([0, text.len() - 1])).then(|| inside.trim())
}

/// The items of a list in brackets, or else the text as the only one.
pub fn items(text: &str) -> Vec<&str> {
    let angled = || text.trim().strip_prefix(['<', '⟨'])?.strip_suffix(['>', '⟩']);
    let listed = unbracketed(text).map(|inside| split(inside, &[','])).filter(|items| items.len() > 1);
    listed
        .or_else(|| angled().map(|inside| split(inside, &[','])).filter(|items| !items.is_empty()))
        .unwrap_or(vec![text])
}
