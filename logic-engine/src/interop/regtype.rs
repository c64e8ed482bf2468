//! Derived regtypes as states of the engine's automaton.
//!
//! A regtype says less than a Prolog type must, as it leans on its Rust type. So the translation
//! walks both: where the regtype has `_`, the term must still be that of a value of the type there.

use std::any::TypeId;
use std::rc::Rc;

use contracts_runtime::__private::{Matcher, Named, Shape};
use hashbrown::HashMap;

use super::TermValue;
use super::call::Arguments;
use super::layout::{Form, Layout, TermTest};
use crate::api::Engine;
use crate::assertions;
use crate::automaton::{Kinds, Rule, StateId};
use crate::error::Error;
use crate::machine::Machine;
use crate::term::{Functor, Term};

impl Engine {
    #[doc = include_str!("../../docs/register_regtype.md")]
    pub fn register_regtype<S, T, Via>(&mut self, name: &str) -> Result<(), Error>
    where
        S: Matcher<T, Via> + 'static,
        T: TermValue,
    {
        let machine = &mut *self.machine;
        let mut translator = Translator {
            machine,
            regtypes: HashMap::new(),
            types: HashMap::new(),
        };
        let state = translator
            .state(&Shape::of::<S, T, Via>(), Layout::of::<T>())
            .map_err(|Unknown(layout)| {
                let formal = Term::compound(
                    "domain_error",
                    ["derived_term_value", layout.rust_name].map(Term::atom),
                );
                Error::Uncaught(Term::compound("error", [formal, Term::Var(0)]))
            })?;
        let registered = assertions::register_type(&mut self.machine, name, state);
        registered.map_err(|exception| Error::from_exception(&mut self.machine, exception))
    }
}

/// A pattern looks inside this type, and its layout does not say what is there.
struct Unknown(Layout);

type Translated<T = StateId> = Result<T, Unknown>;

struct Translator<'m> {
    machine: &'m mut Machine,
    regtypes: HashMap<TypeId, StateId>,
    /// The state of all of a type's terms.
    types: HashMap<TypeId, StateId>,
}

/// The type behind any pointers, and its form.
fn target(mut layout: Layout) -> (Layout, Form) {
    loop {
        match (layout.form)() {
            Form::Pointer(inner) => layout = inner,
            form => return (layout, form),
        }
    }
}

