//! Problems as text, and as ideals.

use weyl_coordinator::Ideal;
use weyl_engine::{PrimeField, Rationals};
use weyl_syntax::{AnyProblem, Problem, Source, read_problem};

/// The text of a benchmark ideal.
pub fn bench(name: &str) -> String {
    std::fs::read_to_string(format!("{}/bench/ideals/{name}.weyl", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Cyclic 12-roots, which no test waits for.
pub fn endless() -> String {
    const N: usize = 12;
    let product =
        |start, length| (start..start + length).map(|i| format!("x{}", i % N)).collect::<Vec<_>>().join("*");
    let sum = |length| (0..N).map(|start| product(start, length)).collect::<Vec<_>>().join(" + ");
    let sums = (1..N).map(sum).collect::<Vec<_>>().join(", ");
    let all = product(0, N);
    format!("field: GF(32003)\nvariables: {}\nideal: {sums}, {all} - 1", all.replace('*', ", "))
}

/// No test waits for its b-function. Unlike [`endless`], it soon has something to save.
pub const HARD: &str = "x^9 + y^10 + z^11 + x^3*y^3*z^4 + x*y^2*z^7 + x^5*y^4";

/// Its job calls FLINT for longer than any test waits, and so cannot notice that it should stop.
pub const RUNAWAY: [&str; 4] = ["stratify", "x^2 + a^60000 + a + 1", "--parameters", "a"];
/// Its job fills the memory, and asks no worker.
pub const GLUTTON: [&str; 4] = ["bfunction", "(x^1500*y^1500 - 1)^2", "--at", "x=1,y=1"];

fn read(text: &str) -> AnyProblem {
    read_problem(&Source::new("test", text)).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn modular(text: &str) -> Ideal<PrimeField> {
    let AnyProblem::Modular(problem) = read(text) else { panic!("not over GF(p): {text}") };
    Ideal::new(problem.algebra, problem.generators)
}

pub fn rational_problem(text: &str) -> Problem<Rationals> {
    let AnyProblem::Rational(problem) = read(text) else { panic!("not over QQ: {text}") };
    problem
}

pub fn rational(text: &str) -> Ideal<Rationals> {
    let problem = rational_problem(text);
    Ideal::new(problem.algebra, problem.generators)
}

/// The image of an ideal modulo a prime that may well divide some of its coefficients.
pub fn image(ideal: &Ideal<Rationals>, field: PrimeField) -> Ideal<PrimeField> {
    let generators = ideal.generators.iter().map(|g| g.over(Rationals, field).unwrap()).collect();
    Ideal::new(ideal.algebra.over(field).unwrap(), generators)
}
