//! A patient's diary.

use uuid::Uuid;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(crate) struct DiaryProps {
    pub model: Uuid,
}

#[component]
pub(crate) fn DiaryPage(_: &DiaryProps) -> Html {
    Html::default()
}
