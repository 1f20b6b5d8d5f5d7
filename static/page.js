// Starts the app on the page, or says in words why it cannot. Old browsers must be able to parse it.

function say(words) {
  document.getElementById("starting").textContent = words;
}

// After a panic the app cannot go on, and must not look as if it could.
addEventListener("error", ({ error }) => {
  if (error instanceof WebAssembly.RuntimeError) document.getElementById("crashed").hidden = false;
});

async function start() {
  const app = await import("./pmed_frontend.js");
  await app.default();
  app.start_page(new URL(".", import.meta.url).href);
}

if (!isSecureContext) {
  say("P-Med does not run over plain HTTP, where others could change it. Use its https:// address.");
} else {
  start().catch((error) => {
    say("P-Med could not start. Check your connection and reload, or try a newer browser.");
    throw error;
  });
}
