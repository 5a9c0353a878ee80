/** Scripts depend on these. */
export const EXIT = { failed: 1, wrongUsage: 2, notConverged: 3 } as const;
