export {
  serveTarget,
  targetHandler,
  workerRunner,
  type WorkerRunner,
} from "./runners/on-workers.js";
export { createWorkerPool, type WorkerOptions, type WorkerPool } from "./workers/pool.js";
export { serveTasks } from "./workers/serve.js";
