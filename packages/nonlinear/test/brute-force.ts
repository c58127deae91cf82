// Every mixture of roots on a grid of collective frequencies. It shares no code with the product.
export const wrap = (angle) => Math.atan2(Math.sin(angle), Math.cos(angle));

/** Whether every mode but the rotation decays faster than `rate`, by Routh's test of det(λ − J − rate). */
export function decaysAt(W, coupling, target, lags, rate) {
  const J = W.map((row, i) =>
    row.map((w, j) => (i === j ? 0 : coupling * w * Math.cos(target[j] - target[i] - lags[i]))),
  );
  for (const [i, row] of J.entries()) row[i] = -row.reduce((a, b) => a + b);
  const A = J.slice(1).map((row, i) =>
    row.slice(1).map((x, j) => x - J[0][j + 1] + (i === j ? rate : 0)),
  );
  // Faddeev and LeVerrier's recursion gives the coefficients.
  const coefficients = [1];
  for (let k = 1, B = A; k <= A.length; k++) {
    const c = -B.reduce((sum, row, i) => sum + row[i], 0) / k;
    if (!(c > 0)) return false;
    coefficients.push(c);
    const previous = B;
    B = A.map((row) =>
      row.map((a, j) => row.reduce((sum, x, m) => sum + x * previous[m][j], c * a)),
    );
  }
  let [upper, lower] = [0, 1].map((parity) => coefficients.filter((_, k) => k % 2 === parity));
  while (lower.length > 0) {
    if (!(lower[0] > 0)) return false;
    [upper, lower] = [
      lower,
      upper.slice(1).map((x, k) => x - (upper[0] * (lower[k + 1] ?? 0)) / lower[0]),
    ];
  }
  return true;
}

/** The least Σ|change| of all lags, of restoring ones, and of those that decay at `rate`. Infinity if none. */
export function bruteForce(
  W,
  { frequencies, coupling, lags: present },
  target,
  { rate, maxLag = Infinity },
  points = 60,
) {
  const fields = W.map((row, i) =>
    [Math.cos, Math.sin].map(
      (wave) => coupling * row.reduce((sum, w, j) => sum + w * wave(target[j] - target[i]), 0),
    ),
  );
  const reach = fields.map(([x, y]) => Math.hypot(x, y));
  const low = Math.max(...frequencies.map((own, i) => own - reach[i]));
  const high = Math.min(...frequencies.map((own, i) => own + reach[i]));
  const least = { any: Infinity, restoring: Infinity, stable: Infinity };
  for (let k = 0; k < points && low < high; k++) {
    const common = low + (high - low) * Math.sin((Math.PI * (k + 0.37)) / (2 * points)) ** 2;
    const roots = fields.map(([x, y], i) => {
      const turn = Math.asin((common - frequencies[i]) / reach[i]);
      return [wrap(Math.atan2(y, x) - turn), wrap(Math.atan2(y, x) - Math.PI + turn)];
    });
    const prices = roots.map((pair, i) =>
      pair.map((lag) => (Math.abs(lag) > maxLag ? Infinity : Math.abs(wrap(lag - present[i])))),
    );
    for (let bits = 0; bits < 2 ** W.length; bits++) {
      const cost = prices.reduce((sum, pair, i) => sum + pair[(bits >> i) & 1], 0);
      least.any = Math.min(least.any, cost);
      if (bits === 0) least.restoring = Math.min(least.restoring, cost);
      if (cost >= least.stable) continue;
      const lags = roots.map((pair, i) => pair[(bits >> i) & 1]);
      if (decaysAt(W, coupling, target, lags, rate)) least.stable = cost;
    }
  }
  return least;
}
