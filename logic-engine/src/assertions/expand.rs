//! Prints a wrapper as the clauses of the paper's Example 1.

use std::collections::BTreeMap;

use crate::machine::Machine;
use crate::machine::checks::indicator;
use crate::proof::Findings;
use crate::term::{Term, variables};
use crate::wrapper::{Case, Condition, Formula, Names, Plan, Side, Test, show, show_compactly};

pub(crate) fn expand_wrapper(
    machine: &Machine,
    plan: &Plan,
    findings: Option<&Findings>,
) -> String {
    let mut text = format!("% {}\n", indicator(machine, plan.predicate));
    for case @ Case { source, .. } in &plan.cases {
        let place = format!("{}:{}", source.location.file, source.location.line);
        for property in source.comp.iter().filter(|_| case.has_comp()) {
            let property = show(&property.term, &source.names);
            text += &format!("% {place}: `+ {property}` is checked as well\n");
        }
        for property in &source.unchecked {
            let name = Term::atom(property.name().unwrap_or("_"));
            text += &format!("% {place}: `{name}` is accepted and not checked\n");
        }
        for name in &case.unknown {
            text += &format!("% {place}: `{name}` is unknown, and left unchecked\n");
        }
        if case.is_undecided {
            text +=
                &format!("% {place}: its Pre cannot be decided, so what follows is not checked\n");
        }
        if source.is_proved {
            text += &format!("% {place}: marked as proved, so not tested\n");
        }
    }
    if plan.contracts > 0 {
        text += "% Its contract written in Rust is checked as well.\n";
    }
    if !plan.checks_calls && plan.guards == 0 {
        return text + "% No assertion needs a check.\n";
    }
    text + &Printer::new(machine.atoms.name(plan.predicate.name()), plan, findings).clauses()
}

struct Printer<'a> {
    name: &'a str,
    plan: &'a Plan,
    findings: Option<&'a Findings>,
    /// Of the arguments, as the first assertion has them.
    names: Names,
    /// Each test as a goal.
    goals: BTreeMap<usize, &'a Term>,
    /// `R`, unless the arguments have such names.
    prefix: String,
    results: usize,
}

impl<'a> Printer<'a> {
    fn new(name: &'a str, plan: &'a Plan, findings: Option<&'a Findings>) -> Self {
        let mut names = plan
            .cases
            .first()
            .map(|case| case.source.names.clone())
            .unwrap_or_default();
        names.retain(|&variable, _| variable < plan.predicate.arity());
        let literals = plan
            .cases
            .iter()
            .rev()
            .flat_map(|case| [&case.post, &case.pre, &case.compat]);
        let goals = literals
            .flat_map(Formula::literals)
            .map(|(test, goal)| (*test, goal))
            .collect();
        let mut prefix = "R".to_owned();
        let is_result = |rest: &str| ["c", "s"].contains(&rest) || rest.parse::<usize>().is_ok();
        while names
            .values()
            .any(|name| name.strip_prefix(&prefix).is_some_and(is_result))
        {
            prefix.push('_');
        }
        Self {
            name,
            plan,
            findings,
            names,
            goals,
            prefix,
            results: 0,
        }
    }

    fn clauses(&mut self) -> String {
        let (entry, statuses) = self.entry();
        let exit = self.exit(&statuses);
        let kept: Vec<_> = (self.plan.pres.iter().zip(&statuses))
            .filter_map(|(pre, status)| status.clone().filter(|_| pre.guard.is_some()))
            .fold(Vec::new(), |mut kept, status| {
                kept.extend(Some(status).filter(|status| !kept.contains(status)));
                kept
            });
        let (checks_c, checks_s) = (self.head("_c", &kept), self.head("_s", &kept));
        let mut body = vec![self.head("'", &[])];
        let mut checks = String::new();
        if !entry.is_empty() {
            checks += &clause(&checks_c, &entry);
            body.insert(0, checks_c);
        }
        if !exit.is_empty() {
            checks += &clause(&checks_s, &exit);
            body.push(checks_s);
        }
        clause(&self.head("", &[]), &body) + &checks
    }

