//! Random programs that build, change and check terms.
//!
//! Each runs once from left to right: whatever is retried fails at once. The writer knows only
//! what type a variable was meant to have. The verdicts come from the terms as they really are.

use std::fmt::Write;

use fastrand::Rng;

use super::types::{CONSTANTS, FUNCTORS, Grammar, Type, pick};

const COPIES: &[&str] = &[
    "copy_term",
    "by_findall",
    "by_assert",
    "by_global",
    "by_throw",
    "by_univ",
    "by_functor",
];

/// Ways to run a goal `G` and undo what it did.
const UNDOING: &[&str] = &[
    "( G, fail ; true )",
    "( G, fail -> true ; true )",
    "\\+ \\+ ( G )",
    "findall(x, ( G ), _)",
    "catch(( G, throw(ball) ), ball, true)",
    "catch(catch(( G, throw(ball) ), other, true), ball, true)",
];

/// Ways to run it and keep what it did.
const KEEPING: &[&str] = &[
    "once(( G ))",
    "( G -> true ; fail )",
    "( G ; fail )",
    "catch(( G ), ball, fail)",
    "call(( G, ! ))",
];

/// A variable of the program.
#[derive(Clone)]
struct Slot {
    name: String,
    meant: Type,
    /// The types meant for its arguments.
    args: Vec<Type>,
    is_hole: bool,
}

/// What a checking predicate asks of its argument: one of these types.
pub type Check = Vec<Type>;

pub struct Script<'a> {
    grammar: &'a Grammar,
    rng: &'a mut Rng,
    uses_setarg: bool,
    pub checks: Vec<Check>,
    pub text: String,
    pub operations: u64,
    names: usize,
    /// Those in scope, oldest first.
    slots: Vec<Slot>,
    /// Which slot has been given which check, latest last.
    checked: Vec<(usize, usize)>,
    /// The body being written.
    goals: Vec<String>,
}

impl<'a> Script<'a> {
    pub fn new(grammar: &'a Grammar, rng: &'a mut Rng, uses_setarg: bool) -> Self {
        Self {
            grammar,
            rng,
            uses_setarg,
            checks: Vec::new(),
            text: grammar.text(),
            operations: 0,
            names: 0,
            slots: Vec::new(),
            checked: Vec::new(),
            goals: Vec::new(),
        }
    }

    /// Adds a clause for `episode(number)`.
    pub fn episode(&mut self, number: usize) {
        self.slots.clear();
        self.checked.clear();
        self.build();
        let end = self.operations + self.rng.u64(10..70);
        while self.operations < end {
            self.step(3);
        }
        let body = std::mem::take(&mut self.goals).join(",\n    ");
        writeln!(self.text, "episode({number}) :-\n    {body}.").unwrap();
    }

    fn step(&mut self, nesting: usize) {
        match self.rng.u8(..32) {
            0 if self.rng.u8(..4) == 0 => self.build_long_list(),
            0..4 => self.build(),
            4..7 => self.bind(),
            7..10 => self.fill_holes(),
            10..14 if self.uses_setarg => self.overwrite(),
            14 => self.copy(),
            15 => self.emit("garbage_collect".to_owned()),
            16 => self.emit("choice_point".to_owned()),
            17..22 if nesting > 0 => self.block(true, nesting - 1),
            22..24 if nesting > 0 => self.block(false, nesting - 1),
            24..27 => self.recheck(),
            _ => {
                let slot = self.recent_slot();
                self.check(slot);
            }
        }
    }

