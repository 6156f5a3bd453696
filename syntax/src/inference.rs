//! Finds the variables of polynomials that come without a declaration.

use std::collections::BTreeMap;

use weyl_engine::MAX_VARIABLES;

use crate::{
    InputError, Source,
    error::{Fault, Result, quoted, refuse},
    limits::MAX_NAME_CHARS,
    polynomial::{Names, is_function},
    text::{Kind, Lexer, Token, leading_digits, word},
};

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
    first: (&'a Source, usize),
    is_bracketed: bool,
}

type Sightings<'a> = BTreeMap<Key, Sighting<'a>>;

/// The variables other than the `words`, sorted.
pub(crate) fn infer_names(
    polys: &[Source],
    words: &[String],
) -> std::result::Result<Vec<String>, InputError> {
    let mut seen = Sightings::new();
    for poly in polys {
        note_names(poly, &Names::new(words), &mut seen).map_err(|fault| poly.locate(fault))?;
    }
    let has = |letter: char| seen.keys().any(|key| key.letter == letter && key.digits == 0);
    for (key, sighting) in &seen {
        let (source, at) = sighting.first;
        if sighting.is_bracketed && has(key.letter) {
            return Err(source.locate(Fault::new(
                at + 1,
                "this may be an index or a factor; write x_1 for an index, or use `*`",
            )));
        } else if sighting.name == "I" || sighting.name == "i" && !has('h') && !has('j') {
            let advice = "coefficients are rational, and --variables says that it is one";
            source.warn([Fault::new(
                at,
                format!("`{}` is read as a variable, and not as the imaginary unit; {advice}", key.letter),
            )]);
        }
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
    // Indices start at 0 or 1, and exponents in the short form do not.
    let mut indexed = seen.iter().filter(|(key, _)| key.digits > 0);
    if indexed.clone().all(|(_, sighting)| sighting.like_power.is_some())
        && let Some((Key { letter, index, .. }, Sighting { first: (source, at), .. })) = indexed.next()
    {
        let advice = format!("write {letter}^{index} for a power, or list the variables with --variables");
        source
            .warn([Fault::new(*at, format!("`{letter}{index}` is read as a variable of its own; {advice}"))]);
    }
    Ok(seen.into_values().map(|sighting| sighting.name).collect())
}

fn note_names<'a>(source: &'a Source, words: &Names, seen: &mut Sightings<'a>) -> Result<()> {
    let mut lexer = Lexer::whole(source.text())?;
    let start: Vec<_> = lexer.clone().tokens().take(5).map(|token| token.kind).collect();
    if let [Kind::Word, Kind::Equals, ..]
    | [Kind::Word, Kind::Open(_), Kind::Word, Kind::Close(_), Kind::Equals] = start[..]
        && lexer.peek().text.chars().filter(|c| c.is_alphabetic()).count() == 1
    {
        return refuse(
            lexer.peek().at,
            "this may name the polynomial or be a side of an equation; leave it out, or write a difference",
        );
    }
    loop {
        match lexer.advance()? {
            token if token.kind == Kind::Word && words.variable(token).is_err() => {
                note_names_in_word(source, token, words.all(), seen)?
            }
            token if token.kind == Kind::End => return Ok(()),
            _ => {}
        }
    }
}

fn note_names_in_word<'a>(
    source: &'a Source,
    token: Token,
    words: &[String],
    seen: &mut Sightings<'a>,
) -> Result<()> {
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
        let is_whole =
            |(_, after): &(&String, &str)| !after.starts_with(|c: char| c.is_ascii_digit() || c == '_');
        let known =
            words.iter().filter_map(|word| Some((word, rest.strip_prefix(word.as_str())?))).filter(is_whole);
        if let Some((_, after)) = known.max_by_key(|(word, _)| word.len()) {
            rest = after;
            continue;
        }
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
        let is_bracketed = token.text.ends_with([')', ']']) && name.len() == rest.len();
        let key = Key { letter, digits: index.len(), index: index.to_owned() };
        let sighting = seen.entry(key).or_insert_with(|| Sighting {
            name: name.to_owned(),
            like_power: None,
            first: (source, token.at),
            is_bracketed,
        });
        if !marked && !is_bracketed && !matches!(index.trim_start_matches('0'), "" | "1") {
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
    letters.len() > 1 && (word::greek_letter(letters).is_some() || is_function(letters))
}
