/** Work shorter than this, in milliseconds, shows no bar. */
const PATIENCE = 300;
const REDRAW = 100;
const WIDTH = 24;

/** One line of progress on stderr, if that is a terminal. */
export class Progress {
  #shown = false;

  /** Names work that blocks without reporting, such as reading a large file. */
  announce(label: string): void {
    if (process.stderr.isTTY) this.#draw(`${label}…`);
  }

  /** A callback that takes the share of `label` that is done, or `undefined` if nobody would see it. */
  bar(label: string) {
    const show = this.stages();
    return show && ((fraction: number, detail?: string) => show(fraction, label, detail));
  }

  /** The same for work in stages, each of which names its bar. */
  stages(): ((fraction: number, stage: string, detail?: string) => void) | undefined {
    if (!process.stderr.isTTY) return undefined;
    let next = performance.now() + PATIENCE;
    return (fraction, stage, detail = "") => {
      if (performance.now() < next) return;
      next = performance.now() + REDRAW;
      const filled = "█".repeat(Math.round(WIDTH * Math.max(0, Math.min(1, fraction))));
      this.#draw(`${stage} ${filled.padEnd(WIDTH, "░")} ${Math.floor(100 * fraction)}% ${detail}`);
    };
  }

  clear(): void {
    if (this.#shown) process.stderr.write("\r\u001b[K");
    this.#shown = false;
  }

  #draw(line: string): void {
    process.stderr.write(`\r\u001b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
    this.#shown = true;
  }
}
