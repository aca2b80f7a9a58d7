/**
 * How long work says where it is: `done` of `total` units of `stage`, or just `done` if the total is unknown.
 * It is cheap (one look at the clock), so call it for each cell, fault or assertion, but not in an innermost loop.
 */
export type Progress = (stage: string, done?: number, total?: number) => void;

export const NO_PROGRESS: Progress = () => {};
