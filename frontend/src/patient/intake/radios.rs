use yew::prelude::*;

use crate::ui::use_id;

#[derive(PartialEq, Properties)]
pub(super) struct RadiosProps {
    pub label: AttrValue,
    pub options: Vec<AttrValue>,
    /// An index into `options`. Nothing is chosen for the patient.
    pub selected: Option<usize>,
    pub on_change: Callback<usize>,
    #[prop_or_default]
    pub children: Html,
}

#[component]
pub(super) fn Radios(props: &RadiosProps) -> Html {
    let name = use_id();
    html! {
        <fieldset class="intake-radios">
            <legend class="label">{ &props.label }</legend>
            <div class="row">
                for (at, option) in props.options.iter().enumerate() {
                    <label class="check">
                        <input type="radio" name={&name} checked={props.selected == Some(at)}
                            onchange={props.on_change.reform(move |_| at)} />
                        { option }
                    </label>
                }
                { props.children.clone() }
            </div>
        </fieldset>
    }
}
