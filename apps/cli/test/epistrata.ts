import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

/** The bundled command, which `npm test` builds first. */
export const BIN = fileURLToPath(new URL("../../../bundle/lib/epistrata.js", import.meta.url));

const root = mkdtempSync(join(tmpdir(), "epistrata-"));
afterAll(() => rmSync(root, { recursive: true, force: true }));

const deadMirror = createServer((socket) => socket.once("data", () => socket.destroy())).unref();
await once(deadMirror.listen(0, "127.0.0.1"), "listening");

/** A new, empty folder that is removed after the file's tests. */
export const scratch = () => mkdtempSync(join(root, "case-"));

/** Starts the command with an empty cache and a mirror that hangs up, so it cannot go online. */
export function start(args: string[], { cwd = scratch(), env = {} } = {}) {
  const child = spawn(process.execPath, [BIN, ...args], {
    cwd,
    env: {
      ...process.env,
      EPISTRATA_DATA: undefined,
      EPISTRATA_CACHE: join(cwd, "cache"),
      EPISTRATA_MIRROR: `http://127.0.0.1:${deadMirror.address().port}/`,
      ...env,
    },
  });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  const ended = new Promise<typeof output & { code: number | null; cwd: string }>((resolve) =>
    child.on("close", (code) => resolve({ ...output, code, cwd })),
  );
  return { child, output, ended };
}

/** Runs the command to its end. */
export const epistrata = (...args: Parameters<typeof start>) => start(...args).ended;
