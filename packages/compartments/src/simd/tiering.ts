/**
 * A phase gets code of its own once that would have saved the work of this many days. Until then
 * compiling costs more than it saves; both grow with the model, so one figure suits every size.
 */
export const HOT_AFTER_DAYS = 15_000;

/** Past this many phases, new cases stay on the general code. */
export const MAX_PHASES = 500;

/** A block with fewer live cells than this costs more to call than sharing its code saves. */
export const LEAST_BLOCK = 24;
