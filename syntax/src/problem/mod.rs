//! The problem file.

use crate::{error::Fault, foreign, polynomial};

mod definition;
mod field;
mod generators;
mod order;
mod relations;
mod sections;
mod vectors;

use weyl_engine::{Algebra, Field, MAX_VARIABLES, ModuleOrder, Order, Rationals};

use crate::{
    InputError, Source,
    error::{Result, refuse},
    polynomial::{Names, read_declaration},
};
use sections::Sections;

pub(crate) use definition::DEFAULT_ORDER;
pub use definition::{AnyProblem, Problem, Shape};
pub use vectors::read_element;

/// Reads a problem file, or the ring and the ideal of a script for Singular, Macaulay2 or msolve.
pub fn read_problem(source: &Source) -> std::result::Result<AnyProblem, InputError> {
    let mut doubts = Vec::new();
    let problem = match foreign::translate(source.text(), &mut doubts) {
        None => read_any(source.text(), &mut doubts),
        Some(translation) => translation.and_then(|translation| {
            // The script's own system has no doubts about its polynomials.
            read_any(translation.text(), &mut Vec::new())
                .map_err(|fault| fault.moved(|at| translation.origin(at)))
        }),
    };
    problem.inspect(|_| source.warn(doubts)).map_err(|fault| source.locate(fault))
}

fn read_any(text: &str, doubts: &mut Vec<Fault>) -> Result<AnyProblem> {
    let sections = Sections::split(text)?;
    match sections.field.clone().map(|part| field::read(text, part)).transpose()?.flatten() {
        Some(field) => read_over(field, sections, doubts).map(AnyProblem::Modular),
        None => read_over(Rationals, sections, doubts).map(AnyProblem::Rational),
    }
}

fn read_over<F: Field>(field: F, sections: Sections, doubts: &mut Vec<Fault>) -> Result<Problem<F>> {
    let declared_at = sections.variables.peek().at;
    let mut declared = read_declaration(sections.variables)?;
    let ((order, components), order_text) = match sections.order {
        Some(lexer) => (order::read(lexer.clone(), &declared)?, order::as_written(&lexer)),
        None => ((Order::degrevlex(declared.len()), ModuleOrder::default()), DEFAULT_ORDER.to_owned()),
    };
    let variables = declared.len();
    if let Some(lexer) = sections.parameters {
        let at = lexer.peek().at;
        for name in read_declaration(lexer)? {
            if declared.contains(&name) || declared.len() == MAX_VARIABLES {
                return refuse(
                    at,
                    format!("{name} is a variable already, or one more than the limit of {MAX_VARIABLES}"),
                );
            }
            declared.push(name);
        }
    }
    let (names, parameters) = (Names::new(&declared), declared.len() - variables);
    let mut algebra = Algebra::commutative(field, order.extended(parameters));
    if let Some(lexer) = sections.relations {
        let at = lexer.peek().at;
        algebra = relations::read(lexer, &names, &algebra, doubts)?;
        if let Some(relation) = algebra.relations().iter().find(|relation| relation.second >= variables) {
            return refuse(
                at,
                format!("the parameter {} must commute with everything", declared[relation.second]),
            );
        }
    } else {
        doubts.extend(relations::doubt_absence(&names, declared_at));
    }
    doubts.extend(polynomial::doubts(sections.generators.clone(), &names));
    let (generators, shape) = if sections.is_module {
        let (entries, rank) = vectors::read(sections.generators, sections.rank, &names, &algebra)?;
        (entries, Some(Shape { rank, order: components }))
    } else {
        (generators::read(sections.generators, &names, &algebra)?, None)
    };
    Ok(Problem { names: declared, algebra, order: order_text, generators, shape, parameters })
}
