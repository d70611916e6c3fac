//! The building blocks of population methods.
