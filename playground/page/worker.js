// Runs the library off the page's thread. Its first message is the module, and each later one a job.
/* global wasm_bindgen */

self.addEventListener("message", (/** @type {MessageEvent<WebAssembly.Module | Job>} */ { data }) => {
  try {
    if (data instanceof WebAssembly.Module) wasm_bindgen.initSync({ module: data });
    else if (data instanceof ArrayBuffer) self.postMessage(wasm_bindgen.decode(new Uint8Array(data)));
    else self.postMessage(wasm_bindgen.answer(JSON.stringify(data)));
  } catch {
    // It has run out of memory or stack, or panicked.
    self.postMessage(null);
  }
});
