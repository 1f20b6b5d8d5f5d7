//! The fields that show something other than what the model holds, because it did not parse.

use yew::prelude::*;

use super::store::{Edit, use_store};
use crate::ui::toast;

#[derive(Clone, PartialEq)]
pub(crate) struct Mistype {
    /// The id of the field's element.
    pub field: AttrValue,
    pub label: AttrValue,
    pub text: String,
}

#[derive(PartialEq, Properties)]
pub(crate) struct MistypeScopeProps {
    pub children: Html,
}

#[component]
pub(crate) fn MistypeScope(props: &MistypeScopeProps) -> Html {
    let (list, edit) = use_store(Vec::<Mistype>::new);
    html! {
        <ContextProvider<Edit<Vec<Mistype>>> context={edit}>
            <ContextProvider<Vec<Mistype>> context={list.0.clone()}>
                { props.children.clone() }
            </ContextProvider<Vec<Mistype>>>
        </ContextProvider<Edit<Vec<Mistype>>>>
    }
}

#[hook]
pub(crate) fn use_mistypes() -> Vec<Mistype> {
    use_context().unwrap_or_default()
}

/// Lists a field for as long as it is wrong, and says so if it goes from the screen like that.
#[hook]
pub(super) fn use_listing(mistype: Option<Mistype>) {
    let list = use_context::<Edit<Vec<Mistype>>>();
    let last = use_mut_ref(|| None);
    last.replace(mistype.clone());
    use_effect_with((), move |()| {
        move || _ = last.take().map(|Mistype { label, text, .. }| toast(format!("{label}: {text}")))
    });
    use_effect_with(mistype, |mistype| {
        let listed = list.zip(mistype.clone());
        if let Some((list, mistype)) = listed.clone() {
            list.run(|list| list.push(mistype));
        }
        move || {
            if let Some((list, mistype)) = listed {
                list.run(move |list| list.retain(|other| *other != mistype));
            }
        }
    });
}
