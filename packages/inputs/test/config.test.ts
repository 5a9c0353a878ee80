import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { z } from "zod";
import { checkConfig, readConfig } from "../src/index.js";
import { file, refusal, times } from "./files.js";

const schema = z.strictObject({
  country: z.string().default("FRA"),
  start: z.iso.date().optional(),
  sampler: z
    .strictObject({ chains: z.int().min(1), adapt: z.boolean(), step: z.number() })
    .partial()
    .optional(),
  delays: z
    .array(z.union([z.number(), z.strictObject({ mean: z.number().positive() })]))
    .optional(),
  kind: z.enum(["base", "household"]).optional(),
});
const YAML =
  "country: NO\nstart: 2020-03-13\nsampler:\n  chains: 8\n  adapt: true\n  step: 1e-3\nkind: base\n";
const VALUE = {
  country: "NO",
  start: "2020-03-13",
  sampler: { chains: 8, adapt: true, step: 0.001 },
  kind: "base",
};
const read = (content: string | Uint8Array) => readConfig(file(content, "run.yaml"), schema);

test.each<[string, string | Uint8Array]>([
  ["YAML", YAML],
  ["YAML with a byte-order mark and Windows line ends", `\ufeff${YAML.replaceAll("\n", "\r\n")}`],
  ["UTF-16", iconv.encode(YAML, "utf-16le", { addBOM: true })],
  ["a code page", iconv.encode(`# Modèle\n${YAML}`, "windows-1252")],
  ["YAML indented with tabs", YAML.replaceAll("  ", "\t")],
  [
    "other spellings of its values",
    YAML.replace("8", '"8"')
      .replace("true", "yes")
      .replace("1e-3", "0,001")
      .replace("base", "Base")
      .replace("2020-03-13", "13/03/2020"),
  ],
  ["JSON indented with tabs", JSON.stringify(VALUE, null, "\t")],
  [
    "JSON with comments and a trailing comma",
    `// Norway\n${JSON.stringify(VALUE).replace(/}$/, ", /* last */}")}`,
  ],
])("a config saved as %s gives the same settings", async (_, content) => {
  expect(await read(content)).toEqual(VALUE);
});

test("a file of comments only gives the defaults", async () => {
  expect(await read("# nothing yet\n")).toEqual({ country: "FRA" });
});

test("each problem is named by file, line and key", async () => {
  const { message } = await refusal(
    read("sampler:\n  chains: 0\n  adpat: true\ndelays:\n  - 3\n  - mean: -1\nkind: houshold\n"),
  );
  expect(message.split("\n")).toEqual([
    "run.yaml, line 2, sampler.chains: 0 is out of range: it must be at least 1.",
    'run.yaml, line 3, sampler.adpat: There is no such setting. Did you mean "adapt"?',
    "run.yaml, line 6, delays[1].mean: -1 is out of range: it must be more than 0.",
    'run.yaml, line 7, kind: Expected one of base, household, but found "houshold". Did you mean "household"?',
  ]);
});

test.each([
  ["a key set twice", "duplicate-key", "kind: base\nkind: household\n"],
  ["a JSON key set twice", "duplicate-key", '{"kind": "base",\n"kind": "household"}'],
  ["an unclosed bracket", "bad-syntax", "kind: base\ndelays: [1, 2"],
  ["a date that could be either way round", "bad-value", "kind: base\nstart: 03/04/2020"],
  ["a comma that could group thousands", "bad-value", "sampler:\n  step: 1,000"],
])("%s is refused as %s", async (_, code, text) => {
  expect((await refusal(read(text))).problem).toMatchObject({ code, row: 2 });
});

test("aliases and merges work, but not those that multiply or loop", async () => {
  expect((await read("delays:\n  - &usual {mean: 2}\n  - <<: *usual\n")).delays).toEqual([
    { mean: 2 },
    { mean: 2 },
  ]);
  const levels = times(12, 0).map(
    (_, level) => `a${level + 1}: &a${level + 1} [${times(9, `*a${level}`)}]`,
  );
  expect((await refusal(read(["a0: &a0 x", ...levels].join("\n")))).problem.code).toBe("too-large");
  expect((await refusal(read("delays: &loop [*loop]"))).problem.code).toBe("bad-syntax");
});

test("text in another script's code page is refused, unless it is a comment", async () => {
  const cyrillic = (text: string) => read(iconv.encode(text, "windows-1251"));
  expect(await cyrillic(`# Москва\n${YAML}`)).toEqual(VALUE);
  expect((await refusal(cyrillic("kind: base\ncountry: Москва"))).problem).toMatchObject({
    code: "unknown-encoding",
    row: 2,
  });
});

test("an oversized config is refused", async () => {
  expect((await refusal(read("#".repeat(3e6)))).problem.code).toBe("too-large");
});

test("settings in memory are checked in the same way, and left unchanged", async () => {
  const given = { sampler: { chains: "4" } };
  expect(checkConfig(given, schema).sampler).toEqual({ chains: 4 });
  expect(given.sampler.chains).toBe("4");
  expect((await refusal(() => checkConfig({ zzz: 1 }, schema))).problem.fix).toContain(
    "country, start",
  );
});
