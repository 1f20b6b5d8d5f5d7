//! Pathway format 2: its answers, its errors, its refusals, and what is said beside an answer.

mod answers;
mod errors;
mod explanations;
mod pressure;
mod refusals;
