//! The `logic-engine` command.

fn main() -> std::process::ExitCode {
    logic_engine::__main()
}
