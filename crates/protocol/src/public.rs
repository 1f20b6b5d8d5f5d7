use pmed_model::v2::{InputError, ModelShape, PathSet, PathwayShape, PatternShape, RulesShape};
use serde::{Deserialize, Serialize};

/// All that the servers know of a model. A pathway's paths are found once, and stored.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub struct PublicModel {
    pub(crate) graph: Graph,
    pub(crate) rules: Option<RulesShape>,
}

/// All that they know of a format 1 pathway or of a pattern.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Graph {
    Pathway(PathwayShape, PathSet),
    Pattern(PatternShape),
}

/// Format 2 has a tag of its own, so that a server that predates it refuses it.
#[derive(Serialize, Deserialize)]
enum Stored {
    Pathway(PathwayShape, PathSet),
    Pattern(PatternShape),
    Pathway2(PathwayShape, PathSet, RulesShape),
}

impl PublicModel {
    /// Checks a shape and, for a pathway, runs the paper's TPT.
    pub fn of(shape: &ModelShape) -> Result<Self, InputError> {
        shape.check()?;
        let graph = match (shape, shape.graph()) {
            (_, Some(graph)) => Graph::Pathway(graph.clone(), PathSet::of(graph)?),
            (ModelShape::Pattern(pattern), _) => Graph::Pattern(*pattern),
            _ => unreachable!("a model is a pathway or a pattern"),
        };
        if let (Graph::Pathway(graph, paths), Some(rules)) = (&graph, shape.rules()) {
            paths.check_days(graph, rules.days)?;
        }
        Ok(Self { graph, rules: shape.rules().cloned() })
    }

    pub fn shape(&self) -> ModelShape {
        match &self.graph {
            Graph::Pathway(graph, _) => ModelShape::of_pathway(graph.clone(), self.rules.clone()),
            Graph::Pattern(pattern) => ModelShape::Pattern(*pattern),
        }
    }

    /// None for a pattern.
    pub fn paths(&self) -> Option<&PathSet> {
        match &self.graph {
            Graph::Pathway(_, paths) => Some(paths),
            Graph::Pattern(_) => None,
        }
    }
}

impl From<Graph> for PublicModel {
    fn from(graph: Graph) -> Self {
        Self { graph, rules: None }
    }
}

impl From<Stored> for PublicModel {
    fn from(stored: Stored) -> Self {
        match stored {
            Stored::Pathway(shape, paths) => Graph::Pathway(shape, paths).into(),
            Stored::Pattern(pattern) => Graph::Pattern(pattern).into(),
            Stored::Pathway2(shape, paths, rules) => {
                Self { graph: Graph::Pathway(shape, paths), rules: Some(rules) }
            }
        }
    }
}

impl From<PublicModel> for Stored {
    fn from(model: PublicModel) -> Self {
        match (model.graph, model.rules) {
            (Graph::Pathway(shape, paths), None) => Self::Pathway(shape, paths),
            (Graph::Pathway(shape, paths), Some(rules)) => Self::Pathway2(shape, paths, rules),
            (Graph::Pattern(pattern), _) => Self::Pattern(pattern),
        }
    }
}
