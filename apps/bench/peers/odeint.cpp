// Boost.odeint's dopri5 under an absolute tolerance. Takes PROBLEM OUTPUT TOLERANCE REPEATS.
#include <boost/numeric/odeint.hpp>
#include <vector>

#ifdef INERTIA
#include "swings.h"
#else
#include "node-sines.h"
#endif

namespace odeint = boost::numeric::odeint;
using State = std::vector<double>;

int main(int count, char **words) {
  if (count != 5) return 2;
  const Problem p = read_problem(words[1]);
  const double tolerance = atof(words[3]);
  const int repeats = atoi(words[4]);
#ifdef INERTIA
  const Workspace w = prepare_swings(&p, words[1]);
  const int length = 2 * p.size;
#else
  const Workspace w = prepare(&p);
  const int length = p.size;
#endif
  const auto system = [&](const State &phases, State &out, double) {
    velocities(&p, w, phases.data(), out.data());
  };
  State phases;
  const double start = now();
  for (int k = 0; k < repeats; k++) {
    phases.assign(p.start, p.start + p.size);
    phases.resize(length); // Any speeds start at 0.
    const auto stepper = odeint::make_controlled<odeint::runge_kutta_dopri5<State>>(tolerance, 0.0);
    odeint::integrate_adaptive(stepper, system, phases, 0.0, p.duration, 0.01);
  }
  return finish(words[2], phases.data(), p.size, (now() - start) / repeats);
}
