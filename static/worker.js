// The worker that holds the keys. See frontend/src/worker.

import init, { answer_call } from "./pmed_frontend.js";

// The first message is the compiled module, and the rest are calls.
self.onmessage = ({ data: module_or_path }) => {
  const ready = init({ module_or_path });
  self.onmessage = ({ data }) => ready.then(() => answer_call(data));
};

// An error reaches the page, which a rejected promise does not.
self.onunhandledrejection = ({ reason }) => reportError(reason);
