//! What `writeq/1` and `write_canonical/1` write reads back as the same term.

use logic_engine::{Engine, Term};

use crate::engine_with;
use crate::random::Random;

const OPERATORS: &str = "
    :- op(200, xf, !).  :- op(500, yf, post).  :- op(500, fy, pre).  :- op(500, xfy, +>).
    :- op(700, xfx, 'Is not').  :- op(100, fx, 'The').  :- op(1100, xfy, '|').  :- op(999, fy, ~).";

const NAMES: &[&str] = &[
    "a", "e", "x1", "é", "B", "_", "", " ", "it's", "a\\b", "\n", "\u{1}", "\u{A0}", "0", "[]",
    "{}", ".", ",", "|", ";", "!", "(", "%", "/*", "*", "/", "-", "-", "+", "\\", "\\+", "^", "**",
    "=", ":", ":-", "->", "mod", "dynamic", "post", "pre", "+>", "Is not", "The", "~", "..",
];

impl Random {
    fn term(&mut self, depth: usize) -> Term {
        let name = NAMES[self.below(NAMES.len())];
        match self.below(if depth == 0 { 6 } else { 20 }) {
            0 => Term::Var(self.below(3)),
            1 => Term::Int(self.below(5) as i64 - 2),
            2 => Term::Int(self.next() as i64),
            3 => Term::Float(
                Some(f64::from_bits(self.next()))
                    .filter(|x| x.is_finite())
                    .unwrap_or(-0.0),
            ),
            4 | 5 => Term::atom(name),
            shape => {
                let arity = [1, 2, 1, 2, 2, 3][shape % 6];
                Term::compound(name, (0..arity).map(|_| self.term(depth - 1)))
            }
        }
    }
}

fn check(mut engine: Engine, writer: &str, seed: u64) {
    let goal = format!(
        "with_output_to(atom(Text), {writer}(Written)), catch(atom_to_term(Text, Read, _), Read, true), (Read =@= Written -> Same = yes ; Same = no)"
    );
    let mut random = Random(seed);
    for _ in 0..3_000 {
        let bindings = [("Written", random.term(4))];
        let solution = engine
            .query_with(&goal, &bindings)
            .unwrap()
            .next()
            .unwrap()
            .unwrap();
        assert!(solution["Same"] == Term::atom("yes"), "{solution}");
    }
}

#[test]
fn writeq_with_the_standard_operators() {
    check(Engine::new(), "writeq", 1);
}

#[test]
fn writeq_with_operators_of_every_kind() {
    check(engine_with(OPERATORS), "writeq", 2);
}

#[test]
fn write_canonical() {
    check(engine_with(OPERATORS), "write_canonical", 3);
}

#[test]
fn portray_clause() {
    let mut engine = engine_with(OPERATORS);
    engine
        .consult_str("as_rule(T) :- portray_clause((head :- T, T)).")
        .unwrap();
    let goal = "with_output_to(atom(Text), as_rule(T)), atom_to_term(Text, (head :- _Read), _), _Read =@= (T, T)";
    let mut random = Random(4);
    for _ in 0..1_500 {
        let term = random.term(4);
        let found = engine
            .query_with(goal, &[("T", term.clone())])
            .unwrap()
            .next();
        assert!(matches!(found, Some(Ok(_))), "{term} gave {found:?}");
    }
}