impl Translator<'_> {
    fn state(&mut self, shape: &Shape, layout: Layout) -> Translated {
        match shape {
            Shape::Any => self.whole_type(layout),
            Shape::Named(named) => self.regtype(named, layout),
            Shape::Every(element) => match target(layout) {
                (_, Form::List(item, length)) => self.list(element, item, length),
                (layout, _) => Err(Unknown(layout)),
            },
            _ => {
                let rules = self.rules(shape, layout)?;
                Ok(self
                    .machine
                    .checks
                    .automaton_mut()
                    .add(describe(shape), rules))
            }
        }
    }

    fn regtype(&mut self, named: &Named, layout: Layout) -> Translated {
        if let Some(&state) = self.regtypes.get(&named.id) {
            return Ok(state);
        }
        let state = self.machine.checks.automaton_mut().reserve(&*named.name);
        self.regtypes.insert(named.id, state);
        let rules = self.rules(&(named.shape)(), layout)?;
        self.machine.checks.automaton_mut().define(state, rules);
        Ok(state)
    }

    fn whole_type(&mut self, layout: Layout) -> Translated {
        let (layout, form) = target(layout);
        if let Some(&state) = self.types.get(&layout.id) {
            return Ok(state);
        }
        let state = self
            .machine
            .checks
            .automaton_mut()
            .reserve(layout.short_name());
        self.types.insert(layout.id, state);
        let any = |count| std::iter::repeat_with(|| Shape::Any).take(count).collect();
        let rules = match form {
            Form::Any => vec![Rule::Include(StateId::ANY)],
            Form::Integer => vec![Rule::Kinds(Kinds::INT)],
            Form::Natural(max) => vec![Rule::UpTo(max)],
            Form::Float => vec![Rule::Kinds(Kinds::FLOAT)],
            Form::Atom => vec![Rule::Kinds(Kinds::ATOM)],
            Form::Opaque | Form::Pointer(_) => vec![test_rule(Box::new(layout.converts))],
            Form::Optional(_) => self.rules(
                &Shape::Either(vec![Shape::None, Shape::Some(Shape::Any.into())]),
                layout,
            )?,
            Form::Tuple(parts) => self.rules(&Shape::Tuple(any(parts.len())), layout)?,
            Form::List(item, length) => {
                vec![Rule::Include(self.list(&Shape::Any, item, length)?)]
            }
            Form::Constructors(all) => {
                let shapes = all
                    .iter()
                    .map(|it| Shape::Constructor(it.rust_name, any(it.fields.len())));
                self.rules(&Shape::Either(shapes.collect()), layout)?
            }
        };
        self.machine.checks.automaton_mut().define(state, rules);
        Ok(state)
    }

    fn rules(&mut self, shape: &Shape, layout: Layout) -> Translated<Vec<Rule>> {
        let (behind_pointers, form) = target(layout);
        let unknown = Unknown(behind_pointers);
        let rule = match (shape, form) {
            (Shape::Either(shapes), _) => {
                let rules = shapes.iter().map(|shape| self.rules(shape, layout));
                return Ok(rules.collect::<Translated<Vec<_>>>()?.concat());
            }
            (Shape::Any | Shape::Named(_) | Shape::Every(_), _) => {
                Rule::Include(self.state(shape, layout)?)
            }
            (Shape::Test(test), _) => {
                // The test takes the type as written, or one of those behind its pointers.
                let mut levels =
                    std::iter::successors(Some(layout), |level| match (level.form)() {
                        Form::Pointer(inner) => Some(inner),
                        _ => None,
                    });
                test_rule(
                    levels
                        .find_map(|level| (level.adapt)(test))
                        .ok_or(unknown)?,
                )
            }
            (Shape::Constructor(name, shapes), Form::Constructors(all)) => {
                let constructor = all.iter().find(|it| it.rust_name == *name).ok_or(unknown)?;
                let fields = self.states(shapes, &constructor.fields)?;
                self.compound(constructor.name, fields)
            }
            (Shape::None, Form::Optional(_)) => self.compound("none", Vec::new()),
            (Shape::Some(shape), Form::Optional(content)) => {
                let content = self.state(shape, content)?;
                self.compound("some", vec![content])
            }
            (Shape::Tuple(shapes), Form::Tuple(parts)) => {
                let parts = self.states(shapes, &parts)?;
                self.tuple(parts)
            }
            _ => return Err(unknown),
        };
        Ok(vec![rule])
    }

    fn states(&mut self, shapes: &[Shape], layouts: &[Layout]) -> Translated<Vec<StateId>> {
        shapes
            .iter()
            .zip(layouts)
            .map(|(shape, &layout)| self.state(shape, layout))
            .collect()
    }

    fn compound(&mut self, name: &str, args: Vec<StateId>) -> Rule {
        match args.len() {
            0 => Rule::Constant(Term::atom(name)),
            arity => Rule::Compound(self.machine.functor(name, arity), args),
        }
    }

    fn tuple(&mut self, parts: Vec<StateId>) -> Rule {
        let automaton = self.machine.checks.automaton_mut();
        let pair = |left, right| {
            automaton.add(
                "a pair",
                vec![Rule::Compound(Functor::PAIR, vec![left, right])],
            )
        };
        parts
            .into_iter()
            .reduce(pair)
            .map_or_else(|| Rule::Constant(Term::list([])), Rule::Include)
    }

    fn list(&mut self, shape: &Shape, item: Layout, length: Option<usize>) -> Translated {
        let element = self.state(shape, item)?;
        let automaton = self.machine.checks.automaton_mut();
        let Some(length) = length else {
            return Ok(automaton.list_of(element));
        };
        let empty = automaton.add("[]", vec![Rule::Constant(Term::list([]))]);
        Ok((1..=length).fold(empty, |rest, count| {
            automaton.add(
                format!("a list of {count}"),
                vec![Rule::Compound(Functor::LIST, vec![element, rest])],
            )
        }))
    }
}

/// A cyclic term has no value, and a test that panics has not passed.
fn test_rule(test: TermTest) -> Rule {
    Rule::Test(Rc::new(move |exporter, cell, memory_limit| {
        let verdict =
            |it: Arguments| it.run(|terms, mut conversion| test(&terms[0], &mut conversion));
        matches!(
            Arguments::export_within(exporter, &[cell], memory_limit).map(verdict),
            Some(Ok(true))
        )
    }))
}

/// A pattern as a report shows it.
fn describe(shape: &Shape) -> String {
    let joined =
        |shapes: &[Shape], joint| shapes.iter().map(describe).collect::<Vec<_>>().join(joint);
    match shape {
        Shape::Any => "_".to_owned(),
        Shape::Either(shapes) => joined(shapes, " | "),
        Shape::Constructor(name, fields) if fields.is_empty() => (*name).to_owned(),
        Shape::Constructor(name, fields) => format!("{name}({})", joined(fields, ", ")),
        Shape::None => "None".to_owned(),
        Shape::Some(content) => format!("Some({})", describe(content)),
        Shape::Tuple(parts) => format!("({})", joined(parts, ", ")),
        Shape::Every(element) => format!("[{}]", describe(element)),
        Shape::Test(test) => test.text.clone(),
        Shape::Named(named) => named.name.clone(),
    }
}
