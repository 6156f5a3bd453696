//! Answers as LaTeX formulas.

use std::io::{self, Write};

use serde_json::Value;

use super::{
    Notation, entries, joined,
    names::{Spelling, ascii, is_greek, split_index, words},
};
use crate::answer::{Case, Datum, Piece, Ring};

/// About the characters of the text form that fill a printed line.
const LINE_WIDTH: usize = 72;
const LINE_BREAK: &str = " \\\\\n    &\\quad ";

pub struct Latex(Spelling);

fn letters(word: &str) -> String {
    match word {
        _ if is_greek(word) => format!("\\{word}"),
        _ if word.len() == 1 || word.chars().all(|c| c.is_ascii_digit()) => word.into(),
        _ => format!("\\mathit{{{word}}}"),
    }
}

/// `x_{1}` for `x1` and `x_1`, and `x_{1,2}` for `x_1_2`.
fn symbol(name: &str) -> String {
    match split_index(&ascii(name)) {
        (stem, "") => letters(stem),
        (stem, index) => {
            format!("{}_{{{}}}", letters(stem), index.split('_').map(letters).collect::<Vec<_>>().join(","))
        }
    }
}

/// The symbol for a JSON key.
fn label(key: &str) -> String {
    match key {
        "polynomial" | "strata" | "points" => "b(s)".into(),
        "operator" => "P(s)".into(),
        "log_canonical_threshold" => "\\operatorname{lct}".into(),
        _ => format!("\\text{{{}}}", key.replace('_', " ")),
    }
}

fn number(text: &str) -> String {
    let (sign, size) = text.split_at(usize::from(text.starts_with('-')));
    size.split_once('/').map_or(text.into(), |(above, below)| format!("{sign}\\tfrac{{{above}}}{{{below}}}"))
}

impl Latex {
    pub fn new(ring: Option<&Ring>) -> Self {
        let spell = |name: &str| {
            let is_derivative_of = |x: &&str| {
                ring.is_some_and(|ring| {
                    let pair = |first: usize, second: usize| [&*ring.names[first], &*ring.names[second]];
                    let mut pairs = ring.relations.iter().map(|r| pair(r.first, r.second));
                    pairs.any(|pair| pair == [*x, name] || pair == [name, *x])
                })
            };
            match name.strip_prefix(['D', 'd']).filter(is_derivative_of) {
                Some(x) => format!("\\partial_{{{}}}", symbol(x)),
                None => symbol(name),
            }
        };
        Self(Spelling::new(ring, spell, |name| format!("\\tilde{{{name}}}")))
    }

    /// With `may_break`, a long one goes on in further lines of an alignment, from a sign or a factor.
    fn formula(&self, text: &str, may_break: bool) -> String {
        let (mut latex, mut width, mut depth, mut previous) = (String::new(), 0, 0, "");
        for word in words(text) {
            let starts_term = matches!(word, "+" | "-") && previous == " ";
            if may_break
                && width > LINE_WIDTH
                && (starts_term && depth == 0 || word == "(" && previous == "*")
            {
                (latex, width) = (latex.trim_end().to_owned() + LINE_BREAK, 0);
            }
            depth += i32::from(word == "(") - i32::from(word == ")");
            match word {
                _ if previous == "^" => latex += &format!("{{{word}}}"),
                "*" => latex.push(' '),
                "(" => latex += "\\bigl(",
                ")" => latex += "\\bigr)",
                _ if word.starts_with(|c: char| c.is_ascii_digit()) => latex += &number(word),
                _ => latex += self.0.name(word),
            }
            (width, previous) = (width + word.len(), word);
        }
        latex
    }

    fn polys<'a>(&self, polys: impl IntoIterator<Item = &'a str>) -> String {
        joined(polys.into_iter().map(|poly| self.formula(poly, false)))
    }

    fn value(&self, datum: &Datum, may_break: bool) -> String {
        match datum {
            Datum::Poly(poly) => self.formula(poly, may_break),
            Datum::InS(poly) => self.formula(&self.0.in_indeterminate(poly), may_break),
            Datum::Number(value) => number(&value.to_string()),
            Datum::Word(word) => format!("\\text{{{word}}}"),
            Datum::Flag(flag) => format!("\\text{{{}}}", if *flag { "yes" } else { "no" }),
            Datum::Roots(roots) => joined(roots.iter().map(|(root, _)| number(&root.to_string()))),
            Datum::List(items) => {
                let items: Vec<_> = items.iter().map(|item| self.value(item, may_break)).collect();
                let is_long = may_break && items.iter().map(String::len).sum::<usize>() > 2 * LINE_WIDTH;
                format!(
                    "\\bigl({}\\bigr)",
                    items.join(&[",", if is_long { LINE_BREAK } else { " " }].concat())
                )
            }
            Datum::Ideal(generators) => {
                format!("\\langle {} \\rangle", self.polys(or_zero(generators)))
            }
            Datum::Cases(cases) => {
                let rows: Vec<_> = cases.iter().map(|case| self.case(case)).collect();
                format!("\\begin{{cases}}\n    {}\n  \\end{{cases}}", rows.join(" \\\\\n    "))
            }
        }
    }

    fn case(&self, Case { value, pieces }: &Case) -> String {
        let piece = |piece: &Piece| match format!("V({})", self.polys(or_zero(&piece.zero))) {
            closed if piece.is_closed() => closed,
            closed => format!("{closed} \\setminus V({})", self.polys(or_zero(&piece.nonzero))),
        };
        let pieces: Vec<_> = pieces.iter().map(piece).collect();
        format!(
            "{} & \\text{{on }} {}",
            self.value(value, false),
            pieces.join(" \\\\\n    & \\text{and on } ")
        )
    }
}

fn or_zero(polys: &[String]) -> impl Iterator<Item = &str> {
    polys.iter().map(String::as_str).chain(polys.is_empty().then_some("0"))
}

fn write_aligned(rows: impl Iterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "\\begin{{align*}}")?;
    for (i, row) in rows.enumerate() {
        write!(out, "{}\n  {row}", if i == 0 { "" } else { " \\\\" })?;
    }
    writeln!(out, "\n\\end{{align*}}")
}

impl Notation for Latex {
    fn comment_sign(&self) -> &'static str {
        "%"
    }

    fn ring(&self, ring: &Ring, out: &mut dyn Write) -> io::Result<()> {
        match ring.characteristic {
            0 => Ok(()),
            p => writeln!(out, "% over GF({p})"),
        }
    }

    fn binding(&self, name: &str, datum: &Datum, out: &mut dyn Write) -> io::Result<()> {
        // The factored polynomial before them shows the roots, with their multiplicities.
        if name == "roots" {
            return Ok(());
        }
        let label = label(name).replace("(s)", &format!("({})", self.value(&Datum::InS("s".into()), false)));
        write_aligned([format!("{label} &= {}", self.value(datum, true))].into_iter(), out)
    }

    fn generators(
        &self,
        _: &str,
        rank: Option<usize>,
        elements: &[Value],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        if elements.is_empty() {
            return writeln!(out, "\\[ \\emptyset \\]");
        }
        let row = |(i, element): (usize, &Value)| {
            let formula = match rank {
                Some(_) => self.value(&Datum::of_polys(element), true),
                None => entries(element).map(|poly| self.formula(poly, true)).collect(),
            };
            format!("g_{{{i}}} &= {formula}")
        };
        write_aligned((1..).zip(elements).map(row), out)
    }
}
