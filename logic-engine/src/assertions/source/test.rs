//! Reads `:- test Head : Pre => Post + Comp.`

use hashbrown::HashMap;

use super::{Fields, comp_properties, head};
use crate::database::Module;
use crate::machine::Machine;
use crate::syntax::Location;
use crate::term::{Functor, Term, operands, parts, substitute, variables};
use crate::wrapper::{Computation, Names};

/// How many solutions a test asks for unless it says `try_sols(N)`: enough to see a second.
const USUAL_SOLUTIONS: usize = 2;

/// The variables of the goals that it runs are numbered from 0, and the others follow.
#[derive(Clone)]
#[cfg_attr(
    not(feature = "cli"),
    expect(dead_code, reason = "the command runs tests")
)]
pub(crate) struct UnitTest {
    pub module: Module,
    pub predicate: Functor,
    pub goal: Term,
    /// A goal that is run first, to bind the arguments.
    pub pre: Term,
    /// Each `setup(G)`, `cleanup(G)`, `user_output(S)` and `user_error(S)`.
    pub commands: Vec<Term>,
    pub post: Vec<Term>,
    pub comp: Vec<Computation>,
    pub unchecked: Vec<Term>,
    pub most_solutions: usize,
    /// How many variables the goal, the Pre and the commands have.
    pub variables: usize,
    pub names: Names,
    pub comment: Option<String>,
    pub location: Location,
}

impl UnitTest {
    pub(super) fn parse(
        machine: &mut Machine,
        module: Module,
        fields: &Fields,
        source_names: &Names,
        location: &Location,
    ) -> Result<Self, String> {
        let predicate = head::functor(machine, fields.head, source_names)?;
        let goal = match parts(fields.head) {
            // The reader's numbers are addresses, and so never as high as these.
            ("/", [_, _]) => Term::compound(
                machine.atoms.name(predicate.name()),
                (0..predicate.arity()).map(|index| Term::Var(usize::MAX - index)),
            ),
            _ => fields.head.clone(),
        };
        let pre = fields.pre.map_or(Term::atom("true"), Term::clone);
        let post = fields
            .post
            .map_or(Term::atom("true"), |it| condition(it, &goal));

        let mut numbers = HashMap::new();
        let mut renumbered = |term: &Term| {
            let term = substitute(term, |variable| {
                let next = numbers.len();
                Term::Var(*numbers.entry(variable).or_insert(next))
            });
            (term, numbers.len())
        };
        let ((goal, _), (pre, mut variables)) = (renumbered(&goal), renumbered(&pre));
        let (mut commands, mut properties) = (Vec::new(), Vec::new());
        for property in comp_properties(fields.comp) {
            if let ("setup" | "cleanup" | "user_output" | "user_error", [_]) = parts(property) {
                let command;
                (command, variables) = renumbered(property);
                commands.push(command);
            } else {
                properties.push(property);
            }
        }
        let mut post = vec![renumbered(&post).0];
        let (mut comp, mut unchecked, mut most_solutions) =
            (Vec::new(), Vec::new(), USUAL_SOLUTIONS);
        unchecked.extend(
            fields
                .compat
                .map(|it| Term::compound("::", [fields.head.clone(), it.clone()])),
        );
        for property in properties {
            match (parts(property), Computation::of(&renumbered(property).0)) {
                (("try_sols", &[Term::Int(count @ 1..)]), _) => most_solutions = count as usize,
                (_, Some(property)) => comp.push(property),
                _ => unchecked.push(property.clone()),
            }
        }
        // Apart, the report can name the one that failed. That needs them to share no variable.
        if self::variables(&post[0]).iter().all(|&it| it < variables) {
            post = operands(&post[0], ",").into_iter().cloned().collect();
        }
        let name = |(old, new): (&usize, &usize)| Some((*new, source_names.get(old)?.clone()));
        Ok(Self {
            module,
            predicate,
            goal,
            pre,
            commands,
            post,
            comp,
            unchecked,
            most_solutions,
            variables,
            names: numbers.iter().filter_map(name).collect(),
            comment: fields.comment.and_then(text_of),
            location: location.clone(),
        })
    }
}

/// The goal for a Post, which may have a property for each argument: `int * list(int)`.
fn condition(term: &Term, head: &Term) -> Term {
    let properties = operands(term, "*");
    let is_applied = properties.len() > 1 || variables(term).is_empty() && term.args().is_empty();
    if !is_applied || properties.len() != head.args().len() || parts(term) == ("true", &[]) {
        return term.clone();
    }
    let goals = (properties.into_iter().zip(head.args()))
        .map(|(property, arg)| Term::compound("call", [property.clone(), arg.clone()]));
    let all = goals
        .rev()
        .reduce(|rest, first| Term::compound(",", [first, rest]));
    all.unwrap_or_else(|| term.clone())
}

/// A comment on one line, whichever way `double_quotes` is set.
fn text_of(comment: &Term) -> Option<String> {
    let character = |item: &Term| match item {
        &Term::Int(code) => char::from_u32(code.try_into().ok()?),
        _ => item.name()?.parse().ok(),
    };
    let text: String = match comment.as_list() {
        Some(items) => items.into_iter().map(character).collect::<Option<_>>()?,
        None => comment.name()?.to_owned(),
    };
    Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
}
