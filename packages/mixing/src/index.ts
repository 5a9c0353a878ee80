export { assortativeMatrix, type AssortativeOptions } from "./assortative.js";
export { type AgeBands, bandLabels, bandOf } from "./bands.js";
export { type Layer, layeredMixing, type LayeredMixing, type WeightSeries } from "./layers.js";
export {
  contactMatrix,
  type ContactMatrix,
  contactsByBand,
  meanContacts,
  sumMatrices,
  transposeMatrix,
} from "./matrix.js";
export { population, type Population, rebinPopulation } from "./population.js";
export { rebinMatrix } from "./rebin.js";
export { makeReciprocal, reciprocityError } from "./reciprocity.js";
