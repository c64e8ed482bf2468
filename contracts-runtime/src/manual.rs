//! The manual. Start with the [`guide`].

macro_rules! pages {
    ($($page:ident)*) => { pages!(@each [$($page)*] $($page)*); };
    (@each $all:tt $($page:ident)*) => { $(pages!(@one $page $all);)* };
    (@one $page:ident [$($all:ident)*]) => {
        #[doc = contracts_macros::manual_page!($page $($all)*)]
        pub mod $page {}
    };
}

pages!(guide contracts regtypes collections explorer caching production switches platforms performance migrating);
