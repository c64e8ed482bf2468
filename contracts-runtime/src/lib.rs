//! Contracts that stay switched on.
