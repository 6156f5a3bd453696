//! The polynomials and ideals that a script names, and the generators of the one that it is about.

use std::collections::HashMap;

use super::{
    script::{about, arguments, is_name_part, leading_name, not_run, offset, untranslatable},
    translation::Translation,
};
use crate::{
    error::{Fault, Result},
    limits::{MAX_NESTING, max_terms},
    text::lists,
};

/// Functions that give the same ideal again.
const BASES: [&str; 9] =
    ["std", "slimgb", "groebner", "stdfglm", "stdhilb", "modStd", "sba", "gb", "groebnerBasis"];
const WRAPPERS: [&str; 9] =
    ["ideal", "module", "matrix", "gens", "generators", "print", "interred", "trim", "toString"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Polynomial,
    Ideal,
    Module,
}

struct Definition<'a> {
    statement: &'a str,
    sort: Sort,
    items: Vec<&'a str>,
    is_used: bool,
}

pub(super) struct Definitions<'a> {
    script: &'a str,
    all: Vec<Definition<'a>>,
    by_name: HashMap<&'a str, Vec<usize>>,
    /// The last of which the script takes a basis.
    computed: Option<usize>,
    /// Names within names can multiply without adding any text.
    steps_left: usize,
}

/// The argument of `f(x)`, `f{x}`, `f"x"` or `f x`, for one of these functions.
fn argument<'a>(text: &'a str, functions: &[&str]) -> Option<&'a str> {
    let (name, rest) = leading_name(text);
    let quoted = || rest.strip_prefix('"')?.strip_suffix('"');
    let bare = || {
        Some(rest).filter(|rest| {
            rest.starts_with(is_name_part) && lists::outside(rest).all(|(_, c)| !"+-*^/".contains(c))
        })
    };
    functions.contains(&name).then(|| lists::unbracketed(rest).or_else(quoted).or_else(bare))?
}

impl<'a> Definitions<'a> {
    pub fn new(script: &'a str) -> Self {
        Self { script, all: Vec::new(), by_name: HashMap::new(), computed: None, steps_left: max_terms(0) }
    }

    /// The definition that holds where this use of a name stands.
    fn find(&self, name: &str) -> Option<usize> {
        let (versions, at) = (self.by_name.get(name)?, offset(self.script, name)?);
        let is_complete = |index: &usize| {
            let statement = self.all[*index].statement;
            offset(self.script, statement).is_some_and(|start| start + statement.len() <= at)
        };
        versions[..versions.partition_point(is_complete)].last().copied()
    }

    pub fn sort_of(&self, name: &str) -> Option<Sort> {
        self.find(name).map(|index| self.all[index].sort)
    }

    /// The sort of an expression, as far as its start tells.
    pub fn guess(&self, mut value: &str) -> Sort {
        let is_ideal = value.starts_with("ideal");
        for _ in 0..MAX_NESTING {
            value = argument(value, &BASES).or(argument(value, &WRAPPERS)).unwrap_or(value);
        }
        let named = self.sort_of(leading_name(value).0).filter(|sort| *sort != Sort::Polynomial);
        named.unwrap_or(if is_ideal { Sort::Ideal } else { Sort::Polynomial })
    }

    pub fn define(&mut self, statement: &'a str, name: &'a str, sort: Sort, value: &'a str) {
        let mut inner = value;
        for _ in 0..MAX_NESTING {
            inner = argument(inner, &WRAPPERS).unwrap_or(inner);
        }
        if sort != Sort::Polynomial && argument(inner, &BASES).is_some() {
            self.computed = Some(self.all.len());
        }
        self.by_name.entry(name).or_default().push(self.all.len());
        self.all.push(Definition { statement, sort, items: lists::split(value, &[',']), is_used: false });
    }

    /// `I[3] = item`, for an ideal that has the two before it.
    pub fn append(&mut self, name: &str, place: &str, item: &'a str) -> Option<()> {
        let index = self.find(name)?;
        let is_one = |item: &&str| self.guess(item) == Sort::Polynomial;
        let Definition { sort, items, .. } = &self.all[index];
        let fits = *sort != Sort::Polynomial
            && place.parse() == Ok(items.len() + 1)
            && items.iter().take(MAX_NESTING).all(is_one);
        fits.then(|| self.all[index].items.push(item))
    }

