/** What the playground takes. The command goes far beyond. */
export const MOST = {
  nodes: 5000,
  arcs: 500_000,
  /** The past that a simulation keeps, and the frequencies to search, grow with the delay. */
  delay: 100,
  fileBytes: 20_000_000,
  /** Room for a typed list with a value for each of a few hundred nodes. */
  wordLength: 5000,
  linkLength: 100_000,
  unpackedLinkBytes: 2_000_000,
} as const;
