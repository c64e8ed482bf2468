//! An operator-precedence parser that builds on the heap.
//!
//! Only brackets recurse. Operators wait on a stack, so a clause body may be of any length.

use hashbrown::HashMap;

use super::lexer::{INTEGER_TOO_LARGE, Kind, Lexer, Token};
use super::ops::{Dialect, Fixity, MAX_PRIORITY, Op, Specifier};
use super::{Context, ReadTerm, SyntaxError, TextForm, Variable};
use crate::term::{Atom, Cell, Functor};

/// How deep brackets of any kind may nest.
const MAX_NESTING: usize = 10_000;

type Parsed<T = Cell> = Result<T, SyntaxError>;

/// Which punctuation separates terms here, and so is not an operator.
#[derive(Clone, Copy, PartialEq)]
enum Separators {
    None,
    Comma,
    CommaAndBar,
}

/// An operator that waits for its right operand.
struct Pending {
    name: Atom,
    left: Option<Cell>,
    priority: u16,
    /// The highest priority allowed where the operator stands.
    outer_limit: u16,
}

pub(super) struct Parser<'a, 'm> {
    context: Context<'m>,
    lexer: Lexer<'a>,
    /// The next token, not yet consumed.
    token: Token<'a>,
    dialect: Dialect,
    nesting: usize,
    variables: Vec<Variable>,
    variable_indices: HashMap<&'a str, usize>,
    /// Whether the error was a full stop left out, so that `token` starts the next clause.
    missed_full_stop: bool,
}

impl<'a, 'm> Parser<'a, 'm> {
    pub fn new(context: Context<'m>, mut lexer: Lexer<'a>, dialect: Dialect) -> Self {
        Self {
            context,
            token: lexer.next_token(),
            lexer,
            dialect,
            nesting: 0,
            variables: Vec::new(),
            variable_indices: HashMap::new(),
            missed_full_stop: false,
        }
    }

    pub fn is_at_end_of_text(&self) -> bool {
        self.token.kind == Kind::EndOfText
    }

    /// Parses up to a full stop.
    pub fn clause(&mut self) -> Parsed<ReadTerm> {
        let read = self.read_term()?;
        if self.token.kind == Kind::End {
            return Ok(read);
        }
        let before = &self.lexer.text()[..self.token.start];
        self.missed_full_stop = before.ends_with('\n') && self.token.name().is_some();
        Err(match self.missed_full_stop {
            true => self
                .token
                .error("a full stop or a comma is missing before this"),
            false => self.unexpected("an operator or a full stop"),
        })
    }

    pub fn whole_text(&mut self) -> Parsed<ReadTerm> {
        let read = self.read_term()?;
        if self.token.kind == Kind::End {
            self.advance();
        }
        match self.token.kind {
            Kind::EndOfText => Ok(read),
            _ => Err(self.unexpected("an operator or the end of the text")),
        }
    }

    /// The offset at which the clause after this one starts.
    pub fn skip_to_next_clause(mut self) -> usize {
        if self.missed_full_stop {
            return self.token.start;
        }
        while !self.token.ends_clause() {
            self.advance();
        }
        self.token.end
    }

    fn read_term(&mut self) -> Parsed<ReadTerm> {
        let offset = self.token.start;
        let term = self.term(Separators::None)?;
        let variables = std::mem::take(&mut self.variables);
        Ok(ReadTerm {
            term,
            variables,
            offset,
            dialect: self.dialect,
        })
    }

