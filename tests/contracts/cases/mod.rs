//! The paper's grouping of cases.

mod evaluated_once;
mod grouped_cases;
mod sharing;
