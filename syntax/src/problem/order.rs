//! The value of `order:`, in Singular's notation.

use crate::order_names;

use weyl_engine::{ModuleOrder, Order, OrderBlock};

use crate::{
    error::{Fault, Result, quoted, refuse},
    limits::{MAX_MATRIX_ROWS, MAX_ORDER_BLOCKS},
    text::{Kind, Lexer, Token, without_comment},
};

const ORDERS: &str = "lp, dp, Dp, wp(..), Wp(..), a(..), M(..), ls, ds, Ds, lex, deglex or degrevlex";

/// Reads an order on these variables, and what it says of components.
pub(super) fn read(mut lexer: Lexer, names: &[String]) -> Result<(Order, ModuleOrder)> {
    let start = lexer.peek().at;
    let bracketed = lexer.eat(Kind::Open(')'))?;
    let (mut blocks, mut left, mut components) = (Vec::new(), names.len(), None);
    loop {
        let name = lexer.expect(Kind::Word, &format!("an order: {ORDERS}"))?;
        let numbers = read_numbers(&mut lexer)?;
        let is_last = !lexer.eat(Kind::Comma)?;
        if blocks.len() >= MAX_ORDER_BLOCKS {
            return refuse(
                name.at,
                format!("the order has more blocks than the limit of {MAX_ORDER_BLOCKS}"),
            );
        }
        if !names_components(name) {
            blocks.extend(blocks_for(name, numbers, is_last || names_components(lexer.peek()), &mut left)?);
        } else if components.is_none() && numbers.is_empty() && (blocks.is_empty() || is_last) {
            components =
                Some(ModuleOrder { position_first: blocks.is_empty(), descending: name.text == "c" });
        } else {
            return refuse(name.at, "`c` or `C` stands once in an order, first or last");
        }
        if is_last {
            break;
        }
    }
    if bracketed {
        lexer.expect(Kind::Close(')'), "a comma or `)` in the order")?;
    }
    lexer.expect(Kind::End, "the end of the order")?;
    let order = Order::new(names.len(), &blocks).map_err(|error| Fault::new(start, error.to_string()))?;
    Ok((order, components.unwrap_or_default()))
}

fn names_components(token: Token) -> bool {
    matches!(token.text, "c" | "C")
}

/// The order's text on one line, without comments.
pub(super) fn as_written(lexer: &Lexer) -> String {
    let lines = lexer.text_from(lexer.peek().at).lines().map(without_comment);
    lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

fn read_numbers(lexer: &mut Lexer) -> Result<Vec<i32>> {
    let mut numbers = Vec::new();
    if !lexer.eat(Kind::Open(')'))? {
        return Ok(numbers);
    }
    loop {
        let sign = if lexer.eat(Kind::Minus)? { -1 } else { 1 };
        let digits = lexer.advance()?;
        if !digits.is_integer() {
            return Err(digits.unexpected("a whole number in the order"));
        }
        let Ok(size) = digits.text.parse::<i32>() else {
            return refuse(
                digits.at,
                format!("a weight or size in the order is above the limit of {}", i32::MAX),
            );
        };
        numbers.push(sign * size);
        if !lexer.eat(Kind::Comma)? {
            return lexer.expect(Kind::Close(')'), "a comma or `)` in the order").map(|_| numbers);
        }
    }
}

/// Singular's name of a block. Case is ignored, except where it tells two orders apart.
fn singular_name(name: Token) -> Result<&'static str> {
    let cased = ["dp", "Dp", "wp", "Wp", "ds", "Ds", "ws", "Ws"];
    if let Some(exact) = cased.into_iter().find(|known| *known == name.text) {
        return Ok(exact);
    }
    match name.text.to_ascii_lowercase().as_str() {
        lower if let Some(known) = order_names::in_singular(lower) => Ok(known),
        lower if let Some(at) = cased.iter().position(|known| *known == lower) => refuse(
            name.at,
            format!("`{lower}` and `{}` are different orders; write one of them", cased[at + 1]),
        ),
        _ => refuse(name.at, format!("unknown order {}; use {ORDERS}", quoted(name.text))),
    }
}

/// Makes the blocks for one entry, and takes its variables from those that are `left`.
fn blocks_for(name: Token, numbers: Vec<i32>, is_last: bool, left: &mut usize) -> Result<Vec<OrderBlock>> {
    let kind = singular_name(name)?;
    let wrong = |need: &str| refuse(name.at, format!("`{}` in the order needs {need}", name.text));
    let size = match (kind, &numbers[..]) {
        ("wp" | "Wp" | "ws" | "Ws" | "a" | "M", []) => return wrong("its weights in brackets"),
        ("wp" | "Wp" | "ws" | "Ws" | "a", weights) => weights.len(),
        ("M", entries) if entries.len() > MAX_MATRIX_ROWS.pow(2) => {
            return wrong(&format!("a matrix within the limit of {MAX_MATRIX_ROWS} rows"));
        }
        ("M", entries) if entries.len().isqrt().pow(2) == entries.len() => entries.len().isqrt(),
        ("M", _) => return wrong("the entries of a square matrix"),
        (_, []) if is_last => *left,
        (_, &[size]) if size > 0 => size as usize,
        _ => return wrong("one positive size, which only the last block may leave out"),
    };
    if size > *left {
        return refuse(
            name.at,
            format!("this block of the order covers {size} variables, but {left} are left"),
        );
    }
    if kind != "a" {
        *left -= size;
    }
    let negated = || numbers.iter().map(|weight| -weight).collect();
    // As in Singular, the degree breaks the ties that such weights leave.
    if matches!(kind, "wp" | "Wp") && numbers.iter().any(|weight| *weight < 1) {
        let by_degree =
            if kind == "wp" { OrderBlock::degrevlex(size) } else { OrderBlock::WeightedLex(vec![1; size]) };
        return Ok(vec![OrderBlock::Weights(numbers), by_degree]);
    }
    Ok(vec![match kind {
        "lp" => OrderBlock::Lex(size),
        "ls" => OrderBlock::NegativeLex(size),
        "dp" => OrderBlock::degrevlex(size),
        "Dp" => OrderBlock::WeightedLex(vec![1; size]),
        "ds" => OrderBlock::WeightedRevLex(vec![-1; size]),
        "Ds" => OrderBlock::WeightedLex(vec![-1; size]),
        "wp" => OrderBlock::WeightedRevLex(numbers),
        "Wp" => OrderBlock::WeightedLex(numbers),
        "ws" => OrderBlock::WeightedRevLex(negated()),
        "Ws" => OrderBlock::WeightedLex(negated()),
        "a" => OrderBlock::Weights(numbers),
        _ => OrderBlock::Matrix(numbers.chunks(size).map(<[i32]>::to_vec).collect()),
    }])
}
