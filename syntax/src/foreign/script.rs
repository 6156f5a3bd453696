//! The text of a script, and the few forms that both languages have.

use crate::{
    error::{Fault, quoted},
    text::{lists, prefix_len},
};

/// The text with its comments turned into spaces, so that every offset stays.
pub(super) fn without_comments(text: &str, line_sign: &str, [open, close]: [&str; 2]) -> String {
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(first) = rest.chars().next() {
        let up_to =
            |from: usize, end: &str| rest[from..].find(end).map_or(rest.len(), |at| from + at + end.len());
        let (length, is_comment) = match first {
            '"' => (up_to(1, "\""), false),
            _ if rest.starts_with(open) => (up_to(open.len(), close), true),
            _ if rest.starts_with(line_sign) => (prefix_len(rest, |c| c != '\n'), true),
            _ => (first.len_utf8(), false),
        };
        if is_comment {
            plain.extend(std::iter::repeat_n(' ', length))
        } else {
            plain.push_str(&rest[..length])
        }
        rest = &rest[length..];
    }
    plain
}

/// Where a part of the script begins; `None` for any other text.
pub(super) fn offset(script: &str, part: &str) -> Option<usize> {
    part.as_ptr().addr().checked_sub(script.as_ptr().addr()).filter(|at| at + part.len() <= script.len())
}

/// A fault that quotes a part of the script before its message.
pub(super) fn about(script: &str, part: &str, message: &str) -> Fault {
    Fault::new(offset(script, part).unwrap_or(0), format!("{} {message}", quoted(part)))
}

pub(super) fn untranslatable(script: &str, part: &str) -> Fault {
    about(script, part, "cannot be translated; write out the ring and the generators")
}

pub(super) fn not_run(script: &str, statement: &str) -> Fault {
    about(
        script,
        statement,
        "is not run: only the ring and the ideal are read, and weyl's command says what to compute",
    )
}

pub(super) fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '@')
}

/// The name that the text begins with, which may be empty, and the trimmed rest.
pub(super) fn leading_name(text: &str) -> (&str, &str) {
    let (name, rest) = text.split_at(prefix_len(text, is_name_part));
    (name, rest.trim())
}

/// The sides of `a = b` or `a := b`.
pub(super) fn assignment(statement: &str) -> Option<(&str, &str)> {
    let (at, _) = lists::outside(statement).find(|(_, c)| *c == '=')?;
    let (left, right) = (statement[..at].trim_end_matches(':').trim(), &statement[at + 1..]);
    (!right.starts_with(['=', '>']) && !left.ends_with(['!', '<', '>'])).then(|| (left, right.trim()))
}

/// The items of `a, b` or of `(a, b)`.
pub(super) fn arguments(text: &str) -> Vec<&str> {
    lists::split(lists::unbracketed(text).unwrap_or(text), &[','])
}
