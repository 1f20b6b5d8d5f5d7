import { startDemo } from "./demo";

/** Starts one demo for all tests, unless PMED_DEMO names the folder of one that is running. */
export default async function setup() {
  if (process.env.PMED_DEMO) return;
  const { folder, stop } = await startDemo();
  process.env.PMED_DEMO = folder;
  return stop;
}
