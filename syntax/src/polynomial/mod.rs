//! From tokens to polynomials.

mod budget;
mod evaluator;
mod literal;
mod names;
mod parser;

use weyl_engine::{Algebra, Field, Poly};

use crate::{
    InputError, Source,
    error::Result,
    text::{Kind, Lexer},
};

pub(crate) use evaluator::{Evaluator, Terms};
pub(crate) use names::{Names, read_declaration};
pub(crate) use parser::{LeadingMinus, Parser};

/// Reads one polynomial, or constant, of a known algebra whose variables have these names.
pub fn read_poly<F: Field>(
    source: &Source,
    names: &[String],
    algebra: &Algebra<F>,
) -> std::result::Result<Poly<F>, InputError> {
    let names = Names::new(&names[..names.len().min(algebra.variables())]);
    read_whole(source.text(), &names, &mut Evaluator::new(algebra)).map_err(|fault| source.locate(fault))
}

/// Reads a text that holds one polynomial and nothing else.
pub(crate) fn read_whole<F: Field>(
    text: &str,
    names: &Names,
    evaluator: &mut Evaluator<F>,
) -> Result<Poly<F>> {
    let mut parser = Parser::new(Lexer::whole(text)?, names, evaluator);
    let poly = parser.polynomial(LeadingMinus::Continues)?;
    parser.lexer.expect(Kind::End, "an operator or the end of the polynomial")?;
    Ok(poly)
}
