// Euler-Maruyama with one sine for each arc and delays rounded to the step, as brain simulators do.
// Takes PROBLEM OUTPUT STEP NOISE.
#include <random>

#include "delayed.h"

int main(int count, char **words) {
  if (count != 5) return 2;
  const Delayed d = read_delayed(words[1], atof(words[3]));
  const Problem &p = d.p;
  const double kick = atof(words[4]) * sqrt(d.step);
  const int n = p.size, arcs = p.row_starts[n];
  std::mt19937_64 random(1);
  std::normal_distribution<double> normal;
  const double begun = now();

  // Every row of the ring is kept twice, so that looking back needs no remainder.
  std::vector<double> ring(2 * d.depth * n), phases(p.start, p.start + n);
  std::vector<int> offsets(arcs);
  for (int k = 0; k < arcs; k++) offsets[k] = p.columns[k] - d.back[k] * n;
  for (int back = 1; back < d.depth; back++) {
    for (int i = 0; i < n; i++) {
      ring[(d.depth - back) * n + i] = p.start[i] - d.start_frequency * back * d.step;
    }
  }
  for (long s = 0; s < d.steps; s++) {
    double *present = &ring[(s % d.depth + d.depth) * n];
    for (int i = 0; i < n; i++) present[i] = present[i - d.depth * n] = phases[i];
    for (int i = 0; i < n; i++) {
      const double own = phases[i] + p.lags[i];
      double sum = 0;
      for (int k = p.row_starts[i]; k < p.row_starts[i + 1]; k++) {
        sum += p.weights[k] * sin(present[offsets[k]] - own);
      }
      phases[i] += d.step * (p.frequencies[i] + p.coupling * sum);
      if (kick > 0) phases[i] += kick * normal(random);
    }
  }
  return finish(words[2], phases.data(), n, now() - begun);
}
