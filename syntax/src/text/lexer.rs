//! Tokens, one at a time.

use std::ops::Range;

use super::{leading_digits, prefix_len, word};
use crate::error::{Fault, Result, quoted, refuse};

const SUPERSCRIPT_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
/// LaTeX commands that only change the look.
const LAYOUT: [&str; 24] = [
    "left",
    "right",
    "big",
    "bigl",
    "bigr",
    "Big",
    "Bigl",
    "Bigr",
    "bigg",
    "biggl",
    "biggr",
    "quad",
    "qquad",
    ",",
    ";",
    "!",
    " ",
    "(",
    ")",
    "[",
    "]",
    "\\",
    "displaystyle",
    "textstyle",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Number,
    /// One name, or several written together.
    Word,
    Superscript,
    Plus,
    Minus,
    Times,
    Slash,
    Caret,
    /// `\frac`.
    Fraction,
    /// The `Rational` of `Rational(1, 2)`.
    Rational,
    /// `..`.
    Range,
    /// `<` and `>`, which only a list may have around it.
    OpenAngle,
    CloseAngle,
    /// An opening bracket, with the character that closes it.
    Open(char),
    Close(char),
    Comma,
    Semicolon,
    Equals,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: usize,
    /// Whether a line break lies between this token and the one before.
    pub starts_line: bool,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    pub fn is_integer(&self) -> bool {
        self.kind == Kind::Number && !self.text.contains('.')
    }

    pub fn is_keyword(&self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }

    /// The value of a superscript, unless it has a sign or is huge.
    pub fn superscript_value(&self) -> Option<u64> {
        self.text.chars().try_fold(0u64, |value, c| {
            let digit = SUPERSCRIPT_DIGITS.chars().position(|digit| digit == c)?;
            value.checked_mul(10)?.checked_add(digit as u64)
        })
    }

    pub fn unexpected(&self, expected: &str) -> Fault {
        let found = if self.kind == Kind::End { "nothing".to_owned() } else { quoted(self.text) };
        Fault::new(self.at, format!("expected {expected}, but found {found}"))
    }
}

/// What may stand between the items of a list.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Separator {
    Comma,
    CommaOrLineBreak,
}

/// A cursor over a part of a source. Offsets count from the start of the whole source.
#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    text: &'a str,
    next: Token<'a>,
    /// Whether `x(1)` is one word, which `dp(1)` in an order is not.
    has_indices: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, part: Range<usize>) -> Result<Self> {
        Self::start(text, part, true)
    }

    pub fn without_indices(text: &'a str, part: Range<usize>) -> Result<Self> {
        Self::start(text, part, false)
    }

    fn start(text: &'a str, part: Range<usize>, has_indices: bool) -> Result<Self> {
        let before = Token { kind: Kind::End, text: "", at: part.start, starts_line: false };
        let mut lexer = Self { text: &text[..part.end], next: before, has_indices };
        lexer.advance()?;
        Ok(lexer)
    }

    pub fn whole(text: &'a str) -> Result<Self> {
        Self::new(text, 0..text.len())
    }

    pub fn peek(&self) -> Token<'a> {
        self.next
    }

    /// The text from an offset to the end of the part.
    pub fn text_from(&self, at: usize) -> &'a str {
        &self.text[at..]
    }

    pub fn advance(&mut self) -> Result<Token<'a>> {
        let following = self.scan(self.next.end())?;
        Ok(std::mem::replace(&mut self.next, following))
    }

    /// Takes the next token if it is of this kind.
    pub fn eat(&mut self, kind: Kind) -> Result<bool> {
        if self.next.kind == kind { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub fn expect(&mut self, kind: Kind, expected: &str) -> Result<Token<'a>> {
        if self.next.kind == kind { self.advance() } else { Err(self.next.unexpected(expected)) }
    }

    /// The tokens that are left, up to the first fault.
    pub fn tokens(mut self) -> impl Iterator<Item = Token<'a>> {
        std::iter::from_fn(move || self.advance().ok().filter(|token| token.kind != Kind::End))
    }

    /// The items of a list that has brackets around it, as in `[x, y]` or `<x>`; otherwise the lexer as it is.
    pub fn inside_list(self) -> Result<Self> {
        let closer = match self.next.kind {
            Kind::Open(closer) => Kind::Close(closer),
            Kind::OpenAngle => Kind::CloseAngle,
            _ => return Ok(self),
        };
        let (mut tokens, mut depth, mut is_list) =
            (self.clone().tokens().skip(1).enumerate(), 0, closer == Kind::CloseAngle);
        while let Some((index, token)) = tokens.next() {
            match token.kind {
                kind if kind == closer && depth == 0 => {
                    let is_last = tokens.all(|(_, token)| token.kind == Kind::Semicolon);
                    if !(is_last && (is_list || index == 0)) {
                        break;
                    }
                    // What follows is cut off, and must not hide a fault.
                    Self::new(self.text, token.at..self.text.len())?.skip_to_end()?;
                    return Self::new(self.text, self.next.end()..token.at);
                }
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth -= 1,
                Kind::Comma => is_list |= depth == 0,
                _ => {}
            }
        }
        Ok(self)
    }

    fn skip_to_end(mut self) -> Result<()> {
        while self.advance()?.kind != Kind::End {}
        Ok(())
    }

    /// Takes what follows an item of a list: a separator, or a last `;`.
    pub fn end_item(&mut self, separator: Separator) -> Result<()> {
        match self.next.kind {
            Kind::Comma | Kind::End => self.advance().map(drop),
            Kind::Semicolon => match (self.advance()?, self.next.kind) {
                (_, Kind::End) => Ok(()),
                (semicolon, _) => {
                    refuse(semicolon.at, "`;` may only end a list; separate its items by commas")
                }
            },
            _ if self.next.starts_line && separator == Separator::CommaOrLineBreak => Ok(()),
            _ if self.next.starts_line => {
                Err(self.next.unexpected("a comma or an operator before this line"))
            }
            _ => Err(self.next.unexpected("an operator or a comma")),
        }
    }

    fn scan(&self, from: usize) -> Result<Token<'a>> {
        let (mut at, mut starts_line) = (from, false);
        while let Some(first) = self.text[at..].chars().next() {
            let rest = &self.text[at..];
            let (kind, len) = classify(first, rest).map_err(|message| Fault::new(at, message))?;
            if let Some(kind) = kind {
                let is_indexed = kind == Kind::Word && self.has_indices;
                let len = len + if is_indexed { word::bracketed_index_len(&rest[len..]) } else { 0 };
                return Ok(Token { kind, text: &rest[..len], at, starts_line });
            }
            starts_line |= first == '\n';
            at += len;
        }
        // An error about the end should point just behind the last token.
        Ok(Token { kind: Kind::End, text: "", at: from, starts_line })
    }
}

