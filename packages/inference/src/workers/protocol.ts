/** A worker's answer to one task. Errors cross threads with their message and stack. */
export type Reply<Result> = { readonly result: Result } | { readonly error: Error };
