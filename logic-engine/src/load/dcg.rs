//! Translates grammar rules into clauses.

use crate::machine::{Exception, Machine, Outcome};
use crate::term::{Atom, Cell, Functor};

/// How many parts of a body are translated between checks that it has an end.
const PARTS_BETWEEN_CHECKS: usize = 1 << 12;

/// The clause for `Head --> Body`. Any other term comes back as it is.
pub(crate) fn translate_rule(machine: &mut Machine, term: Cell) -> Outcome<Cell> {
    let arrow = machine.atoms.intern("-->");
    let Some([head, body]) = machine.heap.match_args(term, arrow) else {
        return Ok(term);
    };
    let [before, after] = [machine.heap.var(), machine.heap.var()];
    let (head, body) = match machine.heap.match_args(head, Atom::COMMA) {
        Some([head, pushback]) => {
            let middle = machine.heap.var();
            let body = translate_body(machine, body, before, middle)?;
            let pushback = terminals(machine, pushback, after, middle)?;
            (head, machine.heap.compound(Atom::COMMA, &[body, pushback]))
        }
        None => (head, translate_body(machine, body, before, after)?),
    };
    let head = nonterminal(machine, head, before, after)?;
    Ok(machine.heap.compound(Atom::NECK, &[head, body]))
}

/// The goal that holds if `body` describes the list `before` up to its tail `after`.
pub(crate) fn translate_body(
    machine: &mut Machine,
    body: Cell,
    before: Cell,
    after: Cell,
) -> Outcome<Cell> {
    let mut translation = Translation {
        machine,
        parts: Vec::new(),
    };
    let whole = translation.later(body, before, after);
    let mut count = 0;
    while let Some(part) = translation.parts.pop() {
        let goal = translation.translate(&part)?;
        let machine = &mut *translation.machine;
        machine.heap.bind(part.goal, goal);
        count += 1;
        if count == PARTS_BETWEEN_CHECKS && !machine.heap.is_acyclic(body) {
            return Err(Exception::type_error("acyclic_term", body));
        } else if count % PARTS_BETWEEN_CHECKS == 0 {
            machine.reserve(0)?;
        }
    }
    Ok(machine.heap.deref(whole))
}

/// A piece of a body, and the variable that stands for its translation.
struct Part {
    body: Cell,
    before: Cell,
    after: Cell,
    goal: Cell,
}

struct Translation<'m> {
    machine: &'m mut Machine,
    parts: Vec<Part>,
}

impl Translation<'_> {
    fn later(&mut self, body: Cell, before: Cell, after: Cell) -> Cell {
        let goal = self.machine.heap.var();
        self.parts.push(Part {
            body,
            before,
            after,
            goal,
        });
        goal
    }

    fn translate(
        &mut self,
        &Part {
            body,
            before,
            after,
            ..
        }: &Part,
    ) -> Outcome<Cell> {
        const CUT: Functor = Functor::new(Atom::CUT, 0);
        const EMPTY: Functor = Functor::new(Atom::NIL, 0);
        const NO_GOAL: Functor = Functor::new(Atom::CURLY, 0);
        const GOAL: Functor = Functor::new(Atom::CURLY, 1);
        const BAR: Functor = Functor::new(Atom::BAR, 2);

        let heap = &mut self.machine.heap;
        let Some((functor, args)) = heap.callable(body) else {
            return match heap.deref(body).is_var() {
                true => Ok(self.machine.compound("phrase", &[body, before, after])),
                false => Err(Exception::type_error("callable", body)),
            };
        };
        let consumes_nothing = match (functor, args) {
            (Functor::AND | Functor::IF | Functor::SOFT_IF, &[first, second]) => {
                let middle = heap.var();
                let goals = [
                    self.later(first, before, middle),
                    self.later(second, middle, after),
                ];
                return Ok(self.machine.heap.compound(functor.name(), &goals));
            }
            (Functor::OR | BAR, &[left, right]) => {
                let goals = [
                    self.later(left, before, after),
                    self.later(right, before, after),
                ];
                return Ok(self.machine.heap.compound(Atom::SEMICOLON, &goals));
            }
            (Functor::QUALIFIED, &[module, inner]) => {
                let parts = [module, self.later(inner, before, after)];
                return Ok(self.machine.heap.compound(Atom::COLON, &parts));
            }
            (Functor::LIST | EMPTY, _) => return terminals(self.machine, body, before, after),
            (Functor::NOT, &[inner]) => {
                let ignored = heap.var();
                let goal = self.later(inner, before, ignored);
                self.machine.heap.compound(Atom::NOT, &[goal])
            }
            (GOAL, &[goal]) => goal,
            (NO_GOAL, _) => Atom::TRUE.into(),
            (CUT, _) => body,
            _ => return nonterminal(self.machine, body, before, after),
        };
        let same = self.machine.heap.compound(Atom::EQUALS, &[before, after]);
        Ok(self
            .machine
            .heap
            .compound(Atom::COMMA, &[consumes_nothing, same]))
    }
}

fn terminals(machine: &mut Machine, list: Cell, before: Cell, after: Cell) -> Outcome<Cell> {
    let items = machine.expect_list(list)?;
    let list = machine.heap.list_with_tail(items, after);
    Ok(machine.heap.compound(Atom::EQUALS, &[before, list]))
}

fn nonterminal(machine: &mut Machine, term: Cell, before: Cell, after: Cell) -> Outcome<Cell> {
    if let Some((module, inner)) = machine.qualifier(term)
        && machine.qualifier(inner).is_none()
    {
        let parts = [module.into(), nonterminal(machine, inner, before, after)?];
        return Ok(machine.heap.compound(Atom::COLON, &parts));
    }
    let Some((functor, args)) = machine.heap.callable(term) else {
        return Err(machine.expected("callable", term));
    };
    let args = [args, &[before, after]].concat();
    if args.len() > Functor::MAX_ARITY {
        return Err(Exception::representation("max_arity"));
    }
    Ok(machine.heap.compound(functor.name(), &args))
}
