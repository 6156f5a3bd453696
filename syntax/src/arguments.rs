//! Polynomials given as arguments, whose variables need no declaration.

use std::collections::BTreeMap;

use weyl_engine::{Algebra, MAX_VARIABLES, Order, Rationals};

use crate::{
    InputError, Problem, Source,
    error::{Fault, Result, quoted, refuse},
    limits::MAX_NAME_CHARS,
    polynomial::{Evaluator, Names, read_declaration, read_whole},
    problem::DEFAULT_ORDER,
    text::{Kind, Lexer, Token, leading_digits, word},
};

/// Words that nobody means as a product of their letters.
const FUNCTIONS: [&str; 16] = [
    "sqrt", "exp", "log", "ln", "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "arctan", "abs", "pow",
    "det", "diff",
];

/// Reads commutative polynomials over QQ, in the order `dp`.
///
/// Unless `variables` lists them, a variable is a letter with an optional index, and they are sorted by name.
pub fn read_arguments(
    polys: &[Source],
    variables: Option<&Source>,
) -> std::result::Result<Problem<Rationals>, InputError> {
    let declared = match variables {
        Some(list) => {
            Lexer::whole(list.text()).and_then(read_declaration).map_err(|fault| list.locate(fault))?
        }
        None => infer_names(polys)?,
    };
    let algebra = Algebra::commutative(Rationals, Order::degrevlex(declared.len()));
    let (names, mut evaluator) = (Names::new(&declared), Evaluator::new(&algebra));
    let read = |poly: &Source| read_whole(poly.text(), &names, &mut evaluator).map_err(|f| poly.locate(f));
    let generators = polys.iter().map(read).collect::<std::result::Result<_, _>>()?;
    Ok(Problem {
        shape: None,
        parameters: 0,
        names: declared,
        algebra,
        order: DEFAULT_ORDER.to_owned(),
        generators,
    })
}

/// Sorts `x` before `x2` before `x10`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    letter: char,
    digits: usize,
    index: String,
}

struct Sighting<'a> {
    /// As first written.
    name: String,
    /// Where it first appears in the shape of a power in Singular's short form.
    like_power: Option<(&'a Source, usize)>,
}

type Sightings<'a> = BTreeMap<Key, Sighting<'a>>;

fn infer_names(polys: &[Source]) -> std::result::Result<Vec<String>, InputError> {
    let mut seen = Sightings::new();
    for poly in polys {
        note_names(poly, &mut seen).map_err(|fault| poly.locate(fault))?;
    }
    for (key, sighting) in &seen {
        let Some((source, at)) = sighting.like_power else { continue };
        let family: Vec<_> = seen.iter().filter(|(other, _)| other.letter == key.letter).collect();
        let indexed: Vec<_> = family.iter().filter(|(other, _)| other.digits > 0).collect();
        // `x + x2 + x3` has two indices, and is still just what Singular would print.
        let all_powers = indexed.len() < family.len() && indexed.iter().all(|(_, s)| s.like_power.is_some());
        if indexed.len() == 1 || all_powers {
            let Key { letter, index, .. } = key;
            let message = format!(
                "`{letter}{index}` may be a variable or {letter}^{index}; \
                write `^` or `_`, or list the variables with --variables"
            );
            return Err(source.locate(Fault::new(at, message)));
        }
    }
    Ok(seen.into_values().map(|sighting| sighting.name).collect())
}

fn note_names<'a>(source: &'a Source, seen: &mut Sightings<'a>) -> Result<()> {
    let mut lexer = Lexer::whole(source.text())?;
    loop {
        match lexer.advance()? {
            token if token.kind == Kind::Word => note_names_in_word(source, token, seen)?,
            token if token.kind == Kind::End => return Ok(()),
            _ => {}
        }
    }
}

fn note_names_in_word<'a>(source: &'a Source, token: Token, seen: &mut Sightings<'a>) -> Result<()> {
    let unclear = || {
        let rule = "a variable is one letter with an optional index, unless --variables lists it";
        refuse(token.at, format!("{} is not read as a product of variables: {rule}", quoted(token.text)))
    };
    let plain = word::plain(token.text).text;
    if plain.split(|c: char| !c.is_alphabetic()).any(is_known_word) {
        return unclear();
    }
    let mut rest = plain.as_str();
    while let Some(letter) = rest.chars().next() {
        let after = &rest[letter.len_utf8()..];
        let marked = after.starts_with('_');
        let index = leading_digits(&after[usize::from(marked)..]);
        let name = &rest[..letter.len_utf8() + usize::from(marked) + index.len()];
        // Other alphabets have letters that look like these, and π is a number.
        let is_variable =
            letter.is_ascii_alphabetic() || letter != 'π' && word::GREEK_LETTERS.contains(letter);
        if !is_variable || marked && index.is_empty() || name.len() > MAX_NAME_CHARS {
            return unclear();
        }
        let key = Key { letter, digits: index.len(), index: index.to_owned() };
        let sighting =
            seen.entry(key).or_insert_with(|| Sighting { name: name.to_owned(), like_power: None });
        if !marked && !matches!(index.trim_start_matches('0'), "" | "1") {
            sighting.like_power.get_or_insert((source, token.at));
        }
        if seen.len() > MAX_VARIABLES {
            return refuse(token.at, format!("there are more variables than the limit of {MAX_VARIABLES}"));
        }
        rest = &rest[name.len()..];
    }
    Ok(())
}

fn is_known_word(letters: &str) -> bool {
    letters.len() > 1
        && (word::greek_letter(letters).is_some()
            || FUNCTIONS.iter().any(|f| f.eq_ignore_ascii_case(letters)))
}
