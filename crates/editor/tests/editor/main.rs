mod drawing;
mod editing;
mod form;
mod patients;
mod publishing;
mod reading;
mod scores;

use pmed_editor::{EXAMPLES, Example, Session};
use pmed_model::v2::{Model, Pathway};

fn laid_out(example: &Example) -> Option<Session> {
    let Model::Pathway(pathway) = example.model() else { return None };
    Some(Session::new(pathway))
}

fn examples() -> Vec<Session> {
    EXAMPLES.iter().filter_map(laid_out).collect()
}

fn example(title: &str) -> Session {
    EXAMPLES.iter().find(|example| example.title.contains(title)).and_then(laid_out).unwrap()
}

fn paper() -> Session {
    example("paper")
}

fn paper_with(change: impl FnOnce(&mut Pathway)) -> Pathway {
    let mut pathway = Pathway::clone(paper().pathway());
    change(&mut pathway);
    pathway
}

/// Below 135 is on target and from 140 is high, which leaves a gap.
fn pressure() -> Session {
    let json = r#"{"format": "pmed-pathway/2", "title": "Pressure", "days": 3, "max_visits": 1, "max_states": 4,
      "measurements": [
        {"id": "sys", "label": "Top number", "unit": "mm[Hg]", "decimals": 0, "min": 50, "max": 300, "daily": "max"},
        {"id": "rise", "label": "Rise", "unit": "mm[Hg]", "decimals": 0, "min": 0, "max": 250, "formula": "sys - min(sys, 1)"}],
      "findings": [{"id": "pain", "label": "Chest pain"}],
      "alerts": [{"id": "crisis", "level": "emergency", "label": "Very high", "advice": "Call now.",
                  "when": [{"ranges": {"sys": {"gte": 180}}}, {"present": ["pain"]}]}],
      "start": "start",
      "states": [
        {"id": "start", "label": "Start"},
        {"id": "fine", "label": "On target", "stay": true, "when": [{"ranges": {"sys": {"lt": 135}}}]},
        {"id": "high", "label": "High", "stay": true, "when": [{"ranges": {"sys": {"gte": 140}}}]},
        {"id": "end", "label": "Done", "final": true}],
      "transitions": [
        {"from": "start", "to": "fine", "weight": 0}, {"from": "start", "to": "high", "weight": 0},
        {"from": "fine", "to": "end", "treatment": "Carry on", "weight": 1},
        {"from": "high", "to": "end", "treatment": "Amlodipine", "weight": 2}],
      "tests": [
        {"name": "At 180", "reports": [{"date": "2026-03-01", "values": {"sys": 180}}], "expect": {"state": "high", "alerts": ["crisis"]}},
        {"name": "In pain", "reports": [{"date": "2026-03-01", "values": {"sys": 120}, "findings": ["pain"]}], "expect": {"alerts": ["crisis"]}}]}"#;
    Session::new(Pathway::from_json(json.as_bytes()).unwrap())
}

fn raise_the_crisis_to_190(pathway: &mut Pathway) {
    pathway.alerts[0].when[0].ranges.get_mut("sys").unwrap().gte = Some(190.into());
}
