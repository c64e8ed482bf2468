//! Audit finds a test that the cache should not have trusted.

use std::cell::Cell;

use contracts_runtime::{CacheConfig, Policy, Prop, Regtype};
use logic_engine::TermValue;

use crate::{answer, engine};

thread_local! {
    static IS_FIRST_CALL: Cell<bool> = const { Cell::new(true) };
}

struct OnlyOnce;

impl Prop<i64> for OnlyOnce {
    fn holds(_: &i64) -> bool {
        IS_FIRST_CALL.replace(false)
    }
}

#[derive(Regtype, TermValue)]
#[regtype(Unused = Token(OnlyOnce))]
enum Voucher {
    Token(i64),
}

#[test]
fn audit_stops_on_an_impure_test() {
    for policy in [Policy::Adaptive, Policy::Lru, Policy::Direct] {
        for (audit, expected) in [(false, "passed"), (true, "audit_failure")] {
            let mut cache = CacheConfig::new(policy);
            cache.audit = audit;
            let mut engine = engine(cache);
            engine
                .register_regtype::<Unused, Voucher, _>("unused")
                .unwrap();
            engine
                .consult_str(":- pred show(V) : unused(V). show(_).")
                .unwrap();
            IS_FIRST_CALL.set(true);
            let goal =
                "_V = token(1), catch(( show(_V), show(_V), X = passed ), error(X, _), true)";
            assert_eq!(answer(&mut engine, goal).name(), Some(expected), "{policy}");
        }
    }
}
