//! Asks the runtime and the plain checker the same question.

use super::node::{Either, Even, Layers, Natural, Node, Small};
use super::node::{counted_report, digest, tracked_report};
use super::plain::{self, even, small};
use contracts_runtime::pred;

/// Questions below this are regtypes, and the rest are measures.
pub const REGTYPES: u8 = 5;
pub const QUESTIONS: u8 = 8;

/// Puts a question to a node or a pointer to one; for a regtype, gives the agreed verdict.
macro_rules! ask {
    ($question:expr, $explain:expr, $value:expr) => {{
        let node: &Node = $value;
        macro_rules! verdict {
            ($regtype:ty) => {
                if $explain {
                    <$regtype>::check($value).is_ok()
                } else {
                    <$regtype>::holds($value)
                }
            };
        }
        let (verdict, expected) = match $question {
            0 => (verdict!(Natural), plain::natural(node)),
            1 => (verdict!(Either), plain::either(node)),
            2 => (verdict!(Layers<Even, Small>), plain::layers(node, even, small)),
            3 => (verdict!(Layers<Small, Even>), plain::layers(node, small, even)),
            _ => (verdict!(Layers<Even, Even>), plain::layers(node, even, even)),
        };
        assert_eq!(verdict, expected, "question {} on {node:?}", $question);
        verdict
    }};
}

/// Checks `node` itself, and gives the verdict if the question has one.
pub fn check(node: &Node, question: u8, explain: bool) -> Option<bool> {
    match (question, node) {
        (..REGTYPES, _) => return Some(ask!(question, explain, node)),
        (5, _) => assert_eq!(digest::<6>(node), [plain::digest(node, 6); 6], "{node:?}"),
        (6, Node::Pair(child, _)) => assert_eq!(counted_report(child), plain::report(child)),
        (6, Node::Owned(child, _)) => assert_eq!(tracked_report(child), plain::report(child)),
        _ => assert_eq!(digest::<1>(node), [plain::digest(node, 1)], "{node:?}"),
    }
    None
}

/// Checks the first pointer in `node`, so that the root of the check can be remembered.
pub fn check_pointer(node: &Node, question: u8, explain: bool) -> Option<bool> {
    Some(match (question, node) {
        (..REGTYPES, Node::Boxed(_, child)) => ask!(question, explain, child),
        (..REGTYPES, Node::Pair(child, _)) => ask!(question, explain, child),
        (..REGTYPES, Node::Atomic(child, _)) => ask!(question, explain, child),
        (..REGTYPES, Node::Owned(child, _)) => ask!(question, explain, child),
        (..REGTYPES, Node::Stacked(child)) => ask!(question, explain, child),
        (..REGTYPES, Node::Memo(child)) => ask!(question, explain, child),
        _ => return check(node, question, explain),
    })
}

pub fn check_all(node: &Node) {
    for question in 0..QUESTIONS {
        check(node, question, false);
    }
}

/// Runs `body` while `node` is a frozen borrow.
#[pred(
    calls = Natural::holds(node) == plain::natural(node),
    success = Either::holds(node) == plain::either(node)
)]
pub fn lend(node: &Node, body: &mut dyn FnMut()) {
    body();
}

/// The same for a slice, which has the address of its first element.
#[pred(calls = nodes.iter().all(Natural::holds) == nodes.iter().all(plain::natural))]
pub fn lend_all(nodes: &[Node], body: &mut dyn FnMut()) {
    body();
}
