use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use crate::directory_with;

const CHECKED: &str = ":- pred half(N, H) : int(N) => int(H).\nhalf(N, H) :- H is N / 2.\nmain :- half(3, H), write(H).";

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Starts the command in a directory where `p.pl` holds the program.
fn spawn(program: &str, args: &[&str]) -> (Child, TempDir) {
    let directory = directory_with(&[("p.pl", program), ("more.pl", "more :- write(more).")]);
    let mut command = Command::new(env!("CARGO_BIN_EXE_logic-engine"));
    command.args(args).current_dir(&directory);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    (command.spawn().unwrap(), directory)
}

fn run_with_input(program: &str, args: &[&str], input: &str) -> Run {
    let (mut child, _directory) = spawn(program, args);
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

pub fn run(program: &str, args: &str) -> Run {
    run_with_input(program, &args.split_whitespace().collect::<Vec<_>>(), "")
}

impl Run {
    #[track_caller]
    pub fn expect(&self, status: i32, stdout: &str, in_stderr: &str) {
        assert_eq!(
            (self.status, &*self.stdout),
            (status, stdout),
            "{}",
            self.stderr
        );
        assert!(self.stderr.contains(in_stderr), "{}", self.stderr);
        assert_eq!(
            self.stderr.is_empty(),
            in_stderr.is_empty(),
            "{}",
            self.stderr
        );
    }
}

#[test]
fn the_status_tells_how_the_goal_ended() {
    run("main :- write(hi).", "run p.pl").expect(0, "hi", "");
    run("main :- write(hi), fail.", "run p.pl").expect(1, "hi", "the goal `main` failed");
    run("main :- write(hi), _ is foo.", "run p.pl").expect(
        2,
        "hi",
        "foo/0 is not an arithmetic function",
    );
    run("main :- throw(ball).", "run p.pl").expect(2, "", "uncaught exception: ball");
    run("main :- write(hi), halt(9).", "run p.pl").expect(9, "hi", "");
    run("other.", "run p.pl").expect(2, "", "does not define main/0");
    run("", "run p.pl -g X=f(X)").expect(0, "", "");
}

#[test]
fn files_and_flags_come_in_any_order() {
    for args in [
        "run -g more --cache lru p.pl more.pl",
        "--cache lru run p.pl -g more. more",
        "run more.pl p.pl --goal=more",
    ] {
        run("", args).expect(0, "more", "");
    }
}

#[test]
fn main_runs_once_when_the_program_starts_it_itself() {
    run(":- initialization(main). main :- write(hi).", "run p.pl").expect(0, "hi", "");
    run(":- initialization(main). main :- fail.", "run p.pl").expect(1, "", "failed");
}

#[test]
fn load_errors_are_all_shown_and_nothing_runs() {
    let result = run("main :- write(hi).\na(.\nb(X).\nc).", "run p.pl absent.pl");
    for wanted in [
        "p.pl:2:3: syntax error",
        "2 | a(.",
        "p.pl:3:3: singleton",
        "p.pl:4:2: syntax error",
        "cannot read absent.pl",
    ] {
        result.expect(2, "", wanted);
    }
}

#[test]
fn bad_usage_names_what_is_wrong() {
    for (args, wanted) in [
        ("", "Usage"),
        ("run", "FILE"),
        ("run p.pl --cache big", "adaptive, lru, direct, none"),
        ("run p.pl --cache-size 0", "--cache-size"),
        ("run p.pl --depth-limit deep", "--depth-limit"),
        ("run p.pl --memory-limit 12parsecs", "expected a size"),
        ("run p.pl --memory-limit 12", "at least 1M"),
        ("run p.pl --gc-threshold 0", "--gc-threshold"),
        ("run p.pl -g foo(", "<goal>:1:5: syntax error"),
    ] {
        run("main.", args).expect(2, "", wanted);
    }
}

#[test]
fn the_memory_limit_is_a_flag() {
    let program = "main :- catch(deep, error(E, _), write(E)). deep :- deep, fail.";
    run(program, "run p.pl --memory-limit 2MiB --gc-threshold 5000").expect(
        0,
        "resource_error(memory)",
        "",
    );
}

#[test]
fn each_response_to_a_violation_has_its_status() {
    run(CHECKED, "run p.pl").expect(3, "", "half/2");
    run(CHECKED, "run p.pl --on-violation warn").expect(0, "1.5", "half/2");
    run(CHECKED, "run p.pl --on-violation record").expect(3, "1.5", "half/2");
    run(CHECKED, "run p.pl --on-violation record -g main,halt").expect(3, "1.5", "half/2");
    run(CHECKED, "run p.pl --checks off").expect(0, "1.5", "");
    run(CHECKED, "run p.pl -g catch(main,_,true)").expect(0, "", "");
    run(&format!("{CHECKED}\n:- initialization(main)."), "run p.pl").expect(3, "", "half/2");
}

#[test]
fn cache_flags_reach_the_checker() {
    let program = ":- pred p(L) : list(int, L).  p(_).  main :- numlist(1, 50, L), p(L), p(L).";
    let has_hits = |flags: &str| {
        let result = run(program, &format!("run p.pl --stats {flags}"));
        result.expect(0, "", " hits");
        !result.stderr.contains(" 0 hits")
    };
    assert!(has_hits("--audit"));
    assert!(has_hits(
        "--cache direct --cache-size 4096 --depth-limit inf"
    ));
    assert!(!has_hits("--cache lru --depth-limit 0"));
    assert!(!has_hits("--cache none"));
}

#[test]
fn expand_prints_wrappers_and_runs_no_goal() {
    let result = run(
        &format!("{CHECKED}\n:- write(ran), halt(5).\n:- initialization(main)."),
        "expand p.pl",
    );
    assert_eq!((result.status, &*result.stderr), (0, ""));
    assert!(
        result.stdout.contains("half(") && !result.stdout.contains("ran"),
        "{}",
        result.stdout
    );
}

#[test]
fn a_program_reads_standard_input() {
    run_with_input(
        "main :- read(X), Y is X * 2, write(Y).",
        &["run", "p.pl"],
        "21.",
    )
    .expect(0, "42", "");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let (mut child, _directory) = spawn(
        "main :- repeat, catch(writeln(y), _, true), fail.",
        &["run", "p.pl"],
    );
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 2])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.code(), &*output.stderr),
        (Some(141), &b""[..])
    );
}

#[test]
fn the_repl_answers_piped_queries() {
    let input = "p(X).\n;\np(X).\nX = Y,\n Z = f(Y).\np(3).\noops(.\nwrite(a), read(T).\nhello.\n[more], more.\nhalt(4).\np(_).";
    let wanted = "X = 1 ;\nX = 2.\nX = 1.\nX = Y,\nZ = f(Y).\nfalse.\na\nT = hello.\nmore\ntrue.\n";
    run_with_input("p(1). p(2).", &["repl", "p.pl"], input).expect(4, wanted, "syntax error");
}
