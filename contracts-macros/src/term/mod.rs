//! The macros that `logic-engine` re-exports. They are compiled only in a build that has it.

pub(crate) mod prolog;
pub(crate) mod value;

#[cfg(test)]
mod tests {
    use quote::quote;

    use super::{prolog, value};

    #[test]
    fn each_misuse_is_explained() {
        let declare = |item| prolog::attribute(quote!(), item);
        let cases = [
            (
                value::derive(quote!(union U { a: u8 })),
                "a union has no term",
            ),
            (
                value::derive(quote!(
                    enum E {
                        AB,
                        Ab,
                    }
                )),
                "`AB` is also `ab/0`",
            ),
            (
                value::derive(quote!(
                    #[term(name = "e")]
                    enum E {}
                )),
                "goes on a struct or on a variant",
            ),
            (
                value::derive(quote!(
                    struct S(#[term(name = "f")] u8);
                )),
                "goes on a struct or on a variant",
            ),
            (
                value::derive(quote!(
                    #[term(rename = "s")]
                    struct S;
                )),
                "the only key is `name`",
            ),
            (
                declare(quote!(
                    fn p(x: i64) {}
                )),
                "a function without a body",
            ),
            (
                declare(quote!(
                    fn p<T>(x: T);
                )),
                "a plain function",
            ),
            (
                declare(quote!(
                    fn p(&self);
                )),
                "a plain function",
            ),
            (
                declare(quote!(
                    async fn p();
                )),
                "a plain function",
            ),
        ];
        for (expansion, advice) in cases {
            let text = expansion.to_string();
            assert!(
                text.contains("compile_error") && text.contains(advice),
                "{text}"
            );
        }
    }
}