    fn advance(&mut self) -> Token<'a> {
        std::mem::replace(&mut self.token, self.lexer.next_token())
    }

    fn eat(&mut self, punct: char) -> bool {
        let found = self.token.kind == Kind::Punct(punct);
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, punct: char, expected: &str) -> Parsed<()> {
        match self.eat(punct) {
            true => Ok(()),
            false => Err(self.unexpected(expected)),
        }
    }

    fn unexpected(&self, expected: &str) -> SyntaxError {
        let text = self.lexer.text();
        let found: String = text[self.token.start..self.token.end]
            .chars()
            .take(40)
            .collect();
        match self.token.kind {
            Kind::EndOfText => {
                let end = text.trim_end().len();
                let message = format!("expected {expected}, found the end of the text");
                SyntaxError {
                    message,
                    span: end..end,
                }
            }
            Kind::End => self
                .token
                .error(format!("expected {expected}, found the end of the clause")),
            Kind::Name(name) if self.op(name, Fixity::Infix).is_some() => self.token.error(
                format!("operator priority clash at `{found}`: add brackets"),
            ),
            _ => self
                .token
                .error(format!("expected {expected}, found `{found}`")),
        }
    }

    fn op(&self, name: &str, fixity: Fixity) -> Option<Op> {
        self.context.ops.in_dialect(self.dialect).get(name, fixity)
    }

    fn is_op(&self, token: &Token, fixity: Fixity) -> bool {
        token
            .name()
            .is_some_and(|name| self.op(name, fixity).is_some())
    }

    /// Whether an argument list opens directly after `token`.
    fn has_arguments(&self, token: &Token) -> bool {
        self.lexer.text()[token.end..].starts_with('(')
    }

    /// A term of any priority. As in most Prologs, an argument needs no brackets above 999.
    fn term(&mut self, separators: Separators) -> Parsed {
        let mut pending = Vec::new();
        let mut limit = MAX_PRIORITY;
        loop {
            while let Some((name, op)) = self.prefix_operator() {
                // A prefix operator binds as tightly as its place needs: `X = \+ a`.
                let priority = op.priority.min(limit);
                pending.push(Pending {
                    name,
                    left: None,
                    priority,
                    outer_limit: limit,
                });
                limit = op.right().min(limit);
            }
            let (mut term, mut priority) = (self.primary()?, 0);
            loop {
                let fits = |op: Op| op.priority <= limit && priority <= op.left();
                if let Some((name, op)) = self.operator_after_operand(separators, fits) {
                    if op.specifier.fixity() == Fixity::Postfix {
                        (term, priority) = (self.context.heap.compound(name, &[term]), op.priority);
                        continue;
                    }
                    let (left, priority) = (Some(term), op.priority);
                    pending.push(Pending {
                        name,
                        left,
                        priority,
                        outer_limit: limit,
                    });
                    limit = op.right();
                    break;
                }
                let Some(operator) = pending.pop() else {
                    return Ok(term);
                };
                term = match operator.left {
                    Some(left) => self.context.heap.compound(operator.name, &[left, term]),
                    None => self.context.heap.compound(operator.name, &[term]),
                };
                (priority, limit) = (operator.priority, operator.outer_limit);
            }
        }
    }

    /// Takes the next token if it is a prefix operator that has an operand.
    fn prefix_operator(&mut self) -> Option<(Atom, Op)> {
        let name = self.token.name()?;
        let op = self.op(name, Fixity::Prefix)?;
        if self.has_arguments(&self.token) || self.at_negative_number() || !self.operand_follows() {
            return None;
        }
        let name = self.context.atoms.intern(name);
        self.advance();
        Some((name, op))
    }

    /// Whether what follows the next token is an operand, as in `- a` and not in `- = a`.
    fn operand_follows(&self) -> bool {
        let mut ahead = self.lexer.clone();
        let next = ahead.next_token();
        let starts_term = |token: &Token| {
            let is_infix = self.is_op(token, Fixity::Infix)
                && !self.is_op(token, Fixity::Prefix)
                && !self.has_arguments(token);
            !is_infix && !closes_term(token)
        };
        // An infix operator with nothing to its right is an atom: `:- dynamic mod/2`.
        starts_term(&next) || (!closes_term(&next) && !starts_term(&ahead.next_token()))
    }

    fn at_negative_number(&self) -> bool {
        self.token.kind == Kind::Name("-")
            && self.lexer.text()[self.token.end..].starts_with(|c: char| c.is_ascii_digit())
    }

    /// Takes the next token if it is an infix or postfix operator that `fits`.
    fn operator_after_operand(
        &mut self,
        separators: Separators,
        fits: impl Fn(Op) -> bool,
    ) -> Option<(Atom, Op)> {
        const BAR: Op = Op {
            priority: 1100,
            specifier: Specifier::Xfy,
        };
        let (name, op) = match self.token.kind {
            Kind::Punct(',') if separators == Separators::None => {
                (",", self.op(",", Fixity::Infix)?)
            }
            Kind::Punct('|') if separators != Separators::CommaAndBar => self
                .op("|", Fixity::Infix)
                .map_or((";", BAR), |op| ("|", op)),
            _ => {
                let name = self.token.name().filter(|&name| name != ",")?;
                (
                    name,
                    self.op(name, Fixity::Infix)
                        .or_else(|| self.op(name, Fixity::Postfix))?,
                )
            }
        };
        if !fits(op) {
            return None;
        }
        let name = self.context.atoms.intern(name);
        self.advance();
        Some((name, op))
    }

    fn primary(&mut self) -> Parsed {
        if self.at_negative_number() {
            self.advance();
            return self.number(true);
        }
        let term = match &self.token.kind {
            Kind::Integer(_) | Kind::Float(_) => return self.number(false),
            Kind::Name(name) => self.context.text(name, TextForm::Atom),
            Kind::QuotedName(name) => self.context.text(name, TextForm::Atom),
            &Kind::Variable(name) => self.variable(name),
            Kind::DoubleQuoted(text) => self.context.text(text, self.context.double_quotes),
            Kind::BackQuoted(text) => self.context.text(text, TextForm::Codes),
            &Kind::Punct(open @ ('(' | '[' | '{')) => {
                return self.nested(|parser| parser.bracketed(open));
            }
            _ => return Err(self.unexpected("a term")),
        };
        self.applied(term)
    }

    /// Consumes the token that ends `head`, and any arguments. `T(X)` is `call(T, X)`.
    fn applied(&mut self, head: Cell) -> Parsed {
        let token = self.advance();
        if !self.has_arguments(&token) {
            return Ok(head);
        }
        let (name, mut args) = match head.as_atom() {
            Some(name) => (name, Vec::new()),
            None if head.is_var() => (Atom::CALL, vec![head]),
            None => return Ok(head),
        };
        self.nested(|parser| parser.sequence(&mut args, Separators::Comma))?;
        if args.len() > Functor::MAX_ARITY {
            return Err(token.error(format!("more than {} arguments", Functor::MAX_ARITY)));
        }
        self.expect(')', "`,` or `)`")?;
        Ok(self.context.heap.compound(name, &args))
    }

    fn number(&mut self, negative: bool) -> Parsed {
        let number = self.token.kind.number(negative);
        let number = number.ok_or_else(|| self.token.error(INTEGER_TOO_LARGE))?;
        self.advance();
        Ok(self.context.heap.number(number))
    }

    fn variable(&mut self, name: &'a str) -> Cell {
        if let Some(&index) = self.variable_indices.get(name) {
            self.variables[index].is_singleton = false;
            return self.variables[index].cell;
        }
        let cell = self.context.heap.var();
        if name != "_" {
            self.variable_indices.insert(name, self.variables.len());
            let (name, offset) = (name.to_owned(), self.token.start);
            self.variables.push(Variable {
                name,
                cell,
                offset,
                is_singleton: true,
            });
        }
        cell
    }

    /// Consumes an opening bracket and runs `inside`.
    fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == MAX_NESTING {
            return Err(self
                .token
                .error(format!("brackets nest more than {MAX_NESTING} deep")));
        }
        self.advance();
        self.nesting += 1;
        let result = crate::stack::with_stack(|| inside(self));
        self.nesting -= 1;
        result
    }

    fn bracketed(&mut self, open: char) -> Parsed {
        match (open, &self.token.kind) {
            ('[', Kind::Punct(']')) => self.applied(Cell::NIL),
            ('{', Kind::Punct('}')) => self.applied(Atom::CURLY.into()),
            ('[', _) => self.list(),
            ('{', _) => {
                let term = self.term(Separators::None)?;
                self.expect('}', "an operator or `}`")?;
                Ok(self.context.heap.compound(Atom::CURLY, &[term]))
            }
            _ => {
                let term = self.term(Separators::None)?;
                self.expect(')', "an operator or `)`")?;
                Ok(term)
            }
        }
    }

    fn list(&mut self) -> Parsed {
        let mut items = Vec::new();
        self.sequence(&mut items, Separators::CommaAndBar)?;
        let (tail, expected) = match self.eat('|') {
            true => (self.term(Separators::CommaAndBar)?, "`]`"),
            false => (Cell::NIL, "`,`, `|` or `]`"),
        };
        self.expect(']', expected)?;
        Ok(self.context.heap.list_with_tail(items, tail))
    }

    fn sequence(&mut self, terms: &mut Vec<Cell>, separators: Separators) -> Parsed<()> {
        loop {
            terms.push(self.term(separators)?);
            if !self.eat(',') {
                return Ok(());
            }
        }
    }
}

fn closes_term(token: &Token) -> bool {
    matches!(
        token.kind,
        Kind::Punct(')' | ']' | '}' | ',' | '|') | Kind::End | Kind::EndOfText
    )
}
