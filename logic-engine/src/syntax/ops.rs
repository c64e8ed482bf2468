//! The operator table.

use std::borrow::Cow;
use std::sync::LazyLock;

use hashbrown::HashMap;

/// The highest priority a term can have.
pub(crate) const MAX_PRIORITY: u16 = 1200;
/// The highest priority an argument can have without brackets.
pub(crate) const ARGUMENT_PRIORITY: u16 = 999;

/// Where an operator stands in relation to its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Specifier {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

use Specifier::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};

impl Specifier {
    pub fn named(name: &str) -> Option<Self> {
        [Fx, Fy, Xfx, Xfy, Yfx, Xf, Yf]
            .into_iter()
            .find(|specifier| specifier.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Fx => "fx",
            Fy => "fy",
            Xfx => "xfx",
            Xfy => "xfy",
            Yfx => "yfx",
            Xf => "xf",
            Yf => "yf",
        }
    }

    pub fn fixity(self) -> Fixity {
        match self {
            Fx | Fy => Fixity::Prefix,
            Xfx | Xfy | Yfx => Fixity::Infix,
            Xf | Yf => Fixity::Postfix,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Op {
    pub priority: u16,
    pub specifier: Specifier,
}

impl Op {
    /// The highest priority that the left operand can have.
    pub fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Yfx | Yf))
    }

    /// The highest priority that the right operand can have.
    pub fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Xfy | Fy))
    }
}

/// Operators of one priority and specifier, with spaces between their names.
type Group = (u16, Specifier, &'static str);

const STANDARD: &[Group] = &[
    (1200, Xfx, ":- -->"),
    (1200, Fx, ":- ?-"),
    (1150, Fx, "dynamic discontiguous initialization multifile"),
    (1100, Xfy, ";"),
    (1050, Xfy, "-> *->"),
    (1000, Xfy, ","),
    (900, Fy, "\\+"),
    (
        700,
        Xfx,
        "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= =@= \\=@=",
    ),
    (500, Yfx, "+ - /\\ \\/ xor"),
    (400, Yfx, "* / // rem mod div << >>"),
    (200, Xfx, "**"),
    (200, Xfy, "^ :"),
    (200, Fy, "- + \\"),
];

const DECLARATIONS: &[Group] = &[
    (1150, Fx, "mode meta_predicate public table data concurrent"),
    (500, Fx, "?"),
];

const ASSERTION_WORDS: &str = "pred prop regtype calls success comp";

const ASSERTIONS: &[Group] = &[
    (1150, Fx, ASSERTION_WORDS),
    (1150, Xfx, ASSERTION_WORDS),
    (978, Xfx, "::"),
    (975, Xfx, "=>"),
    (550, Xfx, ":"),
    (500, Yfx, "#"),
    (500, Fy, "-- ++"),
    (500, Fx, "? @"),
];

/// Operators that hold in one kind of directive only, so that plain programs keep those names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    #[default]
    Plain,
    /// `:- mode p(+, ?list).` and the like.
    Declaration,
    /// `:- pred p(X) : int(X).` and the like.
    Assertion,
}

impl Dialect {
    /// The dialect of a directive that starts with `word`.
    pub fn introduced_by(word: &str) -> Self {
        [Self::Assertion, Self::Declaration]
            .into_iter()
            .find(|dialect| {
                let op = dialect.ops().and_then(|ops| ops.get(word, Fixity::Prefix));
                op.is_some_and(|op| op.priority > ARGUMENT_PRIORITY)
            })
            .unwrap_or(Self::Plain)
    }

    fn ops(self) -> Option<&'static OpTable> {
        static DECLARATION: LazyLock<OpTable> = LazyLock::new(|| OpTable::of(DECLARATIONS));
        static ASSERTION: LazyLock<OpTable> = LazyLock::new(|| OpTable::of(ASSERTIONS));
        match self {
            Self::Plain => None,
            Self::Declaration => Some(&DECLARATION),
            Self::Assertion => Some(&ASSERTION),
        }
    }
}

/// The operators of one engine: for each name, at most one of each [`Fixity`].
#[derive(Clone, Debug)]
pub(crate) struct OpTable(HashMap<Cow<'static, str>, [Option<Op>; 3]>);

impl Default for OpTable {
    fn default() -> Self {
        Self::standard().clone()
    }
}

impl OpTable {
    pub fn standard() -> &'static Self {
        static TABLE: LazyLock<OpTable> = LazyLock::new(|| OpTable::of(STANDARD));
        &TABLE
    }

    fn of(groups: &[Group]) -> Self {
        let mut table = Self(HashMap::new());
        for &(priority, specifier, names) in groups {
            for name in names.split(' ') {
                table.define(name, priority, specifier);
            }
        }
        table
    }

    /// Defines an operator, or removes it if `priority` is 0.
    pub fn define(
        &mut self,
        name: impl Into<Cow<'static, str>>,
        priority: u16,
        specifier: Specifier,
    ) {
        self.0.entry(name.into()).or_default()[specifier.fixity() as usize] = (priority > 0)
            .then_some(Op {
                priority,
                specifier,
            });
    }

    pub fn get(&self, name: &str, fixity: Fixity) -> Option<Op> {
        self.0.get(name)?[fixity as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Op)> {
        self.0
            .iter()
            .flat_map(|(name, ops)| ops.iter().flatten().map(|&op| (&**name, op)))
    }

    pub fn in_dialect(&self, dialect: Dialect) -> Ops<'_> {
        Ops {
            table: self,
            overlay: dialect.ops(),
        }
    }
}

/// The operators in force for one term.
#[derive(Clone, Copy)]
pub(crate) struct Ops<'a> {
    table: &'a OpTable,
    overlay: Option<&'a OpTable>,
}

impl Ops<'_> {
    pub fn get(self, name: &str, fixity: Fixity) -> Option<Op> {
        let overlaid = self.overlay.and_then(|overlay| overlay.get(name, fixity));
        overlaid.or_else(|| self.table.get(name, fixity))
    }

    pub fn is_op(self, name: &str) -> bool {
        [Fixity::Prefix, Fixity::Infix, Fixity::Postfix]
            .into_iter()
            .any(|fixity| self.get(name, fixity).is_some())
    }
}
