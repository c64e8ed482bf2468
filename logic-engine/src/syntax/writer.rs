//! Writes terms, with a stack of its own so that depth costs no native stack.

use hashbrown::{HashMap, HashSet};

use super::chars;
use super::ops::{ARGUMENT_PRIORITY, Dialect, Fixity, MAX_PRIORITY, Op, OpTable, Ops};
use super::spelling::{format_float, quote_atom, variable_letter};

/// The top of a term.
#[derive(Clone, Copy)]
pub(crate) enum Shape<'a> {
    /// A variable, with a number that tells it from the others.
    Var(usize),
    Int(i64),
    Float(f64),
    Atom(&'a str),
    Compound(&'a str, usize),
}

/// A term as the writer sees it, whether it is on the heap or owned.
pub(crate) trait Tree<'a>: Copy {
    fn shape(self) -> Shape<'a>;
    fn arg(self, index: usize) -> Self;
    /// What identifies a compound, if it could be part of a cycle.
    fn address(self) -> Option<usize>;
}

/// How to write a term. The default is `write_term/2` with no options.
#[derive(Clone, Debug)]
pub(crate) struct WriteOptions {
    pub quoted: bool,
    pub ignore_ops: bool,
    /// Write `'$VAR'(0)` as `A`.
    pub number_vars: bool,
    /// Put spaces after commas and around loosely binding operators, as in source code.
    pub spaced: bool,
    /// Deeper subterms, and elements further along a list, are written as `...`.
    pub max_depth: usize,
    /// The text ends with `...` soon after this many bytes.
    pub max_length: usize,
    /// A term of a higher priority is bracketed.
    pub priority: u16,
    pub dialect: Dialect,
    /// Names by the number in [`Shape::Var`].
    pub var_names: HashMap<usize, String>,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            quoted: false,
            ignore_ops: false,
            number_vars: false,
            spaced: false,
            max_depth: usize::MAX,
            max_length: usize::MAX,
            priority: MAX_PRIORITY,
            dialect: Dialect::Plain,
            var_names: HashMap::new(),
        }
    }
}

impl WriteOptions {
    pub fn write() -> Self {
        Self {
            number_vars: true,
            ..Self::default()
        }
    }

    pub fn writeq() -> Self {
        Self {
            quoted: true,
            ..Self::write()
        }
    }

    /// For the right side of `X = Value`.
    pub fn binding() -> Self {
        Self {
            priority: 699,
            ..Self::writeq()
        }
    }

    /// For a term quoted in a message, which must stay short.
    pub fn brief() -> Self {
        Self {
            max_depth: 12,
            max_length: 400,
            ..Self::writeq()
        }
    }
}

/// The text of `term`. Where a cyclic term comes back to itself it has `...`.
pub(crate) fn write_tree<'a>(term: impl Tree<'a>, ops: &OpTable, options: &WriteOptions) -> String {
    let mut writer = Writer {
        ops: ops.in_dialect(options.dialect),
        options,
        text: String::new(),
        tasks: Vec::new(),
        ancestors: HashSet::new(),
        prefix_op: None,
    };
    let role = if options.priority < ARGUMENT_PRIORITY {
        Role::Operand
    } else {
        Role::Alone
    };
    writer.term(
        term,
        Place {
            priority: options.priority,
            depth: 0,
            role,
        },
    );
    while let Some(task) = writer.tasks.pop() {
        if writer.text.len() > options.max_length {
            writer.token("...");
            break;
        }
        writer.run(task);
    }
    writer.text
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Alone,
    Operand,
    LeftOperand,
}

#[derive(Clone, Copy)]
struct Place {
    priority: u16,
    depth: usize,
    role: Role,
}

impl Place {
    fn inside(self, priority: u16, role: Role) -> Self {
        Self {
            priority,
            depth: self.depth + 1,
            role,
        }
    }

    fn argument(self) -> Self {
        self.inside(ARGUMENT_PRIORITY, Role::Alone)
    }
}

