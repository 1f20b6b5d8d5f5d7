// Starts the app on the page.

import init, { start_page } from "./pmed_frontend.js";

try {
  await init();
  start_page(new URL(".", import.meta.url).href);
} catch (error) {
  document.getElementById("starting").textContent =
    "P-Med could not start. Check your connection and reload, or try a newer browser.";
  throw error;
}
