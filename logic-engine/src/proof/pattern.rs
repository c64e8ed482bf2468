//! What is known of the arguments of a call.

use super::types::{Type, Types};
use crate::automaton::StateId;
use crate::term::Functor;
use crate::wrapper::{Condition, Formula, Plan, Test};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Argument {
    /// An unbound variable that no other argument has in it.
    Fresh,
    /// An unbound variable, which others may have.
    Free,
    /// A structure whose arguments are all fresh, as a caller passes to take a result apart.
    Skeleton(Functor, Type),
    Typed(Type),
}

impl Argument {
    pub const UNKNOWN: Self = Self::Typed(Type::ANY);

    /// What stays true of it.
    pub fn lasting(self) -> Type {
        match self {
            Self::Typed(known) | Self::Skeleton(_, known) => known,
            Self::Fresh | Self::Free => Type::ANY,
        }
    }

    fn is_unbound(self) -> bool {
        matches!(self, Self::Fresh | Self::Free)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pattern(pub Vec<Argument>);

/// The states that a wrapper asks of an argument.
pub(super) fn asked_of(plan: Option<&Plan>, argument: usize) -> Vec<StateId> {
    let state = |test: &Test| match *test {
        Test::Type(of, state) | Test::Compatible(of, state, _) if of == argument => Some(state),
        _ => None,
    };
    plan.iter()
        .flat_map(|plan| &plan.tests)
        .filter_map(state)
        .collect()
}

impl Pattern {
    pub fn unknown(arity: usize) -> Self {
        Self(vec![Argument::UNKNOWN; arity])
    }

    pub fn typed(types: &[Type]) -> Self {
        Self(types.iter().copied().map(Argument::Typed).collect())
    }

    pub fn lasting(&self) -> Vec<Type> {
        self.0.iter().map(|it| it.lasting()).collect()
    }

    pub fn join(&self, other: &Self, types: &mut Types) -> Self {
        let join = |(&left, &right): (&Argument, &Argument)| match left {
            _ if left == right => left,
            _ if left.is_unbound() && right.is_unbound() => Argument::Free,
            _ => Argument::Typed(types.join(left.lasting(), right.lasting())),
        };
        Self(self.0.iter().zip(&other.0).map(join).collect())
    }

    /// One of finitely many patterns, which still answers what this one would to a wrapper.
    pub fn widen(mut self, plan: Option<&Plan>, types: &mut Types) -> Self {
        for (index, argument) in self.0.iter_mut().enumerate() {
            if let Argument::Typed(known) = argument {
                *known = types.widen(*known, &asked_of(plan, index));
            }
        }
        // An unbound argument is in no other if those are ground.
        let may_share = |it: &&mut Argument| match **it {
            Argument::Typed(known) => !types.is_ground(known),
            other => other == Argument::Free,
        };
        if let [only @ Argument::Free] =
            &mut self.0.iter_mut().filter(may_share).collect::<Vec<_>>()[..]
        {
            **only = Argument::Fresh;
        }
        self
    }

    /// Forgets all but what a wrapper asks, so that calls from many places have one pattern.
    pub fn coarsen(mut self, plan: Option<&Plan>, types: &mut Types) -> Self {
        for (index, argument) in self.0.iter_mut().enumerate() {
            if let Argument::Typed(known) = argument {
                let mut coarse = if types.is_ground(*known) {
                    Type::GROUND
                } else {
                    Type::ANY
                };
                for state in asked_of(plan, index) {
                    if types.is_within(*known, state) {
                        let asked = types.of_state(state);
                        coarse = types.meet(coarse, asked);
                    }
                }
                *known = coarse;
            }
        }
        self
    }

    /// How a test is sure to come out, if it is.
    pub fn verdict(&self, test: &Test, types: &mut Types) -> Option<bool> {
        match *test {
            Test::Goal(_) => None,
            Test::Compatible(argument, ..) | Test::Type(argument, StateId::VAR)
                if self.0[argument].is_unbound() =>
            {
                Some(true)
            }
            Test::Compatible(argument, strict, _) => types
                .is_within(self.0[argument].lasting(), strict)
                .then_some(true),
            Test::Type(argument, state) if types.is_within(self.0[argument].lasting(), state) => {
                Some(true)
            }
            Test::Type(..) => self.clone().after(test, types).is_none().then_some(false),
        }
    }

    /// What is known once a condition has been found to hold. `None` if it cannot.
    pub fn assume(self, condition: &Condition, plan: &Plan, types: &mut Types) -> Option<Self> {
        match condition {
            &Formula::Literal(test) => self.after(&plan.tests[test], types),
            Formula::All(parts) => parts
                .iter()
                .try_fold(self, |known, part| known.assume(part, plan, types)),
            Formula::Any(parts) => {
                let each = parts
                    .iter()
                    .filter_map(|part| self.clone().assume(part, plan, types));
                let each: Vec<_> = each.collect();
                each.into_iter()
                    .reduce(|left, right| left.join(&right, types))
            }
        }
    }

    fn after(mut self, test: &Test, types: &mut Types) -> Option<Self> {
        let &Test::Type(argument, state) = test else {
            return Some(self);
        };
        let (asked, known) = (types.of_state(state), self.0[argument].lasting());
        if self.0[argument].is_unbound() {
            return types.forms(asked).is_none().then_some(self);
        }
        if state == StateId::VAR {
            self.0[argument] = types.forms(known).is_none().then_some(Argument::Free)?;
        } else if !types.is_within(known, state) {
            let both = Some(types.meet(known, asked)).filter(|&it| it != Type::NONE)?;
            self.0[argument] = Argument::Typed(both);
        }
        Some(self)
    }
}