/// The kind and length of a token, or no kind for what is skipped.
type Lexeme = std::result::Result<(Option<Kind>, usize), String>;

fn classify(first: char, rest: &str) -> Lexeme {
    let is_superscript = |c| c == '⁻' || SUPERSCRIPT_DIGITS.contains(c);
    let kind = match first {
        '0'..='9' => return number(rest),
        '.' if rest.starts_with("..") => return Ok((Some(Kind::Range), prefix_len(rest, |c| c == '.'))),
        '…' => Kind::Range,
        '$' => return Ok((None, 1)),
        '<' | '⟨' | '〈' => Kind::OpenAngle,
        '>' | '⟩' | '〉' => Kind::CloseAngle,
        '=' if rest.starts_with("==") => return Ok((Some(Kind::Equals), 2)),
        'R' if rest.starts_with("Rational(") || rest.starts_with("Rational[") => {
            return Ok((Some(Kind::Rational), "Rational".len()));
        }
        '.' if !leading_digits(&rest[1..]).is_empty() => return number(rest),
        '#' => return Ok((None, prefix_len(rest, |c| c != '\n'))),
        '\\' => return latex(rest),
        '*' if rest.starts_with("**") => return Ok((Some(Kind::Caret), 2)),
        '+' => Kind::Plus,
        '-' | '−' | '–' | '‐' | '‑' => Kind::Minus,
        '*' | '·' | '⋅' | '∙' | '×' | '∗' => Kind::Times,
        '/' | '÷' | '∕' => Kind::Slash,
        '^' | 'ˆ' => Kind::Caret,
        '(' => Kind::Open(')'),
        '[' => Kind::Open(']'),
        '{' => Kind::Open('}'),
        ')' | ']' | '}' => Kind::Close(first),
        ',' => Kind::Comma,
        ';' => Kind::Semicolon,
        '=' => Kind::Equals,
        _ if first.is_whitespace() => return Ok((None, first.len_utf8())),
        _ if first == '∂' || word::is_letter(first) => return Ok((Some(Kind::Word), word::len(rest)?)),
        _ if is_superscript(first) => return Ok((Some(Kind::Superscript), prefix_len(rest, is_superscript))),
        _ => return Err(format!("unexpected character `{first}` (U+{:04X})", u32::from(first))),
    };
    Ok((Some(kind), first.len_utf8()))
}

fn number(text: &str) -> Lexeme {
    let mut len = leading_digits(text).len();
    if let Some(decimals) = text[len..].strip_prefix('.').map(leading_digits).filter(|d| !d.is_empty()) {
        len += 1 + decimals.len();
    }
    let power = text[len..].strip_prefix(['e', 'E']).map(|p| p.strip_prefix(['+', '-', '−']).unwrap_or(p));
    if power.is_some_and(|power| !leading_digits(power).is_empty()) {
        let advice = "write the number out, or put `*` before a variable e";
        return Err(format!("scientific notation such as 1e5 is not read; {advice}"));
    }
    Ok((Some(Kind::Number), len))
}

fn latex(text: &str) -> Lexeme {
    let command = word::command(text);
    let kind = match command {
        "cdot" | "times" | "ast" => Some(Kind::Times),
        "frac" | "dfrac" | "tfrac" => Some(Kind::Fraction),
        "dots" | "ldots" => Some(Kind::Range),
        "langle" => Some(Kind::OpenAngle),
        "rangle" => Some(Kind::CloseAngle),
        "{" => Some(Kind::Open('}')),
        "}" => Some(Kind::Close('}')),
        _ if LAYOUT.contains(&command) => None,
        _ if word::symbol(command).is_some() => return Ok((Some(Kind::Word), word::len(text)?)),
        _ => return Err(format!("the LaTeX command {} is not read", quoted(&text[..1 + command.len()]))),
    };
    Ok((kind, 1 + command.len()))
}
