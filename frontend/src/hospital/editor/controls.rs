//! Buttons and menus, for the editor's many small controls.

use pmed_editor::name;
use pmed_model::v2::{Choice, Number};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, Node};
use yew::prelude::*;

use crate::ui::{Select, TextField, icon, icons};

pub(super) const UNDO: &str = "M9 14 4 9l5-5M4 9h10a5.5 5.5 0 0 1 0 11h-3";
pub(super) const REDO: &str = "m15 14 5-5-5-5M20 9H10a5.5 5.5 0 0 0 0 11h3";
pub(super) const MINUS: &str = "M5 12h14";
pub(super) const UP: &str = "M12 19V5M6 11l6-6 6 6";
pub(super) const UNFOLD: &str = "m9 6 6 6-6 6";
pub(super) const FIT: &str = "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5";

pub(super) fn button(path: &'static str, label: &str, on_click: Callback<()>) -> Html {
    html! {
        <button type="button" class="button small" onclick={on_click.reform(|_| ())}>
            { icon(path) }{ label }
        </button>
    }
}

/// It is disabled if it has nothing to do.
pub(super) fn icon_button(
    path: &'static str,
    label: &str,
    on_click: impl Into<Option<Callback<()>>>,
) -> Html {
    let (label, on_click) = (AttrValue::from(label.to_owned()), on_click.into());
    html! {
        <button type="button" class="button small square quiet" aria-label={&label} title={&label}
            disabled={on_click.is_none()} onclick={on_click.map(|on_click| on_click.reform(|_| ()))}>
            { icon(path) }
        </button>
    }
}

/// One button for each choice, of which one is pressed.
pub(super) fn switch<T: Copy + PartialEq + 'static>(
    label: &'static str,
    choices: &[(T, &'static str)],
    chosen: T,
    on_choose: &Callback<T>,
) -> Html {
    html! {
        <div class="tabs" role="group" aria-label={label}>
            for &(choice, name) in choices {
                <button type="button" aria-pressed={(choice == chosen).to_string()}
                    onclick={on_choose.reform(move |_| choice)}>{ name }</button>
            }
        </div>
    }
}

/// A list in which each option is a value and its name.
pub(super) fn select<T: Clone + PartialEq + 'static>(
    (label, hide_label): (String, bool),
    choices: Vec<(T, String)>,
    chosen: &T,
    on_choose: Callback<T>,
) -> Html {
    let (values, options): (Vec<T>, Vec<AttrValue>) =
        choices.into_iter().map(|(value, name)| (value, name.into())).unzip();
    let selected = values.iter().position(|value| value == chosen).unwrap_or(0);
    let on_change = on_choose.reform(move |option: usize| values[option].clone());
    html! { <Select {label} {hide_label} {options} {selected} {on_change} /> }
}

/// One of a measurement's choices, or `none`. A value that is no choice is listed as it is.
pub(super) fn choice_select(
    label: (String, bool),
    choices: &[Choice],
    (chosen, none): (Option<Number>, &str),
    on_choose: Callback<Option<Number>>,
) -> Html {
    let mut options = vec![(None, none.to_owned())];
    options.extend(
        choices.iter().map(|c| (Some(c.value), format!("{} ({})", name(&c.label), c.value))),
    );
    let odd = chosen.filter(|&value| choices.iter().all(|choice| choice.value != value));
    options.extend(odd.map(|value| (Some(value), value.to_string())));
    select(label, options, &chosen, on_choose)
}

