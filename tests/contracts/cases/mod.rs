//! Whole programs: the paper's grouping of cases, and contracts as real code has them.

mod after_a_broken_invariant;
mod evaluated_once;
mod grouped_cases;
mod invariant_blames_the_culprit;
mod invariant_on_any_spelling;
mod invariant_on_the_type;
mod record_in_a_scope;
mod report_shows_both_sides;
mod reports_find_the_place;
mod reports_name_the_place;
mod results_under_any_name;
mod sharing;
mod switch_one_function;
mod where_it_binds;
