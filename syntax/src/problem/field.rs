//! The value of `field:`.

use std::ops::Range;

use weyl_engine::PrimeField;

use crate::{
    error::{Fault, Result, quoted, refuse},
    text::{leading_digits, without_comment},
};

const RATIONALS: [&str; 7] = ["qq", "q", "ℚ", "0", "rational", "rationals", "rationalfield"];
/// What may stand before the prime, and after it.
const BEFORE: [&str; 13] =
    ["", "gf", "f", "ff", "𝔽", "fp", "finitefield", "zz/", "z/", "ℤ/", "zzmod", "zmod", "mod"];
const AFTER: [&str; 4] = ["", "z", "zz", "ℤ"];

/// Reads GF(p), or `None` for QQ.
pub(super) fn read(text: &str, part: Range<usize>) -> Result<Option<PrimeField>> {
    let value: Vec<_> = text[part.clone()].lines().map(without_comment).collect();
    let (value, at) = (value.join(" "), part.end - text[part].trim_start().len());
    let name = |text: &str| {
        let typography = |c: char| c.is_whitespace() || "_(){}$".contains(c);
        text.replace("\\mathbb", "").replace(typography, "").to_ascii_lowercase()
    };
    if RATIONALS.contains(&&*name(&value)) {
        return Ok(None);
    }
    let (before, rest) = value.split_at(value.find(|c: char| c.is_ascii_digit()).unwrap_or(value.len()));
    let digits = leading_digits(rest);
    let is_balanced = value.matches('(').count() == value.matches(')').count();
    if digits.is_empty()
        || !is_balanced
        || !BEFORE.contains(&&*name(before))
        || !AFTER.contains(&&*name(&rest[digits.len()..]))
    {
        let forms = "QQ, GF(p) or ZZ/p, with a prime p below 2^31 written out";
        let found = if value.trim().is_empty() { "nothing".into() } else { quoted(value.trim()) };
        return refuse(at, format!("expected {forms}, but found {found}"));
    }
    let field = digits.parse().ok().and_then(PrimeField::new);
    let at = at + before.trim_start().len();
    field.map(Some).ok_or_else(|| Fault::new(at, format!("{} is not a prime below 2^31", quoted(digits))))
}
