//! The syntax and meaning of `CONTRACTS_CHECKS`.

use crate::settings::ConfigError;

/// One call in so many is checked, or none if it is zero.
pub(super) type Period = u32;

#[derive(Debug)]
pub(super) struct Filter {
    default: Period,
    paths: Vec<(String, Period)>,
}

/// The names that a contract goes by.
pub(super) struct Names<'a> {
    pub module: &'a str,
    pub owner: Option<&'a str>,
    pub function: &'a str,
}

impl Filter {
    pub const ALL: Filter = Filter {
        default: 1,
        paths: Vec::new(),
    };

    pub fn parse(text: &str) -> Result<Self, ConfigError> {
        let mut default = None;
        let mut paths = Vec::new();
        for entry in text.split(',').map(str::trim).filter(|e| !e.is_empty()) {
            match (period(entry), path(entry)) {
                (Some(period), _) => default = Some(period),
                (None, Some(path)) => paths.push(path),
                (None, None) => {
                    let expected = "on, off or 1/N, alone or after `PATH=`; or a bare PATH of a \
                                    module, type or function";
                    return Err(ConfigError::new("checks", entry, expected));
                }
            }
        }
        let default = default.unwrap_or_else(|| paths.iter().all(|it| it.1 != 1).into());
        Ok(Filter { default, paths })
    }

    pub fn has_paths(&self) -> bool {
        !self.paths.is_empty()
    }

    /// A function's own path decides, or else its type's, or else the longest around its module.
    pub fn period_of(&self, names: &Names<'_>) -> Period {
        let rank = |path: &str| {
            let rest = names.module.strip_prefix(path);
            match path {
                _ if path == plain(names.function) => Some(usize::MAX),
                _ if Some(path) == names.owner.map(plain) => Some(usize::MAX - 1),
                _ => (rest?.is_empty() || rest?.starts_with("::")).then_some(path.len()),
            }
        };
        let ranked = self
            .paths
            .iter()
            .filter_map(|it| Some((rank(&it.0)?, it.1)));
        ranked.max_by_key(|it| it.0).map_or(self.default, |it| it.1)
    }
}

/// An impl for a reference to a type counts as one for the type.
fn plain(path: &str) -> &str {
    let prefixes = ["&", "mut ", "dyn "].iter();
    prefixes.fold(path, |path, prefix| path.trim_start_matches(prefix))
}

fn period(word: &str) -> Option<Period> {
    match word.trim().to_ascii_lowercase().as_str() {
        "on" => Some(1),
        "off" => Some(0),
        rate => rate.strip_prefix("1/")?.parse().ok().filter(|n| *n > 0),
    }
}

fn path(entry: &str) -> Option<(String, Period)> {
    // Taken for a crate's name, a misspelt switch would quietly turn every check off.
    const NOT_SWITCHES: [&str; 11] = [
        "true", "false", "yes", "no", "of", "all", "none", "enable", "enabled", "disable",
        "disabled",
    ];
    let (path, period) = match entry.split_once('=') {
        Some((path, word)) => (plain(path.trim()), period(word)?),
        None if NOT_SWITCHES.contains(&entry.to_ascii_lowercase().as_str()) => return None,
        None => (plain(entry), 1),
    };
    let is_name = |name: &str| {
        let name = name.trim_start_matches("r#");
        let is_inner = |c: char| c.is_alphanumeric() || "_-".contains(c);
        name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && name.chars().all(is_inner)
    };
    let mut names = path.split("::");
    let is_well_formed = names.all(|name| is_name(name) || name == "{{closure}}");
    // `type_name` writes a closure in that way, and what is declared in one has it in its path.
    is_well_formed.then(|| (path.replace('-', "_"), period))
}

#[cfg(test)]
mod tests {
    use super::{Filter, Names, Period};

    fn admitted(checks: &str) -> Vec<&'static str> {
        let filter = Filter::parse(checks).unwrap();
        let modules = ["app", "app::tree", "app::tree::iter", "apple", "my_lib"];
        let names = |module| Names {
            module,
            owner: None,
            function: "",
        };
        let is_on = |module: &&'static str| filter.period_of(&names(module)) == 1;
        modules.into_iter().filter(is_on).collect()
    }

    #[test]
    fn the_longest_whole_path_decides() {
        assert_eq!(admitted("app"), ["app", "app::tree", "app::tree::iter"]);
        assert_eq!(admitted("app::tree::iter=off, app"), ["app", "app::tree"]);
        assert_eq!(admitted("my-lib=ON"), ["my_lib"]);
    }

    #[test]
    fn other_modules_are_on_unless_some_are_singled_out() {
        assert_eq!(admitted("app=off"), ["apple", "my_lib"]);
        assert_eq!(admitted("app=1/9"), ["apple", "my_lib"]);
        assert_eq!(admitted("on,app=off,my_lib"), ["apple", "my_lib"]);
        assert!(admitted("off").is_empty());
        assert_eq!(admitted("").len(), 5);
    }

    fn of_method(checks: &str) -> Period {
        Filter::parse(checks).unwrap().period_of(&Names {
            module: "app::operations::iteration",
            owner: Some("&mut app::tree::Tree"),
            function: "&mut app::tree::Tree::into_iter",
        })
    }

    #[test]
    fn a_function_goes_before_its_type_and_that_before_its_module() {
        let (module, ty) = ("app::operations::iteration=1/2", "app::tree::Tree=1/3");
        assert_eq!(of_method(&format!("1/7,{module}")), 2);
        assert_eq!(of_method(&format!("{ty},{module}")), 3);
        assert_eq!(
            of_method(&format!("&mut app::tree::Tree::into_iter=1/4,{ty}")),
            4
        );
        // The module is the one in which the contract is written, wherever its type is.
        assert_eq!(of_method("1/7,app::tree=off,app::tree::Tree::into=off"), 7);
    }

    #[test]
    fn a_bad_entry_is_named() {
        let rates = [
            "app=1/0",
            "app=2/3",
            "app=1/",
            "1/-4",
            "app=1/99999999999",
            "app=0.5",
        ];
        for bad in ["app=maybe", "0", "true", "app::", "=on", "a b"]
            .iter()
            .chain(&rates)
        {
            let error = Filter::parse(&format!("on,{bad}")).unwrap_err();
            assert!(error.to_string().contains(&format!("{bad:?}")), "{error}");
        }
    }
}
