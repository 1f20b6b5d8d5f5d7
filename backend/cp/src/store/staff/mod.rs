//! A hospital's staff, and their keys.
