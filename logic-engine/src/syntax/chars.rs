//! The character classes that the lexer and the writer must agree on.

/// Whether `c` separates tokens. A byte-order mark does, as joined files keep theirs.
pub(super) fn is_layout(c: char) -> bool {
    c.is_whitespace() || c == '\u{FEFF}'
}

pub(super) fn starts_variable(c: char) -> bool {
    c == '_' || (c.is_uppercase() && unicode_ident::is_xid_start(c))
}

pub(super) fn starts_name(c: char) -> bool {
    unicode_ident::is_xid_start(c) && !c.is_uppercase()
}

pub(super) fn is_alphanumeric(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

/// ISO's graphic characters, and Unicode's arrows and mathematical operators.
pub(super) fn is_symbol(c: char) -> bool {
    matches!(
        c,
        '+' | '-' | '*' | '/' | '\\' | '^' | '<' | '>' | '=' | '~' | ':' | '.' | '?' | '@' | '#'
            | '&' | '$' | '¬' | '±' | '×' | '÷' | '\u{2190}'..='\u{22FF}' | '\u{27F5}'..='\u{27FF}'
    )
}

/// The escapes written as a backslash and a letter, with what they stand for.
pub(super) const LETTER_ESCAPES: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('t', '\t'),
    ('n', '\n'),
    ('v', '\x0B'),
    ('f', '\x0C'),
    ('r', '\r'),
];
