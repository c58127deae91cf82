// Adams-Bashforth of order 2 on a ring of sines and cosines, with delays rounded to the step.
// Takes PROBLEM OUTPUT STEP.
#include "delayed.h"

typedef double Pair __attribute__((vector_size(16)));

int main(int count, char **words) {
  if (count != 4) return 2;
  const Delayed d = read_delayed(words[1], atof(words[3]));
  const Problem &p = d.p;
  const int n = p.size, arcs = p.row_starts[n];
  const double begun = now();

  // Every row of the ring is kept twice, so that looking back needs no remainder.
  std::vector<Pair> ring(2 * d.depth * n);
  std::vector<double> phases(p.start, p.start + n), earlier(n), lag_sines(n), lag_cosines(n);
  std::vector<int> offsets(arcs);
  for (int k = 0; k < arcs; k++) offsets[k] = p.columns[k] - d.back[k] * n;
  for (int i = 0; i < n; i++) {
    lag_sines[i] = sin(p.lags[i]);
    lag_cosines[i] = cos(p.lags[i]);
    for (int back = 1; back < d.depth; back++) {
      const double phase = p.start[i] - d.start_frequency * back * d.step;
      ring[(d.depth - back) * n + i] = Pair{sin(phase), cos(phase)};
    }
  }
  for (long s = 0; s < d.steps; s++) {
    Pair *present = &ring[(s % d.depth + d.depth) * n];
    for (int i = 0; i < n; i++) {
      present[i] = present[i - d.depth * n] = Pair{sin(phases[i]), cos(phases[i])};
    }
    for (int i = 0; i < n; i++) {
      Pair field = {0, 0};
      for (int k = p.row_starts[i]; k < p.row_starts[i + 1]; k++) {
        field += p.weights[k] * present[offsets[k]];
      }
      const Pair own = present[i];
      const double across = field[0] * own[1] - field[1] * own[0];
      const double along = field[1] * own[1] + field[0] * own[0];
      const double velocity =
          p.frequencies[i] + p.coupling * (lag_cosines[i] * across - lag_sines[i] * along);
      phases[i] += d.step * (s == 0 ? velocity : 1.5 * velocity - 0.5 * earlier[i]);
      earlier[i] = velocity;
    }
  }
  return finish(words[2], phases.data(), n, now() - begun);
}
