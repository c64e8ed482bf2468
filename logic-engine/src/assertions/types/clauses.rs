//! Reads the clauses of regtypes, and says why one is not regular.

use hashbrown::HashMap;

use super::{Scope, Subject, Type, Types};
use crate::code::PredId;
use crate::database::{Module, Name};
use crate::machine::Machine;
use crate::machine::checks::indicator;
use crate::syntax::{Diagnostic, variable_letter};
use crate::term::{Functor, Term, operands, variables};
use crate::wrapper::{Names, show};

/// What one clause accepts: a tree laid out breadth first, so children follow their parent.
pub(super) type Pattern = Vec<Part>;

pub(super) enum Part {
    /// A variable, with the types that the body gives it.
    Hole(Vec<Type>),
    Constant(Term),
    /// With the index of its first argument.
    Compound(Functor, usize),
}

struct Clause {
    head: Term,
    body: Term,
    names: Names,
}

impl Types {
    /// Reads every regtype anew. One that is not regular is reported, and accepts nothing.
    pub(in crate::assertions) fn read_clauses(&mut self, machine: &mut Machine) -> Vec<Diagnostic> {
        self.instances.clear();
        let mut problems = Vec::new();
        let mut sources = Vec::new();
        for (index, regtype) in self.regtypes.iter_mut().enumerate() {
            let clauses = source_of(machine, regtype.name);
            regtype.readings = likely_subjects(&clauses)
                .map(|place| (place, Vec::new()))
                .collect();
            let fault = match regtype.name.functor.arity() {
                0 => "has no argument to describe",
                _ if (machine.database.resolve(regtype.name).one())
                    .is_some_and(|id| machine.is_dynamic(id)) =>
                {
                    "cannot be dynamic"
                }
                _ if clauses.is_empty() => "has no clauses",
                _ => {
                    sources.push((index, clauses));
                    continue;
                }
            };
            let name = indicator(machine, regtype.name.functor);
            problems.push(Diagnostic::error(
                &regtype.location,
                format!("regtype `{name}` {fault}"),
            ));
        }
        // Ruling out one reading of a regtype may rule out a reading of those that use it.
        loop {
            let (mut errors, mut narrowed) = (Vec::new(), false);
            for (index, clauses) in &sources {
                let before = self.regtypes[*index].readings.len();
                errors.extend(self.read_regtype(machine, *index, clauses).err());
                narrowed |= self.regtypes[*index].readings.len() < before;
            }
            if !narrowed {
                problems.extend(errors);
                let mut unknown = Vec::new();
                for regtype in &self.regtypes {
                    let names = regtype.body_types().flat_map(|it| self.unknown_in(it));
                    unknown.extend(names.map(|name| (name, regtype.location.clone())));
                }
                self.unknown = unknown;
                return problems;
            }
        }
    }

    /// Keeps the readings in which all the clauses are regular.
    fn read_regtype(
        &mut self,
        machine: &mut Machine,
        index: usize,
        clauses: &[Clause],
    ) -> Result<(), Diagnostic> {
        let (mut readings, mut fault) = (Vec::new(), None);
        for &(place, _) in &self.regtypes[index].readings {
            let patterns = clauses.iter().enumerate().map(|(number, clause)| {
                self.pattern(machine, self.regtypes[index].name.module, clause, place)
                    .map_err(|reason| (number, reason))
            });
            match patterns.collect() {
                Ok(patterns) => readings.push((place, patterns)),
                Err(error) => fault = fault.or(Some(error)),
            }
        }
        let regtype = &mut self.regtypes[index];
        let Some((number, reason)) = fault.filter(|_| readings.is_empty()) else {
            regtype.readings = readings;
            return Ok(());
        };
        regtype
            .readings
            .iter_mut()
            .for_each(|(_, patterns)| patterns.clear());
        let located = (number + regtype.clause_locations.len()).checked_sub(clauses.len());
        let name = indicator(machine, regtype.name.functor);
        let Clause { head, names, .. } = &clauses[number];
        Err(Diagnostic::error(
            located.map_or(&regtype.location, |at| &regtype.clause_locations[at]),
            format!(
                "regtype `{name}`, declared at {}:{}, is not regular: in the clause for `{}`, \
                 {reason}; `:- prop {name}.` would allow any definition",
                regtype.location.file,
                regtype.location.line,
                show(head, names),
            ),
        ))
    }

