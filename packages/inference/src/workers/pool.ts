// Tinypool and Piscina start workers from a file inside their own package, which an application
// bundled into one folder no longer has. Neither redoes the task of a worker that dies.
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { checkCount } from "../checks.js";
import type { Reply } from "./protocol.js";

/** How many threads to use. */
export interface WorkerOptions {
  /** The most threads to start; each starts when first needed. Default: one per core. */
  readonly workers?: number;
}

/** Threads that do tasks. Idle ones do not keep the process alive. */
export interface WorkerPool<Task, Result> {
  /** Does one task on the first free worker. */
  readonly run: (task: Task) => Promise<Result>;
  /** Does all tasks and gives their results in the same order. */
  readonly map: (tasks: readonly Task[]) => Promise<Result[]>;
  /** Stops the threads. Unfinished tasks are rejected. */
  readonly close: () => Promise<void>;
}

interface Job<Task, Result> {
  readonly task: Task;
  readonly resolve: (result: Result) => void;
  readonly reject: (error: unknown) => void;
  attempts: number;
}

const MOST_ATTEMPTS = 3;

/**
 * A pool of threads that each load `module`, which calls `serveTasks`. Data, tasks and results are
 * copied by structured cloning. A worker that dies is replaced and its task is done again, three
 * times at most; an error thrown by a task rejects that task alone.
 */
export function createWorkerPool<Task, Result>(
  module: URL | string,
  data: unknown,
  { workers = availableParallelism() }: WorkerOptions = {},
): WorkerPool<Task, Result> {
  checkCount("The number of workers", workers, 1);
  const pool = new Pool<Task, Result>(module, data, workers);
  return {
    run: (task) => pool.run(task),
    map: (tasks) => Promise.all(tasks.map((task) => pool.run(task))),
    close: () => pool.close(),
  };
}

class Pool<Task, Result> {
  private readonly waiting: Job<Task, Result>[] = [];
  private readonly jobs = new Map<Worker, Job<Task, Result> | undefined>();
  private closed = false;

  constructor(
    private readonly module: URL | string,
    private readonly data: unknown,
    private readonly size: number,
  ) {}

  run(task: Task): Promise<Result> {
    if (this.closed) return Promise.reject(new Error("The worker pool is closed."));
    return new Promise((resolve, reject) => {
      this.waiting.push({ task, resolve, reject, attempts: 0 });
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    const workers = [...this.jobs.keys()];
    const unfinished = [...this.waiting.splice(0), ...this.jobs.values()];
    this.jobs.clear();
    for (const job of unfinished) job?.reject(new Error("The worker pool was closed."));
    await Promise.all(workers.map((worker) => worker.terminate()));
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const idle = [...this.jobs].find(([, job]) => !job)?.[0];
      if (!idle && this.jobs.size >= this.size) return;
      const [job] = this.waiting.splice(0, 1);
      try {
        this.assign(idle ?? this.start(), job);
      } catch (error) {
        job.reject(error);
      }
    }
  }

  private assign(worker: Worker, job: Job<Task, Result>): void {
    worker.postMessage(job.task);
    job.attempts++;
    this.jobs.set(worker, job);
    worker.ref();
  }

  private start(): Worker {
    const worker = new Worker(this.module, { workerData: this.data });
    let cause: Error | undefined;
    worker.on("message", (reply: Reply<Result>) => this.settle(worker, reply));
    worker.on("error", (error) => (cause = error));
    worker.on("exit", (code) => this.replace(worker, cause ?? new Error(`exit code ${code}`)));
    worker.unref();
    this.jobs.set(worker, undefined);
    return worker;
  }

  private settle(worker: Worker, reply: Reply<Result>): void {
    const job = this.jobs.get(worker);
    if (!job) return;
    this.jobs.set(worker, undefined);
    worker.unref();
    if ("error" in reply) job.reject(reply.error);
    else job.resolve(reply.result);
    this.dispatch();
  }

  private replace(worker: Worker, cause: Error): void {
    const job = this.jobs.get(worker);
    this.jobs.delete(worker);
    if (job && job.attempts < MOST_ATTEMPTS) this.waiting.unshift(job);
    else {
      const message = `A worker died ${MOST_ATTEMPTS} times on the same task: ${cause.message}`;
      job?.reject(new Error(message, { cause }));
    }
    this.dispatch();
  }
}
