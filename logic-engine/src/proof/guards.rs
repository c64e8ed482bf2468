//! What a call must look like to get past a clause's head and its first tests.
//!
//! Two clauses whose guards contradict each other never both run. And a call that has passed by a
//! clause that cuts did not satisfy its guard.

use hashbrown::HashMap;

use super::conditions::is_linear;
use super::numbers::compared;
use super::pattern::{Argument, Pattern};
use super::types::{Forms, Ranges, Type, Types};
use crate::code::Orders;
use crate::compile::{Goal, Parsed, Test, TestKind};
use crate::stack::with_stack;
use crate::term::{Cell, Heap, View};

/// An argument of the call, then an argument of that, and so on.
type Place = Vec<usize>;

#[derive(Clone, PartialEq)]
enum Operand {
    At(Place),
    /// An atom or an integer.
    Constant(View),
}

/// How two terms are compared. Each way implies that their values cannot change.
#[derive(Clone, Copy, PartialEq)]
enum Scale {
    Integers,
    Numbers,
    GroundTerms,
}

#[derive(Clone)]
enum Condition {
    /// The term there, which is not a variable, starts like this one.
    Starts(Place, View),
    Compares(Scale, Place, Orders, Operand),
}

pub(super) struct Guard {
    /// Each is necessary.
    conditions: Vec<Condition>,
    commits_on: Option<Commit>,
}

/// What alone is enough to reach a cut.
enum Commit {
    /// That these arguments unify with these terms, in which no variable occurs twice.
    Match(Vec<(usize, Cell)>),
    Condition(Condition),
}

struct Reader<'a, 'm> {
    heap: &'a Heap,
    types: &'a mut Types<'m>,
    /// The variables that stand for parts of the call.
    places: HashMap<usize, (Place, Type)>,
    conditions: Vec<Condition>,
    /// Those that follow from `conditions`.
    implied: Vec<Condition>,
    /// Whether `conditions` are all that can fail.
    is_complete: bool,
}

impl Guard {
    pub fn of(clause: &Parsed, pattern: &Pattern, types: &mut Types) -> Self {
        let mut reader = Reader {
            heap: &clause.heap,
            types,
            places: HashMap::new(),
            conditions: Vec::new(),
            implied: Vec::new(),
            is_complete: true,
        };
        for (index, (&term, &argument)) in clause.arguments().iter().zip(&pattern.0).enumerate() {
            // A fresh variable unifies with anything, and tells the others nothing.
            if argument != Argument::Fresh {
                reader.head(term, vec![index], argument.lasting());
            }
        }
        let mut goals = clause
            .goals
            .iter()
            .filter(|it| !matches!(it, Goal::ClauseLevel(_)));
        let cuts = loop {
            match goals.next() {
                Some(&Goal::Test(test)) => reader.is_complete &= reader.test(test).is_some(),
                next => break matches!(next, Some(Goal::NeckCut)),
            }
        };
        let is_sufficient = cuts && reader.is_complete && reader.conditions.len() == 1;
        let by_match = matched_before_cut(clause, pattern);
        let by_condition = is_sufficient.then(|| Commit::Condition(reader.conditions[0].clone()));
        Self {
            commits_on: by_match.map(Commit::Match).or(by_condition),
            conditions: [reader.conditions, reader.implied].concat(),
        }
    }

    pub fn excludes(&self, other: &Self, types: &mut Types) -> bool {
        let contradicted = |one: &Condition| other.conditions.iter().any(|it| one.contradicts(it));
        types.spend(1 + self.conditions.len() * other.conditions.len() / 16)
            && self.conditions.iter().any(contradicted)
    }

    /// Narrows a pattern to the calls that go on to the next clause. `None` if none does.
    pub fn narrow(&self, clause: &Parsed, pattern: &mut Pattern, types: &mut Types) -> Option<()> {
        let (index, left) = match &self.commits_on {
            Some(Commit::Match(terms)) => {
                let unmatched = |&(index, term): &(usize, Cell)| {
                    (
                        index,
                        types.unmatched(pattern.0[index].lasting(), &clause.heap, term),
                    )
                };
                let mut open = terms.iter().map(unmatched).filter(|it| it.1 != Type::NONE);
                // If two arguments may fail to match, nothing is known of either alone.
                match (open.next()?, open.next()) {
                    (only, None) => only,
                    _ => return Some(()),
                }
            }
            Some(Commit::Condition(Condition::Compares(
                scale,
                place,
                orders,
                Operand::Constant(value),
            ))) => {
                // A deeper place would have a second condition, on how the argument starts.
                let known = pattern.0[place[0]].lasting();
                let left = match (scale, *orders, *value) {
                    (Scale::Integers, _, View::Int(value)) => {
                        let value = Ranges::between(value, value);
                        let others = compared(&Ranges::all(), orders.complement(), &value);
                        let others = types.of_forms(Forms::numbers(others, false));
                        types.meet(known, others)
                    }
                    (Scale::GroundTerms, Orders::EQUAL, value) => types.without(known, value),
                    _ => known,
                };
                (place[0], left)
            }
            _ => return Some(()),
        };
        if let Argument::Typed(known) = &mut pattern.0[index] {
            *known = left;
        }
        Some(())
    }
}

