use gloo::file::{Blob, ObjectUrl};
use gloo::timers::callback::Timeout;
use wasm_bindgen::JsCast;
use web_sys::{File, HtmlAnchorElement, HtmlInputElement};
use yew::prelude::*;

use crate::worker::Failure;

#[derive(PartialEq, Properties)]
pub(crate) struct FileButtonProps {
    /// Gets at least one file.
    pub on_files: Callback<Vec<File>>,
    #[prop_or_default]
    pub accept: Option<AttrValue>,
    #[prop_or_default]
    pub multiple: bool,
    #[prop_or_default]
    pub class: Classes,
    pub children: Html,
}

#[component]
pub(crate) fn FileButton(props: &FileButtonProps) -> Html {
    let onchange = props.on_files.filter_reform(|event: Event| {
        let input = event.target_unchecked_into::<HtmlInputElement>();
        let list = input.files()?;
        let files: Vec<File> = (0..list.length()).filter_map(|index| list.get(index)).collect();
        // Otherwise choosing the same file again would raise no event.
        input.set_value("");
        (!files.is_empty()).then_some(files)
    });
    let onchange = Callback::from(move |event| _ = onchange.emit(event));
    html! {
        <label class={classes!("button", props.class.clone())}>
            { props.children.clone() }
            <input type="file" class="visually-hidden" accept={&props.accept}
                multiple={props.multiple} {onchange} />
        </label>
    }
}

/// Reads a whole file, such as a pathway, into the page's memory.
pub(crate) async fn read_small_file(file: File) -> Result<Vec<u8>, String> {
    const MEGABYTES: f64 = 16.0;
    let name = file.name();
    if file.size() > MEGABYTES * 1e6 {
        return Err(format!("{name} is larger than the limit of {MEGABYTES} MB"));
    }
    let bytes = gloo::file::futures::read_as_bytes(&file.into()).await;
    bytes.map_err(|error| format!("{name} could not be read: {error}"))
}

/// A name for a download, from a user's title.
pub(crate) fn file_name(title: &str, extension: &str) -> String {
    let words = title.split(|letter: char| !letter.is_alphanumeric()).filter(|w| !w.is_empty());
    let stem: String =
        words.collect::<Vec<_>>().join("-").to_lowercase().chars().take(60).collect();
    format!("{}.{extension}", if stem.is_empty() { "untitled" } else { &stem })
}

pub(crate) async fn copy_link(link: String) -> Result<(), Failure> {
    let clipboard = gloo::utils::window().navigator().clipboard();
    let copied = !clipboard.is_undefined() && clipboard.write_text(&link).await.is_ok();
    copied.then(|| super::toast("Link copied")).ok_or("select the link, and copy it by hand".into())
}

/// Saves `text` as a file on the user's device.
pub(crate) fn download(name: &str, media_type: &str, text: &str) {
    let url = ObjectUrl::from(Blob::new_with_options(text, Some(media_type)));
    let link = gloo::utils::document().create_element("a").expect("a valid tag");
    let link: HtmlAnchorElement = link.unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    // Some browsers fetch the address only after asking where to save.
    Timeout::new(60_000, move || drop(url)).forget();
}
