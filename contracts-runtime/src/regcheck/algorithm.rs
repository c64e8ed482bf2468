//! RegCheck(x, t, d), Algorithm 1 of the paper.

use super::memory::Memory;
use super::steps::{deeper, look_up, uncached, with_room};
use super::walk::HIT_WEIGHT;

/// Checks one node. `memory` stands for the paper's node `x` and type `t`, and the walk holds `d`.
/// `descend` matches the constructor and checks the arguments, to any depth.
///
/// The paper admits a node if `d < depthLimit`. So do `lru` and `direct`; `adaptive` also admits
/// one that took many steps, its weight.
#[inline(never)]
pub fn reg_check<C: ?Sized, M: Memory<C> + Copy>(
    context: &mut C,
    memory: M,
    descend: impl FnOnce(&mut C) -> M::Verdict,
) -> M::Verdict {
    if !M::walk(context).has_room() {
        return with_room(context, M::walk, move |it| reg_check(it, memory, descend));
    }
    if let Some(remembered) = look_up(context, &memory) {
        return confirmed(context, memory, remembered, descend);
    }
    let (depth, start) = (M::walk(context).depth(), M::walk(context).weight());
    M::walk(context).count_misses(1, depth + 1);
    let verdict = deeper(context, M::walk, depth + 1, descend);

    let walk = M::walk(context);
    let weight = walk.weigh_node(M::ADMITS_ALL, start);
    if walk.rule().admits(M::ADMITS_ALL, depth, weight)
        && memory.remember(context, &verdict, weight)
        && !M::ADMITS_ALL
    {
        M::walk(context).set_weight(start.wrapping_add(HIT_WEIGHT));
    }
    verdict
}

/// The verdict of a hit, which `audit` first compares with an uncached one.
#[cold]
fn confirmed<C: ?Sized, M: Memory<C> + Copy>(
    context: &mut C,
    memory: M,
    remembered: M::Verdict,
    descend: impl FnOnce(&mut C) -> M::Verdict,
) -> M::Verdict {
    if !M::walk(context).rule().audits {
        return remembered;
    }
    let fresh = match cfg!(contracts_no_std) {
        // The cache cannot be put out of sight there, so each hit below is audited in its turn.
        true => descend(context),
        false => uncached(context, M::walk, |it| reg_check(it, memory, descend)),
    };
    memory.audit(context, &remembered, &fresh);
    fresh
}
