//! Prints a condition for reports and rustdoc, spaced as rustfmt would space it.
//!
//! Stable Rust gives a macro no source text for a run of tokens, and their own `Display`
//! puts spaces everywhere once they have been parsed.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// What was printed last.
#[derive(Clone, Copy, PartialEq)]
enum After {
    /// The start, or something that the next token is glued to.
    Glue,
    /// An operator or keyword, which a space and an operand follow.
    Operator,
    /// An operand, which makes a `-`, `*` or `&` binary and a `(` a call.
    Operand,
}

const OPERATORS: &[&str] = &[
    "..=", "<<=", ">>=", "..", "::", "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "<<", ">>",
    "+=", "-=", "*=", "/=", "%=", "^=", "&=", "|=",
];

pub(super) const KEYWORDS: &[&str] = &[
    "as", "async", "break", "const", "dyn", "else", "for", "if", "in", "let", "loop", "match",
    "move", "mut", "ref", "return", "unsafe", "while",
];

pub(super) fn source(tokens: TokenStream) -> String {
    let mut printer = Printer {
        out: String::new(),
        after: After::Glue,
        open_angles: 0,
        in_closure_head: false,
    };
    printer.stream(tokens);
    printer.out
}

struct Printer {
    out: String,
    after: After,
    open_angles: usize,
    in_closure_head: bool,
}

impl Printer {
    fn stream(&mut self, tokens: TokenStream) {
        let mut symbols = String::new();
        for token in tokens {
            if let TokenTree::Punct(punct) = &token {
                symbols.push(punct.as_char());
                if punct.spacing() == Spacing::Joint {
                    continue;
                }
            }
            self.symbols(&symbols);
            symbols.clear();
            match token {
                TokenTree::Punct(_) => {}
                TokenTree::Literal(literal) => self.spaced(&literal.to_string(), After::Operand),
                TokenTree::Ident(ident) => match ident.to_string() {
                    word if KEYWORDS.contains(&word.as_str()) => {
                        self.spaced(&word, After::Operator);
                    }
                    word => self.spaced(&word, After::Operand),
                },
                TokenTree::Group(group) => self.group(group.delimiter(), group.stream()),
            }
        }
        self.symbols(&symbols);
    }

    fn group(&mut self, delimiter: Delimiter, inner: TokenStream) {
        let text = match delimiter {
            Delimiter::None => return self.stream(inner),
            Delimiter::Brace if inner.is_empty() => return self.spaced("{}", After::Operand),
            Delimiter::Brace => {
                return self.spaced(&format!("{{ {} }}", source(inner)), After::Operand);
            }
            Delimiter::Parenthesis => format!("({})", source(inner)),
            Delimiter::Bracket => format!("[{}]", source(inner)),
        };
        match self.after {
            After::Operand => self.glued(&text, After::Operand),
            _ => self.spaced(&text, After::Operand),
        }
    }

    fn symbols(&mut self, mut run: &str) {
        if run.len() == 1 {
            return self.symbol(run);
        }
        while !run.is_empty() {
            let closes_angle = self.open_angles > 0 && run.starts_with('>');
            let operator = OPERATORS.iter().find(|op| run.starts_with(**op));
            let length = operator.filter(|_| !closes_angle).map_or(1, |op| op.len());
            let (symbol, rest) = run.split_at(length);
            self.symbol(symbol);
            run = rest;
        }
    }

    fn symbol(&mut self, symbol: &str) {
        let prefix = self.after != After::Operand;
        match symbol {
            "," | ";" | ":" => self.glued(symbol, After::Operator),
            "?" => self.glued(symbol, After::Operand),
            "<" if prefix || self.open_angles > 0 || self.in_closure_head => {
                self.open_angles += 1;
                self.attached(symbol);
            }
            ">" if self.open_angles > 0 => {
                self.open_angles -= 1;
                self.glued(symbol, After::Operand);
            }
            "|" if self.in_closure_head => {
                self.in_closure_head = false;
                self.glued(symbol, After::Operator);
            }
            "|" if prefix => {
                self.in_closure_head = true;
                self.spaced(symbol, After::Glue);
            }
            "." | "::" | ".." | "..=" | "!" | "#" => self.attached(symbol),
            "'" => self.spaced(symbol, After::Glue),
            "-" | "*" | "&" | "&&" if prefix => self.spaced(symbol, After::Glue),
            _ => self.spaced(symbol, After::Operator),
        }
    }

    /// Glued to an operand before it, and to whatever follows.
    fn attached(&mut self, symbol: &str) {
        match self.after {
            After::Operand => self.glued(symbol, After::Glue),
            _ => self.spaced(symbol, After::Glue),
        }
    }

    fn spaced(&mut self, text: &str, after: After) {
        if self.after != After::Glue {
            self.out.push(' ');
        }
        self.glued(text, after);
    }

    fn glued(&mut self, text: &str, after: After) {
        self.out.push_str(text);
        self.after = after;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn formatted_source_prints_as_it_was_written() {
        for text in [
            "*n == old(*n) + 1 && !small(-n) || a[i] * 2 < b.0 - 1",
            "Each::<Pair<A, B>>::holds(&mut *x) != <T as Trait>::LIMIT >> 1",
            "v.iter().all(|x: &Vec<u8>| x.len() as u64 > 0) | f(|| &v[1..], ..=3)",
            "matches!(p, Point { x: 0..=9, .. } | None) && name != \"{ }\"",
            "if a { ret.starts_with('{') } else { unsafe { *p }.is_ok() }",
            "f::<&'static str>(vec![1; 2], (a, b), x?.y)",
        ] {
            assert_eq!(super::source(text.parse().unwrap()), text);
        }
    }
}
