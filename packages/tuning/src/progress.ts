/** How a call that can take long is watched and stopped. */
export interface ProgressOptions {
  /** Called as the work goes on, with a rough share of it from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
  /**
   * Ends the call by throwing the signal's reason. While a synchronous call runs, only `onProgress`
   * can abort it. Functions whose names end in `Async` also let timers and messages through.
   */
  readonly signal?: AbortSignal;
}

export const PROGRESS_KEYS = { onProgress: true, signal: true } as const;

/** Stops if asked to, and reports the share of the work that is done, if it is given. */
export type Checkpoint = (fraction?: number) => void;

export function checkpointOf({ onProgress, signal }: ProgressOptions): Checkpoint {
  return (fraction) => {
    signal?.throwIfAborted();
    if (fraction !== undefined) onProgress?.(fraction);
  };
}
