//! Text that the reader takes back.

use std::any::Any;

use weyl_engine::{Algebra, Exponent, Field, Poly, Relation};

use crate::Problem;

/// Writes `x^2*Dx - 3/4*y + 1`. A coefficient in GF(p) is the integer of least absolute value.
pub fn write_poly<F: Field>(poly: &Poly<F>, field: F, names: &[String]) -> String {
    if poly.is_zero() {
        return "0".to_owned();
    }
    let mut text = String::with_capacity(16 * poly.terms().len());
    for (monomial, coefficient) in poly.terms() {
        let is_constant = monomial.iter().all(|e| *e == 0);
        let has_coefficient = push_coefficient(&mut text, field, coefficient, is_constant);
        push_monomial(&mut text, monomial, names, has_coefficient);
    }
    text
}

/// Writes a problem file that reads back to the same problem.
pub fn write_problem<F: Field>(problem: &Problem<F>) -> String {
    let Problem { names, algebra, order, generators } = problem;
    let field = match algebra.field().characteristic() {
        0 => "QQ".to_owned(),
        p => format!("GF({p})"),
    };
    let mut text = format!("field: {field}\nvariables: {}\n", names.join(", "));
    if !algebra.relations().is_empty() {
        let relations: Vec<_> =
            algebra.relations().iter().map(|r| write_relation(r, algebra, names)).collect();
        text += &format!("relations: {}\n", relations.join(", "));
    }
    text += &format!("order: {order}\nideal:");
    for (i, generator) in generators.iter().enumerate() {
        text += if i == 0 { "\n  " } else { ",\n  " };
        text += &write_poly(generator, algebra.field(), names);
    }
    text + "\n"
}

fn write_relation<F: Field>(relation: &Relation<F>, algebra: &Algebra<F>, names: &[String]) -> String {
    let Relation { first, second, scale, tail } = relation;
    let (field, a, b) = (algebra.field(), &names[*first], &names[*second]);
    if *scale == field.one() {
        return format!("[{b}, {a}] = {}", write_poly(tail, field, names));
    }
    let lead = algebra.poly([(algebra.monomial(&[(*first, 1), (*second, 1)]), scale.clone())]);
    format!("{b}*{a} = {}", write_poly(&algebra.sum([&lead, tail]), field, names))
}

/// Writes the sign, and the size unless it is a 1 that can be left out. Tells whether it wrote the size.
fn push_coefficient<F: Field>(text: &mut String, field: F, coefficient: &F::Elem, keep_one: bool) -> bool {
    // Results in GF(p) have millions of terms, too many to go through GMP.
    if let Some(&residue) = (coefficient as &dyn Any).downcast_ref::<u32>() {
        let opposite = field.characteristic() - residue;
        push_sign(text, opposite < residue);
        let size = residue.min(opposite);
        return (keep_one || size != 1).then(|| push_number(text, size)).is_some();
    }
    let value = field.to_rational(coefficient);
    push_sign(text, value.is_negative());
    let size = value.abs();
    (keep_one || size != 1).then(|| text.push_str(&size.to_string_radix(10))).is_some()
}

fn push_sign(text: &mut String, negative: bool) {
    text.push_str(match (text.is_empty(), negative) {
        (true, true) => "-",
        (true, false) => "",
        (false, true) => " - ",
        (false, false) => " + ",
    });
}

fn push_monomial(text: &mut String, monomial: &[Exponent], names: &[String], mut after_factor: bool) {
    debug_assert!(monomial.iter().skip(names.len()).all(|e| *e == 0), "a variable has no name");
    for (name, &exponent) in names.iter().zip(monomial).filter(|(_, e)| **e > 0) {
        if std::mem::replace(&mut after_factor, true) {
            text.push('*');
        }
        text.push_str(name);
        if exponent > 1 {
            text.push('^');
            push_number(text, exponent.into());
        }
    }
}

fn push_number(text: &mut String, number: u32) {
    if number >= 10 {
        push_number(text, number / 10);
    }
    text.push(char::from(b'0' + (number % 10) as u8));
}
