//! The steps that belong to one published method each.
//!
//! A population is one row-major buffer of tours. Row `r` draws from `Random::stream(seed, r)`,
//! so no result depends on the number of threads.

pub mod agbso;
pub mod classics;
pub mod dbsa;
pub mod ggsc_ssa;
pub mod mpso;
