import { minus, model, times } from "../../src/index.js";

// Three infectious stages and a contact matrix that differs by run. All numbers are synthetic.
const ages = Array.from({ length: 7 }, (_, band) => `${10 * band}`);

export const stagedModel = model("S", "I", "R")
  .chain("I", 3)
  .stratify("age", ages)
  .parameters("beta")
  .parameter("population", { by: ["age"] })
  .parameter("seeds", { by: ["age"] })
  .parameter("susceptibility", { by: ["age"] })
  .parameter("contacts", { by: ["age", "age"] })
  .initial("S", minus("population", "seeds"))
  .initial("I", "seeds")
  .infection("infection", {
    from: "S",
    to: "I",
    rate: times("beta", "susceptibility"),
    infectious: { I1: 0.02, I2: 0.9, I3: 0.08 },
    mixing: { by: "age", contacts: "contacts" },
    denominator: "initial",
  })
  .transition("recovery", { from: "I", to: "R", rate: 0.1 })
  .output("susceptible", { stock: "S", by: ["age"] });

export const stagedInputs = {
  beta: 0.05,
  population: [22_000, 20_000, 17_000, 14_000, 11_000, 9000, 7000],
  seeds: 7,
  susceptibility: [0.4, 0.4, 1, 1, 1, 1, 1.5],
  contacts: ages.map((_, row) =>
    ages.map((_, column) => (row === column ? 4 : 1 + (column % 3) / 4)),
  ),
};
