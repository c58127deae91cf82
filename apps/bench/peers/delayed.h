// What the two peers with delays share. The problem file ends with a delay for each arc.
#include <algorithm>
#include <numeric>
#include <vector>

#include "problem.h"

struct Delayed {
  Problem p;
  double step, start_frequency;
  long steps;
  /* Each arc's delay, rounded to whole steps, and one more than the longest. */
  std::vector<int> back;
  int depth;
};

static Delayed read_delayed(const char *path, double step) {
  Delayed d{read_problem(path), step};
  const int arcs = d.p.row_starts[d.p.size];
  FILE *file = fopen(path, "rb");
  fseek(file, -(long)sizeof(double) * arcs, SEEK_END);
  const double *delays = (double *)read_array(file, arcs, sizeof(double));
  fclose(file);
  for (int k = 0; k < arcs; k++) d.back.push_back(lround(delays[k] / step));
  d.depth = *std::max_element(d.back.begin(), d.back.end()) + 1;
  d.steps = lround(d.p.duration / step);
  d.start_frequency = std::accumulate(d.p.frequencies, d.p.frequencies + d.p.size, 0.0) / d.p.size;
  return d;
}
