//! Reads assertion directives into [`Declaration`]s. Nothing is looked up yet: the properties
//! that an assertion names may be defined further down.

mod head;

use self::head::Head;
use crate::machine::Machine;
use crate::syntax::Location;
use crate::term::{Functor, Term, operands, parts};
use crate::wrapper::{Assertion, Formula, Names, show};

/// What one directive says.
pub(super) enum Declaration {
    Assertion(Assertion),
    Regtypes(Vec<Functor>),
    Props(Vec<Functor>),
}

pub(super) fn parse(
    machine: &mut Machine,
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
            let assertion = assertion(machine, word, body, names, location)?;
            Ok(Declaration::Assertion(Assertion {
                is_proved,
                ..assertion
            }))
        }
        _ => Err(format!(
            "`{word}` is not an assertion: expected pred, calls, success or comp"
        )),
    }
}

fn assertion(
    machine: &mut Machine,
    word: &str,
    body: &Term,
    names: &Names,
    location: &Location,
) -> Result<Assertion, String> {
    if let ("," | ";", [_, _]) = parts(body) {
        return Err("a condition with `,` or `;` needs parentheses, as in \
                    `p(X, Y) : (int(X), int(Y))`"
            .into());
    }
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
    Ok(Assertion {
        predicate: head.predicate,
        pre: Formula::all(pre),
        post: Formula::all(post),
        admits_calls: matches!(word, "pred" | "calls"),
        is_proved: false,
        comp: fields.comp.map(|comp| show(comp, names)),
        names: head.names,
        location: location.clone(),
    })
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
            "`is {mode}` is not part of an assertion: leave it out"
        )),
        _ => Ok(()),
    }
}

/// The parts of `Head : Pre => Post + Comp # Comment`.
struct Fields<'a> {
    head: &'a Term,
    pre: Option<&'a Term>,
    post: Option<&'a Term>,
    comp: Option<&'a Term>,
}

impl<'a> Fields<'a> {
    fn of(body: &'a Term) -> Self {
        let split = |term: &'a Term, operator: &str| match parts(term) {
            (name, [left, right]) if name == operator => (left, Some(right)),
            _ => (term, None),
        };
        // `+` and `#` bind tighter than `:` and `=>`, so they hang on whichever field is last.
        let mut comp = None;
        let mut bare = |term: &'a Term| {
            let (term, field) = split(split(term, "#").0, "+");
            comp = comp.or(field);
            term
        };
        let (call, post) = split(bare(body), "=>");
        let (head, pre) = split(call, ":");
        let (head, pre, post) = (bare(head), pre.map(&mut bare), post.map(&mut bare));
        Self {
            head,
            pre,
            post,
            comp,
        }
    }
}
