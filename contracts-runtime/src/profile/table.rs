//! A profile as text.

use std::fmt::{self, Display};

use super::{Profile, Recheck, Untested};

impl Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:>10} {:>10} {:>10} {:>10}  contract",
            "time", "checks", "each", "violations"
        )?;
        for row in &self.contracts {
            let (time, checks, violations) = (row.time, row.checks, row.violations);
            let each = time.div_f64(checks.max(1) as f64);
            write!(
                f,
                "\n{time:>10.1?} {checks:>10} {each:>10.1?} {violations:>10}  {}",
                row.function
            )?;
            for Recheck {
                cause,
                count,
                elements,
            } in &row.rechecks
            {
                let size = elements / count.max(&1);
                write!(
                    f,
                    "\n{:12}{count} full rechecks of {size} elements, after {cause}",
                    ""
                )?;
            }
        }
        let lists = [
            ("never ran", &self.never_ran),
            ("never held", &self.never_held),
        ];
        for (title, list) in lists.into_iter().filter(|(_, list)| !list.is_empty()) {
            write!(f, "\n\n{title}:")?;
            for Untested { file, line, text } in list {
                write!(f, "\n  {file}:{line}: {text}")?;
            }
        }
        Ok(())
    }
}
