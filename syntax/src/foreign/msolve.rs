//! The input of msolve: a line of variables, the characteristic, and polynomials.

use super::{script::is_name_part, translation::Translation};
use crate::error::Result;

pub(super) fn translate(text: &str) -> Option<Result<Translation>> {
    let (variables, rest) = text.trim_start().split_once('\n')?;
    let (characteristic, generators) = rest.trim_start().split_once('\n')?;
    let is_list = variables.chars().all(|c| is_name_part(c) || c == ',' || c.is_whitespace());
    (is_list && characteristic.trim().chars().all(|c| c.is_ascii_digit())).then(|| {
        let mut out = Translation::default();
        out.push(text, &["variables: ", variables, "\nfield: ", characteristic, "\nideal: "])?;
        // Apart, so that no comma is taken for a decimal one.
        generators
            .trim()
            .trim_end_matches([':', ','])
            .split(',')
            .try_for_each(|generator| out.push(text, &[generator, ",\n"]))?;
        Ok(out)
    })
}
