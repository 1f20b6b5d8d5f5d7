//! How far back a form can use a file.

use pmed_model::v2::{Form, Formula};

/// The days that a query sends, and those before them that its formulas look back on.
pub fn needed_days(form: &Form) -> usize {
    let formulas =
        form.measurements.iter().filter_map(|it| Formula::parse(it.formula.as_ref()?).ok());
    let look_backs =
        formulas.filter_map(|formula| formula.look_backs().map(|(_, days)| days).max());
    form.days.unwrap_or(pmed_model::limits::REPORTS)
        + look_backs.max().unwrap_or(1).saturating_sub(1)
}
