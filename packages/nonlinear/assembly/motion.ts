/**
 * Turns the forces F in `out` into θ' = mobility · F + rate · u, and writes u' = gain · F − friction · u.
 * The u and u' lie `speeds` bytes after the θ and θ', or there are none if that is 0. `table` has 64
 * bytes for each two nodes: their mobilities, rates, gains and frictions.
 */
export function respond(out: usize, state: usize, bytes: usize, table: usize, speeds: usize): void {
  for (const end = out + bytes; out < end; out += 16, state += 16, table += 64) {
    const force = v128.load(out);
    let velocity = f64x2.mul(v128.load(table), force);
    if (speeds) {
      const carried = v128.load(state + speeds);
      velocity = f64x2.add(velocity, f64x2.mul(v128.load(table, 16), carried));
      const slowing = f64x2.mul(v128.load(table, 48), carried);
      v128.store(out + speeds, f64x2.sub(f64x2.mul(v128.load(table, 32), force), slowing));
    }
    v128.store(out, velocity);
  }
}