enum Task<'a, T> {
    Term(T, Place),
    /// What follows a list's element.
    Tail(T, Place),
    Comma,
    Close(char),
    Infix(&'a str, Op),
    Postfix(&'a str),
    Leave(usize),
}

struct Writer<'a, 'w, T> {
    ops: Ops<'w>,
    options: &'w WriteOptions,
    text: String,
    tasks: Vec<Task<'a, T>>,
    ancestors: HashSet<usize>,
    /// The last token, if it was a prefix operator.
    prefix_op: Option<&'a str>,
}

impl<'a, T: Tree<'a>> Writer<'a, '_, T> {
    fn run(&mut self, task: Task<'a, T>) {
        match task {
            Task::Term(term, place) => self.term(term, place),
            Task::Tail(tail, place) => self.tail(tail, place),
            Task::Comma => self.comma(),
            Task::Close(bracket) => self.text.push(bracket),
            Task::Infix(name, op) => self.infix(name, op),
            Task::Postfix(name) => self.atom(name),
            Task::Leave(address) => drop(self.ancestors.remove(&address)),
        }
    }

    /// Appends a token, after a space if it would otherwise join the one before.
    fn token(&mut self, token: &str) {
        let prefix_op = self.prefix_op.take();
        if let (Some(last), Some(next)) = (self.text.chars().next_back(), token.chars().next()) {
            let joins = (chars::is_alphanumeric(last) && chars::is_alphanumeric(next))
                || (chars::is_symbol(last) && chars::is_symbol(next))
                || (next == '\'' && (last == '\'' || last.is_ascii_digit()))
                || (next == '(' && prefix_op.is_some())
                || (next.is_ascii_digit() && prefix_op == Some("-"));
            if joins && last != ' ' {
                self.text.push(' ');
            }
        }
        self.text.push_str(token);
    }

    fn atom(&mut self, name: &str) {
        match self.options.quoted {
            true => self.token(&quote_atom(name)),
            false => self.token(name),
        }
    }

    fn comma(&mut self) {
        self.text
            .push_str(if self.options.spaced { ", " } else { "," });
    }

    fn open_bracket(&mut self) {
        self.token("(");
        self.tasks.push(Task::Close(')'));
    }

    fn term(&mut self, term: T, place: Place) {
        if place.depth >= self.options.max_depth {
            return self.token("...");
        }
        match term.shape() {
            Shape::Var(number) => match self.options.var_names.get(&number) {
                Some(name) => self.token(name),
                None => self.token(&format!("_{number}")),
            },
            Shape::Int(n) => self.token(&n.to_string()),
            Shape::Float(x) => self.token(&format_float(x)),
            Shape::Atom(name) => {
                if place.role != Role::Alone && self.ops.is_op(name) {
                    self.open_bracket();
                }
                self.atom(name);
            }
            Shape::Compound(name, arity) if self.enter(term) => {
                self.compound(term, name, arity, place);
            }
            Shape::Compound(..) => self.token("..."),
        }
    }

    /// Notes that `term` is being written, unless it already is.
    fn enter(&mut self, term: T) -> bool {
        let Some(address) = term.address() else {
            return true;
        };
        let is_new = self.ancestors.insert(address);
        if is_new {
            self.tasks.push(Task::Leave(address));
        }
        is_new
    }

    fn compound(&mut self, term: T, name: &'a str, arity: usize, place: Place) {
        if let ("$VAR", 1, true) = (name, arity, self.options.number_vars)
            && let Shape::Int(number @ 0..) = term.arg(0).shape()
        {
            return self.token(&variable_letter(number.unsigned_abs()));
        }
        match (name, arity) {
            (".", 2) => {
                self.token("[");
                self.tasks.push(Task::Close(']'));
                self.element(term, place);
            }
            ("{}", 1) => {
                self.token("{");
                self.tasks.push(Task::Close('}'));
                self.tasks.push(Task::Term(
                    term.arg(0),
                    place.inside(MAX_PRIORITY, Role::Alone),
                ));
            }
            _ => match self.operator(name, arity) {
                Some(op) => self.operation(term, name, op, place),
                None => self.canonical(term, name, arity, place),
            },
        }
    }

    fn operator(&self, name: &str, arity: usize) -> Option<Op> {
        match arity {
            _ if self.options.ignore_ops => None,
            1 => {
                (self.ops.get(name, Fixity::Prefix)).or_else(|| self.ops.get(name, Fixity::Postfix))
            }
            2 => self.ops.get(name, Fixity::Infix),
            _ => None,
        }
    }

    fn canonical(&mut self, term: T, name: &str, arity: usize, place: Place) {
        self.atom(name);
        self.open_bracket();
        for index in (0..arity).rev() {
            self.tasks
                .push(Task::Term(term.arg(index), place.argument()));
            if index > 0 {
                self.tasks.push(Task::Comma);
            }
        }
    }

    fn element(&mut self, list: T, place: Place) {
        self.tasks.push(Task::Tail(list.arg(1), place.argument()));
        self.tasks.push(Task::Term(list.arg(0), place.argument()));
    }

    fn tail(&mut self, tail: T, place: Place) {
        match tail.shape() {
            Shape::Atom("[]") => {}
            Shape::Compound(".", 2)
                if place.depth + 1 < self.options.max_depth && self.enter(tail) =>
            {
                self.comma();
                self.element(tail, place);
            }
            Shape::Compound(".", 2) => self.text.push_str("|..."),
            _ => {
                self.text.push('|');
                self.term(tail, place);
            }
        }
    }

    fn operation(&mut self, term: T, name: &'a str, op: Op, place: Place) {
        // On the left of an operator of its own priority, `fy a` would swallow that operator.
        let swallows = place.role == Role::LeftOperand && op.right() == place.priority;
        if op.priority > place.priority || swallows {
            self.open_bracket();
        }
        let left = place.inside(op.left(), Role::LeftOperand);
        let right = place.inside(op.right(), Role::Operand);
        match op.specifier.fixity() {
            Fixity::Prefix => self.prefix_operation(term, name, op, right),
            Fixity::Infix => self.tasks.extend([
                Task::Term(term.arg(1), right),
                Task::Infix(name, op),
                Task::Term(term.arg(0), left),
            ]),
            Fixity::Postfix => self
                .tasks
                .extend([Task::Postfix(name), Task::Term(term.arg(0), left)]),
        }
    }

    fn prefix_operation(&mut self, term: T, name: &'a str, op: Op, right: Place) {
        self.atom(name);
        let is_word = name.starts_with(chars::is_alphanumeric);
        if is_word || (self.options.spaced && op.priority >= 700) {
            self.text.push(' ');
        }
        self.prefix_op = Some(name);
        self.tasks.push(Task::Term(term.arg(0), right));
    }

    fn infix(&mut self, name: &str, op: Op) {
        if name == "," {
            return self.comma();
        }
        let is_tight = name.starts_with(chars::is_symbol) || name == ";" || name == "|";
        let is_loose =
            op.priority >= 700 || (self.options.dialect == Dialect::Assertion && op.priority > 500);
        let padding = if is_tight && !(self.options.spaced && is_loose) {
            ""
        } else {
            " "
        };
        self.text.push_str(padding);
        match name {
            "|" => self.token(name),
            _ => self.atom(name),
        }
        self.text.push_str(padding);
    }
}
