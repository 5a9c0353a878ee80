import { quantile, range } from "d3-array";
import { randomNormal } from "d3-random";
import type { Vector } from "../linear-algebra.js";
import { createRandom, type Random } from "../random/generator.js";
import { NaturalGradient, roomFor } from "./natural-gradient.js";
import { Network } from "./network.js";
import { placeOf } from "./workspace.js";

/** One bout of training. */
export interface TrainingOrder {
  readonly seed: number;
  readonly iteration: number;
  readonly inputs: number;
  readonly outputs: number;
  /** End to end, each with its inputs and then its outputs. */
  readonly examples: Float32Array;
  /** Null before the first training. */
  readonly weights: Vector | null;
  /** How many examples to show, with repeats. */
  readonly showings: number;
  readonly rate: number;
}

/** The examples, as they lie in a network's workspace. */
interface Examples extends Pick<TrainingOrder, "inputs" | "outputs"> {
  readonly places: readonly number[];
  readonly floor: number;
}

const BATCH = 128;
const WARM_STEPS = 10;
/** Of each layer's first weights. The network starts out nearly linear, as the residuals are. */
const FIRST_SPREADS = [0.7, 0.7, 0.02];
/** The second moments sum over so many batches. */
const OBSERVED = 4;
/** Steps between inversions: they come closer at first, while the weights change fast. */
const MOST_STEPS_UNCHANGED = 64;
/** The most that a step changes a hidden unit, as a share of the rate. */
const HIDDEN_STEP = 0.15;
/** How far the floor lies below the better examples, in log density. */
const DEPTH = { least: 20, perInput: 0.5 };
/** Errors beyond about this size count in proportion, not as their square. */
const OUTLIER = 1.5;
/** Only errors that change the log density cost proposals, so they count this many times more. */
const DENSITY_WEIGHT = 4;
/** A bout that ends with its error so many times larger is undone. */
const SPOILT = 1.5;

/** Improves the weights, by steps that fall to zero. */
export function train(order: TrainingOrder): Float32Array {
  const { inputs, outputs, examples } = order;
  const network = new Network(
    inputs,
    outputs,
    BATCH,
    (layers) => roomFor(layers) + examples.length,
  );
  const first = network.firstSpare + roomFor(network.layers);
  network.workspace.numbers.set(examples, first);
  const places = range(first, first + examples.length, inputs + outputs);
  const optimiser = new NaturalGradient(network);
  const random = createRandom(order.seed, "training", order.iteration);
  if (order.weights) network.weights.set(order.weights);
  else initialise(network, random);
  const before = network.weights.slice();
  const steps = Math.ceil(order.showings / BATCH);
  const shown = { inputs, outputs, places, floor: floorOf(network, order, places) };

  const errors = { first: NaN, least: Infinity, last: NaN };
  for (let step = 1, inversion = OBSERVED; step <= steps; step++) {
    network.refresh();
    errors.last = showBatch(shown, network, random);
    if (step === 1) errors.first = errors.last;
    // Steps that grew with the error would feed it.
    errors.least = Math.min(errors.least, errors.last);
    if (step > inversion - OBSERVED) optimiser.observe();
    if (step === inversion) {
      optimiser.invert();
      inversion += order.weights ? MOST_STEPS_UNCHANGED : Math.min(step, MOST_STEPS_UNCHANGED);
    }
    const rate = order.rate * Math.min(step / WARM_STEPS, 1 - step / steps);
    const length = (rate * errors.least) / Math.sqrt(outputs);
    optimiser.descend(length, HIDDEN_STEP * rate, OBSERVED * BATCH);
  }
  return errors.last < SPOILT * errors.first ? network.weights.slice() : before;
}

/** No chain goes below this log density, so there it is enough that the network is below it too. */
function floorOf(network: Network, order: TrainingOrder, places: readonly number[]): number {
  const { inputs, outputs } = order;
  const high = quantile(places, 0.75, (at) => heightOf(network, at + inputs, outputs)) ?? 0;
  return high - DEPTH.least - DEPTH.perInput * inputs;
}

function initialise({ layers, weights }: Network, random: Random): void {
  const normal = randomNormal.source(random)();
  layers.forEach(({ offset, width, size }, layer) => {
    const spread = FIRST_SPREADS[layer] / Math.sqrt(width);
    for (let i = 0; i < width * size; i++) weights[offset + i] = spread * normal();
  });
}

/** Leaves the loss's gradient in the network, and gives the size of a typical error. */
function showBatch(examples: Examples, network: Network, random: Random): number {
  const { inputs, outputs, places, floor } = examples;
  const { units, firstInput, firstOutput } = network;
  const { numbers, mix, dot } = network.workspace;
  const values = placeOf(network.values);
  const slopes = placeOf(network.slopes);
  const chosen = range(BATCH).map(() => places[Math.floor(random() * places.length)]);
  chosen.forEach((at, row) => mix(inputs, values + row * units + firstInput, 1, at, 0, at));
  network.forward();
  let [counted, totalWeight] = [0, 0];
  for (let row = 0; row < BATCH; row++) {
    const wanted = chosen[row] + inputs;
    const given = values + row * units + firstOutput;
    const errors = slopes + row * units + firstOutput;
    const truth = heightOf(network, wanted, outputs);
    const guess = heightOf(network, given, outputs);
    if (truth < floor && guess < floor) {
      numbers.fill(0, errors, errors + outputs);
      continue;
    }
    mix(outputs, errors, 1, given, -1, wanted);
    // The log density's slope along the outputs is (−z, 1), so this weighs the error's part along it.
    const along = (DENSITY_WEIGHT * (guess - truth)) / (1 + dot(outputs - 1, given, given));
    const loss = dot(outputs, errors, errors) + along * (guess - truth);
    mix(outputs - 1, errors, 1, errors, -along, given);
    numbers[errors + outputs - 1] += along;
    const weight = 1 / Math.sqrt(OUTLIER ** 2 + loss);
    mix(outputs, errors, weight, errors, 0, wanted);
    counted++;
    totalWeight += weight;
  }
  network.backward("weights");
  return counted / totalWeight || Infinity;
}

/** The log density that the outputs at `first` stand for. */
function heightOf({ workspace }: Network, first: number, outputs: number): number {
  return workspace.numbers[first + outputs - 1] - workspace.dot(outputs - 1, first, first) / 2;
}
