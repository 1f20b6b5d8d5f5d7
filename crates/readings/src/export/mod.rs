//! Results and pathways in other programs' formats. Users' text stays text in them.

mod assessment;
mod bundle;
mod care_plan;
mod mermaid;
mod text;

pub use assessment::fhir_bundle;
pub use care_plan::{care_plan, care_plan_with_cautions};
pub use mermaid::{mermaid, mermaid_of_format_1};
