//! `catch/3`, and the unwinding of an exception to it.
//!
//! A catch is a frame and a choice point that refers to it. It is active while that frame is
//! among the callers of the running code; the choice point may outlast that.

use super::{Code, Exception, Machine, Outcome};
use crate::term::{Cell, Stored};

impl Machine {
    pub(super) fn enter_catch(&mut self, exit: Code) -> Code {
        self.allocate(0);
        self.continuation = exit;
        // The goal is not saved, or all that it refers to would stay live while it runs.
        let goal = std::mem::replace(&mut self.registers[0], Cell::NIL);
        self.push_choice(self.stubs.catcher(), 3);
        self.registers[0] = goal;
        self.stubs.call_goal()
    }

    pub(super) fn leave_catch(&mut self) -> Code {
        let newest = *self.newest_choice();
        if newest.alternative == self.stubs.catcher() && newest.frame == self.frame {
            self.pop_choice();
        }
        self.deallocate();
        self.continuation
    }

    /// The term that an exception throws. One that cannot be caught is the error.
    fn ball_of(&mut self, exception: Exception) -> Outcome<Box<Stored>> {
        match self.with_context(exception, None) {
            Exception::Ball(ball) => Ok(ball),
            uncatchable => Err(uncatchable),
        }
    }

    /// Unwinds to the innermost catch above `barrier` that takes the exception, and gives the
    /// code that runs its recovery goal.
    pub(super) fn unwind(&mut self, exception: Exception, barrier: usize) -> Outcome<Code> {
        let mut ball = self.ball_of(exception)?;
        let mut caller = self.frame;
        for level in (barrier + 1..self.choices.len()).rev() {
            let choice = self.choices[level];
            let is_watcher = choice.alternative == self.stubs.watcher();
            if choice.alternative != self.stubs.catcher() && !is_watcher {
                continue;
            }
            while caller > choice.frame {
                caller = self.caller_of(caller).0;
            }
            if caller != choice.frame {
                continue;
            }
            self.cut(level + 1);
            self.backtrack();
            let thrown = self.heap.load(&ball);
            if is_watcher {
                if let Err(violation) = self.end_watched(Some(thrown)) {
                    ball = self.ball_of(violation)?;
                }
            } else if self.heap.unify(self.registers[1], thrown) {
                self.pop_choice();
                self.deallocate();
                self.bags.abandon_above(level);
                self.release_spare_memory();
                self.registers[0] = self.registers[2];
                return Ok(self.stubs.call_goal());
            }
        }
        Err(Exception::Ball(ball))
    }
}
