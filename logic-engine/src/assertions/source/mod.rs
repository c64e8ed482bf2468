//! Reads assertion directives into [`Declaration`]s. Nothing is looked up yet: the properties
//! that an assertion names may be defined further down.

mod head;
mod test;

use self::head::Head;
pub(crate) use self::test::UnitTest;
use crate::database::Module;
use crate::machine::Machine;
use crate::syntax::Location;
use crate::term::{Functor, Term, operands, parts};
use crate::wrapper::{Assertion, Computation, Formula, Names, show};

/// What one directive says.
pub(super) enum Declaration {
    Assertion(Box<Assertion>),
    Regtypes(Vec<Functor>),
    Props(Vec<Functor>),
    Test(Box<UnitTest>),
    /// What only other tools read.
    Nothing,
}

pub(super) fn parse(
    machine: &mut Machine,
    module: Module,
    directive: &Term,
    names: &Names,
    location: &Location,
) -> Result<Declaration, String> {
    let (word, is_proved, body) = match parts(directive) {
        (word, [body]) => (word, false, body),
        (word, [status, body]) => match parts(status) {
            ("check" | "trust" | "false", []) => (word, false, body),
            ("true" | "checked", []) => (word, true, body),
            _ => {
                return Err(format!(
                    "unknown status `{}`: expected check, trust, true, checked or false",
                    show(status, names)
                ));
            }
        },
        _ => return Err(format!("`{}` names no predicate", show(directive, names))),
    };
    match word {
        "regtype" | "prop" => {
            let declared = operands(body, ",").into_iter().map(|item| {
                let head = Fields::of(item).head;
                head::functor(machine, head, names)
            });
            let declared = declared.collect::<Result<_, _>>()?;
            Ok(match word {
                "regtype" => Declaration::Regtypes(declared),
                _ => Declaration::Props(declared),
            })
        }
        "pred" | "calls" | "success" | "comp" => {
            let assertion = assertion(machine, module, word, body, names, location)?;
            Ok(Declaration::Assertion(Box::new(Assertion {
                is_proved,
                ..assertion
            })))
        }
        "test" | "texec" => {
            refuse_bare_condition(body)?;
            UnitTest::parse(machine, module, &Fields::of(body), names, location)
                .map(|test| Declaration::Test(test.into()))
        }
        "entry" | "exit" => {
            head::functor(machine, Fields::of(body).head, names).map(|_| Declaration::Nothing)
        }
        "decl" | "modedef" => Ok(Declaration::Nothing),
        _ => Err(format!(
            "`{word}` is not an assertion: expected pred, calls, success or comp"
        )),
    }
}

fn assertion(
    machine: &mut Machine,
    module: Module,
    word: &str,
    body: &Term,
    names: &Names,
    location: &Location,
) -> Result<Assertion, String> {
    refuse_bare_condition(body)?;
    let fields = Fields::of(body);
    if word == "calls" && fields.post.is_some() {
        return Err("a `calls` assertion has no `=>` part: write `pred` or `success`".into());
    }
    refuse_misread_head(fields.head)?;
    let mut head = Head::parse(machine, fields.head, names)?;
    let mut pre = std::mem::take(&mut head.pre);
    let mut post = std::mem::take(&mut head.post);
    pre.extend(fields.pre.map(|term| head.formula(term)).transpose()?);
    post.extend(fields.post.map(|term| head.formula(term)).transpose()?);
    if word == "calls" {
        post.clear();
    }
    let compat = fields.compat.map(|term| head.formula(term)).transpose()?;
    let mut comp = Vec::new();
    for property in comp_properties(fields.comp) {
        match Computation::of(property) {
            Some(_) => comp.extend(Computation::of(&head.renumbered(property)?)),
            None => head.unchecked.push(property.clone()),
        }
    }
    Ok(Assertion {
        module,
        compat: compat.unwrap_or(Formula::TRUE),
        unchecked: head.unchecked,
        predicate: head.predicate,
        pre: Formula::all(pre),
        post: Formula::all(post),
        admits_calls: matches!(word, "pred" | "calls"),
        is_proved: false,
        comp,
        names: head.names,
        location: location.clone(),
    })
}

fn refuse_bare_condition(body: &Term) -> Result<(), String> {
    if let ("," | ";", [_, _]) = parts(body) {
        return Err("a condition with `,` or `;` needs parentheses, as in \
                    `p(X, Y) : (int(X), int(Y))`"
            .into());
    }
    Ok(())
}

/// The properties in `a`, `(a, b)` or `{a, b}`.
fn comp_properties(field: Option<&Term>) -> Vec<&Term> {
    let inside = field.map(|field| match parts(field) {
        ("{}", [inner]) => inner,
        _ => field,
    });
    inside.map_or(Vec::new(), |it| operands(it, ","))
}

/// An operator that binds less tightly than `:` takes the head for its left operand.
fn refuse_misread_head(head: &Term) -> Result<(), String> {
    let (operator, [left, right]) = parts(head) else {
        return Ok(());
    };
    match (operator, parts(left), parts(right)) {
        ("->", (":" | "=>", [_, _]), _) => Err("write `=>`, not `->`, before the Post".into()),
        (_, (":", [_, _]), _) => Err(format!(
            "a condition with `{operator}` needs parentheses, as in `p(X) : (X > 0)`"
        )),
        ("is", _, (mode @ ("det" | "semidet" | "nondet" | "multi"), [])) => Err(format!(
            "`is {mode}` is not part of an assertion: write `+ {mode}`"
        )),
        _ => Ok(()),
    }
}

/// The parts of `Head :: Compat : Pre => Post + Comp # Comment`.
struct Fields<'a> {
    head: &'a Term,
    compat: Option<&'a Term>,
    pre: Option<&'a Term>,
    post: Option<&'a Term>,
    comp: Option<&'a Term>,
    comment: Option<&'a Term>,
}

impl<'a> Fields<'a> {
    fn of(body: &'a Term) -> Self {
        let split = |term: &'a Term, operator: &str| match parts(term) {
            (name, [left, right]) if name == operator => (left, Some(right)),
            _ => (term, None),
        };
        // `+` and `#` bind tighter than `:` and `=>`, so they hang on whichever field is last.
        let (mut comp, mut comment) = (None, None);
        let mut bare = |term: &'a Term| {
            let (term, text) = split(term, "#");
            comment = comment.or(text);
            let (term, field) = split(term, "+");
            comp = comp.or(field);
            term
        };
        let (first, rest) = split(bare(body), "::");
        let (call, post) = split(rest.unwrap_or(first), "=>");
        let (before_pre, pre) = split(call, ":");
        let (head, compat) = rest.map_or((before_pre, None), |_| (first, Some(before_pre)));
        let (head, [compat, pre, post]) =
            (bare(head), [compat, pre, post].map(|it| it.map(&mut bare)));
        Self {
            head,
            compat,
            comment,
            pre,
            post,
            comp,
        }
    }
}
