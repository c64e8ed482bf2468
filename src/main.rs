//! The `word_index` example as a program. Run as an example, it would first build everything that
//! the tests and benchmarks need.

#[path = "../examples/word_index/main.rs"]
mod word_index;

fn main() -> std::process::ExitCode {
    word_index::main()
}
