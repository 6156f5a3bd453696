//! From bytes to tokens.

mod encoding;
mod lexer;
pub mod lists;
mod source;
pub(crate) mod word;

pub(crate) use lexer::{Kind, Lexer, Separator, Token};
pub use source::Source;

/// The line up to its comment.
pub(crate) fn without_comment(line: &str) -> &str {
    line.split('#').next().unwrap_or_default()
}

/// The length in bytes of the longest prefix whose characters all pass.
pub(crate) fn prefix_len(text: &str, passes: impl Fn(char) -> bool) -> usize {
    text.find(|c| !passes(c)).unwrap_or(text.len())
}

pub(crate) fn leading_digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}
