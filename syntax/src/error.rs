//! Errors that point at a place in the input.

/// The characters shown on each side of the caret.
const WINDOW: usize = 60;
/// The characters of the input that a message quotes.
const QUOTE_CHARS: usize = 40;

/// Why input was refused. It displays as `name:line:column: message`, the line, and a caret.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct InputError(String);

/// A message about a byte offset, not yet tied to its source.
#[derive(Debug)]
pub(crate) struct Fault {
    at: usize,
    message: String,
}

pub(crate) type Result<T> = std::result::Result<T, Fault>;

pub(crate) fn refuse<T>(at: usize, message: impl Into<String>) -> Result<T> {
    Err(Fault::new(at, message))
}

impl Fault {
    pub fn new(at: usize, message: impl Into<String>) -> Self {
        Self { at, message: message.into() }
    }

    /// The same message about another place.
    pub fn moved(self, place: impl FnOnce(usize) -> usize) -> Self {
        Self { at: place(self.at), ..self }
    }

    /// `name:line:column: message`.
    pub fn in_one_line(self, name: &str, text: &str) -> String {
        self.locate(name, text).0.lines().next().unwrap_or_default().into()
    }

    pub fn locate(self, name: &str, text: &str) -> InputError {
        let (before, after) = text.split_at(text.floor_char_boundary(self.at));
        let line = 1 + before.bytes().filter(|byte| *byte == b'\n').count();
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split('\n').next().unwrap_or_default();
        let column = 1 + before.chars().count();

        let hidden = (column - 1).saturating_sub(WINDOW);
        let mut shown = String::from(if hidden > 0 { "..." } else { "" });
        shown.extend(before.chars().skip(hidden));
        let indent = " ".repeat(shown.chars().count());
        shown += &shortened(after, WINDOW);
        let [name, message, shown] = [name, &self.message, &shown].map(printable);
        InputError(format!("{name}:{line}:{column}: {message}\n{shown}\n{indent}^"))
    }
}

/// A piece of the input, fit for a message.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text, QUOTE_CHARS))
}

fn shortened(text: &str, chars: usize) -> String {
    text.char_indices().nth(chars).map_or_else(|| text.to_owned(), |(cut, _)| format!("{}...", &text[..cut]))
}

/// Replaces what could steer a terminal, one character for one so that the caret stays in place.
fn printable(text: &str) -> String {
    let visible = |c: char| match c {
        _ if c.is_whitespace() => ' ',
        '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' => '\u{fffd}',
        '\u{2060}'..='\u{206f}' | '\u{feff}' => '\u{fffd}',
        _ if c.is_control() => '\u{fffd}',
        _ => c,
    };
    text.chars().map(visible).collect()
}
