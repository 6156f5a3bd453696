//! A command's result, and its two printed forms.

use std::{
    borrow::Cow,
    io::{self, BufWriter, ErrorKind, Write},
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use rayon::prelude::*;
use serde_json::{Map, Value};
use weyl_coordinator::{Chance, Job};
use weyl_engine::Field;
use weyl_syntax::{Problem, write_poly, write_problem};

use crate::failure::Failure;

/// The threads of this process that may turn a long basis into text.
pub static WRITERS: AtomicUsize = AtomicUsize::new(1);
const PARALLEL_TERMS: usize = 100_000;

/// A part of the text form.
enum Part {
    Line(String),
    /// The list under this JSON key, as the generators of a problem file.
    Generators(&'static str),
}

/// The text form refers to the long lists of the JSON form, so that they are held once.
#[derive(Default)]
pub struct Answer {
    json: Map<String, Value>,
    text: Vec<Part>,
    /// The time limit came, and this is what was known by then.
    pub cut_short: bool,
}

/// Writes to standard output. A reader that has seen enough is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

/// A polynomial as it is, and a list of them as `[a, b]`.
fn written(value: &Value) -> Cow<'_, str> {
    match value {
        Value::Array(entries) => {
            format!("[{}]", entries.iter().map(written).collect::<Vec<_>>().join(", ")).into()
        }
        other => other.as_str().unwrap_or_default().into(),
    }
}

impl Answer {
    /// Adds a key to the JSON form.
    pub fn key(&mut self, key: &str, value: impl Into<Value>) -> &mut Self {
        self.json.insert(key.into(), value.into());
        self
    }

    /// Adds lines to the text form.
    pub fn lines(&mut self, lines: impl IntoIterator<Item = String>) -> &mut Self {
        self.text.extend(lines.into_iter().map(Part::Line));
        self
    }

    /// Adds a line to the text form.
    pub fn line(&mut self, line: impl Into<String>) -> &mut Self {
        self.text.push(Part::Line(line.into()));
        self
    }

    /// An answer that is only a basis.
    pub fn of_basis<F: Field>(title: &str, problem: Problem<F>) -> Self {
        let mut answer = Self::default();
        answer.basis(title, problem);
        answer
    }

    /// Adds a polynomial or a list of them, under a title.
    pub fn element(&mut self, title: &str, key: &str, value: Value) -> &mut Self {
        self.line(format!("# {title}:")).line(written(&value)).key(key, value)
    }

    /// Adds the problem's generators as `basis`.
    pub fn basis<F: Field>(&mut self, title: &str, problem: Problem<F>) -> &mut Self {
        self.generators(title, "basis", problem)
    }

    /// Adds the problem's generators under `key`: strings, or for a module lists of them. The text is a problem file.
    pub fn generators<F: Field>(
        &mut self,
        title: &str,
        key: &'static str,
        mut problem: Problem<F>,
    ) -> &mut Self {
        let field = problem.algebra.field();
        let polys = std::mem::take(&mut problem.generators);
        let write = |poly| write_poly(&poly, field, &problem.names);
        let is_long = polys.iter().map(|poly| poly.terms().len()).sum::<usize>() > PARALLEL_TERMS;
        let pool =
            is_long.then(|| rayon::ThreadPoolBuilder::new().num_threads(WRITERS.load(Relaxed)).build());
        let basis: Vec<_> = match pool {
            Some(Ok(pool)) => pool.install(|| polys.into_par_iter().map(write).collect()),
            _ => polys.into_iter().map(write).collect(),
        };
        let basis: Vec<Value> = match problem.shape {
            Some(shape) => basis.chunks(shape.rank).map(Value::from).collect(),
            None => basis.into_iter().map(Value::from).collect(),
        };
        if let Some(shape) = problem.shape {
            self.key("rank", shape.rank);
        }
        self.line(format!("# {title}: {} element{}", basis.len(), if basis.len() == 1 { "" } else { "s" }));
        self.line(write_problem(&problem).trim_end());
        self.text.push(Part::Generators(key));
        self.key("variables", problem.names).key("characteristic", field.characteristic());
        self.key("order", problem.order).key(key, basis)
    }

    /// Shows the basis in the text in another form, which the JSON form has under `key`.
    pub fn show_basis_as(&mut self, key: &'static str, elements: Vec<String>) -> &mut Self {
        self.text.retain(|part| matches!(part, Part::Line(_)));
        self.text.push(Part::Generators(key));
        self.key(key, elements)
    }

    /// Says what the job's results rest on.
    pub fn certainty(&mut self, job: &Job) -> &mut Self {
        let reason = |chance| match chance {
            Chance::Primes => "computed modulo random primes and confirmed at an independent one",
            Chance::LinearAlgebra => "some rows were reduced as random combinations",
        };
        match job.chances().first().copied().map(reason) {
            None => self.key("certainty", "proved").line("# certainty: proved"),
            Some(reason) => {
                self.line(format!("# certainty: probable ({reason}; --certify proves it)"));
                self.key("certainty", "probable").key("reason", reason)
            }
        }
    }

    pub fn into_json(self) -> Value {
        self.json.into()
    }

    pub fn text(&self) -> String {
        let mut text = Vec::new();
        self.write_text(&mut text).map_or(String::new(), |()| String::from_utf8_lossy(&text).into())
    }

    pub fn print(&self, json: bool) -> Result<(), Failure> {
        print(|out| if json { self.write_json(out) } else { self.write_text(out) }).and(self.completeness())
    }

    /// The failure that goes with a partial answer.
    pub fn completeness(&self) -> Result<(), Failure> {
        if self.cut_short {
            Err(Failure::Limit("the time limit was reached; the answer is partial".into()))
        } else {
            Ok(())
        }
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        serde_json::to_writer(&mut *out, &self.json)?;
        writeln!(out)
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        self.text.iter().try_for_each(|part| match part {
            Part::Line(line) => writeln!(out, "{line}"),
            Part::Generators(key) => {
                let mut generators = self.json[*key].as_array().into_iter().flatten().map(written);
                generators.try_for_each(|generator| writeln!(out, "  {generator},"))
            }
        })
    }
}
