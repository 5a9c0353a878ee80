// Loaded ahead of the command, to report the peak memory of all its threads together.
import { isMainThread } from "node:worker_threads";

if (isMainThread) {
  process.on("exit", () => console.error(`peak bytes ${process.resourceUsage().maxRSS * 1024}`));
}
