//! A blood pressure, typed as it is said: 120/80.

use pmed_model::v2::{Form, Measurement};
use pmed_readings::v2::Vital;
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;
use yew::Callback;

/// The class of the diastolic field.
pub(super) const DIASTOLIC: &str = "intake-diastolic";

/// The systolic and the diastolic pressure, if the form has just one of each.
pub(super) fn pair(form: &Form) -> Option<(&Measurement, &Measurement)> {
    let only = |vital: &str| {
        let is_it = |it: &&Measurement| Vital::for_measurement(it).is_some_and(|it| it.id == vital);
        let mut all = form.daily_measurements().filter(|it| it.options.is_none()).filter(is_it);
        all.next().filter(|_| all.next().is_none())
    };
    only("systolic").zip(only("diastolic"))
}

/// The systolic field's own part of what is typed there. The rest, and the cursor, move on.
pub(super) fn take_systolic(
    input: &HtmlInputElement,
    is_whole: bool,
    on_diastolic: &Callback<String>,
) -> String {
    let text = input.value();
    let Some((systolic, diastolic)) = split(&text, is_whole) else { return text };
    input.set_value(systolic);
    let next = input.closest(".intake-fields").ok().flatten();
    let next = next.and_then(|fields| fields.query_selector(&format!(".{DIASTOLIC}")).ok()?);
    if !diastolic.is_empty() {
        on_diastolic.emit(diastolic.into());
    } else if let Some(next) = next.map(JsCast::unchecked_into::<HtmlInputElement>) {
        next.focus().ok();
        next.select();
    }
    systolic.into()
}

fn split(text: &str, is_whole: bool) -> Option<(&str, &str)> {
    // A phone's keypad has no slash, and a pressure in whole numbers has no use for its point.
    let keypad = || Some((text.strip_suffix(['.', ',']).filter(|_| is_whole)?, ""));
    let (systolic, diastolic) =
        text.split_once(['/', '／']).or_else(|| text.split_once(" over")).or_else(keypad)?;
    Some((systolic.trim(), diastolic.trim())).filter(|(systolic, _)| !systolic.is_empty())
}
