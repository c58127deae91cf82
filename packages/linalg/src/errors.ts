/** The figures behind an error, such as `line` or `minimumCoupling`. They survive JSON. */
export type ErrorFigures = Readonly<Record<string, unknown>>;

/** A refusal whose message gives cause and remedy. Any other exception is a bug. */
export class KsError extends Error {
  /** Each figure is a field of the error too. */
  readonly [figure: string]: unknown;
  override readonly name: string = "KsError";
  /** A stable kebab-case name for programs to test. */
  readonly code: string;
  readonly figures: ErrorFigures;

  constructor(code: string, message: string, figures: ErrorFigures = {}, options?: ErrorOptions) {
    super(message, options);
    Object.assign(this, figures);
    this.code = code;
    this.figures = figures;
  }
}

/** The input is wrong, ambiguous or beyond a limit. The command exits with 2. */
export class InputError extends KsError {
  override readonly name: string = "InputError";
}

/** The input is fine, but what it asks for does not exist. The command exits with 3. */
export class NoSolutionError extends KsError {
  override readonly name: string = "NoSolutionError";
}

/** The result of `attempt`, or `null` if what it looks for does not exist. */
export function orNull<T>(attempt: () => T): T | null {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof NoSolutionError) return null;
    throw error;
  }
}
