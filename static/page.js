// Starts the app on the page.

import init, { start_page } from "./pmed_frontend.js";

// After a panic the app cannot go on, and must not look as if it could.
addEventListener("error", ({ error }) => {
  if (error instanceof WebAssembly.RuntimeError) document.getElementById("crashed").hidden = false;
});

try {
  await init();
  start_page(new URL(".", import.meta.url).href);
} catch (error) {
  document.getElementById("starting").textContent =
    "P-Med could not start. Check your connection and reload, or try a newer browser.";
  throw error;
}
