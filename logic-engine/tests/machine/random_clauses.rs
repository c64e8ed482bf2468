//! Random clauses must give the same solutions compiled as when a plain interpreter runs them.

use crate::{engine_with, prove};

/// An interpreter that shares none of the compiler's handling of variables, branches or cuts.
const PROGRAM: &str = "
    :- dynamic(subject/4).

    agree(Clause, Call) :-
        retractall(subject(_, _, _, _)),
        assertz(Clause), assertz(subject(last, _, _, _)),
        findall(Call, outcome(call(Call)), Compiled),
        findall(Call, outcome(interpret(Call)), Interpreted),
        Compiled =@= Interpreted.

    outcome(Goal) :- catch(Goal, error(_, _), true).

    interpret(Call) :- clause(Call, Body), run(Body, Cut), ( Cut == cut -> !, fail ; true ).

    % A cut succeeds, and on backtracking succeeds again to say that all else is to be dropped.
    run(!, Cut) :- !, ( true ; Cut = cut ).
    run((A, B), Cut) :- !, run(A, First), ( First == cut -> Cut = cut ; run(B, Cut) ).
    run((If -> Then ; Else), Cut) :- !, ( local(If) -> run(Then, Cut) ; run(Else, Cut) ).
    run((If *-> Then ; Else), Cut) :- !, ( local(If) *-> run(Then, Cut) ; run(Else, Cut) ).
    run((A ; B), Cut) :- !, ( run(A, Cut) ; run(B, Cut) ).
    run(\\+ Goal, _) :- !, \\+ local(Goal).
    run(once(Goal), _) :- !, local(Goal), !.
    run(findall(T, Goal, List), _) :- !, findall(T, local(Goal), List).
    run(Goal, _) :- call(Goal).

    local(Goal) :- run(Goal, Cut), ( Cut == cut -> !, fail ; true ).

    either(X, _, X).
    either(_, Y, Y).
    tuple(A, B, C, D, E, t(A, B, C, D, E)).
";

struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.0 >> 33) % bound
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len() as u64) as usize]
    }

    /// Replaces `#` by a term, `$` by a variable and `&` by a goal.
    fn fill(&mut self, template: &str, depth: u32) -> String {
        let expand = |symbol| match symbol {
            '#' => self.term(depth.min(2)),
            '$' => format!("V{}", self.below(12)),
            '&' => self.goal(depth),
            _ => symbol.to_string(),
        };
        template.chars().map(expand).collect()
    }

    fn term(&mut self, depth: u32) -> String {
        let template = match self.below(10) {
            0..6 => "$",
            6..9 if depth > 0 => {
                self.pick(&["f(#)", "[#|#]", "g(#, #, #)", "w($, #, $, $, 1, $, #)"])
            }
            _ => self.pick(&["1", "2", "a", "2.5", "4611686018427387904"]),
        };
        self.fill(template, depth.saturating_sub(1))
    }

    fn goal(&mut self, depth: u32) -> String {
        let template = match self.below(10) {
            0..4 if depth > 0 => "(&, &)",
            4..8 if depth > 0 => self.pick(&[
                "((true, &) ; &)",
                "(& -> & ; &)",
                "(nonvar($) -> & ; &)",
                "(& *-> & ; &)",
                "\\+ (&)",
                "once(&)",
                "findall(#, &, $)",
            ]),
            _ => self.pick(&[
                "# = #",
                "$ = #",
                "same(#, $)",
                "either(#, #, $)",
                "either(1, 2, $)",
                "tuple($, $, #, $, $, $)",
                "!",
                "var($)",
                "# \\== #",
                "# \\= #",
                "arg(2, g(#, #, #), $)",
                "compare($, 1, 2)",
                "functor(f($), $, $)",
                "(integer(V1) -> $ is V1 * 2 + V1 ; true)",
            ]),
        };
        self.fill(template, depth.saturating_sub(1))
    }
}

/// `RANDOM_CLAUSES=100000` asks for a longer run.
#[test]
fn compiled_clauses_agree_with_an_interpreter() {
    let count = std::env::var("RANDOM_CLAUSES").map_or(600, |count| count.parse().unwrap());
    let mut engine = engine_with(PROGRAM);
    for seed in 0..count {
        let mut random = Random(seed);
        let clause = random.fill(
            "(subject(#, #, $, $) :- &, &, tuple($, $, $, $, $, _))",
            1 + seed as u32 % 4,
        );
        let call = random.fill("subject(_, #, _, $)", 1).replace('V', "W");
        engine.set_gc_threshold((seed % 3 == 0).then_some(1));
        prove(&mut engine, &format!("\\+ \\+ agree({clause}, {call})"));
    }
}
