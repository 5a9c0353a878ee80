// A cheap stand-in for the log density. The network learns residuals, which are close to linear in
// the parameters even where the density, their sum of squares, is a thin curved ridge.
import type { Vector } from "../linear-algebra.js";
import type { Whitening } from "./frame.js";
import { Network } from "./network.js";
import { changeInputs } from "./reframe.js";

export interface Surrogate {
  readonly frame: Whitening;
  /** How many components of the residuals it gives. */
  readonly components: number;
  readonly weights: Vector;
}

/** Gives the log density at a whitened position, up to a constant, and writes any `gradient`. */
export type SurrogateDensity = (whitened: Float64Array, gradient?: Float64Array) => number;

/** The density in any coordinates, which need not be those that the network was trained in. */
export function densityOf(surrogate: Surrogate, coordinates: Whitening): SurrogateDensity {
  const size = coordinates.centre.length;
  const network = new Network(size, surrogate.components + 1, 1);
  network.weights.set(surrogate.weights);
  changeInputs(network, surrogate.frame, coordinates);
  network.refresh();
  const { values, slopes, firstInput, firstOutput } = network;
  const rest = firstOutput + surrogate.components;

  return (whitened, gradient) => {
    for (let i = 0; i < size; i++) values[firstInput + i] = whitened[i];
    network.forward();
    let value = values[rest];
    slopes[rest] = 1;
    for (let i = firstOutput; i < rest; i++) {
      value -= (values[i] * values[i]) / 2;
      slopes[i] = -values[i];
    }
    if (!gradient) return value;
    network.backward("inputs");
    for (let i = 0; i < size; i++) gradient[i] = slopes[firstInput + i];
    return value;
  };
}
