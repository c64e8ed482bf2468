//! Random programs that mostly keep to their assertions, so that much is proved and some is wrong.
//!
//! Each variable has the type that it is meant to have, and terms are built to suit. Now and then a
//! slip puts something else in a term's place, or a goal does what proofs cannot survive.

use std::fmt::Write;

use fastrand::Rng;

use super::types::pick;

const REGTYPES: &str = "
    :- regtype tree/1, black/1, rb/1, even/1, odd/1, pair/1, box/1, both/1, end/1.
    tree(nil).
    tree(node(L, K, R)) :- tree(L), int(K), tree(R).
    black(nil).
    black(b(L, R)) :- rb(L), rb(R).
    rb(T) :- black(T).
    rb(r(L, R)) :- black(L), black(R).
    even([]).
    even([X|Xs]) :- int(X), odd(Xs).
    odd([X|Xs]) :- int(X), even(Xs).
    pair(X-Y) :- int(X), atm(Y).
    pair(X-Y) :- atm(X), nnegint(Y).
    box(box(X, _)) :- num(X).
    both(X) :- list(X), gnd(X).
    end(s([], [], [])).
    end(s(L, K, R)) :- end(L), int(K), end(R).
    :- prop small/1.
    small(X) :- integer(X), X < 3.
    :- dynamic fact/1.
    fact(1).
";

/// Each type, and the shapes of its terms, where `<t>` stands for a term of `t`. The first shape
/// leads to an end.
const TYPES: &[(&str, &[&str])] = &[
    ("int", &["-1", "0", "3", "<nnegint>"]),
    ("nnegint", &["0", "1", "2", "7"]),
    ("num", &["1.5", "<int>"]),
    ("atm", &["c", "<member([a,b])>"]),
    ("member([a,b])", &["a", "b"]),
    ("member([0,1])", &["0", "1"]),
    (
        "list(int)",
        &["[]", "[<int>|<list(int)>]", "[<int>|<list(int)>]"],
    ),
    ("list", &["[]", "[<term>|<list>]", "<list(int)>"]),
    (
        "tree",
        &[
            "nil",
            "node(<tree>, <int>, <tree>)",
            "node(<tree>, <int>, <tree>)",
        ],
    ),
    (
        "end",
        &[
            "s([], [], [])",
            "s(<end>, <int>, <end>)",
            "s([], <term>, <term>)",
            "s(<end>, 0, s([], [], []))",
        ],
    ),
    ("black", &["nil", "b(<rb>, <rb>)"]),
    ("rb", &["nil", "b(<rb>, <rb>)", "r(<black>, <black>)"]),
    ("even", &["[]", "[<int>|<odd>]"]),
    ("odd", &["[<int>|<even>]"]),
    ("pair", &["(<int>)-(<atm>)", "(<atm>)-(<nnegint>)"]),
    ("box", &["box(<num>, <term>)"]),
    ("both", &["[]", "<list(int)>"]),
    ("gnd", &["c", "<tree>", "f(<gnd>)"]),
    ("nonvar", &["c", "f(<term>)", "<list>"]),
    ("small", &["0", "2"]),
    ("term", &["_", "<int>", "f(<term>)"]),
];

/// Where `X` and `Y` stand for any variables of the clause, and `N` and `M` for its numbers.
const TESTS: &[&str] = &[
    "N > 0",
    "N =< 0",
    "N =:= 0",
    "N =\\= 1",
    "N < M",
    "N >= M",
    "N == 0",
    "N \\== 0",
    "X == Y",
    "X \\== nil",
    "X @< Y",
    "X \\= []",
    "X = []",
    "X = [_|_]",
    "X = r(_, _)",
    "X = node(_, 0, _)",
    "X = Y",
    "var(X)",
    "nonvar(X)",
    "integer(X)",
    "atom(X)",
    "number(X)",
    "compound(X)",
    "atomic(X)",
    "\\+ integer(X)",
    "( N > 0, M > 0 )",
    "fact(N)",
];
const EXPRESSIONS: &[&str] = &[
    "N + 1",
    "N - 1",
    "N + M",
    "N - M",
    "N * M",
    "N // 2",
    "N / 2",
    "N mod 2",
    "N /\\ 1",
    "N >> 1",
    "abs(N)",
    "-N",
    "max(N, M)",
    "min(N, 1)",
    "truncate(N)",
    "N",
];
const HARMLESS: &[&str] = &[
    "!",
    "!",
    "X = Y",
    "X = f(X)",
    "X = [1|X]",
    "\\+ \\+ X = Y",
    "copy_term(X, Y)",
    "( true ; true )",
    "garbage_collect",
    "between(0, 1, _)",
    "member(X, [nil, 1])",
    "ignore(X = 1)",
    "functor(X, _, _)",
    "ignore(( compound(X), arg(1, X, Y) ))",
    "length([X], Y)",
    "( X = 1 ; true )",
    "findall(X, true, [Y])",
    "once(member(_, [1, 2]))",
    "( member(X, [0, nil]) *-> true ; true )",
];
/// `P` stands for a predicate's indicator, and `H` for its most general goal.
const UPSETS: &[&str] = &[
    "ignore(( compound(X), setarg(1, X, oops) ))",
    "ignore(( compound(X), setarg(2, X, oops) ))",
    "ignore(( compound(X), setarg(2, X, oops) ))",
    "set_checks(off)",
    "set_checks(on)",
    "catch(set_checks(P, off), _, true)",
    "catch(set_checks(P, default), _, true)",
    "dynamic(P), asserta(H)",
    "asserta(fact(oops))",
    "throw(thrown)",
];