/// What the arguments must unify with, where that can fail, if it is all that comes before a cut.
fn matched_before_cut(clause: &Parsed, pattern: &Pattern) -> Option<Vec<(usize, Cell)>> {
    let heap = &clause.heap;
    let mut terms: Vec<_> = clause.arguments().iter().copied().enumerate().collect();
    terms.retain(|&(index, term)| match (pattern.0[index], heap.view(term)) {
        (Argument::Skeleton(functor, _), View::Compound(it)) => it.functor != functor,
        (argument, _) => argument != Argument::Fresh,
    });
    let mut all: Vec<_> = terms.iter().map(|it| it.1).collect();
    for goal in &clause.goals {
        match *goal {
            Goal::ClauseLevel(_) => {}
            Goal::Unify(left, right) if heap.deref(left).is_var() => {
                let is_left = |it: &&mut (usize, Cell)| heap.deref(it.1) == heap.deref(left);
                terms.iter_mut().find(is_left)?.1 = right;
                all.push(right);
            }
            Goal::NeckCut => return is_linear(heap, all, |_| true).then_some(terms),
            _ => break,
        }
    }
    None
}

impl Condition {
    fn contradicts(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Starts(place, left), Self::Starts(other, right)) if place == other => {
                match (left, right) {
                    (View::Compound(left), View::Compound(right)) => left.functor != right.functor,
                    _ => left != right,
                }
            }
            (
                Self::Compares(scale, place, orders, operand),
                Self::Compares(other, at, others, against),
            ) if scale == other && place == at => {
                let satisfying = |ints: &Ranges, orders, value| {
                    compared(ints, orders, &Ranges::between(value, value))
                };
                match (operand, against) {
                    _ if operand == against => !orders.overlaps(*others),
                    (&Operand::Constant(View::Int(left)), &Operand::Constant(View::Int(right)))
                        if *scale == Scale::Integers =>
                    {
                        satisfying(&satisfying(&Ranges::all(), *orders, left), *others, right)
                            .is_empty()
                    }
                    (Operand::Constant(_), Operand::Constant(_)) => {
                        [*orders, *others] == [Orders::EQUAL; 2]
                    }
                    _ => false,
                }
            }
            _ => false,
        }
    }
}

impl Reader<'_, '_> {
    fn head(&mut self, term: Cell, place: Place, known: Type) {
        match self.heap.view(term) {
            View::Var(variable) if !self.places.contains_key(&variable) => {
                self.places.insert(variable, (place, known));
            }
            View::Var(variable) => {
                let (first, its) = self.places[&variable].clone();
                let equal = self.comparison(
                    false,
                    (Operand::At(first), its),
                    Orders::EQUAL,
                    (Operand::At(place), known),
                );
                self.is_complete &= equal.is_some();
                self.conditions.extend(equal);
            }
            View::Float(_) => self.is_complete = false,
            _ if self.types.forms(known).is_none() || !self.types.spend(1) => {
                self.is_complete = false
            }
            start @ View::Compound(compound) => {
                self.conditions
                    .push(Condition::Starts(place.clone(), start));
                let known = self.types.arguments(known, compound.functor, &[]);
                let args = self
                    .heap
                    .args(compound)
                    .iter()
                    .zip(known.unwrap_or_default());
                for (index, (&arg, known)) in args.enumerate() {
                    with_stack(|| self.head(arg, [&place[..], &[index]].concat(), known));
                }
            }
            constant => {
                let own = self.types.of_constant(constant);
                for is_numeric in [false, true] {
                    let sides = [
                        (Operand::At(place.clone()), known),
                        (Operand::Constant(constant), own),
                    ];
                    let [left, right] = sides;
                    let equal = self.comparison(is_numeric, left, Orders::EQUAL, right);
                    self.implied.extend(equal);
                }
                self.conditions.push(Condition::Starts(place, constant));
            }
        }
    }

    /// `None` if the test cannot be put in terms of the call.
    fn test(&mut self, Test { kind, left, right }: Test) -> Option<()> {
        let (is_numeric, orders) = match kind {
            TestKind::Numbers(orders) => (true, orders),
            TestKind::Terms(orders) => (false, orders),
            TestKind::Identical(true) | TestKind::Unifiable(true) => (false, Orders::EQUAL),
            TestKind::Identical(false) | TestKind::Unifiable(false) => {
                (false, Orders::EQUAL.complement())
            }
            TestKind::HasTag(_) => return None,
        };
        let (left, right) = (self.operand(left)?, self.operand(right)?);
        let condition = self.comparison(is_numeric, left, orders, right)?;
        self.conditions.push(condition);
        Some(())
    }

    fn operand(&mut self, term: Cell) -> Option<(Operand, Type)> {
        match self.heap.view(term) {
            View::Var(variable) => (self.places.get(&variable).cloned())
                .map(|(place, known)| (Operand::At(place), known)),
            constant @ (View::Int(_) | View::Atom(_)) => Some((
                Operand::Constant(constant),
                self.types.of_constant(constant),
            )),
            _ => None,
        }
    }

    /// The comparison, with the earlier place on the left.
    fn comparison(
        &mut self,
        is_numeric: bool,
        left: (Operand, Type),
        orders: Orders,
        right: (Operand, Type),
    ) -> Option<Condition> {
        let both = [self.types.forms(left.1)?, self.types.forms(right.1)?];
        let scale = match is_numeric {
            _ if both.iter().all(|it| it.has_only_ints()) => Scale::Integers,
            true => both
                .iter()
                .all(|it| it.has_only_numbers())
                .then_some(Scale::Numbers)?,
            false => (self.types.is_ground(left.1) && self.types.is_ground(right.1))
                .then_some(Scale::GroundTerms)?,
        };
        let (place, orders, operand) = match (left.0, right.0) {
            (Operand::At(left), Operand::At(right)) if right < left => {
                (right, orders.mirrored(), Operand::At(left))
            }
            (Operand::At(left), right) => (left, orders, right),
            (left, Operand::At(right)) => (right, orders.mirrored(), left),
            _ => return None,
        };
        Some(Condition::Compares(scale, place, orders, operand))
    }
}
