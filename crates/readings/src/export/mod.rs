//! Results and pathways in other programs' formats. Users' text stays text in them.

mod care_plan;
mod mermaid;

pub use care_plan::care_plan;
pub use mermaid::mermaid;

/// Text on one line, with no control characters.
fn one_line(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}
