//! Scripts for other systems, translated into problem files. Nothing in them is run.

mod definitions;
mod macaulay2;
mod msolve;
mod script;
mod singular;
mod translation;

use crate::{
    error::{Fault, Result},
    text::{prefix_len, without_comment},
};
use translation::Translation;

/// `None` unless the text is such a script. What plays no part in the result is added to the `doubts`.
pub(crate) fn translate(text: &str, doubts: &mut Vec<Fault>) -> Option<Result<Translation>> {
    let first = text.lines().map(|line| without_comment(line).trim()).find(|line| !line.is_empty())?;
    let after_word = first[prefix_len(first, char::is_alphabetic)..].trim_start();
    if after_word.starts_with(':') && !after_word.starts_with(":=") {
        return None;
    }
    msolve::translate(text)
        .or_else(|| singular::translate(text, doubts))
        .or_else(|| macaulay2::translate(text, doubts))
}
