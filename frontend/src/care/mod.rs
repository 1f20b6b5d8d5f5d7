//! The patient and the care team: sharing, the inbox and replies.

use pmed_client::api::Certificate;
use uuid::Uuid;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(crate) struct SharingProps {
    pub certificate: Certificate,
}

/// On a pathway's card under "My care".
#[component]
pub(crate) fn Sharing(_: &SharingProps) -> Html {
    Html::default()
}

#[derive(PartialEq, Properties)]
pub(crate) struct IdProps {
    pub id: Uuid,
}

/// On a result's page, by the query's id.
#[component]
pub(crate) fn TeamNote(_: &IdProps) -> Html {
    Html::default()
}

#[component]
pub(crate) fn Inbox() -> Html {
    Html::default()
}

/// One patient's shared results, by the request's id.
#[component]
pub(crate) fn SharedPatient(_: &IdProps) -> Html {
    Html::default()
}
