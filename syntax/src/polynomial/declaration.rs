//! Lists of names, with their ranges.

use weyl_engine::MAX_VARIABLES;

use crate::{
    error::{Fault, Result, refuse},
    limits::MAX_NAME_CHARS,
    text::{Kind, Lexer, Separator, Token, word},
};

/// Reads names separated by commas or spaces.
pub(crate) fn read_declaration(lexer: Lexer) -> Result<Vec<String>> {
    let (mut lexer, mut names) = (lexer.inside_list()?, Vec::new());
    while lexer.peek().kind != Kind::End {
        let first = lexer.peek();
        let (item, end) = read_item(&mut lexer)?;
        for name in item {
            if name.chars().count() > MAX_NAME_CHARS {
                return refuse(
                    first.at,
                    format!("this name is longer than the limit of {MAX_NAME_CHARS} characters"),
                );
            } else if names.contains(&name) {
                return refuse(first.at, format!("the variable `{name}` is declared twice"));
            } else if names.len() == MAX_VARIABLES {
                return Err(too_many(first.at));
            }
            names.push(name);
        }
        match lexer.peek() {
            next if next.kind == Kind::Word && next.at > end => {}
            next if matches!(next.kind, Kind::Comma | Kind::Semicolon | Kind::End) => {
                lexer.end_item(Separator::Comma)?
            }
            next => return Err(next.unexpected("a comma or a space between names")),
        }
    }
    Ok(names)
}

fn too_many(at: usize) -> Fault {
    Fault::new(at, format!("there are more variables than the limit of {MAX_VARIABLES}"))
}

fn name_of(token: Token) -> String {
    word::plain(token.text).text.replace('∂', "D")
}

/// Reads `x`, `x1..x3`, `x1, ..., x3`, `a..d` or `x(1..3)`. Gives the names, and where their text ends.
fn read_item(lexer: &mut Lexer) -> Result<(Vec<String>, usize)> {
    let first = lexer.expect(Kind::Word, "the name of a variable")?;
    if matches!(lexer.peek().kind, Kind::Open(_)) && lexer.peek().at == first.end() {
        return read_indexed(first, lexer);
    }
    let mut ahead = lexer.clone();
    ahead.eat(Kind::Comma)?;
    if !ahead.eat(Kind::Range)? {
        return Ok((vec![name_of(first)], first.end()));
    }
    ahead.eat(Kind::Comma)?;
    let last = ahead.advance()?;
    *lexer = ahead;
    let (from, to) = (name_of(first), name_of(last));
    let stem = from.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = |name: &str| {
        name.strip_prefix(stem).unwrap_or(name).parse::<u32>().ok().filter(|n| name.ends_with(&n.to_string()))
    };
    let names: Vec<_> = match (number(&from).zip(number(&to)), from.as_bytes(), to.as_bytes()) {
        (Some((low, high)), ..) if from == format!("{stem}{low}") => {
            (low..=high).take(MAX_VARIABLES + 1).map(|index| format!("{stem}{index}")).collect()
        }
        (_, &[low], &[high])
            if high.is_ascii_alphabetic() && low.is_ascii_lowercase() == high.is_ascii_lowercase() =>
        {
            (low..=high).map(|letter| char::from(letter).into()).collect()
        }
        _ => Vec::new(),
    };
    if names.is_empty() {
        return refuse(first.at, "a range of variables must rise, as x1..x3 or a..d do");
    }
    Ok((names, last.end()))
}

/// Reads the `(1..3)`, `[1..3]` or `(1..2)(1..3)` after a stem.
fn read_indexed(stem: Token, lexer: &mut Lexer) -> Result<(Vec<String>, usize)> {
    let (mut words, mut end) = (vec![stem.text.to_owned()], stem.end());
    let index = |lexer: &mut Lexer| {
        let token = lexer.advance()?;
        token.text.parse::<u32>().map_err(|_| token.unexpected("an index, as in x(1..3)"))
    };
    while let Kind::Open(closer) = lexer.peek().kind
        && lexer.peek().at == end
    {
        let open = lexer.advance()?;
        let low = index(lexer)?;
        let high = if lexer.eat(Kind::Range)? { index(lexer)? } else { low };
        end = lexer.expect(Kind::Close(closer), "the end of the indices")?.end();
        if (high.abs_diff(low) as usize + 1) * words.len() > MAX_VARIABLES
            || words[0].len() > 4 * MAX_NAME_CHARS
        {
            return Err(too_many(open.at));
        }
        // Singular counts down, too.
        let indices: Vec<_> = (low..=high).chain((high..=low).rev().filter(|_| high < low)).collect();
        words = words
            .iter()
            .flat_map(|word| indices.iter().map(move |index| format!("{word}({index})")))
            .collect();
    }
    Ok((words.iter().map(|text| name_of(Token { text, ..stem })).collect(), end))
}
