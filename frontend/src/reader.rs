//! The page's end of the worker that reads files (`frontend/reader`).

use futures::StreamExt;
use futures::channel::mpsc;
use js_sys::Array;
use serde::Serialize;
use serde::de::DeserializeOwned;
use web_sys::File;
use yew::Callback;

use crate::thread::Thread;

/// Reads `file` off the page's thread. Dropping the future stops the work.
pub(crate) async fn read<Request: Serialize, Reply: DeserializeOwned>(
    request: &Request,
    file: &File,
    on_progress: Callback<f64>,
) -> Result<Reply, String> {
    let request = serde_json::to_string(request).map_err(|error| error.to_string())?;
    let (sender, mut messages) = mpsc::unbounded();
    let thread = Thread::spawn("reader.js", move |message| drop(sender.unbounded_send(message)));
    thread.post(&Array::of2(&request.into(), file));
    while let Some(Some(message)) = messages.next().await {
        let message = Array::from(&message);
        let text = || message.get(1).as_string().unwrap_or_default();
        match message.get(0).as_string().as_deref() {
            Some("progress") => on_progress.emit(message.get(1).as_f64().unwrap_or_default()),
            Some("done") => return serde_json::from_str(&text()).map_err(|e| e.to_string()),
            _ => return Err(text()),
        }
    }
    Err("the file reader could not be loaded; check your connection, or reload the page".into())
}
