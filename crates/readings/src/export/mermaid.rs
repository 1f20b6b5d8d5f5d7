use pmed_model::v2::Pathway;

use super::text::one_line;

/// A Mermaid flowchart. The start is rounded, final states have a double border and ε is dotted.
pub fn mermaid_of_format_1(pathway: &pmed_model::Pathway) -> String {
    mermaid(&pathway.clone().into())
}

/// A Mermaid flowchart. The start is rounded, final states have a double border and ε is dotted.
/// Alerts stand apart, as hexagons.
pub fn mermaid(pathway: &Pathway) -> String {
    let mut chart = format!("flowchart TD\n    accTitle: {}\n", escape(&pathway.title));
    // Nodes are named by position, since an id could be a keyword such as `end`.
    for (index, state) in pathway.states.iter().enumerate() {
        let (open, close) = match (state.id == pathway.start, state.is_final) {
            (true, _) => ("([", "])"),
            (_, true) => ("[[", "]]"),
            _ => ("[", "]"),
        };
        chart += &format!("    s{index}{open}\"{}\"{close}\n", escape(&state.label));
    }
    for transition in &pathway.transitions {
        let ends = pathway.state_index(&transition.from).zip(pathway.state_index(&transition.to));
        let Some((from, to)) = ends else { continue };
        let (arrow, treatment) = match &transition.treatment {
            Some(treatment) => ("-->", escape(treatment)),
            None => ("-.->", "No treatment".into()),
        };
        let condition = if transition.cases().is_empty() { "" } else { ", on a condition" };
        let weight = transition.weight;
        chart += &format!("    s{from} {arrow}|\"{treatment} ({weight}){condition}\"| s{to}\n");
    }
    for (index, alert) in pathway.alerts.iter().enumerate() {
        let words = escape(&format!("{}, {}", alert.level.words(), alert.label));
        chart += &format!("    a{index}{{{{\"{words}\"}}}}\n");
    }
    chart
}

/// Writes as an entity all that Mermaid, Markdown or HTML could take for syntax.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    let mut after_letter = false;
    for letter in one_line(text).chars() {
        let plain = match letter {
            // Mermaid takes "direction TB" for a statement even inside quotes.
            ' ' => !escaped.ends_with("direction"),
            ',' | '/' | '\'' | '(' => true,
            // These could start a Markdown list.
            '.' | '-' | '+' | ')' => after_letter,
            // Mermaid marks its entities with the last two.
            _ => !letter.is_ascii_punctuation() && !matches!(letter, 'ﬂ' | '¶'),
        };
        if plain {
            escaped.push(letter);
        } else {
            escaped += &format!("#{};", u32::from(letter));
        }
        after_letter |= letter.is_alphabetic();
    }
    if escaped.is_empty() { "#32;".into() } else { escaped }
}