    /// Takes in a statement that assigns nothing. Gives a doubt unless it only shows an ideal or its basis.
    pub fn evaluate(&mut self, statement: &'a str) -> Option<Fault> {
        let mut inner = statement;
        for _ in 0..MAX_NESTING {
            inner = argument(inner, &WRAPPERS).unwrap_or(inner);
        }
        if self.find(inner).is_some() {
            return None;
        }
        let sort = self.guess(statement);
        let is_basis = argument(inner, &BASES).is_some();
        if !is_basis && !statement.starts_with("ideal") {
            return Some(not_run(self.script, statement));
        }
        self.define(statement, "", if sort == Sort::Module { sort } else { Sort::Ideal }, statement);
        None
    }

    /// Where the definition of the script's ideal begins.
    pub fn subject_statement(&self) -> Option<&'a str> {
        self.subject().map(|index| self.all[index].statement)
    }

    fn subject(&self) -> Option<usize> {
        self.computed.or_else(|| self.all.iter().rposition(|definition| definition.sort != Sort::Polynomial))
    }

    /// Writes `ideal:` or `module:`, and adds a doubt for each definition that has no part in it.
    pub fn write(mut self, out: &mut Translation, doubts: &mut Vec<Fault>) -> Result<()> {
        let end = self.script.trim_end().len();
        let subject = self.subject().ok_or_else(|| Fault::new(end, "this script defines no ideal"))?;
        out.push(
            self.script,
            &[if self.all[subject].sort == Sort::Module { "module: " } else { "ideal: " }],
        )?;
        self.write_items(subject, usize::MAX, out, 0)?;
        let unused = self.all.iter().filter(|definition| !definition.is_used);
        doubts.extend(unused.map(|definition| {
            about(self.script, definition.statement, "has no part in the ideal that is read")
        }));
        Ok(())
    }

    fn enter(&mut self, part: &str, depth: usize) -> Result<()> {
        self.steps_left = self.steps_left.saturating_sub(1 + part.len() / 64);
        if depth > MAX_NESTING || self.steps_left == 0 {
            return Err(about(
                self.script,
                part,
                &format!("passes the limit of {MAX_NESTING} names within names, or that on terms"),
            ));
        }
        Ok(())
    }

    /// Writes the generators that a definition has by the offset `at`.
    fn write_items(&mut self, index: usize, at: usize, out: &mut Translation, depth: usize) -> Result<()> {
        self.all[index].is_used = true;
        let script = self.script;
        let mut items =
            self.all[index].items.clone().into_iter().filter(|item| offset(script, item) < Some(at));
        items.try_for_each(|item| self.write_item(item, out, depth + 1))
    }

    fn write_item(&mut self, item: &'a str, out: &mut Translation, depth: usize) -> Result<()> {
        self.enter(item, depth)?;
        let summands = lists::split(item, &['+']);
        let inner = if let Some(index) =
            self.find(item).filter(|index| self.all[*index].sort != Sort::Polynomial)
        {
            return self.write_items(index, offset(self.script, item).unwrap_or(0), out, depth);
        } else if summands.len() > 1 && summands.iter().all(|summand| self.guess(summand) != Sort::Polynomial)
        {
            summands
        } else if let Some(inner) = argument(item, &BASES) {
            // Further arguments only guide the computation.
            arguments(inner).into_iter().take(1).collect()
        } else if let Some(inner) = argument(item, &WRAPPERS) {
            lists::split(inner, &[','])
        } else if item.starts_with('{')
            && let Some(inner) = lists::unbracketed(item)
        {
            lists::split(inner, &[','])
        } else {
            self.write_polynomial(item, out, depth)?;
            return out.push(self.script, &[",\n"]);
        };
        inner.into_iter().try_for_each(|item| self.write_item(item, out, depth + 1))
    }

    /// Copies an expression, with the names of polynomials written out.
    pub fn write_polynomial(&mut self, mut text: &'a str, out: &mut Translation, depth: usize) -> Result<()> {
        self.enter(text, depth)?;
        let mut searched = 0;
        while let Some(start) = text[searched..].find(is_name_part).map(|at| searched + at) {
            let (name, after) = leading_name(&text[start..]);
            searched = start + name.len();
            let Some(index) = self.find(name) else { continue };
            let (Sort::Polynomial, &[value], false) =
                (self.all[index].sort, &self.all[index].items[..], after.starts_with(['[', '(']))
            else {
                return Err(untranslatable(self.script, text));
            };
            self.all[index].is_used = true;
            let [open, close] = if value.starts_with('[') { ["", ""] } else { ["(", ")"] };
            out.push(self.script, &[&text[..start], open])?;
            self.write_polynomial(value, out, depth + 1)?;
            out.push(self.script, &[close])?;
            (text, searched) = (&text[searched..], 0);
        }
        out.push(self.script, &[text])
    }
}
