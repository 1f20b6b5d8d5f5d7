// The worker that holds the keys. See frontend/src/worker.

import init, { answer_call } from "./pmed_frontend.js";

const ready = init();

// reportError reaches the page, which a rejected promise would not.
self.onmessage = ({ data }) => ready.then(() => answer_call(data)).catch(reportError);
self.onunhandledrejection = ({ reason }) => reportError(reason);