    fn pattern(
        &self,
        machine: &mut Machine,
        module: Module,
        clause: &Clause,
        place: Subject,
    ) -> Result<Pattern, String> {
        let Clause { head, body, names } = clause;
        let (subject, parameters) = place.split(head.args()).ok_or("there is no argument")?;
        let mut occurrences = variables(head);
        occurrences.sort_unstable();
        if let Some(pair) = occurrences.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(format!("{} occurs twice in the head", names[&pair[0]]));
        }
        let parameters = parameters.iter().map(|parameter| match parameter {
            Term::Var(variable) => Ok(*variable),
            _ => Err(format!(
                "the parameter `{}` is not a variable",
                show(parameter, names)
            )),
        });
        let parameters = parameters.collect::<Result<Vec<_>, _>>()?;
        let mut holes: HashMap<usize, Vec<Type>> = variables(subject)
            .into_iter()
            .map(|variable| (variable, Vec::new()))
            .collect();

        let mut scope = Scope {
            machine,
            types: self,
            module,
            names,
            parameters: Some(&parameters),
        };
        for goal in operands(body, ",") {
            if matches!(goal, Term::Atom(name) if &**name == "true") {
                continue;
            }
            let found = scope.membership(goal, |variable| holes.contains_key(&variable))?;
            let (variable, found) = found.ok_or_else(|| {
                let goal = show(goal, names);
                format!("`{goal}` is not a regtype applied to a variable of the head")
            })?;
            holes.entry(variable).or_default().push(found);
        }

        let (mut queue, mut pattern) = (vec![subject], Vec::new());
        while let Some(&term) = queue.get(pattern.len()) {
            pattern.push(match term {
                Term::Var(variable) => Part::Hole(holes.remove(variable).unwrap_or_default()),
                Term::Compound(compound) => {
                    let functor = machine.functor(compound.name(), compound.args().len());
                    Part::Compound(functor, queue.len())
                }
                constant => Part::Constant(constant.clone()),
            });
            queue.extend(term.args());
        }
        Ok(pattern)
    }
}

fn source_of(machine: &mut Machine, name: Name) -> Vec<Clause> {
    let defined = machine.database.resolve(name).one();
    // A regtype that has the name of another module's predicate does not get its clauses.
    let is_own = |&id: &PredId| name.module == Module::USER || machine.database.name(id) == name;
    let Some(id) = defined.filter(is_own) else {
        return Vec::new();
    };
    machine.scoped(|machine| {
        let clauses = machine.clauses(id).into_iter().map(|(head, body)| {
            let (head, body) = (machine.export(head), machine.export(body));
            let mut names = Names::new();
            for variable in [&head, &body].into_iter().flat_map(variables) {
                let next = names.len();
                names
                    .entry(variable)
                    .or_insert_with(|| variable_letter(next as u64));
            }
            Clause { head, body, names }
        });
        clauses.collect()
    })
}

/// The places to try, in the order that gives the most telling error if neither will do.
fn likely_subjects(clauses: &[Clause]) -> impl Iterator<Item = Subject> + use<> {
    let arity = clauses.first().map_or(2, |clause| clause.head.args().len());
    let starts_with_term = |clause: &Clause| !matches!(clause.head.args(), [Term::Var(_), ..]);
    let mut places = Subject::BOTH;
    if arity > 1 && clauses.iter().any(starts_with_term) {
        places.reverse();
    }
    places.into_iter().take(arity.max(1))
}
