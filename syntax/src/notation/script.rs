//! What the scripts for Singular and Macaulay2 have in common.

use std::io::{self, Write};

use serde_json::Value;

/// The identifier for a JSON key: `weylNormalForm` for `normal_form`. It overwrites nothing of the user's.
pub fn identifier(key: &str) -> String {
    key.split('_').fold("weyl".into(), |name, word| name + &word[..1].to_uppercase() + &word[1..])
}

/// The polynomials of a generator: one, or the entries of a vector.
pub fn entries(element: &Value) -> impl Iterator<Item = &str> {
    element.as_array().map_or(std::slice::from_ref(element), Vec::as_slice).iter().filter_map(Value::as_str)
}

pub fn joined<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// Writes each item on a line of its own, with commas between them.
pub fn write_lines(items: impl Iterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    items.enumerate().try_for_each(|(i, item)| write!(out, "{}\n  {item}", if i == 0 { "" } else { "," }))
}
