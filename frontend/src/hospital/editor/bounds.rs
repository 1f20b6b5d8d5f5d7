//! The two bounds that a case sets on a measurement or a score.

use pmed_editor::{Bound, Side, Test, parse_number};
use pmed_model::v2::{Case, Choice, Number, Pathway};
use yew::prelude::*;

use super::controls::choice_select;
use super::field::{Field, optional, or_empty};
use super::store::Part;
use crate::ui::Select;

pub(super) fn bounds(part: &Part<Case>, case: &Case, id: &str, pathway: &Pathway) -> Html {
    let label = Test::Measurement(id.to_owned()).label(pathway).to_owned();
    let choices = pathway.measurement(id).and_then(|measurement| measurement.options.clone());
    let bounds = [Side::Lower, Side::Upper].map(|side| {
        let (bound, id) = (side.of(&case.ranges[id]), id.to_owned());
        let on_change = part.set(move |case, bound| {
            _ = case.ranges.get_mut(&id).map(|range| side.set(range, bound));
        });
        html! { <BoundField label={label.clone()} {side} {bound} choices={choices.clone()} {on_change} /> }
    });
    html! { <div class="ed-bounds">{ for bounds }</div> }
}

#[derive(PartialEq, Properties)]
struct BoundFieldProps {
    label: AttrValue,
    side: Side,
    bound: Option<Bound>,
    choices: Option<Vec<Choice>>,
    on_change: Callback<Option<Bound>>,
}

#[component]
fn BoundField(
    BoundFieldProps { label, side, bound, choices, on_change }: &BoundFieldProps,
) -> Html {
    // The sign can be chosen before there is a number.
    let sign = use_state_eq(|| *side == Side::Lower || choices.is_some());
    let inclusive = bound.map_or(*sign, |bound| bound.inclusive);
    use_effect_with(inclusive, {
        let sign = sign.setter();
        move |inclusive| sign.set(*inclusive)
    });
    let (which, signs) = match side {
        Side::Lower => ("lower", ["at least", "above"]),
        Side::Upper => ("upper", ["at most", "below"]),
    };
    let on_sign = {
        let (bound, on_change) = (*bound, on_change.clone());
        move |option: usize| {
            sign.set(option == 0);
            on_change.emit(bound.map(|bound| Bound { inclusive: option == 0, ..bound }));
        }
    };
    let on_value = on_change
        .reform(move |value: Option<Number>| value.map(|value| Bound { value, inclusive }));
    let (name, value) = (format!("{label}, {which} bound"), bound.map(|bound| bound.value));
    html! {
        <div class={classes!("ed-bound", format!("ed-{which}"), choices.as_ref().map(|_| "chosen"))}>
            <Select label={format!("{label}, kind of {which} bound")} hide_label=true
                options={signs.map(AttrValue::from).to_vec()} selected={usize::from(!inclusive)} on_change={on_sign} />
            <div class="ed-value">
                if let Some(choices) = choices {
                    { choice_select((name, true), choices, (value, "any"), on_value) }
                } else {
                    <Field label={name} hide_label=true placeholder="any" value={or_empty(value)}
                        accept={optional(on_value, parse_number)} />
                }
            </div>
        </div>
    }
}
