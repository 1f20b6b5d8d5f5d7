#![cfg(target_arch = "wasm32")]

mod hospital;
mod patient;
mod reader;
mod sandbox;
mod thread;
mod ui;
mod words;

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn start_page(assets: String) {
    thread::ASSETS.get_or_init(|| assets);
    let root = gloo::utils::document().get_element_by_id("app").expect("index.html has it");
    yew::Renderer::<sandbox::Sandbox>::with_root(root).render();
}
