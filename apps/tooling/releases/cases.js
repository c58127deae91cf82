// What a release is asked to do when it is pinned. Each release's folder keeps its own copy of the
// inputs and the command lines, so a change here affects only the next one.

export const INPUTS = {
  "network.csv": `source,target,weight
a,b,1
a,c,2
b,c,1.5
c,d,0.7
d,e,1.2
e,Zürich,0.9
Zürich,a,1.1
b,e,0.4
`,
  "frequencies.csv": "label,frequency\na,0.3\nb,-0.2\nc,0.1\nd,-0.35\ne,0.25\nZürich,0.05\n",
  "target.csv": "label,target\na,0\nb,0.2\nc,-0.1\nd,0.4\ne,0.5\nZürich,0.15\n",
  // Every simulated run ends near its target. Far from it, 0.1.0 overstated `distance`.
  "experiment.yaml": `version: 1
network: [network.csv, "regular:8,3"]
directed: false
frequencies: uniform:-0.3,0.3
coupling: 1.5
tuning: [none, type2, linear, exact]
target: random:0.2
noise: [0, 0.02]
start: 0
realisations: 2
duration: 10
seed: 7
`,
};

const NETWORK = "network.csv --undirected";
const SYSTEM = `${NETWORK} --frequencies frequencies.csv`;
const PROBLEM = `${SYSTEM} --target target.csv`;

/** Run in this order with `--json`, so a line may read what an earlier one wrote. */
export const COMMANDS = {
  info: `info ${NETWORK}`,
  "tune-exact": `tune ${PROBLEM} --out lags.csv`,
  "tune-linear": `tune ${PROBLEM} --method linear --cost l2`,
  "tune-directed": "tune network.csv --directed --frequencies frequencies.csv --target target.csv",
  "tune-present-lags": `tune ${SYSTEM} --lags lags.csv --reference c --no-verify`,
  "tune-symmetric": "tune paper8 --target symmetric:0.1",
  "tune-frequencies": `tune ${PROBLEM} --adjust frequencies`,
  "tune-weights":
    "tune complete:4 --frequencies 0,0.3,-0.5,0.6 --target 0,0.2,-0.1,0.4 --adjust weights",
  "tune-nodes": `tune ${PROBLEM} --nodes a,d`,
  "tune-nodes-linear": `tune ${PROBLEM} --nodes a,d --method linear`,
  "tune-without": `tune ${PROBLEM} --without d`,
  "tune-control": `tune ${PROBLEM} --control b --control-lag 0.1`,
  "tune-basin": `tune ${PROBLEM} --basin 8`,
  "tune-unstable": "tune ring:3 --target 0,2,4 --adjust frequencies",
  "error-weak-coupling": `tune ${PROBLEM} --coupling 0.05`,
  "error-unknown-node": `tune ${PROBLEM} --control nobody`,
  "error-usage": `tune ${PROBLEM} --method guess`,
  simulate: `simulate ${SYSTEM} --lags lags.csv --duration 5`,
  "simulate-noise":
    "simulate er:10,0.5 --frequencies normal:0,0.3 --noise 0.1 --duration 5 --seed 3",
  "simulate-linear": `simulate ${SYSTEM} --lags lags.csv --model linear --duration 5`,
  predict: `predict ${SYSTEM} --lags lags.csv`,
  "predict-linear": `predict ${SYSTEM} --lags lags.csv --method linear`,
  landscape: `landscape ${PROBLEM} --control-lags 0,0.2`,
  "landscape-linear": `landscape ${PROBLEM} --control-lags 0,0.2 --method linear`,
  "select-exact": `select ${PROBLEM} --count 2`,
  "select-linear": `select ${PROBLEM} --count 2 --method linear`,
  "rank-functionability": `rank ${NETWORK} --by functionability`,
  "rank-removal": `rank ${PROBLEM} --lags lags.csv --by removal`,
  sweep: "sweep experiment.yaml --out sweep --workers 1",
  paper: "paper --out paper",
};

/** The playground's scene for the problem of `tune-exact`. A `file` is one of the inputs. */
export const SCENE = {
  network: { file: "network.csv" },
  reading: { directed: false },
  frequencies: { file: "frequencies.csv" },
  target: [0, 0.2, -0.1, 0.4, 0.5, 0.15],
  coupling: 1,
  cost: "l1",
  method: "exact",
  seed: 1,
};
