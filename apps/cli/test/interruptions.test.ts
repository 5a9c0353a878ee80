import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import { epistrata, scratch, start } from "./epistrata.js";
import { json, RUN, smallRun, text } from "./small-run.js";

// Long enough that several stops land in the search and among the chains.
const args = ["run", ...smallRun(28_000), "--workers", "2"];
const unbroken = scratch();

beforeAll(() => epistrata([...args, "--out", unbroken]));

function expectUnbrokenResults(out) {
  expect(readdirSync(join(out, RUN))).toEqual(readdirSync(join(unbroken, RUN)));
  for (const file of ["draws.csv", "effects.csv", "details.json"]) {
    expect(text(out, RUN, file) === text(unbroken, RUN, file), file).toBe(true);
  }
  expect(json(out, RUN, "summary.json").evaluations).toBe(
    json(unbroken, RUN, "summary.json").evaluations,
  );
}

async function until(condition, child) {
  while (!condition() && child.exitCode === null) await sleep(5);
}

it(
  "ends with the same draws after being stopped and killed at random moments",
  { timeout: 300_000 },
  async () => {
    const out = scratch();
    const has = (file) => () => existsSync(join(out, RUN, file));
    const total = json(unbroken, RUN, "summary.json").evaluations;
    const saved = () =>
      has("checkpoint.json")() ? json(out, RUN, "checkpoint.json").sampler.evaluations : 0;
    const delays = fc.sample(fc.noBias(fc.integer({ min: 200, max: 600 })), {
      seed: 5,
      numRuns: 30,
    });
    const stoppedAt = new Set();

    // The delays grow, so that stops land all along the run on a machine of any speed.
    for (let stop = 0; stop < 3 || saved() < total / 2; stop++) {
      const signal = (["SIGINT", "SIGKILL", "SIGTERM"] as const)[stop % 3];
      const { child, ended } = start([...args, "--out", out]);
      await until(has(".lock"), child);
      await sleep(delays[stop] * (1 + stop));
      child.kill(signal);
      const { code, stderr } = await ended;
      if (has("summary.json")()) break;
      expect(code).toBe({ SIGINT: 130, SIGTERM: 143, SIGKILL: null }[signal]);
      if (code) expect(stderr).toContain("run the same command to go on");
      stoppedAt.add(saved());
      rmSync(join(out, RUN, ".lock"), { recursive: true, force: true });
    }
    expect([...stoppedAt].filter((spent) => spent > 0 && spent < total)).not.toEqual([]);

    // Once more, while the results are being written. The run after it waits out the dead lock.
    const { child, ended } = start([...args, "--out", out]);
    await until(has("effects.csv"), child);
    child.kill("SIGKILL");
    await ended;

    expect((await epistrata([...args, "--out", out])).code).toBe(3);
    expectUnbrokenResults(out);
  },
);

it("replaces a worker that dies", async () => {
  const out = scratch();
  const [saboteur, death] = [join(out, "saboteur.cjs"), join(out, "died")];
  writeFileSync(
    saboteur,
    `const { threadId, parentPort } = require("node:worker_threads");
    if (threadId === 1) {
      const reply = parentPort.postMessage.bind(parentPort);
      let replies = 0;
      parentPort.postMessage = (...message) => {
        if (++replies < 10) return reply(...message);
        require("node:fs").writeFileSync(${JSON.stringify(death)}, "");
        process.exit(1);
      };
    }`,
  );
  await epistrata([...args, "--out", out], { env: { NODE_OPTIONS: `--require "${saboteur}"` } });
  expect(existsSync(death)).toBe(true);
  expectUnbrokenResults(out);
});

it("lets only one of two processes into a folder", async () => {
  const out = scratch();
  const both = await Promise.all([0, 1].map(() => epistrata([...args, "--out", out])));
  const kept = both.filter(({ stderr }) =>
    /Another process|already holds these results/.test(stderr),
  );
  expect(kept).toHaveLength(1);
  expectUnbrokenResults(out);
});

it("says that the disk is full, and goes on when there is room", async ({ skip }) => {
  const out = scratch();
  skip(
    spawnSync("mount", ["-t", "tmpfs", "-o", "size=40m", "tmpfs", out]).status !== 0,
    "cannot mount",
  );
  onTestFinished(() => void spawnSync("umount", [out]));
  writeFileSync(join(out, "ballast"), Buffer.alloc(40 * 2 ** 20 - 100_000));

  const { code, stderr } = await epistrata([...args, "--out", out]);
  expect([code, stderr]).toEqual([1, expect.stringContaining("the disk is full")]);
  expect(existsSync(join(out, RUN, "summary.json"))).toBe(false);

  rmSync(join(out, "ballast"));
  await epistrata([...args, "--out", out]);
  expectUnbrokenResults(out);
});
