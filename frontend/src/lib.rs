//! The web app: a hospital portal, a patient's pages and an admin dashboard.
//!
//! Pages hold no keys and make no requests: they ask [`worker`], which runs `pmed_client`.

#![cfg(target_arch = "wasm32")]

mod account;
mod admin;
mod care;
mod hospital;
mod joining;
mod patient;
mod reader;
mod route;
mod sandbox;
mod shell;
mod status;
mod tab;
mod terms;
mod thread;
mod ui;
mod visit;
mod words;
mod worker;

use wasm_bindgen::prelude::*;
pub use worker::answer_call;

/// Starts the app. `assets` is the address of the folder that this module came from.
#[wasm_bindgen]
pub fn start_page(assets: String) {
    thread::ASSETS.get_or_init(|| assets);
    let root = gloo::utils::document().get_element_by_id("app").expect("index.html has it");
    yew::Renderer::<shell::App>::with_root(root).render();
}
