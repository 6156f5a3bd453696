//! The value of `ideal:`.

use weyl_engine::{Algebra, Field, Poly};

use crate::{
    error::{Result, refuse},
    polynomial::{Evaluator, LeadingMinus, Names, Parser},
    text::{Kind, Lexer, Separator, Token, leading_digits, without_comment},
};

pub(super) fn read<F: Field>(lexer: Lexer, names: &Names, algebra: &Algebra<F>) -> Result<Vec<Poly<F>>> {
    let lexer = lexer.inside_list()?;
    let (separator, leading_minus) = if has_comma(lexer.clone()) {
        (Separator::Comma, LeadingMinus::Continues)
    } else {
        (Separator::CommaOrLineBreak, LeadingMinus::Ambiguous)
    };
    let mut lines = lexer.text_from(lexer.peek().at).lines();
    let spaced = lines.any(|line| without_comment(line).trim().contains(char::is_whitespace));

    let mut evaluator = Evaluator::new(algebra);
    let mut parser = Parser::new(lexer, names, &mut evaluator);
    let mut generators = Vec::new();
    while parser.lexer.peek().kind != Kind::End {
        generators.push(parser.equation(leading_minus)?);
        let next = parser.lexer.peek();
        if next.kind == Kind::Comma
            && let Some(number) = parser.last_number.filter(|number| number.end() == next.at)
            && may_be_one_number(number, parser.lexer.text_from(next.end()), spaced)
        {
            let message =
                "this comma may be part of a number; write a decimal point, or a space after the comma";
            return refuse(next.at, message);
        }
        parser.lexer.end_item(separator)?;
    }
    Ok(generators)
}

/// A fault in the text is left for the parser, which finds the faults in their order.
fn has_comma(mut lexer: Lexer) -> bool {
    let mut depth = 0;
    loop {
        match lexer.advance().map(|token| token.kind) {
            Ok(Kind::Open(_)) => depth += 1,
            Ok(Kind::Close(_)) => depth -= 1,
            Ok(Kind::Comma) if depth <= 0 => return true,
            Ok(Kind::End) => return false,
            Ok(_) => {}
            Err(_) => return lexer.text_from(lexer.peek().at).contains(','),
        }
    }
}

/// Whether a comma between digits may be the one in `1,5` or `1,000`.
///
/// Programs print lists such as `x-1,2*y` without any space, and those are let through.
fn may_be_one_number(before: Token, after: &str, spaced: bool) -> bool {
    let digits = leading_digits(after);
    let is_constant =
        after[digits.len()..].chars().next().is_none_or(|c| c.is_whitespace() || ",;#".contains(c));
    !digits.is_empty() && (spaced || is_constant || before.text == "0" || digits.starts_with('0'))
}
