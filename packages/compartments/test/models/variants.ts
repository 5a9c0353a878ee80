import { byStratum, minus, model, over, plus, table, times } from "../../src/index.js";

// Three strains with reinfection, vaccination and four settings. All numbers are synthetic.
export const DAYS = 1096;
const strains = ["first", "second", "third"];
const protection = [
  [1, 0.82, 0.45],
  [1, 1, 0.45],
  [1, 1, 1],
];

export function variantsModel(bands = 5) {
  const ages = Array.from({ length: bands }, (_, band) => `band ${band}`);
  const escape = table(["strain"], [0, 0.3, 0.6]);
  const hazard = times(
    "transmission",
    "walk",
    "susceptibility",
    table(["strain"], [1, 1.5, 2]),
    byStratum("vaccination", { no: 1, yes: minus(1, times(0.7, minus(1, escape))) }),
  );
  const contacts = plus(
    times("homeWeight", "home"),
    times("schoolWeight", "school"),
    times("workWeight", "work"),
    times("otherWeight", "other"),
  );
  const spread = {
    to: "E",
    rate: hazard,
    infectious: { E3: 0.5, E4: 0.5, I: 1 },
    mixing: { by: "age", contacts },
    denominator: "initial",
  } as const;

  return model("S", "E", "I", "R")
    .chain("E", 4)
    .chain("I", 4)
    .stratify("age", ages)
    .stratify("vaccination", ["no", "yes"])
    .strains(strains, ["E", "I", "R"])
    .parameters("transmission", "activePeriod")
    .parameter("population", { by: ["age"] })
    .parameter("susceptibility", { by: ["age"], default: 1 })
    .parameter("seedStart", { by: ["strain"] })
    .parameter("seeds", { by: ["age", "vaccination"] })
    .parameter("risk", { by: ["age", "vaccination", "strain"] })
    .parameter("home", { by: ["age", "age"] })
    .parameter("school", { by: ["age", "age"] })
    .parameter("work", { by: ["age", "age"] })
    .parameter("other", { by: ["age", "age"] })
    .series("homeWeight", { default: 1 })
    .series("schoolWeight")
    .series("workWeight")
    .series("otherWeight")
    .series("walk", { every: 0.5 })
    .series("uptake", { by: ["age"], interpolation: "step" })
    .initial("S", "population", { vaccination: "no" })
    .infection("infection", { from: "S", ...spread })
    .infection("reinfection", { from: "R", ...spread })
    .adjust("reinfection", minus(1, table(["strain", "strain"], protection)))
    .transition("onset", {
      from: "E",
      to: "I",
      rate: over(1, table(["strain"], [6.65, 4.41, 3.42])),
    })
    .transition("recovery", { from: "I", to: "R", rate: over(1, "activePeriod") })
    .move("vaccination", {
      from: { vaccination: "no" },
      to: { vaccination: "yes" },
      rate: "uptake",
    })
    .importation("seeding", {
      to: "E3",
      people: "seeds",
      start: "seedStart",
      duration: table(["strain"], [7, 10, 10]),
    })
    .output("fatal", { flow: "onset", weight: "risk" })
    .output("susceptible", { stock: "S", by: ["age"] })
    .output("incidence", { flow: "onset", by: ["age", "vaccination", "strain"] })
    .output("everyone", { stock: ["S", "E", "I", "R"] });
}

const sequence = (length: number, value: (index: number) => number) =>
  Float64Array.from({ length }, (_, index) => value(index));

export function variantsInputs(bands = 5, days = DAYS) {
  const matrix = (seed: number) =>
    sequence(bands ** 2, (cell) => (2 + ((cell * seed) % 5)) / bands);
  return {
    transmission: 0.022,
    activePeriod: 4.5,
    population: sequence(bands, (band) => (5e7 + 1e7 * (band % 4)) / bands),
    seedStart: [26.3, 488, 705.5],
    seeds: 65,
    risk: sequence(bands * 6, (cell) => 1e-4 * (1 + cell)),
    home: matrix(1),
    school: matrix(2),
    work: matrix(3),
    other: matrix(4),
    schoolWeight: sequence(days + 1, (day) => (day % 200 < 120 ? 1 : 0.1)),
    workWeight: sequence(days + 1, (day) => 0.7 + 0.2 * Math.cos(day / 30)),
    otherWeight: sequence(days + 1, (day) => 0.8 + 0.1 * Math.sin(day / 50)),
    walk: sequence(2 * days + 1, (half) => Math.exp(0.2 * Math.sin(half / 150))),
    uptake: Array.from({ length: bands }, () =>
      sequence(days + 1, (day) => (day >= 400 && day < 600 ? 0.008 : 0)),
    ),
  };
}
