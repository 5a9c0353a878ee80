import { expect, test } from "vitest";
import { calibrate, type Checkpoint, type SamplerOptions } from "../src/index.js";
import stored from "./fixtures/checkpoint-1.json" with { type: "json" };
import secondFormat from "./fixtures/checkpoint-2.json" with { type: "json" };
import released from "./fixtures/checkpoints-1.json" with { type: "json" };
import { banana, bimodal, correlated, flat, quick } from "./targets.js";

async function record(options: SamplerOptions, target = banana) {
  const texts: string[] = [];
  const onCheckpoint = (checkpoint: Checkpoint) => void texts.push(JSON.stringify(checkpoint));
  const result = await calibrate(target, { ...options, onCheckpoint, checkpointSeconds: 0 });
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

test.each([
  ["converged chains hand their last checkpoint to onConverged", {}, [0, 1]],
  [
    "chains that ran out of budget still store theirs",
    { maxEvaluations: 1000, minBulkEss: 5000 },
    [1, 0],
  ],
])("%s", async (_, budget, counts) => {
  const [stored, held] = [[], []];
  const result = await calibrate(banana, {
    ...quick,
    ...budget,
    checkpointSeconds: Infinity,
    onCheckpoint: (checkpoint) => void stored.push(checkpoint),
    onConverged: (checkpoint) => void held.push(checkpoint),
  });
  expect([stored.length, held.length]).toEqual(counts);
  const [resume] = [...stored, ...held];
  expect(await calibrate(banana, { ...quick, ...budget, resume })).toEqual(result);
});

test.each([2, 11])(
  "a run aborted at report %d hands over a checkpoint that resumes",
  async (at) => {
    const controller = new AbortController();
    let [reports, resume]: [number, Checkpoint?] = [0];
    const aborted = calibrate(banana, {
      ...quick,
      signal: controller.signal,
      onProgress: () => void (++reports === at && controller.abort(new Error("Interrupted"))),
      onCheckpoint: (checkpoint) => void (resume = checkpoint),
    });
    await expect(aborted).rejects.toThrow("Interrupted");
    expect(resume.evaluations).toBeGreaterThan(0);
    expect(await calibrate(banana, { ...quick, resume })).toEqual(await calibrate(banana, quick));
  },
);

test.each([
  ["two modes", bimodal, {}, [1000, 3000, 6000, 14_000, 28_000]],
  ["a curved ridge", banana, {}, [2000, 6000, 7000]],
  ["chains from the priors", bimodal, { starts: 0 }, [1000, 3333, 5000]],
])("%s: each larger budget ends as an unbroken run would", async (_, target, options, budgets) => {
  let resume;
  for (const maxEvaluations of budgets) {
    const all = { ...options, minBulkEss: 300, maxEvaluations };
    let expected;
    const unbroken = await calibrate(target, {
      ...all,
      onCheckpoint: (last) => void (expected = last),
    });
    const onCheckpoint = (checkpoint) => void (resume = JSON.parse(JSON.stringify(checkpoint)));
    expect(await calibrate(target, { ...all, resume, onCheckpoint })).toEqual(unbroken);
    expect(resume).toEqual(JSON.parse(JSON.stringify(expected)));
  }
});

test("a run interrupted in its search ends as an unbroken one under a higher or lower budget", async () => {
  const options = { iterations: 20 };
  const { checkpoints } = await record({ ...options, maxEvaluations: 15_000 }, bimodal);
  for (const maxEvaluations of [4000, 15_000, 100_000]) {
    const unbroken = await calibrate(bimodal, { ...options, maxEvaluations });
    for (const resume of [checkpoints[2], checkpoints[7], checkpoints[8]])
      expect(await calibrate(bimodal, { ...options, maxEvaluations, resume })).toEqual(unbroken);
  }
});

test("a larger budget keeps the work done after a whole search", async () => {
  const [target, options] = [
    { ...banana, fits: undefined, derived: undefined },
    { minBulkEss: 1000, maxEvaluations: 12_000 },
  ];
  const resume = (await record(options, target)).checkpoints.at(-1);
  const counts = [];
  const onProgress = ({ evaluations }) => counts.push(evaluations);
  await calibrate(target, { ...options, maxEvaluations: 14_000, resume, onProgress });
  expect(counts[0]).toBeGreaterThan(4000);
});

test.each([1, 2, 3])(
  "a search cut short is said, and the budget advised completes it: seed %d",
  async (seed) => {
    const options = { seed };
    const { result, checkpoints } = await record({ ...options, maxEvaluations: 1000 }, bimodal);
    const [, advised] = /cut the search.* to about ([\d,]+)/.exec(result.verdict.warnings[0]);
    const maxEvaluations = Number(advised.replace(",", ""));
    const longer = await calibrate(bimodal, {
      ...options,
      maxEvaluations,
      resume: checkpoints.at(-1),
    });
    expect(longer.verdict.warnings).toEqual([]);
    expect(Math.abs(longer.modes[0].share - 0.7)).toBeLessThan(0.1);
  },
);

test("a checkpoint of other settings, other priors, a newer format or in pieces is refused", async () => {
  const resume = (await record({ iterations: 30 })).checkpoints.at(-1);
  const options = { iterations: 30, resume };
  const otherPriors = { ...banana, parameters: [flat("x", -1, 1), banana.parameters[1]] };
  await expect(calibrate(banana, { ...options, seed: 2 })).rejects.toThrow(/different seed/);
  await expect(calibrate(otherPriors, options)).rejects.toThrow(/different parameters/);
  const changed = (change) => calibrate(banana, { ...options, resume: { ...resume, ...change } });
  await expect(changed({ formatVersion: 3 })).rejects.toThrow(/has format 3/);
  await expect(changed({ formatVersion: 1 })).rejects.toThrow(/damaged/);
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

test("a stored checkpoint of format 2 resumes with its draws and its surrogate", async () => {
  const options = { chains: 2, draws: 20, minBulkEss: 10, iterations: 400, fewestDraws: true };
  const { checkpoints, result } = await record({ ...options, resume: secondFormat });
  const { draws, learning } = checkpoints.find(({ sampling }) => sampling).sampling;
  expect(draws).toEqual(secondFormat.sampling.draws);
  expect(learning).toEqual(secondFormat.sampling.learning);
  expect(result.iterations).toBe(400);
});

const small = { chains: 2, draws: 20, minBulkEss: 10 };

test("a format 1 search that was cut short is done again under a larger budget", async () => {
  const resume = released.shortSearch;
  const same = await calibrate(bimodal, { ...small, maxEvaluations: 1000, resume });
  expect(same.verdict.warnings[0]).toMatch(/cut the search/);
  expect(await calibrate(bimodal, { ...small, resume })).toEqual(await calibrate(bimodal, small));
});

test("a format 1 run that had converged goes on only if its tails fall short", async () => {
  const [target, resume] = [{ ...correlated(1), fits: undefined }, released.converged];
  const lenient = await calibrate(target, { ...small, minTailEss: 1, resume });
  expect(lenient.evaluations).toBe(resume.evaluations);
  const strict = await calibrate(target, { ...small, minTailEss: 100, resume });
  expect(strict.verdict.minTailEss).toBeGreaterThanOrEqual(100);
});

test("a format 1 run under a piled prior starts again on the scale that suits it", async () => {
  const target = {
    parameters: [{ name: "p", prior: { distribution: "beta", alpha: 0.05, beta: 1 } as const }],
    logLikelihood: ([p]) => Math.log(p),
  };
  const options = { chains: 2, iterations: 20 };
  expect(await calibrate(target, { ...options, resume: released.piled })).toEqual(
    await calibrate(target, options),
  );
});
