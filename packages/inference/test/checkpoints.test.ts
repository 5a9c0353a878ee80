import { expect, test } from "vitest";
import { calibrate, type Checkpoint, type SamplerOptions } from "../src/index.js";
import stored from "./fixtures/checkpoint-1.json" with { type: "json" };
import { banana, flat } from "./targets.js";

async function record(options: SamplerOptions) {
  const texts: string[] = [];
  const onCheckpoint = (checkpoint: Checkpoint) => void texts.push(JSON.stringify(checkpoint));
  const result = await calibrate(banana, { ...options, onCheckpoint, checkpointSeconds: 0 });
  return { result, checkpoints: texts.map((text) => JSON.parse(text)) };
}

test.each<SamplerOptions>([
  { chains: 2, iterations: 700 },
  { method: "haario", iterations: 1500 },
  { iterations: 400, powers: [1, 0.3], annealing: 50, chains: 3, blocks: [["x"], ["y"]] },
])(
  "resuming early, midway or at the end gives the result of an unbroken run under %j",
  async (options) => {
    const { result, checkpoints } = await record(options);
    for (const at of [3, 12, checkpoints.length - 3, checkpoints.length - 1]) {
      expect(await calibrate(banana, { ...options, resume: checkpoints[at] })).toEqual(result);
    }
  },
);

test.each([2, 15])(
  "a run aborted at report %d hands over a checkpoint that resumes",
  async (at) => {
    const controller = new AbortController();
    let [reports, resume]: [number, Checkpoint?] = [0];
    const aborted = calibrate(banana, {
      signal: controller.signal,
      onProgress: () => void (++reports === at && controller.abort(new Error("Interrupted"))),
      onCheckpoint: (checkpoint) => void (resume = checkpoint),
    });
    await expect(aborted).rejects.toThrow("Interrupted");
    expect(resume.evaluations).toBeGreaterThan(0);
    expect(await calibrate(banana, { resume })).toEqual(await calibrate(banana));
  },
);

test("a run that spent its budget goes on under a larger one", async () => {
  const { result, checkpoints } = await record({ maxEvaluations: 2000 });
  expect(result.verdict.converged).toBe(false);
  const longer = await calibrate(banana, { resume: checkpoints.at(-1) });
  expect(longer.verdict.converged).toBe(true);
});

test("a checkpoint of other settings, other priors, a newer format or in pieces is refused", async () => {
  const resume = (await record({ iterations: 30 })).checkpoints.at(-1);
  const options = { iterations: 30, resume };
  const otherPriors = { ...banana, parameters: [flat("x", -1, 1), banana.parameters[1]] };
  await expect(calibrate(banana, { ...options, seed: 2 })).rejects.toThrow(/different seed/);
  await expect(calibrate(otherPriors, options)).rejects.toThrow(/different parameters/);
  const changed = (change) => calibrate(banana, { ...options, resume: { ...resume, ...change } });
  await expect(changed({ formatVersion: 2 })).rejects.toThrow(/has format 2/);
  await expect(changed({ sampling: {} })).rejects.toThrow(/damaged/);
});

test("a checkpoint that cannot be stored stops the run", async () => {
  const onCheckpoint = () => Promise.reject(new Error("Disk full"));
  await expect(calibrate(banana, { onCheckpoint, checkpointSeconds: 0 })).rejects.toThrow(
    "Disk full",
  );
});

test("a stored checkpoint of format 1 resumes", async () => {
  const options = { chains: 2, draws: 50, minBulkEss: 10, iterations: 600 };
  const result = await calibrate(banana, { ...options, resume: stored });
  expect(result.iterations).toBe(600);
  const sinceStored = result.evaluations - stored.evaluations;
  expect(sinceStored).toBeLessThan((await calibrate(banana, options)).evaluations);
  expect(result.logLikelihood[0]).toContain(stored.sampling.draws[0][0].at(-1).logLikelihood);
});