    fn emit(&mut self, goal: String) {
        self.operations += 1;
        self.goals.push(goal);
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn declare(&mut self, meant: &Type, args: Vec<Type>, is_hole: bool) -> String {
        let name = self.fresh("_V");
        self.slots.push(Slot {
            name: name.clone(),
            meant: meant.clone(),
            args,
            is_hole,
        });
        name
    }

    fn recent_slot(&mut self) -> usize {
        let count = self.slots.len();
        self.rng.usize(..count).max(self.rng.usize(..count))
    }

    fn slot_where(&mut self, wanted: impl Fn(&Slot) -> bool) -> Option<usize> {
        let found = (0..self.slots.len()).filter(|&it| wanted(&self.slots[it]));
        self.rng.choice(found.collect::<Vec<_>>())
    }

    fn build(&mut self) {
        let meant = match self.slot_where(|it| it.meant.has_name()) {
            Some(slot) if self.rng.bool() => self.slots[slot].meant.clone(),
            _ => self.grammar.named(self.rng, None),
        };
        let (term, args) = self.structure(&meant, 3, true);
        let name = self.declare(&meant, args, false);
        self.emit(format!("{name} = {term}"));
        if self.rng.bool() {
            self.check(self.slots.len() - 1);
        }
    }

    /// Long enough for the checker to look out for cycles, and to give up its short cuts.
    fn build_long_list(&mut self) {
        let item = self.grammar.named(self.rng, None);
        let meant = Type::List(item.clone().into());
        let (first, _) = self.structure(&item, 0, false);
        let tail = self.value(&meant, 2, true);
        let name = self.declare(&meant, vec![item, meant.clone()], false);
        let length = self.rng.u8(5..70);
        self.emit(format!("repeated({length}, {first}, {tail}, {name})"));
        self.check(self.slots.len() - 1);
    }

    /// A term that is probably of that type, or will be once its holes are filled.
    fn value(&mut self, meant: &Type, depth: usize, with_holes: bool) -> String {
        match self.rng.u8(..40) {
            0 => return pick(self.rng, CONSTANTS).to_owned(),
            1..7 if with_holes => {
                let name = self.declare(meant, Vec::new(), true);
                // Otherwise the variable is the argument cell itself.
                if self.rng.u8(..3) == 0 {
                    self.goals.push(format!("keep({name})"));
                }
                return name;
            }
            7..17 => {
                if let Some(shared) = self.slot_where(|it| it.meant == *meant) {
                    return self.slots[shared].name.clone();
                }
            }
            _ => {}
        }
        let (term, args) = self.structure(meant, depth, with_holes);
        if args.is_empty() || self.rng.bool() {
            return term;
        }
        let name = self.declare(meant, args, false);
        self.goals.push(format!("{name} = {term}"));
        name
    }

    /// Its text, and the types meant for its arguments.
    fn structure(&mut self, meant: &Type, depth: usize, with_holes: bool) -> (String, Vec<Type>) {
        let goes_on = depth > 0 && self.rng.u8(..8) > 0;
        let next = match meant {
            Type::Constant(text) => return ((*text).to_owned(), Vec::new()),
            Type::Compound(name, args) => {
                let depth = depth.saturating_sub(1);
                let texts = args.iter().map(|it| self.value(it, depth, with_holes));
                let texts: Vec<_> = texts.collect();
                return (format!("'{name}'({})", texts.join(", ")), args.clone());
            }
            Type::Member(constants) => Type::Constant(pick(self.rng, constants)),
            Type::All(types) => types.first().cloned().unwrap_or(Type::Primitive("term")),
            Type::List(item) if goes_on => Type::Compound(".", vec![*item.clone(), meant.clone()]),
            Type::List(_) => Type::Constant("[]"),
            Type::Named(index, argument) if goes_on => {
                pick(self.rng, &self.grammar.clauses[*index][1..]).applied(argument.as_deref())
            }
            Type::Named(index, _) => self.grammar.clauses[*index][0].clone(),
            Type::Primitive("list") => Type::List(Type::Primitive("term").into()),
            Type::Primitive("int" | "nnegint" | "small") => Type::Member(vec!["0", "1"]),
            Type::Primitive("flt" | "num") => Type::Constant("1.5"),
            Type::Primitive("atm" | "constant") => Type::Member(vec!["a", "b", "[]"]),
            Type::Primitive(name) if goes_on || *name == "struct" => {
                let (functor, arity) = pick(self.rng, FUNCTORS);
                Type::Compound(functor, vec![Type::Primitive("gnd"); arity])
            }
            _ => Type::Member(CONSTANTS.to_vec()),
        };
        self.structure(&next, depth, with_holes)
    }

    /// Often of another type.
    fn doubtful_value(&mut self, meant: &Type) -> String {
        match self.rng.u8(..6) {
            0 => pick(self.rng, CONSTANTS).to_owned(),
            1 => {
                let slot = self.recent_slot();
                self.slots[slot].name.clone()
            }
            _ => self.value(meant, 2, true),
        }
    }

    fn bind(&mut self) {
        let Some(hole) = self.slot_where(|it| it.is_hole) else {
            return self.build();
        };
        self.slots[hole].is_hole = false;
        let value = self.doubtful_value(&self.slots[hole].meant.clone());
        self.emit(format!("bind({}, {value})", self.slots[hole].name));
    }

    fn fill_holes(&mut self) {
        while let Some(hole) = self.slot_where(|it| it.is_hole) {
            self.slots[hole].is_hole = false;
            let (value, _) = self.structure(&self.slots[hole].meant.clone(), 1, false);
            self.emit(format!("bind({}, {value})", self.slots[hole].name));
        }
        self.recheck();
    }

    fn overwrite(&mut self) {
        let Some(slot) = self.slot_where(|it| !it.args.is_empty()) else {
            return self.build();
        };
        let Slot { name, args, .. } = self.slots[slot].clone();
        let index = self.rng.usize(..args.len());
        let value = self.doubtful_value(&args[index]);
        self.emit(format!("overwrite({}, {name}, {value})", index + 1));
        self.recheck();
    }

    fn copy(&mut self) {
        let slot = self.recent_slot();
        let original = self.slots[slot].clone();
        let name = self.declare(&original.meant, original.args, false);
        let how = pick(self.rng, COPIES);
        self.emit(format!("{how}({}, {name})", original.name));
    }

    fn block(&mut self, is_undone: bool, nesting: usize) {
        let (outer_goals, outer_slots) = (std::mem::take(&mut self.goals), self.slots.clone());
        for _ in 0..self.rng.usize(1..6) {
            self.step(nesting);
        }
        let mut body = std::mem::replace(&mut self.goals, outer_goals).join(", ");
        // A goal that is passed as a term is built before it runs. A clause builds as it goes.
        if self.rng.bool() {
            let names: Vec<_> = self.slots.iter().map(|it| it.name.clone()).collect();
            let head = format!("{}({})", self.fresh("block"), names.join(", "));
            let cut = pick(self.rng, &["", ", !"]);
            writeln!(self.text, "{head} :- {body}{cut}.").unwrap();
            body = head;
        }
        let form = pick(self.rng, if is_undone { UNDOING } else { KEEPING });
        self.emit(form.replace('G', &body));
        if is_undone {
            self.checked.retain(|(slot, _)| *slot < outer_slots.len());
            self.slots = outer_slots;
            self.recheck();
        }
    }

    fn check(&mut self, slot: usize) {
        let meant = self.slots[slot].meant.clone();
        let other = self.grammar.named(self.rng, None);
        let check = match self.rng.u8(..12) {
            0 => vec![other],
            1 => vec![Type::Primitive("gnd")],
            _ if !meant.has_name() => vec![other, Type::Primitive("gnd")],
            2 => vec![other, meant],
            3 => vec![Type::All(vec![meant, Type::Primitive("gnd")])],
            _ => vec![meant],
        };
        let known = self.checks.iter().position(|it| *it == check);
        let number = known.unwrap_or_else(|| self.define(check));
        self.checked.push((slot, number));
        self.call_check(slot, number);
    }

    fn recheck(&mut self) {
        let count = self.checked.len();
        if count == 0 {
            return self.check(0);
        }
        let latest = self.rng.usize(count.saturating_sub(3)..count);
        for entry in [latest, self.rng.usize(..count)] {
            let (slot, number) = self.checked[entry];
            self.call_check(slot, number);
        }
    }

    fn call_check(&mut self, slot: usize, number: usize) {
        let name = &self.slots[slot].name;
        self.emit(format!(
            "p{number}({name}), judge({number}, '{name}', {name})"
        ));
    }

    /// Writes the predicate that makes this check, on entry or on exit.
    fn define(&mut self, check: Check) -> usize {
        let number = self.checks.len();
        let condition = |of: &Type| match of {
            Type::All(types) => {
                let goals: Vec<_> = types.iter().map(|it| self.grammar.goal(it, "X")).collect();
                format!("({})", goals.join(", "))
            }
            _ => self.grammar.goal(of, "X"),
        };
        let cases: Vec<_> = check.iter().map(condition).collect();
        if self.rng.bool() {
            writeln!(
                self.text,
                ":- success p{number}(X) => ({}).",
                cases.join(" ; ")
            )
            .unwrap();
        } else {
            for case in cases {
                writeln!(self.text, ":- pred p{number}(X) : {case}.").unwrap();
            }
        }
        writeln!(self.text, "p{number}(_).").unwrap();
        self.checks.push(check);
        number
    }
}
