//! The value of `field:`.

use weyl_engine::PrimeField;

use crate::{
    error::{Fault, Result, quoted},
    text::{Kind, Lexer},
};

const FORMS: &str = "QQ, GF(p) or ZZ/p, with a prime p below 2^31 written out";

/// Reads GF(p), or `None` for QQ.
pub(super) fn read(mut lexer: Lexer) -> Result<Option<PrimeField>> {
    let name = lexer.advance()?;
    let field = if name.is_keyword("QQ") {
        None
    } else if name.is_keyword("GF") || name.is_keyword("ZZ") && lexer.eat(Kind::Slash)? {
        Some(modulus(&mut lexer)?)
    } else {
        return Err(name.unexpected(FORMS));
    };
    lexer.expect(Kind::End, FORMS)?;
    Ok(field)
}

fn modulus(lexer: &mut Lexer) -> Result<PrimeField> {
    let bracketed = lexer.eat(Kind::Open(')'))?;
    let number = lexer.expect(Kind::Number, FORMS)?;
    if bracketed {
        lexer.expect(Kind::Close(')'), FORMS)?;
    }
    let field = number.text.parse().ok().and_then(PrimeField::new);
    field.ok_or_else(|| Fault::new(number.at, format!("{} is not a prime below 2^31", quoted(number.text))))
}
