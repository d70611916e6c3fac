//! The modified particle swarm (Yousefikhoshbakht 2021).

pub mod common_runs;
pub mod local_searches;
