//! The benchmarks: the paper's seven, and one more.

/// Makes the keys, and inserts them with a benchmark's `empty/1` and `insert/3`.
pub(super) const DRIVER: &str = include_str!("programs/driver.pl");

/// A data structure in Prolog, with its assertions.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Program {
    pub name: &'static str,
    pub source: &'static str,
    /// Whether one insertion takes linear time, so that the inputs must be smaller.
    pub is_linear: bool,
}

macro_rules! program {
    ($name:literal, is_linear: $is_linear:literal) => {
        Program {
            name: $name,
            source: include_str!(concat!("programs/", $name, ".pl")),
            is_linear: $is_linear,
        }
    };
}

/// How many of the programs are the paper's. The rest run only when they are named.
pub(super) const PAPERS: usize = 7;

/// In the order of the paper's Table 1.
pub(crate) static PROGRAMS: [Program; 8] = [
    program!("amqueue", is_linear: false),
    program!("set", is_linear: true),
    program!("avl", is_linear: false),
    program!("heap", is_linear: false),
    program!("btree", is_linear: false),
    program!("rbtree", is_linear: false),
    program!("tree", is_linear: false),
    program!("okasaki", is_linear: false),
];

const ASSERTION: &str = ":- pred ";
const REGTYPE: &str = ":- regtype ";

impl Program {
    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        PROGRAMS.iter().find(|program| program.name == name)
    }

    pub(super) fn assertions(&self) -> usize {
        self.source.matches(ASSERTION).count()
    }

    pub(super) fn regtypes(&self) -> usize {
        self.source.matches(REGTYPE).count()
    }

    /// The source without its assertions and declarations, which any Prolog can load.
    pub(super) fn plain_source(&self) -> String {
        let mut in_directive = false;
        let is_kept = |line: &&str| {
            let is_dropped =
                in_directive || line.starts_with(ASSERTION) || line.starts_with(REGTYPE);
            in_directive = is_dropped && !line.trim_end().ends_with('.');
            !is_dropped
        };
        self.source.split_inclusive('\n').filter(is_kept).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::{DRIVER, PAPERS, PROGRAMS};
    use crate::api::Engine;

    #[test]
    fn the_counts_are_the_papers() {
        let counts = PROGRAMS
            .each_ref()
            .map(|it| (it.name, it.assertions(), it.regtypes()));
        let paper = [
            ("amqueue", 4, 1),
            ("set", 4, 1),
            ("avl", 8, 1),
            ("heap", 7, 2),
            ("btree", 9, 5),
            ("rbtree", 15, 2),
            ("tree", 2, 1),
        ];
        assert_eq!(counts[..PAPERS], paper);
    }

    #[test]
    fn the_plain_source_builds_the_same_with_no_wrapper() {
        let load = |source: &str| {
            let mut engine = Engine::new();
            engine.consult_str(&[source, DRIVER].concat()).unwrap();
            let built = engine.once("keys(30, _Keys), build(_Keys, S)").unwrap();
            (built.unwrap(), engine.set_checks("insert", 3, None))
        };
        for program in &PROGRAMS {
            let (built, has_assertions) = load(program.source);
            assert!(has_assertions);
            assert_eq!(load(&program.plain_source()), (built, false));
        }
    }
}
