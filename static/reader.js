// The worker that reads a patient's files. It answers one message.

import init, { read_file } from "./pmed_reader.js";

self.onmessage = async ({ data: [request, file] }) => {
  try {
    await init();
    self.postMessage([
      "done",
      read_file(request, file, (done) => self.postMessage(["progress", done])),
    ]);
  } catch (error) {
    self.postMessage([
      "failed",
      typeof error === "string" ? error : `the file could not be read (${error})`,
    ]);
  }
};