/// A line that unfolds into a form, which is made only then.
pub(super) fn fold(
    name: Option<String>,
    (is_open, toggle): (bool, Callback<()>),
    summary: Html,
    body: impl FnOnce() -> Html,
) -> Html {
    html! {
        <div class="ed-fold">
            <button type="button" data-place={name} aria-expanded={is_open.to_string()}
                onclick={toggle.reform(|_| ())}>{ icon(UNFOLD) }{ summary }</button>
            if is_open { <div class="stack">{ body() }</div> }
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub(super) struct MenuProps {
    pub icon: &'static str,
    pub label: AttrValue,
    /// Choosing a [`menu_item`] among them, or submitting a form, closes the menu.
    pub children: Html,
}

#[component]
pub(super) fn Menu(props: &MenuProps) -> Html {
    let open = use_state_eq(|| false);
    let (menu, opener, list) = (use_node_ref(), use_node_ref(), use_node_ref());
    use_effect_with(*open, {
        let list = list.clone();
        move |_| {
            let Some(list) = list.cast::<Element>() else { return };
            let only_field = list.query_selector("form:only-child input").ok().flatten();
            only_field.unwrap_or(list).unchecked_into::<HtmlElement>().focus().ok();
        }
    });
    let close = {
        let (open, opener) = (open.setter(), opener.clone());
        Callback::from(move |()| {
            opener.cast::<HtmlElement>().map(|opener| opener.focus());
            open.set(false);
        })
    };
    let toggle = {
        let open = open.clone();
        move |_| open.set(!*open)
    };
    let onclick = {
        let close = close.clone();
        move |event: MouseEvent| {
            if event.target_unchecked_into::<Element>().class_list().contains("ed-menu-item") {
                close.emit(());
            }
        }
    };
    let onkeydown = {
        let (close, is_open) = (close.clone(), *open);
        move |event: KeyboardEvent| {
            if is_open && event.key() == "Escape" {
                event.stop_propagation();
                close.emit(());
            }
        }
    };
    let onfocusout = {
        let (open, menu) = (open.setter(), menu.clone());
        move |event: FocusEvent| {
            let next = event.related_target().map(JsCast::unchecked_into::<Node>);
            if !menu.get().is_some_and(|menu| menu.contains(next.as_ref())) {
                open.set(false);
            }
        }
    };
    // Safari gives a clicked button no focus, so the list must be able to take it.
    html! {
        <div ref={menu} class="ed-menu" {onkeydown} {onfocusout}>
            <button ref={opener} type="button" class="button small" aria-expanded={open.to_string()}
                onclick={toggle}>{ icon(props.icon) }{ &props.label }</button>
            if *open {
                <div ref={list} class="ed-menu-list" tabindex="-1" role="group" aria-label={&props.label}
                    {onclick} onsubmit={close.reform(|_| ())}>{ props.children.clone() }</div>
            }
        </div>
    }
}

pub(super) fn menu_item(label: &str, on_click: Callback<()>) -> Html {
    html! {
        <button type="button" class="ed-menu-item" onclick={on_click.reform(|_| ())}>{ label }</button>
    }
}

#[derive(PartialEq, Properties)]
pub(super) struct NameFormProps {
    pub label: AttrValue,
    pub placeholder: AttrValue,
    pub on_add: Callback<String>,
    /// What the button does, if it is not "Add the" and the label.
    #[prop_or_default]
    pub action: Option<AttrValue>,
}

/// Asks for the name of something new.
#[component]
pub(super) fn NameForm(props: &NameFormProps) -> Html {
    let name = use_state(String::new);
    let onsubmit = {
        let (name, on_add) = (name.clone(), props.on_add.clone());
        move |event: SubmitEvent| {
            event.prevent_default();
            if !name.trim().is_empty() {
                on_add.emit(name.to_string());
                name.set(String::new());
            }
        }
    };
    let setter = name.setter();
    let add = || format!("Add the {}", props.label.to_lowercase()).into();
    html! {
        <form class="ed-inline" {onsubmit}>
            <TextField label={&props.label} placeholder={props.placeholder.clone()} required=true
                value={name.to_string()} on_input={move |typed| setter.set(typed)} />
            <button class="button square" aria-label={props.action.clone().unwrap_or_else(add)}>
                { icon(icons::PLUS) }
            </button>
        </form>
    }
}
