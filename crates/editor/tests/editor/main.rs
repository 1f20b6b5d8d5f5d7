mod drawing;
mod editing;
mod reading;

use pmed_editor::{EXAMPLES, Session};
use pmed_model::{Model, Pathway};

/// Each example pathway, laid out. The last is the paper's.
fn examples() -> Vec<Session> {
    let pathways = EXAMPLES.iter().filter_map(|example| match example.model() {
        Model::Pathway(pathway) => Some(Session::new(pathway)),
        Model::Pattern(_) => None,
    });
    pathways.collect()
}

fn paper() -> Session {
    examples().pop().unwrap()
}

fn paper_with(change: impl FnOnce(&mut Pathway)) -> Pathway {
    let mut pathway = Pathway::clone(paper().pathway());
    change(&mut pathway);
    pathway
}
