//! The manual. Read it in this order: [`contracts`], [`guide`], [`collections`], [`contents`],
//! [`explorer`], [`production`].

macro_rules! pages {
    ($($page:ident)*) => { pages!(@each [$($page)*] $($page)*); };
    (@each $all:tt $($page:ident)*) => { $(pages!(@one $page $all);)* };
    (@one $page:ident [$($all:ident)*]) => {
        #[doc = contracts_macros::manual_page!($page $($all)*)]
        pub mod $page {}
    };
}

pages!(contracts guide collections contents explorer production limits performance migrating);
