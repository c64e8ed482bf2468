//! Turns a page of the manual into rustdoc, where pages are modules and other files are out of reach.

use proc_macro2::{Literal, TokenStream};
use quote::ToTokens;
use std::path::Path;
use std::{env, fs};

/// The text of the first page named in `input`. Links to any of the pages named are kept.
pub(crate) fn page(input: TokenStream) -> TokenStream {
    let names: Vec<_> = input.into_iter().map(|name| name.to_string()).collect();
    let package = env::var("CARGO_MANIFEST_DIR").unwrap_or_default();
    // A package has the pages inside it. So has a checkout, unless it lacks symbolic links.
    let text = ["docs", "../docs"].iter().find_map(|folder| {
        let file = Path::new(&package).join(folder).join(names.first()?);
        fs::read_to_string(file.with_extension("md")).ok()
    });
    match text {
        Some(text) => Literal::string(&relink(&text, &names)).into_token_stream(),
        None => quote::quote!(::core::compile_error!("a page of the manual is missing")),
    }
}

fn relink(text: &str, pages: &[String]) -> String {
    let (mut done, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("](") {
        let (target, after_link) = after.split_once(')').unwrap_or_default();
        let (file, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
        let is_file = file.starts_with("../") || file.ends_with(".md");
        let page = file
            .strip_suffix(".md")
            .filter(|it| pages.iter().any(|page| page == it));
        rest = after_link;
        match (page, before.rsplit_once('[')) {
            (Some(page), _) => done.extend([before, "](crate::manual::", page, anchor, ")"]),
            (None, Some((before, words))) if is_file => done.extend([before, words]),
            _ => {
                done.extend([before, "]("]);
                rest = after;
            }
        }
    }
    done + rest
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_links_to_pages_and_within_one_are_kept() {
        let text = "[A](a.md#x), [b](b.md), [`c`](../c.rs), [d](#d), calls[0](e), f](";
        assert_eq!(
            super::relink(text, &["a".to_owned()]),
            "[A](crate::manual::a#x), b, `c`, [d](#d), calls[0](e), f]("
        );
    }
}