    /// The goals of `p_c`, and the variable that holds each Pre's status unless it is trivial.
    fn entry(&mut self) -> (Vec<String>, Vec<Option<String>>) {
        let plan = self.plan;
        let needed = plan.pres.iter().map(|pre| {
            let matters = pre.guard.is_some() || pre.admits && plan.checks_calls;
            (matters && !pre.condition.is_true()).then_some(&pre.condition)
        });
        let (mut body, results) = self.reify(Side::Entry, needed.clone().flatten());
        let statuses: Vec<_> = needed
            .map(|condition| match condition? {
                Formula::Literal(test) => Some(results[test].clone()),
                condition => {
                    let status = self.fresh();
                    body.push(format!("{status} is {}", bitwise(condition, &results)));
                    Some(status)
                }
            })
            .collect();
        if plan.checks_calls {
            let admitting = plan
                .pres
                .iter()
                .zip(&statuses)
                .filter(|(pre, _)| pre.admits);
            let admitting: Vec<_> = admitting
                .filter_map(|(_, status)| status.as_deref())
                .collect();
            self.conclude(&mut body, 'c', &admitting.join("\\/"));
        }
        (body, statuses)
    }

    /// The goals of `p_s`.
    fn exit(&mut self, statuses: &[Option<String>]) -> Vec<String> {
        let cases = self.plan.cases.iter().filter(|case| case.has_post());
        let posts: Vec<_> = cases
            .map(|case| (&statuses[case.shared_pre], case.exit_condition()))
            .collect();
        let (mut body, results) = self.reify(Side::Exit, posts.iter().map(|(_, post)| post));
        let implications = posts.iter().map(|(status, post)| {
            let text = match post {
                Formula::Literal(test) => results[test].clone(),
                _ => format!("({})", bitwise(post, &results)),
            };
            status
                .as_ref()
                .map_or(text.clone(), |status| format!("({status}#1\\/{text})"))
        });
        if !posts.is_empty() {
            self.conclude(
                &mut body,
                's',
                &implications.collect::<Vec<_>>().join("\n       /\\ "),
            );
        }
        body
    }

    /// One `reify_check/2` for each literal of the conditions, by argument and then by name.
    fn reify<'c>(
        &mut self,
        side: Side,
        conditions: impl Iterator<Item = &'c Condition>,
    ) -> (Vec<String>, BTreeMap<usize, String>) {
        let mut tests: Vec<_> = (conditions.flat_map(Formula::literals))
            .map(|&test| {
                let argument = match self.plan.tests[test] {
                    Test::Type(argument, _) | Test::Compatible(argument, ..) => argument,
                    Test::Goal(_) => usize::MAX,
                };
                (argument, self.goal(test), test)
            })
            .collect();
        tests.sort();
        tests.dedup();
        let reified = tests.into_iter().map(|(_, goal, test)| {
            let result = self.fresh();
            let mark = self.findings.and_then(|it| it.mark(self.plan, side, test));
            let mark = mark.map_or(String::new(), |mark| format!(" /* {mark} */"));
            (
                format!("reify_check({goal},{result}){mark}"),
                (test, result),
            )
        });
        reified.unzip()
    }

    fn goal(&self, test: usize) -> String {
        let (goal, mut names) = (self.goals[&test], self.names.clone());
        for variable in variables(goal) {
            names
                .entry(variable)
                .or_insert_with(|| format!("_{variable}"));
        }
        let text = show_compactly(goal, &names);
        let mut compat = self
            .plan
            .cases
            .iter()
            .flat_map(|case| case.compat.literals());
        match compat.any(|literal| literal.0 == test)
            && !matches!(self.plan.tests[test], Test::Type(..))
        {
            true => format!("compat({text})"),
            false => text,
        }
    }

    fn conclude(&self, body: &mut Vec<String>, phase: char, expression: &str) {
        let result = format!("{}{phase}", self.prefix);
        body.extend([
            format!("{result} is {expression}"),
            format!("error_if_false({result})"),
        ]);
    }

    fn fresh(&mut self) -> String {
        self.results += 1;
        format!("{}{}", self.prefix, self.results - 1)
    }

    /// The paper writes the bare predicate as `p'`, which here needs no quotes either.
    fn head(&self, suffix: &str, extra: &[String]) -> String {
        let name = match suffix {
            "'" => format!("{}'", Term::atom(self.name)),
            _ => Term::atom(format!("{}{suffix}", self.name)).to_string(),
        };
        let args = (0..self.plan.predicate.arity()).map(|argument| &self.names[&argument]);
        match args
            .chain(extra)
            .map(String::as_str)
            .collect::<Vec<_>>()
            .join(",")
        {
            args if args.is_empty() => name,
            args => format!("{name}({args})"),
        }
    }
}

fn bitwise(condition: &Condition, results: &BTreeMap<usize, String>) -> String {
    condition.show("/\\", "\\/", &|test| results[test].clone())
}

fn clause(head: &str, body: &[String]) -> String {
    format!("{head} :-\n    {}.\n", body.join(",\n    "))
}