#[derive(Clone)]
struct Signature {
    inputs: Vec<&'static str>,
    outputs: Vec<&'static str>,
}

/// A clause's variables, with the types that they are meant to have by now.
type Scope = Vec<(String, &'static str)>;

pub struct Program {
    pub text: String,
    pub rng: Rng,
    signatures: Vec<Signature>,
    /// One term in so many is a slip.
    slips: u32,
    has_upsets: bool,
    variables: usize,
}

fn entry(name: &str) -> &'static (&'static str, &'static [&'static str]) {
    TYPES.iter().find(|it| it.0 == name).unwrap()
}

/// Puts something in the place of each `<t>`.
fn fill(shape: &str, mut with: impl FnMut(&'static str) -> String) -> String {
    let parts = shape.split(['<', '>']).enumerate();
    parts
        .map(|(index, part)| {
            if index % 2 == 0 {
                part.to_owned()
            } else {
                with(entry(part).0)
            }
        })
        .collect()
}

fn literal(property: &str, argument: usize) -> String {
    match property.split_once('(') {
        Some(("member", list)) => format!("member(A{argument}, {list}"),
        Some((name, parameter)) => {
            format!("{name}({}, A{argument})", parameter.trim_end_matches(')'))
        }
        None => format!("{property}(A{argument})"),
    }
}

impl Program {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        // With few types, one predicate's results suit another.
        let mut types: Vec<_> = (0..rng.usize(1..4))
            .map(|_| pick(&mut rng, TYPES).0)
            .collect();
        types.push(pick(&mut rng, &["int", "nnegint"]));
        let mut some = |least| {
            (0..rng.usize(least..3))
                .map(|_| pick(&mut rng, &types))
                .collect()
        };
        let signatures: Vec<_> = (0..5)
            .map(|_| Signature {
                inputs: some(1),
                outputs: some(0),
            })
            .collect();
        let mut program = Self {
            text: REGTYPES.to_owned(),
            slips: pick(&mut rng, &[10, 30, 100, 1000]),
            has_upsets: rng.u8(..3) == 0,
            rng,
            signatures,
            variables: 0,
        };
        (0..program.signatures.len()).for_each(|index| program.predicate(index));
        program
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    fn any_type(&mut self) -> &'static str {
        pick(&mut self.rng, TYPES).0
    }

    fn variable(&mut self, meant: &'static str, scope: &mut Scope) -> String {
        self.variables += 1;
        scope.push((format!("_V{}", self.variables), meant));
        scope[scope.len() - 1].0.clone()
    }

    fn known(&mut self, scope: &Scope, suits: impl Fn(&str) -> bool) -> Option<String> {
        let suitable: Vec<_> = scope.iter().filter(|it| suits(it.1)).collect();
        // The newest are parts and results, which make recursion end and proofs matter.
        let newest = &suitable[suitable.len().saturating_sub(3)..];
        Some(self.rng.choice(newest)?.0.clone())
    }

    fn term(&mut self, mut meant: &'static str, scope: &Scope, depth: usize) -> String {
        if self.one_in(self.slips) {
            match self.known(scope, |_| true).filter(|_| self.rng.bool()) {
                Some(variable) => return variable,
                None => meant = self.any_type(),
            }
        }
        if let Some(variable) = self
            .known(scope, |it| it == meant)
            .filter(|_| depth == 0 || !self.one_in(3))
        {
            return variable;
        }
        let shapes = entry(meant).1;
        let shape = if depth == 0 {
            shapes[0]
        } else {
            pick(&mut self.rng, shapes)
        };
        fill(shape, |part| {
            self.term(part, scope, depth.saturating_sub(1))
        })
    }

    fn assertion(&mut self, index: usize, is_first: bool) {
        let Signature { inputs, outputs } = self.signatures[index].clone();
        let (mut pre, mut post) = (vec!["true".to_owned()], vec!["true".to_owned()]);
        for (argument, &meant) in inputs.iter().chain(&outputs).enumerate() {
            let other = literal(self.any_type(), argument);
            let stated = match self.rng.u8(..if is_first { 24 } else { 6 }) {
                0 => other,
                1 => format!("({other} ; {})", literal(meant, argument)),
                2 if meant == "nnegint" => format!("int(A{argument}), A{argument} >= 0"),
                _ => literal(meant, argument),
            };
            if argument < inputs.len() {
                post.extend(self.one_in(5).then(|| stated.clone()));
                pre.push(stated);
            } else {
                pre.extend(self.rng.bool().then(|| literal("var", argument)));
                post.push(stated);
            }
        }
        let arity = inputs.len() + outputs.len();
        let args: Vec<_> = (0..arity).map(|it| format!("A{it}")).collect();
        let compat = match self.one_in(12) {
            true => format!(
                " :: {}",
                literal(outputs.last().unwrap_or(&inputs[0]), arity - 1)
            ),
            false => String::new(),
        };
        let comp = match self.one_in(10) {
            true => pick(
                &mut self.rng,
                &[" + is_det", " + not_fails", " + no_choicepoints"],
            ),
            false => "",
        };
        let word = pick(
            &mut self.rng,
            &[
                "pred",
                "pred",
                "pred",
                "pred",
                "pred",
                "pred",
                "success",
                "true pred",
            ],
        );
        let [args, pre, post] = [args, pre, post].map(|it| it.join(", "));
        writeln!(
            self.text,
            ":- {word} p{index}({args}){compat} : ({pre}) => ({post}){comp}."
        )
        .unwrap();
    }

    fn predicate(&mut self, index: usize) {
        let Signature { inputs, outputs } = self.signatures[index].clone();
        if self.one_in(15) {
            writeln!(
                self.text,
                ":- dynamic p{index}/{}.",
                inputs.len() + outputs.len()
            )
            .unwrap();
        }
        for number in 0..pick(&mut self.rng, &[0, 1, 1, 1, 1, 2, 2, 3]) {
            self.assertion(index, number == 0);
        }
        let mut shapes = entry(inputs[0]).1.to_vec();
        shapes.dedup();
        shapes.truncate(self.rng.usize(..4));
        shapes.extend((shapes.is_empty() || self.rng.bool()).then_some(""));
        for shape in shapes {
            let mut scope = Scope::new();
            let mut head = vec![match shape {
                "" => self.variable(inputs[0], &mut scope),
                _ => fill(shape, |part| self.variable(part, &mut scope)),
            }];
            head.extend(inputs[1..].iter().map(|it| self.variable(it, &mut scope)));
            let recurs = shape.contains('<') || self.one_in(4);
            let mut body = vec![pick(&mut self.rng, &["true", "true", "!"]).to_owned()];
            body.extend(self.one_in(4).then(|| self.instance(TESTS, &scope)));
            body.extend(self.one_in(5).then(|| "!".to_owned()));
            let results: Scope = (outputs.iter().enumerate())
                .map(|(n, &it)| (format!("_Out{n}"), it))
                .collect();
            head.extend(results.iter().map(|it| it.0.clone()));
            body.push(self.body(index + usize::from(recurs), &mut scope, &results, 2));
            writeln!(
                self.text,
                "p{index}({}) :- {}.",
                head.join(", "),
                body.join(", ")
            )
            .unwrap();
        }
    }

    /// Goals that may call the first `callees` predicates, and that bind `results`.
    fn body(&mut self, callees: usize, scope: &mut Scope, results: &Scope, depth: usize) -> String {
        let mut goals = vec!["true".to_owned()];
        for _ in 0..self.rng.usize(..4) {
            let visible = [&scope[..], results].concat();
            goals.push(match self.rng.u8(..12) {
                0 => self.instance(HARMLESS, &visible),
                1 if self.has_upsets => self.instance(UPSETS, &visible),
                2 | 3 => {
                    let value = self.instance(EXPRESSIONS, scope);
                    let meant = pick(&mut self.rng, &["int", "int", "nnegint", "member([0,1])"]);
                    format!("{} is {value}", self.variable(meant, scope))
                }
                5 if !scope.is_empty() && self.one_in(3) => {
                    let (whole, meant) = self.rng.choice(&*scope).unwrap().clone();
                    let position = self.instance(&["1", "2", "3", "N"], scope);
                    let meant = pick(&mut self.rng, &[meant, "int"]);
                    let part = self.variable(meant, scope);
                    format!("compound({whole}), arg({position}, {whole}, {part})")
                }
                4 if depth > 0 => self.branches(callees, scope, &Scope::new(), depth - 1),
                _ if callees > 0 => self.call(callees, scope),
                _ => "true".to_owned(),
            });
        }
        if depth > 0 && self.one_in(3) {
            goals.push(self.branches(callees, scope, results, depth - 1));
        } else {
            for (result, meant) in results {
                // Before the calls, it is a structure with holes that they fill.
                let place = pick(&mut self.rng, &[0, goals.len()]);
                goals.insert(
                    place,
                    format!("{result} = ({})", self.term(meant, scope, 2)),
                );
            }
        }
        goals.join(", ")
    }

    fn branches(&mut self, callees: usize, scope: &Scope, results: &Scope, depth: usize) -> String {
        let mut first = scope.clone();
        let condition = match self.rng.choice(scope).cloned() {
            Some((variable, meant)) if self.one_in(3) => {
                let shape = pick(&mut self.rng, entry(meant).1);
                format!(
                    "{variable} = ({})",
                    fill(shape, |part| self.variable(part, &mut first))
                )
            }
            _ if callees > 0 && self.one_in(6) => self.call(callees, &mut first),
            _ => self.instance(TESTS, &[&scope[..], results].concat()),
        };
        let joint = pick(&mut self.rng, &["->", "->", "->", "->", "*->", ","]);
        let first = self.body(callees, &mut first, results, depth);
        let second = self.body(callees, &mut scope.clone(), results, depth);
        format!("( {condition} {joint} {first} ; {second} )")
    }

    fn call(&mut self, callees: usize, scope: &mut Scope) -> String {
        let index = self.rng.usize(..=callees).min(callees - 1);
        let Signature { inputs, outputs } = self.signatures[index].clone();
        let depth = pick(&mut self.rng, &[0, 0, 1, 3]);
        let mut args: Vec<_> = inputs
            .iter()
            .map(|it| self.term(it, scope, depth))
            .collect();
        for meant in outputs {
            args.push(match self.rng.u8(..20) {
                0 => args[args.len() - 1].clone(),
                1 => self.term(meant, scope, 1),
                2 => fill(pick(&mut self.rng, entry(meant).1), |part| {
                    self.variable(part, scope)
                }),
                _ => self.variable(meant, scope),
            });
        }
        let forms = [
            "call(@)",
            "catch(@, error(_, _), true)",
            "once(@)",
            "\\+ \\+ @",
            "( @ -> true ; true )",
        ];
        let form = if self.one_in(6) {
            pick(&mut self.rng, &forms)
        } else {
            "@"
        };
        form.replace('@', &format!("p{index}({})", args.join(", ")))
    }

    /// One of these goals, with the clause's variables and the program's predicates put in.
    fn instance(&mut self, templates: &[&str], scope: &Scope) -> String {
        let index = self.rng.usize(..self.signatures.len());
        let arity = self.signatures[index].inputs.len() + self.signatures[index].outputs.len();
        let is_number =
            |it: &str| ["int", "nnegint", "num", "member([0,1])", "small"].contains(&it);
        let [x, y] = [(); 2].map(|()| {
            self.rng
                .choice(scope)
                .map_or("_".to_owned(), |it| it.0.clone())
        });
        let [n, m] = [(); 2].map(|()| self.known(scope, is_number).unwrap_or("1".to_owned()));
        let fill_in = |letter| match letter {
            'X' => x.clone(),
            'Y' => y.clone(),
            'N' => n.clone(),
            'M' => m.clone(),
            'P' => format!("p{index}/{arity}"),
            'H' => format!("p{index}({})", vec!["_"; arity].join(", ")),
            other => other.to_string(),
        };
        pick(&mut self.rng, templates)
            .chars()
            .map(fill_in)
            .collect()
    }

    /// A goal from outside, and what is to happen between its solutions.
    pub fn goal(&mut self) -> (String, String) {
        let mut scope = Scope::new();
        let slips = std::mem::replace(&mut self.slips, 30);
        let callees = self.rng.usize(1..=self.signatures.len());
        let goal = self.call(callees, &mut scope);
        self.slips = slips;
        let between = match self.has_upsets && self.one_in(4) {
            true => self.instance(UPSETS, &scope),
            false => "true".to_owned(),
        };
        (goal, between)
    }
}
