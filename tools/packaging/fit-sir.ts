// A user's program: it knows only the two packages that it installed.
import { compile, model } from "@epistrata/compartments";
import { calibrate, poissonLogLikelihood } from "@epistrata/inference";

const sir = model("S", "I", "R")
  .parameters("transmission")
  .initial("S", 9990)
  .initial("I", 10)
  .infection("infection", { from: "S", to: "I", rate: "transmission", infectious: ["I"] })
  .transition("recovery", { from: "I", to: "R", rate: 0.25 })
  .output("cases", { flow: "infection" });
const solver = compile(sir, { days: 60 });

/** The posterior mean of a transmission rate whose true value is given. */
export async function fit(truth: number): Promise<{ mean: number; converged: boolean }> {
  const observed = solver.run({ transmission: truth }).cases.map(Math.round);
  const { parameters, verdict } = await calibrate({
    parameters: [
      { name: "transmission", prior: { distribution: "uniform", lower: 0.3, upper: 1 } },
    ],
    logLikelihood([transmission]) {
      const { cases } = solver.run({ transmission });
      return observed.reduce((sum, count, day) => sum + poissonLogLikelihood(count, cases[day]), 0);
    },
  });
  const draws = parameters[0].draws.flat();
  return {
    mean: draws.reduce((sum, draw) => sum + draw) / draws.length,
    converged: verdict.converged,
  };
}
