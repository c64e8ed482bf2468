//! Splits text into the tokens of ISO Prolog.

use std::borrow::Cow;

use super::SyntaxError;
use super::chars::{self, LETTER_ESCAPES};
use crate::term::Number;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind<'a> {
    Name(&'a str),
    QuotedName(Cow<'a, str>),
    Variable(&'a str),
    /// Unsigned, as only the parser knows whether a minus sign belongs to it.
    Integer(u64),
    Float(f64),
    DoubleQuoted(Cow<'a, str>),
    BackQuoted(Cow<'a, str>),
    /// One of `( ) [ ] { } , |`.
    Punct(char),
    /// The full stop that ends a clause.
    End,
    EndOfText,
    /// Malformed text. It is a token so that the parser can go on to the next clause.
    Invalid(Flaw),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Flaw {
    /// More text could complete the token.
    Unfinished(&'static str),
    /// A quote left open, on a line that seems to end its clause.
    OpenQuoteAtEnd,
    Other(Cow<'static, str>),
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind<'a>,
    pub start: usize,
    pub end: usize,
}

const OPEN_QUOTE: &str = "this quote is not closed on its line";
pub(super) const INTEGER_TOO_LARGE: &str = "this integer does not fit in 64 bits";

impl Token<'_> {
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Name(name) => Some(name),
            Kind::QuotedName(name) => Some(name),
            _ => None,
        }
    }

    /// Whether reading should start afresh after this token.
    pub fn ends_clause(&self) -> bool {
        matches!(
            self.kind,
            Kind::End | Kind::EndOfText | Kind::Invalid(Flaw::OpenQuoteAtEnd | Flaw::Unfinished(_))
        )
    }

    /// An error at this token. What is wrong with a malformed token matters more than `message`.
    pub fn error(&self, message: impl Into<String>) -> SyntaxError {
        let message = match &self.kind {
            Kind::Invalid(Flaw::Unfinished(flaw)) => (*flaw).to_owned(),
            Kind::Invalid(Flaw::OpenQuoteAtEnd) => OPEN_QUOTE.to_owned(),
            Kind::Invalid(Flaw::Other(flaw)) => flaw.to_string(),
            _ => message.into(),
        };
        let span = self.start..self.end;
        SyntaxError { message, span }
    }
}

fn invalid<'a>(message: impl Into<Cow<'static, str>>) -> Kind<'a> {
    Kind::Invalid(Flaw::Other(message.into()))
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// Whether strings are prose, in which a backslash that starts no escape stands for itself.
    pub is_in_prose: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self {
            text,
            at,
            is_in_prose: false,
        }
    }

    pub fn text(&self) -> &'a str {
        self.text
    }

    pub fn next_token(&mut self) -> Token<'a> {
        self.skip_layout();
        let start = self.at;
        let kind = self.kind();
        let end = self.at;
        Token { kind, start, end }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn bump(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.at += c.len_utf8();
        Some(c)
    }

    fn eat(&mut self, c: char) -> bool {
        let found = self.peek() == Some(c);
        if found {
            self.bump();
        }
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Stops before a block comment that is never closed.
    fn skip_layout(&mut self) {
        loop {
            self.take_while(chars::is_layout);
            if self.eat('%') {
                self.take_while(|c| c != '\n');
            } else if let Some(length) = self.rest().strip_prefix("/*").and_then(|c| c.find("*/")) {
                self.at += length + "/**/".len();
            } else {
                return;
            }
        }
    }

    fn kind(&mut self) -> Kind<'a> {
        let rest = self.rest();
        let Some(first) = self.peek() else {
            return Kind::EndOfText;
        };
        match first {
            '0'..='9' => self.number(),
            '\'' => self.quoted('\'', Kind::QuotedName),
            '"' => self.quoted('"', Kind::DoubleQuoted),
            '`' => self.quoted('`', Kind::BackQuoted),
            '/' if rest.starts_with("/*") => {
                self.at = self.text.len();
                Kind::Invalid(Flaw::Unfinished("this comment is never closed"))
            }
            c if chars::starts_name(c) => Kind::Name(self.take_while(chars::is_alphanumeric)),
            c if chars::starts_variable(c) => {
                Kind::Variable(self.take_while(chars::is_alphanumeric))
            }
            c if chars::is_symbol(c) => match self.take_while(chars::is_symbol) {
                "." if self.peek().is_none_or(|c| chars::is_layout(c) || c == '%') => Kind::End,
                name => Kind::Name(name),
            },
            c => {
                self.bump();
                match c {
                    '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => Kind::Punct(c),
                    '!' | ';' => Kind::Name(&rest[..1]),
                    '‘' | '’' | '“' | '”' => {
                        invalid(format!("`{c}` is a typographic quote: use ' or \""))
                    }
                    _ => invalid(format!("unexpected character {c:?} (U+{:04X})", c as u32)),
                }
            }
        }
    }

    fn number(&mut self) -> Kind<'a> {
        let start = self.at;
        let digits = self.take_while(|c| c.is_ascii_digit());
        if digits == "0" && self.eat('\'') {
            return self.character_code();
        }
        let radix = match (digits, self.peek()) {
            ("0", Some('x')) => Some(16),
            ("0", Some('o')) => Some(8),
            ("0", Some('b')) => Some(2),
            (_, Some('\'')) => digits.parse().ok().filter(|radix| (2..=36).contains(radix)),
            _ => None,
        };
        if let Some(radix) = radix.filter(|&radix| self.digit_follows(1, radix)) {
            self.at += 1;
            return integer(self.take_while(|c| c.is_digit(radix)), radix);
        }
        while self.rest().starts_with('_') && self.digit_follows(1, 10) {
            self.at += 1;
            self.take_while(|c| c.is_ascii_digit());
        }
        let has_fraction = self.digits_after(&["."]);
        let has_exponent = self.digits_after(&["e", "E", "e+", "E+", "e-", "E-"]);
        let mut literal = Cow::Borrowed(&self.text[start..self.at]);
        if literal.contains('_') {
            literal = literal.replace('_', "").into();
        }
        if !has_fraction && !has_exponent {
            return integer(&literal, 10);
        }
        match literal.parse() {
            Ok(float) if f64::is_finite(float) => Kind::Float(float),
            _ => invalid("this float is too large"),
        }
    }

    fn digit_follows(&self, skipped: usize, radix: u32) -> bool {
        self.rest()[skipped..].starts_with(|c: char| c.is_digit(radix))
    }

    /// Takes one of `prefixes` and the digits after it, if there are any.
    fn digits_after(&mut self, prefixes: &[&str]) -> bool {
        let found = prefixes.iter().find(|prefix| {
            self.rest().starts_with(**prefix) && self.digit_follows(prefix.len(), 10)
        });
        if let Some(prefix) = found {
            self.at += prefix.len();
            self.take_while(|c| c.is_ascii_digit());
        }
        found.is_some()
    }

    fn character_code(&mut self) -> Kind<'a> {
        let character = match self.bump() {
            Some('\\') => self.escape(),
            Some('\'') => {
                self.eat('\'');
                Ok(Some('\''))
            }
            other => Ok(other.filter(|&c| c != '\n')),
        };
        match character {
            Ok(Some(c)) => Kind::Integer(c.into()),
            Ok(None) => invalid("a character must follow 0'"),
            Err(flaw) => invalid(flaw),
        }
    }

    fn quoted(&mut self, quote: char, kind: fn(Cow<'a, str>) -> Kind<'a>) -> Kind<'a> {
        let start = self.at;
        self.bump();
        let is_plain = |c| c != quote && c != '\\' && c != '\n';
        let mut content = Cow::Borrowed(self.take_while(is_plain));
        let mut flaw = None;
        let mut is_multiline = false;
        loop {
            match self.bump() {
                None => return Kind::Invalid(Flaw::Unfinished(OPEN_QUOTE)),
                Some('\\') => match (self.at, self.escape()) {
                    (_, Ok(c)) => content.to_mut().extend(c),
                    (after, Err(_)) if self.is_in_prose && quote == '"' => {
                        self.at = after;
                        content.to_mut().push('\\');
                    }
                    (_, Err(message)) => flaw = flaw.or(Some(message)),
                },
                // Documentation strings run over several lines.
                Some('\n') if is_multiline || (quote == '"' && self.closes_as_string()) => {
                    is_multiline = true;
                    content.to_mut().push('\n');
                }
                Some('\n') => {
                    self.at -= 1;
                    return match self.text[start..self.at].trim_end().ends_with('.') {
                        true => Kind::Invalid(Flaw::OpenQuoteAtEnd),
                        false => invalid(OPEN_QUOTE),
                    };
                }
                Some(_) if self.eat(quote) => content.to_mut().push(quote),
                Some(_) => return flaw.map_or_else(|| kind(content), invalid),
            }
            content.to_mut().push_str(self.take_while(is_plain));
        }
    }

    /// Whether the next double quote looks like the end of a string and not the start of another.
    fn closes_as_string(&self) -> bool {
        self.rest().split_once('"').is_some_and(|(inside, after)| {
            inside.ends_with('\\')
                || after
                    .trim_start()
                    .starts_with(['.', ',', ')', ']', '|', '"'])
        })
    }

    /// Reads what follows a backslash. A line continuation stands for no character.
    fn escape(&mut self) -> Result<Option<char>, String> {
        let start = self.at;
        let code = match self.bump() {
            None | Some('\n') => return Ok(None),
            Some(c @ ('\\' | '\'' | '"' | '`')) => return Ok(Some(c)),
            Some('e') => return Ok(Some('\x1B')),
            Some('s') => return Ok(Some(' ')),
            Some('x') => self.delimited_code(16),
            Some('0'..='7') => {
                self.at = start;
                self.delimited_code(8)
            }
            Some('u') => self.fixed_width_code(4),
            Some('U') => self.fixed_width_code(8),
            Some(letter) => {
                let known = LETTER_ESCAPES.iter().find(|(known, _)| *known == letter);
                known.map(|&(_, c)| c.into())
            }
        };
        match code.and_then(char::from_u32) {
            Some(c) => Ok(Some(c)),
            None => Err(format!("unknown escape `\\{}`", &self.text[start..self.at])),
        }
    }

    fn delimited_code(&mut self, radix: u32) -> Option<u32> {
        let digits = self.take_while(|c| c.is_digit(radix));
        self.eat('\\');
        u32::from_str_radix(digits, radix).ok()
    }

    fn fixed_width_code(&mut self, width: usize) -> Option<u32> {
        let digits = self.rest().get(..width)?;
        let code = digits
            .chars()
            .try_fold(0, |code, c| Some(code * 16 + c.to_digit(16)?))?;
        self.at += width;
        Some(code)
    }
}

