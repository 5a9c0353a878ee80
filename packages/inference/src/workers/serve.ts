import { parentPort, workerData } from "node:worker_threads";
import type { Reply } from "./protocol.js";

/**
 * Call this at the top level of a worker module for `createWorkerPool`. `setUp` runs once with the
 * pool's data, and returns the function that does each task.
 */
export function serveTasks<Data, Task, Result>(
  setUp: (data: Data) => Handler<Task, Result> | Promise<Handler<Task, Result>>,
): void {
  const port = parentPort;
  if (!port) throw new Error("This module serves a worker pool and cannot be run directly.");
  // Set up on the first task, so that a failure comes back as that task's error.
  let handler: Promise<Handler<Task, Result>> | undefined;
  const answer = async (task: Task): Promise<void> => {
    try {
      handler ??= Promise.resolve(setUp(workerData as Data));
      port.postMessage({ result: await (await handler)(task) } satisfies Reply<Result>);
    } catch (thrown) {
      const error = thrown instanceof Error ? thrown : new Error(String(thrown));
      port.postMessage({ error } satisfies Reply<Result>);
    }
  };
  port.on("message", (task: Task) => void answer(task));
}

type Handler<Task, Result> = (task: Task) => Result | Promise<Result>;
