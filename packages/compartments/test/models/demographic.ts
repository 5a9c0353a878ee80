import { minus, model, over, times } from "../../src/index.js";

// Ageing, deaths, branching by severity and partly assortative mixing. All numbers are synthetic.
const ages = Array.from({ length: 9 }, (_, band) => `${10 * band}`);
const onset = over(1, "latentPeriod");
const removal = over(1, "infectiousPeriod");

export const demographicModel = model("S", "E", "IM", "IS", "IC", "DS", "DC", "R")
  .stratify("age", ages)
  .parameters("beta", "latentPeriod", "infectiousPeriod", "mortality", "assortativity")
  .parameter("population", { by: ["age"] })
  .parameter("seeds", { by: ["age"] })
  .parameter("susceptibility", { by: ["age"] })
  .parameter("severe", { by: ["age"], default: 0.1 })
  .parameter("critical", { by: ["age"], default: 0.05 })
  .initial("S", minus("population", "seeds"))
  .initial("E", "seeds")
  .infection("infection", {
    from: "S",
    to: "E",
    rate: times("beta", "susceptibility"),
    infectious: ["IM", "IS", "IC"],
    mixing: { by: "age", assortativity: "assortativity" },
  })
  .transition("mild", {
    from: "E",
    to: "IM",
    rate: times(onset, minus(minus(1, "severe"), "critical")),
  })
  .transition("severe", { from: "E", to: "IS", rate: times(onset, "severe") })
  .transition("critical", { from: "E", to: "IC", rate: times(onset, "critical") })
  .transition("mildRecovery", { from: "IM", to: "R", rate: removal })
  .transition("severeIsolation", { from: "IS", to: "DS", rate: removal })
  .transition("criticalIsolation", { from: "IC", to: "DC", rate: removal })
  .transition("discharge", { from: ["DS", "DC"], to: "R", rate: 1 / 28 })
  .death("diseaseDeath", { from: "DC", rate: 0.02 })
  .death("naturalDeath", { rate: "mortality" })
  .ageing("ageing", { by: "age", rate: 1 / 3650 })
  .output("infections", { flow: "infection", measure: "cumulative" })
  .output("infectionRate", { flow: "infection", measure: "rate" })
  .output("deaths", { flow: "diseaseDeath", measure: "cumulative" });

export const demographicInputs = {
  beta: 1.2,
  latentPeriod: 3.7,
  infectiousPeriod: 3.5,
  mortality: 1 / (365 * 75),
  assortativity: 0.004,
  population: ages.map((_, band) => 1e6 * (10 - band)),
  seeds: 0.1,
  susceptibility: ages.map((_, band) => 0.2 + 0.1 * band),
};
