//! More stack, on the platforms where it can be had.

macro_rules! by_platform {
    (if $condition:meta { $($with:item)* } else { $($without:item)* }) => {
        $(#[cfg($condition)] $with)*
        $(#[cfg(not($condition))] $without)*
    };
}

// The platforms are those for which the manifest names `corosensei`. Miri cannot run its assembly.
by_platform! {
    if all(
        not(any(contracts_no_std, miri)),
        any(
            all(any(unix, windows), any(target_arch = "x86_64", target_arch = "x86")),
            all(unix, any(target_arch = "aarch64", target_arch = "riscv64", target_arch = "loongarch64")),
            all(target_os = "linux", target_arch = "arm"),
        )
    ) {
        use core::cell::Cell;
        use corosensei::stack::DefaultStack;

        pub(super) const CAN_SWITCH: bool = true;

        const SEGMENT: usize = 1024 * 1024;
        /// Left at a segment's end, for one level of unoptimized frames and a user's test below them.
        const RED_ZONE: usize = 128 * 1024;

        /// A stack of known size.
        pub struct Segment(DefaultStack);

        impl Segment {
            /// Panics if there is no memory for it.
            pub fn new(bytes: usize) -> Self {
                let stack = DefaultStack::new(bytes);
                Self(stack.unwrap_or_else(|error| panic!("no memory for more stack: {error}")))
            }

            /// Runs `run` on this stack.
            pub fn run<V>(&mut self, run: impl FnOnce() -> V) -> V {
                corosensei::on_stack(&mut self.0, run)
            }
        }

        thread_local! {
            /// Spares a system call each time a check crosses the same boundary.
            static SPARE: Cell<Option<Segment>> = const { Cell::new(None) };
        }

        /// Runs `run` on another stack, and tells it how many bytes it may take.
        pub(super) fn on_new_segment<V>(run: impl FnOnce(usize) -> V) -> V {
            let spare = SPARE.try_with(Cell::take).ok().flatten();
            let mut segment = spare.unwrap_or_else(|| Segment::new(SEGMENT));
            let verdict = segment.run(|| run(SEGMENT - RED_ZONE));
            let _ = SPARE.try_with(|spare| spare.set(Some(segment)));
            verdict
        }
    } else {
        /// A check recurses on its caller's stack, as one written by hand would.
        pub(super) const CAN_SWITCH: bool = false;

        /// Stands for the caller's stack.
        pub struct Segment(());

        impl Segment {
            /// Takes no memory.
            pub fn new(_: usize) -> Self {
                Self(())
            }

            /// Runs `run` where it is.
            pub fn run<V>(&mut self, run: impl FnOnce() -> V) -> V {
                run()
            }
        }

        pub(super) fn on_new_segment<V>(run: impl FnOnce(usize) -> V) -> V {
            run(0)
        }
    }
}
