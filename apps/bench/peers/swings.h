// The right-hand side under inertia and shifts, for a state of all phases and then all speeds. It takes one
// sin and one cos per node, and each arc's shift and its node's lag are folded into a complex weight.
#include "problem.h"

typedef double Pair __attribute__((vector_size(16)));

typedef struct {
  Pair *pairs, *weights;
  double *damping, *per_inertia;
} Workspace;

/* The problem file ends with the shifts, the inertia and the damping. */
static Workspace prepare_swings(const Problem *p, const char *path) {
  const int size = p->size, arcs = p->row_starts[size];
  FILE *file = fopen(path, "rb");
  fseek(file, -(long)sizeof(double) * (arcs + 2 * size), SEEK_END);
  const double *shifts = (double *)read_array(file, arcs, sizeof(double));
  Workspace w;
  w.per_inertia = (double *)read_array(file, size, sizeof(double));
  w.damping = (double *)read_array(file, size, sizeof(double));
  fclose(file);
  w.pairs = (Pair *)allocate(size, sizeof(Pair));
  w.weights = (Pair *)allocate(arcs, sizeof(Pair));
  for (int i = 0; i < size; i++) {
    w.per_inertia[i] = 1 / w.per_inertia[i];
    for (int k = p->row_starts[i]; k < p->row_starts[i + 1]; k++) {
      const double turn = shifts[k] + p->lags[i];
      w.weights[k] = p->coupling * p->weights[k] * (Pair){cos(turn), sin(turn)};
    }
  }
  return w;
}

__attribute__((noipa)) static void velocities(const Problem *p, Workspace w, const double *state,
                                              double *__restrict out) {
  const int size = p->size;
  for (int i = 0; i < size; i++) w.pairs[i] = (Pair){sin(state[i]), cos(state[i])};
  for (int i = 0; i < size; i++) {
    Pair same = {0, 0}, crossed = {0, 0};
    for (int k = p->row_starts[i]; k < p->row_starts[i + 1]; k++) {
      const Pair input = w.pairs[p->columns[k]];
      same += w.weights[k][0] * input;
      crossed += w.weights[k][1] * input;
    }
    const double pull =
        (same[0] - crossed[1]) * w.pairs[i][1] - (same[1] + crossed[0]) * w.pairs[i][0];
    const double speed = state[size + i];
    out[i] = speed;
    out[size + i] = (p->frequencies[i] + pull - w.damping[i] * speed) * w.per_inertia[i];
  }
}
