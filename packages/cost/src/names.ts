// Apart from arithmetic.ts, so that no public type leads to mathjs, which users need not have.

/** The value of a formula, or of a part of it, at some place. */
export type Term<Place> = (place: Place) => number;

/** What the names in a formula stand for. `isQuoted` marks one that was written as `attr("NAME")`. */
export interface Names<Place> {
  /** Throws for a name that it does not know. */
  number(name: string, isQuoted: boolean): Term<Place>;
  /** 1 where the name stands for this text, and 0 elsewhere. Without it, formulas hold no text. */
  equals?(name: string, isQuoted: boolean, text: string): Term<Place>;
}