fn integer<'a>(digits: &str, radix: u32) -> Kind<'a> {
    u64::from_str_radix(digits, radix).map_or_else(|_| invalid(INTEGER_TOO_LARGE), Kind::Integer)
}

/// Looks for the end of a clause in text that arrives a line at a time.
///
/// Gives the offset just past its full stop, or else the offset to resume from with more text.
pub(crate) fn find_clause_end(text: &str, from: usize) -> Result<usize, usize> {
    let mut lexer = Lexer::new(text, from);
    loop {
        let token = lexer.next_token();
        match token.kind {
            Kind::EndOfText | Kind::Invalid(Flaw::Unfinished(_)) => return Err(token.start),
            _ if token.ends_clause() => return Ok(token.end),
            _ => {}
        }
    }
}

impl Kind<'_> {
    /// The value of a number token, or `None` for any other and for an integer out of range.
    pub fn number(&self, negative: bool) -> Option<Number> {
        match *self {
            Kind::Integer(n) if negative => 0i64.checked_sub_unsigned(n).map(Number::Int),
            Kind::Integer(n) => n.try_into().ok().map(Number::Int),
            Kind::Float(x) => Some(Number::Float(if negative { -x } else { x })),
            _ => None,
        }
    }
}

/// Reads text that is one signed number, as `number_codes/2` does.
pub(crate) fn parse_number(text: &str) -> Option<Number> {
    let mut lexer = Lexer::new(text, 0);
    lexer.skip_layout();
    let negative = lexer.eat('-');
    if !negative {
        lexer.eat('+');
    }
    let number = lexer.kind().number(negative)?;
    lexer.rest().is_empty().then_some(number)
}

/// Whether a text is all layout and comments.
#[cfg(feature = "cli")]
pub(crate) fn is_blank(text: &str) -> bool {
    Lexer::new(text, 0).next_token().kind == Kind::EndOfText
}
