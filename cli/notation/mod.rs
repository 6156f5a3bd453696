//! Answers in the notations of Singular, Macaulay2 and LaTeX.

mod latex;
mod macaulay2;
mod names;
mod singular;
mod typeset;

use std::io::{self, Write};

use clap::ValueEnum;
use serde_json::Value;

use crate::answer::{Datum, Ring};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Singular,
    #[value(alias = "m2")]
    Macaulay2,
    #[value(alias = "tex")]
    Latex,
}

/// The generators of an ideal or a module.
pub struct Generators<'a> {
    pub name: &'a str,
    /// Polynomials as JSON strings, or with a `rank` lists of that many.
    pub elements: &'a [Value],
    pub rank: Option<usize>,
    /// Whether they are a Gröbner basis for the ring's order.
    pub is_basis: bool,
}

pub trait Notation {
    fn comment_sign(&self) -> &'static str;

    /// Comes before the values with these names, if the answer has a ring.
    fn begin(&self, ring: &Ring, names: &[&str], out: &mut dyn Write) -> io::Result<()>;

    fn binding(&self, name: &str, datum: &Datum, out: &mut dyn Write) -> io::Result<()>;

    fn generators(&self, generators: &Generators, out: &mut dyn Write) -> io::Result<()>;

    /// Closes what [`Self::begin`] opened.
    fn end(&self, _names: &[&str], _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}

impl Format {
    /// The notation for an answer in this ring, unless the format is one of weyl's own.
    pub fn notation(self, ring: Option<&Ring>) -> Option<Box<dyn Notation>> {
        match self {
            Self::Text | Self::Json => None,
            Self::Singular => Some(Box::new(singular::Singular::new(ring))),
            Self::Macaulay2 => Some(Box::new(macaulay2::Macaulay2::new(ring))),
            Self::Latex => Some(Box::new(latex::Latex::new(ring))),
        }
    }
}

/// The identifier for a JSON key: `weylNormalForm` for `normal_form`. It overwrites nothing of the user's.
fn identifier(key: &str) -> String {
    key.split('_').fold("weyl".into(), |name, word| name + &word[..1].to_uppercase() + &word[1..])
}

/// The polynomials of a generator: one, or the entries of a vector.
fn entries(element: &Value) -> impl Iterator<Item = &str> {
    element.as_array().map_or(std::slice::from_ref(element), Vec::as_slice).iter().filter_map(Value::as_str)
}

fn joined<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// Writes each item on a line of its own, with commas between them.
fn write_lines(items: impl Iterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    items.enumerate().try_for_each(|(i, item)| write!(out, "{}\n  {item}", if i == 0 { "" } else { "," }))
}
