//! What the playground's worker calls.
#![cfg(target_family = "wasm")]

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub fn answer(question: &str) -> String {
    cykforest::playground::answer(question)
}

#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> String {
    cykforest::playground::decode(bytes)
}
