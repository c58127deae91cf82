import type { ProgressOptions } from "@ks/tuning";

/** A computation that pauses every few milliseconds and yields the share of it that is done. */
export type Pausable<Result> = Generator<number, Result, void>;

/** The longest that an asynchronous run keeps the event loop waiting, in milliseconds. */
const TURN_LENGTH = 40;

/** Runs a computation to its end without a pause. */
export function runToEnd<Result>(work: Pausable<Result>, options: ProgressOptions): Result {
  const watched = watch(work, options);
  for (;;) {
    const next = watched.next();
    if (next.done) return next.value;
  }
}

/** The clock decides only where the pauses fall, so the result is that of `runToEnd` to the bit. */
export async function runToEndAsync<Result>(
  work: Pausable<Result>,
  options: ProgressOptions,
): Promise<Result> {
  const watched = watch(work, options);
  for (let resumed = performance.now(); ; ) {
    const next = watched.next();
    if (next.done) return next.value;
    if (performance.now() - resumed < TURN_LENGTH) continue;
    await new Promise((resume) => setTimeout(resume));
    resumed = performance.now();
  }
}

/** A computation as the part of a larger one that starts at the share `from` and ends at `to`. */
export function* part<Result>(work: Pausable<Result>, from: number, to: number): Pausable<Result> {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
    yield from + (to - from) * next.value;
  }
}

function* watch<Result>(
  work: Pausable<Result>,
  { onProgress, signal }: ProgressOptions,
): Generator<void, Result> {
  for (let shown = 0; ; ) {
    signal?.throwIfAborted();
    const next = work.next();
    shown = next.done ? 1 : Math.min(1, Math.max(shown, next.value));
    onProgress?.(shown);
    if (next.done) return next.value;
    yield;
  }
}
