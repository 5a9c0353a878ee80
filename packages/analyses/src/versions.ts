import analyses from "@epistrata/analyses/package.json" with { type: "json" };
import compartments from "@epistrata/compartments/package.json" with { type: "json" };
import inference from "@epistrata/inference/package.json" with { type: "json" };
import inputs from "@epistrata/inputs/package.json" with { type: "json" };
import mixing from "@epistrata/mixing/package.json" with { type: "json" };
import outputs from "@epistrata/outputs/package.json" with { type: "json" };

/** The releases that a result came from. */
export const VERSIONS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    [analyses, compartments, inference, inputs, mixing, outputs].map(({ name, version }) => [
      name,
      version,
    ]),
  ),
  node: process.versions.node,
};
