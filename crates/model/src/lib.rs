//! Pathways, patterns and reports: their file formats, their checks and their plaintext answers.
//!
//! There is no cryptography here. The engines are tested against this crate's answers.
//!
//! New programs use [`v2`], which holds both pathway formats. The names at the root hold format 1
//! alone, and refuse format 2 with [`InputError::Upgrade`].

mod answer;
mod error;
mod form;
mod gene;
mod json;
pub mod limits;
mod model;
mod number;
mod pathway;
mod released;
mod reports;
mod shape;
#[cfg(feature = "testing")]
pub mod testing;
pub mod words;

pub use answer::{Plan, Route, Step};
pub use error::{InputError, Issue, Place, Severity};
pub use form::Daily;
pub use gene::{Base, GeneMatch, Mode, Pattern, PatternForm, PatternShape, Sample};
pub use json::{decode_text, parse_json};
pub use number::Number;
pub use pathway::{Case, PathNode, PathSet, Position, Range, State};
pub use released::{
    Answer, CheckedPathway, Checkup, Finding, Form, Input, Intake, Measurement, Model, ModelShape,
    Pathway, Report, Reports, Transition,
};
pub use shape::{CARD_KEY_BITS, NUMBER_BITS, PathwayShape, QueryShape, StateShape};

/// Both pathway formats, and patterns. `From` turns the root's types into these, and `TryFrom` back.
pub mod v2 {
    pub use crate::answer::{
        Answer, Assessment, Card, Explanation, Level, Plan, RaisedAlert, Route, ShownScore, Step,
    };
    pub use crate::error::{InputError, Severity};
    pub use crate::form::{Choice, Daily, Extreme, Finding, Form, Formula, Measurement};
    pub use crate::gene::{Base, GeneMatch, Mode, Pattern, PatternForm, PatternShape, Sample};
    pub use crate::json::{decode_text, parse_json};
    pub use crate::model::{EncodedInput, EncodedModel, Input, Intake, Model};
    pub use crate::number::Number;
    pub use crate::pathway::{
        Alert, Case, CheckedPathway, Checkup, Expectation, Flaw, FlawKind, Issue, Item, PathNode,
        PathSet, Pathway, Place, Position, Range, SavedTest, Score, State, Survey, TestRun,
        Transition, Verdict, Window,
    };
    pub use crate::reports::{
        Day, DayValue, Fact, NotSent, Question, Reading, Report, Reports, Sent,
    };
    pub use crate::shape::{
        AlertSlots, CARD_KEY_BITS, CaseSlots, DaySlots, Layout, ModelShape, NO_REPORT, NUMBER_BITS,
        PathwayShape, QueryShape, RulesShape, SCORE_TOP, ScoreSlots, StateShape,
    };
    pub use crate::{limits, words};
}
