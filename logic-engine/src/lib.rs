//! A Prolog-subset engine with cached run-time checking of assertions.
