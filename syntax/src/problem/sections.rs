//! Cuts a problem file at its keys.

use std::ops::Range;

use crate::{
    error::{Fault, Result, quoted, refuse},
    text::{Lexer, prefix_len, without_comment},
};

const KEYS: [&str; 8] = ["field", "variables", "relations", "order", "ideal", "module", "rank", "parameters"];
/// What people call the keys, where spelling gives no hint.
const SYNONYMS: [(&str, &str); 6] = [
    ("vars", "variables"),
    ("ordering", "order"),
    ("generators", "ideal"),
    ("gens", "ideal"),
    ("characteristic", "field"),
    ("char", "field"),
];

/// The value of each key.
pub(super) struct Sections<'a> {
    pub field: Option<Range<usize>>,
    pub variables: Lexer<'a>,
    pub relations: Option<Lexer<'a>>,
    pub order: Option<Lexer<'a>>,
    /// Of `ideal:` or of `module:`.
    pub generators: Lexer<'a>,
    pub is_module: bool,
    pub rank: Option<Lexer<'a>>,
    pub parameters: Option<Lexer<'a>>,
}

impl<'a> Sections<'a> {
    pub fn split(text: &'a str) -> Result<Self> {
        let [field, variables, relations, order, ideal, module, rank, parameters] = find_values(text)?;
        let order = order.map(|part| Lexer::without_indices(text, part)).transpose();
        let [variables, relations, ideal, module, rank, parameters] =
            [variables, relations, ideal, module, rank, parameters]
                .map(|value| value.map(|part| Lexer::new(text, part)).transpose());
        let missing = |key| Fault::new(text.trim_end().len(), format!("the key `{key}:` is missing"));
        let ideal = ideal?;
        let module = module?;
        let rank = rank?;
        match (&ideal, &module, &rank) {
            (Some(_), Some(module), _) => {
                return refuse(module.peek().at, "a file has `ideal:` or `module:`, not both");
            }
            (_, None, Some(rank)) => return refuse(rank.peek().at, "`rank:` needs `module:`"),
            _ => {}
        }
        Ok(Self {
            is_module: module.is_some(),
            rank,
            parameters: parameters?,
            field,
            variables: variables?.ok_or_else(|| missing("variables"))?,
            relations: relations?,
            order: order?,
            generators: ideal.or(module).ok_or_else(|| missing("ideal"))?,
        })
    }
}

/// The extent of each value, in the order of [`KEYS`].
fn find_values(text: &str) -> Result<[Option<Range<usize>>; 8]> {
    let mut values: [Option<Range<usize>>; 8] = Default::default();
    let (mut current, mut end) = (None, 0);
    for line in text.split_inclusive('\n') {
        let content = without_comment(line).trim_start();
        let at = end + without_comment(line).len() - content.len();
        end += line.len();
        let (word, rest) = content.split_at(prefix_len(content, char::is_alphabetic));
        let key = KEYS.iter().position(|key| key.eq_ignore_ascii_case(word));
        match (key, rest.trim_start().strip_prefix(':')) {
            (Some(key), Some(_)) if values[key].is_some() => {
                return refuse(at, format!("the key `{}:` is given twice", KEYS[key]));
            }
            (Some(key), Some(value)) => {
                values[key] = Some(at + content.len() - value.len()..end);
                current = Some(key);
            }
            (None, Some(_)) if !word.is_empty() => return Err(unknown_key(word, at)),
            // `order lp` would otherwise declare two more variables.
            (Some(key), None)
                if current.is_none_or(|c| KEYS[c] == "variables")
                    && !rest.starts_with(continues_name)
                    && KEYS[key] != "rank" =>
            {
                return refuse(at + word.len(), format!("expected `:` after the key `{}`", KEYS[key]));
            }
            (None, None)
                if current.is_some_and(|c| matches!(KEYS[c], "variables" | "parameters"))
                    && rest.starts_with(' ')
                    && rest.trim_start().starts_with(char::is_alphanumeric)
                    && let Some(key) = meant_key(word, word.len() / 4) =>
            {
                return refuse(
                    at,
                    format!("{} looks like a key without its colon; write `{key}:`", quoted(word)),
                );
            }
            _ => match current.and_then(|key| values[key].as_mut()) {
                Some(value) => value.end = end,
                None if content.is_empty() => {}
                None => return refuse(at, "expected a key such as `variables:` or `ideal:`"),
            },
        }
    }
    Ok(values)
}

fn continues_name(c: char) -> bool {
    c.is_ascii_digit() || c == '_'
}

/// The key that a word is another name for, or a misspelling of by at most this many letters.
fn meant_key(word: &str, slips: usize) -> Option<&'static str> {
    let lower = word.to_lowercase();
    let synonym = SYNONYMS.iter().find(|(synonym, _)| *synonym == lower).map(|(_, key)| *key);
    synonym.or_else(|| {
        KEYS.into_iter().find(|key| lower.len() < 16 && strsim::levenshtein(key, &lower) <= slips)
    })
}

fn unknown_key(word: &str, at: usize) -> Fault {
    let hint = match meant_key(word, 2) {
        Some(key) => format!("did you mean `{key}`?"),
        None => format!("the keys are {}", KEYS.join(", ")),
    };
    Fault::new(at, format!("unknown key {}; {hint}", quoted(word)))
}
