import { createHash } from "node:crypto";
import { mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { fetchIntoCache } from "../src/index.js";

const contents = Buffer.from("date,cases\n".repeat(500));
const sha256 = createHash("sha256").update(contents).digest("hex");
const file = { path: "tables/cases.csv", bytes: contents.length, sha256 };

const whole = (response) => response.end(contents);
const status = (code, headers?) => (response) => response.writeHead(code, headers).end();
const cut = (response) => {
  response.writeHead(200, { "content-length": contents.length });
  response.write(contents.subarray(0, 100), () => response.destroy());
};

/** A loopback server that gives these answers in turn, and then the last again. */
async function serve(...answers) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push({ url: request.url, at: performance.now() });
    answers[Math.min(requests.length, answers.length) - 1](response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const folder = await mkdtemp(join(tmpdir(), "epistrata-cache-"));
  onTestFinished(async () => {
    server.closeAllConnections();
    server.close();
    await rm(folder, { recursive: true });
  });
  const address = `http://127.0.0.1:${server.address().port}/mirror`;
  return {
    server,
    requests,
    target: join(folder, file.path),
    stored: () => readdir(join(folder, "tables")),
    fetch: (options?, files = [file]) =>
      fetchIntoCache(files, { address, folder, pauseSeconds: 0, ...options }),
  };
}

test("a file is downloaded once, with progress up to its size", async () => {
  const { fetch, requests, target } = await serve(whole);
  const progress = [];
  expect(await fetch({ onProgress: (step) => progress.push(step) })).toEqual([file]);
  expect(await fetch()).toEqual([]);
  expect(requests.map(({ url }) => url)).toEqual(["/mirror/tables/cases.csv"]);
  expect(progress.at(-1)).toMatchObject({ receivedBytes: 5500, totalBytes: 5500 });
  expect(await readFile(target)).toEqual(contents);
});

test("a file damaged in the cache is replaced", async () => {
  const { fetch, target } = await serve(whole);
  await fetch();
  await writeFile(target, "damaged");
  await fetch();
  expect(await readFile(target)).toEqual(contents);
});

test("a cut connection and a server error are tried again, and the user is told", async () => {
  const { fetch, target } = await serve(cut, status(503), whole);
  const told = [];
  await fetch({ onRetry: (message) => told.push(message) });
  expect(told).toEqual([expect.stringContaining("was cut"), expect.stringContaining("503")]);
  expect(await readFile(target)).toEqual(contents);
});

test("a connection that is always cut leaves no part of the file", async () => {
  const { fetch, stored } = await serve(cut);
  await expect(fetch()).rejects.toThrow("in 4 tries: the connection was cut");
  expect(await stored()).toEqual([]);
});

test("a 404 is not tried again, and the files before it are kept", async () => {
  const { fetch, requests, stored } = await serve(whole, status(404));
  const files = [file, { ...file, path: "tables/gone.csv" }];
  await expect(fetch({}, files)).rejects.toThrow("gone.csv: the server answered 404");
  expect(requests).toHaveLength(2);
  expect(await stored()).toEqual(["cases.csv"]);
});

test("after a 429 the pause that the server asks for is kept", async () => {
  const { fetch, requests } = await serve(status(429, { "retry-after": "1" }), whole);
  await fetch();
  expect(requests[1].at - requests[0].at).toBeGreaterThan(990);
});

test("a 429 that asks for an hour, as a date, ends the download at once", async () => {
  const later = new Date(Date.now() + 3_600_000).toUTCString();
  const { fetch } = await serve(status(429, { "retry-after": later }));
  await expect(fetch()).rejects.toThrow(/429 .* asks to wait 3\d{3} s/);
});

test("a file with the wrong checksum is never stored", async () => {
  const { fetch, stored } = await serve((response) => response.end(contents.toReversed()));
  await expect(fetch()).rejects.toMatchObject({ failure: "checksum" });
  expect(await stored()).toEqual([]);
});

test("an answer that runs past the file's size is dropped without waiting for its end", async () => {
  const { fetch } = await serve((response) => response.write(Buffer.alloc(6000)));
  await expect(fetch()).rejects.toMatchObject({ failure: "checksum" });
});

test("a server that falls silent, before or during the file, times out", async () => {
  for (const answer of [() => undefined, (response) => response.write("date")]) {
    const { fetch } = await serve(answer);
    const options = { attempts: 1, timeoutSeconds: 0.1 };
    await expect(fetch(options)).rejects.toMatchObject({ failure: "timeout" });
  }
});

test("a server that is down is reported as unreachable", async () => {
  const { fetch, server } = await serve(whole);
  server.close();
  await expect(fetch()).rejects.toThrow("no connection (ECONNREFUSED)");
});

test("two downloads into one folder at once leave one whole file", async () => {
  const { fetch, stored, target } = await serve(whole);
  await Promise.all([fetch(), fetch()]);
  expect(await stored()).toEqual(["cases.csv"]);
  expect(await readFile(target)).toEqual(contents);
});

test("a path outside the cache and an address that is not http are refused", async () => {
  const { fetch, requests } = await serve(whole);
  await expect(fetch({}, [{ ...file, path: "../cases.csv" }])).rejects.toThrow("not a plain path");
  await expect(fetch({ address: "mirror" })).rejects.toThrow("starts with http://");
  expect(requests).toEqual([]);
});
