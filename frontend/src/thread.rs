use std::rc::Rc;
use std::sync::OnceLock;

use gloo::events::EventListener;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};

/// The address of the folder that this build's files are served from.
pub(crate) static ASSETS: OnceLock<String> = OnceLock::new();

pub(crate) fn asset(name: &str) -> String {
    format!("{}{name}", ASSETS.get().expect("set at start"))
}

/// A web worker, which ends when this is dropped.
pub(crate) struct Thread {
    worker: Worker,
    _listeners: [EventListener; 2],
}

impl Thread {
    /// `on_message` gets `None` if the worker does not load, or crashes.
    pub(crate) fn spawn(script: &str, on_message: impl Fn(Option<JsValue>) + 'static) -> Self {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker = Worker::new_with_options(&asset(script), &options).expect("a valid address");
        let on_message = Rc::new(on_message);
        let _listeners = ["message", "error"].map(|kind| {
            let on_message = on_message.clone();
            EventListener::new(&worker, kind, move |event| {
                on_message(event.dyn_ref().map(MessageEvent::data));
            })
        });
        Self { worker, _listeners }
    }

    pub(crate) fn post(&self, message: &JsValue) {
        self.worker.post_message(message).expect("strings, files and modules can be sent");
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
