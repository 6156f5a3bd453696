//! Polynomials that are valid, but were probably meant otherwise.

use super::names::Names;
use crate::{
    error::{Fault, quoted},
    text::{Kind, Lexer, Token},
};

const FUNCTIONS: &str = "sqrt cbrt root exp log ln lg sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan \
    arccot asin acos atan arsinh arcosh artanh asinh acosh atanh abs pow det diff erf binomial factorial gcd lcm";

/// Whether these letters are the name of a function.
pub(crate) fn is_function(letters: &str) -> bool {
    FUNCTIONS.split(' ').any(|function| function.eq_ignore_ascii_case(letters))
}

/// Products are written in the order of the alphabet, or of the letters at its end. Words are not.
fn is_word(letters: &str) -> bool {
    let is_product =
        letters.as_bytes().is_sorted_by(|a, b| a < b) || letters.chars().skip(1).all(|c| c >= 't');
    letters.chars().all(|c| c.is_ascii_alphabetic()) && letters.len() >= 4 && !is_product
}

/// How a line is typed. Where products have `*` or sums have no spaces, a space is no product.
#[derive(Clone, Copy, Default)]
struct Habits {
    has_sum: bool,
    has_tight_sum: bool,
    has_times: bool,
    has_comma: bool,
    has_latex: bool,
}

/// The doubts about text that has been read as polynomials. Only the first of each kind is given.
pub(crate) fn doubts(lexer: Lexer, names: &Names) -> Vec<Fault> {
    let (text, end) = (lexer.text_from(0), Token { kind: Kind::End, text: "", at: 0, starts_line: false });
    let (mut found, mut habits): ([Option<Fault>; 4], _) = (Default::default(), Habits::default());
    // The first product by a space, and whether it is suspect whatever the habits.
    let mut spaced = None;
    let mut window = [end; 4];
    for token in lexer.tokens() {
        window = [window[1], window[2], window[3], token];
        let [_, earlier, last, _] = window;
        let gap = if last.kind == Kind::End { "" } else { &text[last.end()..token.at] };
        let doubts = [dashes(&window), root(&window), call(&window, names), letters(token, names)];
        found
            .iter_mut()
            .zip(doubts)
            .filter(|(first, _)| first.is_none())
            .for_each(|(first, doubt)| *first = doubt);

        let ends_factor = matches!(last.kind, Kind::Word | Kind::Close(_) | Kind::Superscript)
            || earlier.kind == Kind::Caret;
        if ends_factor
            && matches!(token.kind, Kind::Word | Kind::Open(_))
            && !token.starts_line
            && !gap.is_empty()
        {
            let is_odd = last.text == token.text || gap.len() > 1 || gap == "\t";
            spaced = spaced.filter(|(_, was_odd)| *was_odd || !is_odd).or(Some((token.at, is_odd)));
        }
        let is_sum =
            matches!(token.kind, Kind::Plus | Kind::Minus) && (ends_factor || last.kind == Kind::Number);
        habits.has_sum |= is_sum;
        habits.has_tight_sum |= is_sum && gap.is_empty();
        habits.has_times |= token.kind == Kind::Times;
        habits.has_comma |= token.kind == Kind::Comma;
        habits.has_latex |= token.text.contains(['\\', '{']) || gap.contains('\\');
    }
    let Habits { has_sum, has_tight_sum, has_times, has_comma, has_latex } = habits;
    let spaced = spaced.filter(|(_, is_odd)| {
        !has_latex && !has_comma && (*is_odd || has_tight_sum || has_times || !has_sum)
    });
    let spaced = spaced.map(|(at, _)| {
        Fault::new(at, "this space is read as a product; write `*` for one, or a comma between generators")
    });
    found.into_iter().chain([spaced]).flatten().collect()
}

fn dashes([_, first, second, word]: &[Token; 4]) -> Option<Fault> {
    let is_doubled = first.kind == Kind::Minus && second.kind == Kind::Minus && first.end() == second.at;
    (is_doubled && word.kind == Kind::Word).then(|| {
        Fault::new(first.at, "`--` is read as two minus signs; a comment begins with `#`, and a sum has `+`")
    })
}

fn root([caret, one, slash, below]: &[Token; 4]) -> Option<Fault> {
    (caret.kind == Kind::Caret && one.text == "1" && slash.kind == Kind::Slash && below.kind == Kind::Number).then(|| {
        Fault::new(caret.at, "this is read as a first power that is then divided: an exponent is a whole number, never a fraction")
    })
}

/// `y(x)`, whose brackets a product would not need.
fn call([name, open, argument, close]: &[Token; 4], names: &Names) -> Option<Fault> {
    let kinds = [name.kind, open.kind, close.kind] == [Kind::Word, Kind::Open(')'), Kind::Close(')')];
    (kinds && name.end() == open.at && names.exact(argument.text).is_some() && !is_function(name.text)).then(
        || {
            let call = quoted(&format!("{}({})", name.text, argument.text));
            Fault::new(
                name.at,
                format!("{call} is read as a product, since there are no functions; write `*` if it is one"),
            )
        },
    )
}

/// A word that is read letter by letter.
fn letters(word: Token, names: &Names) -> Option<Fault> {
    if word.kind != Kind::Word || word.text.len() < 2 || names.exact(word.text).is_some() {
        return None;
    }
    let of_variable = |rest: &str| {
        names.exact(rest).is_some_and(|v| word.text.starts_with('D') || names.derivatives(v).next().is_some())
    };
    let is_derivative = word.text.strip_prefix(['D', 'd']).is_some_and(of_variable);
    if !(is_derivative || is_function(word.text) || is_word(word.text)) {
        return None;
    }
    let pieces = names.split(word).ok().filter(|pieces| pieces.len() > 1)?;
    let product: Vec<_> = pieces.iter().map(|piece| &*names.all()[piece.variable]).collect();
    let what = if is_derivative { "a derivative" } else { "a name or a function" };
    let (written, product) = (quoted(word.text), quoted(&product.join("*")));
    Some(Fault::new(
        word.at,
        format!("{written} is read as the product {product}, and not as {what}; write `*` if that is meant"),
    ))
}
