import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import {
  execute,
  executeAll,
  listResults,
  readInputs,
  readResult,
  redrawAll,
  StoredFolder,
} from "../src/index.js";
import { counting, scratch } from "./counting.js";

const disk = vi.hoisted(() => ({ beforeRename: undefined }));
vi.mock("node:fs/promises", async (original) => {
  const fs = await original();
  return { ...fs, rename: async (from, to) => (disk.beforeRename?.(to), fs.rename(from, to)) };
});
afterEach(() => void (disk.beforeRename = undefined));

const failure = (code) => Object.assign(new Error(code), { code });

function place() {
  const outDir = scratch();
  const path = (name = "") => join(outDir, "sum", name);
  const run = (values, options = {}, analysis = counting) =>
    execute(analysis, { values }, { outDir, workers: 1, ...options });
  return { outDir, path, run, text: (name) => readFileSync(path(name), "utf8") };
}

describe("a folder", () => {
  it("holds the result, its inputs and its page, and is skipped the second time", async () => {
    const { path, run, text } = place();
    expect(await run([1, 2])).toMatchObject({ state: "finished", page: path("report.html") });
    expect(await readResult(counting.format, path())).toMatchObject({ total: 3 });
    expect(await readInputs(await StoredFolder.open(path()))).toEqual([1, 2]);
    expect([text("report.html"), existsSync(path("checkpoint.json"))]).toEqual(["<p>3</p>", false]);
    expect(await run([1, 2])).toMatchObject({ state: "skipped", result: { total: 3 } });
  });

  it("loses only our own, unedited files to --overwrite", async () => {
    const { path, run } = place();
    await run([1, 2]);
    writeFileSync(path("figures/my.png"), "mine");
    writeFileSync(path("figures/value-2.svg"), "edited");
    await run([3], { overwrite: true });
    expect(readdirSync(path("figures"))).toEqual(["my.png", "value-2.svg", "value-3.svg"]);
  });

  it("keeps a new result when a figure of the user's has a name that its page needs", async () => {
    const { path, run, text } = place();
    await run([1], { pages: false });
    await run([1]);
    rmSync(path("summary.json"));
    writeFileSync(path("figures/value-5.svg"), "mine");
    await expect(run([5])).rejects.toThrow(
      "holds figures/value-5.svg, which epistrata did not write",
    );
    expect([text("figures/value-5.svg"), JSON.parse(text("summary.json")).total]).toEqual([
      "mine",
      5,
    ]);
  });

  it("is not changed by line endings that git converts", async () => {
    const { path, run, text } = place();
    await run([1]);
    writeFileSync(path("summary.json"), text("summary.json").replaceAll("\n", "\r\n"));
    expect((await run([1])).state).toBe("skipped");
  });

  it("cannot be made to remove a file outside it by an edited record", async () => {
    const { outDir, path, run } = place();
    await run([1]);
    writeFileSync(join(outDir, "outside"), "");
    const files = { "../outside": { part: "page", sha256: null } };
    writeFileSync(path(".epistrata.json"), JSON.stringify({ formatVersion: 1, files }));
    await expect(run([1])).rejects.toThrow(".epistrata.json is damaged");
    await run([1], { overwrite: true });
    expect(existsSync(join(outDir, "outside"))).toBe(true);
  });
});

it("leaves one whole result or the other, at whichever step a save is cut off", async () => {
  const totals = new Set();
  for (let step = 0, cut = true; cut; step++) {
    const { outDir, path, run, text } = place();
    await run([1, 2]);
    let renames = 0;
    disk.beforeRename = () => {
      if (renames++ >= step) throw failure("EIO");
    };
    cut = await run([10], { overwrite: true }).then(
      () => false,
      () => true,
    );
    disk.beforeRename = undefined;

    const expectWhole = () => {
      const { total, values } = JSON.parse(text("summary.json"));
      expect(text("values.csv")).toBe(`value\n${values.join("\n")}\n`);
      if (existsSync(path("report.html"))) expect(text("report.html")).toBe(`<p>${total}</p>`);
      totals.add(total);
    };
    if (existsSync(path("summary.json"))) expectWhole();
    expect((await redrawAll([counting.format], outDir)).runs).toMatchObject([
      { page: path("report.html") },
    ]);
    expectWhole();
  }
  expect([...totals]).toEqual([3, 10]);
});

it.for(["EPERM", "EBUSY"])("tries a rename again after %s", async (code) => {
  const refused = new Set();
  disk.beforeRename = (to) => {
    if (refused.has(to)) return;
    refused.add(to);
    throw failure(code);
  };
  expect((await place().run([1])).result.total).toBe(1);
});

it("goes on from its checkpoint", async () => {
  const { run } = place();
  const stop = new AbortController();
  const stopped = run([1, 2, 3], {
    signal: stop.signal,
    onProgress: (_, done) => done === 2 && stop.abort(),
  });
  await expect(stopped).rejects.toThrow("aborted");
  await expect(run([4])).rejects.toThrow("holds an unfinished run from other settings or data");
  const steps = [];
  const { result } = await run([1, 2, 3], { onProgress: (_, done) => steps.push(done) });
  expect([result.total, steps]).toEqual([6, [3]]);
});

it("removes the checkpoint that a finished run left behind, and not another run's", async () => {
  const { outDir, path, run } = place();
  await execute({ ...counting, canGoOn: () => true }, { values: [1, 2] }, { outDir });
  expect(existsSync(path("checkpoint.json"))).toBe(true);
  expect((await run([1, 2])).state).toBe("skipped");
  expect(existsSync(path("checkpoint.json"))).toBe(false);

  const stop = new AbortController();
  const options = { overwrite: true, signal: stop.signal, onProgress: () => stop.abort() };
  await expect(run([4, 5], options)).rejects.toThrow("aborted");
  expect((await run([1, 2])).state).toBe("skipped");
  expect(existsSync(path("checkpoint.json"))).toBe(true);
});

it("does not take a run for another because a setting was added since", async () => {
  const { outDir, run } = place();
  await run([1]);
  const later = { ...counting, comparable: (settings) => ({ scale: 1, ...settings }) };
  const again = (scale) => execute(later, { values: [1], settings: { scale } }, { outDir });
  expect((await again(1)).state).toBe("skipped");
  await expect(again(2)).rejects.toThrow("scale was 1 and is 2");
});

it("goes on past a run that fails, and lists it with its reason", async () => {
  const outDir = scratch();
  const requests = [
    { name: "a", values: null },
    { name: "b", values: [1] },
    { name: "Nul", values: [1] },
  ];
  const states = await executeAll(
    counting,
    requests,
    { outDir },
    (each) => each.error?.message ?? each.state,
  );
  expect(states).toEqual([
    expect.stringContaining("null"),
    "finished",
    expect.stringContaining("Windows refuses"),
  ]);
  expect(await listResults(counting.format, outDir)).toMatchObject([
    { folder: "a", state: "failed", reason: states[0] },
    { folder: "b", state: "finished" },
  ]);
});
