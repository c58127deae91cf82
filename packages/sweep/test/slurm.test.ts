// Slurm's commands are stand-ins here. `pnpm test:cluster` meets the real ones.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { previewSweep, runSweep, sweepStatus } from "../src/index.js";
import { shareOf, stretchesOf } from "../src/slurm/shares.js";
import { refusal, results, SMALL, savedLines, scratch } from "./helpers.js";

afterEach(() => vi.unstubAllEnvs());

const COMMANDS = {
  scontrol: `case $SLURM_CLUSTERS in
      *,*) exit 1;; small) echo "MaxArraySize = 2";; *) printf "%s\\n" "$MOCK_CONFIG"
    esac`,
  // It sees the job only on the cluster that has it.
  squeue: `[ -n "$MOCK_DOWN" ] && exit 1; [ -n "$SQUEUE_STATES" ] && exit
    asked=$SLURM_CLUSTERS
    for word; do case $word in
      --clusters=*) asked=\${word#*=}; echo "CLUSTER: $asked";;
      --federation) printf "%s" "$MOCK_SIBLINGS"; exit
    esac; done
    [ "$asked" != "$MOCK_CLUSTER" ] || printf "%s" "$MOCK_QUEUE"`,
  // It runs the tasks at once, but for those that are to be lost.
  sbatch: `printf "%s\\n" "$@" >>"$MOCK_FOLDER/calls"
    [ -n "$MOCK_REJECT" ] && echo "sbatch: error: $MOCK_REJECT" >&2 && exit 1
    last=0
    for word; do case $word in --array=*) last=\${word##*-};; esac; done
    task=0
    while [ $task -le $last ]; do
      case " $MOCK_LOST " in *" $task "*|" all ") ;; *)
        SLURM_ARRAY_JOB_ID=42 SLURM_ARRAY_TASK_ID=$task /bin/sh "$word" >>"$MOCK_FOLDER/log" 2>&1
      esac
      task=$((task + 1))
    done
    printf "Welcome to the cluster\\n42%s\\n" "\${MOCK_CLUSTER:+;$MOCK_CLUSTER}"`,
};

/** Makes the stand-ins the only commands on the PATH. */
function mockSlurm(variables = {}) {
  const folder = scratch();
  for (const [name, body] of Object.entries(COMMANDS)) {
    writeFileSync(join(folder, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }
  const all = { PATH: folder, MOCK_FOLDER: folder, MOCK_CONFIG: "MaxArraySize = 1001" };
  for (const [name, value] of Object.entries({ ...all, ...variables })) vi.stubEnv(name, value);
  const read = (name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name)) : "");
  return {
    words: () => `${read("calls")}`.split("\n"),
    arrays: () => `${read("calls")}`.match(/(?<=^--array=).*/gm) ?? [],
    log: () => `${read("log")}`,
  };
}

let local = "";
async function localResults() {
  const out = scratch();
  local ||= await runSweep(SMALL, { out }).then(() => results(out));
  return local;
}

const submit = (out, slurm = {}) => runSweep(SMALL, { out, slurm });

describe("a sweep on Slurm", () => {
  it("gives the local results, in a folder of any name", async () => {
    const slurm = mockSlurm();
    const root = scratch();
    const out = join(root, "a b'c\"d $(: >x) `: >y` %A \\ #\nRUNS\n#SBATCH é\r\n");
    const options = { partition: "short", time: "1:00:00", memory: "2G", tasks: 2 };
    await submit(out, { ...options, flags: ["--comment=$(: >z) 'x'", "-A", "physics"] });
    expect(results(out)).toBe(await localResults());
    expect(slurm.words()).toEqual(
      expect.arrayContaining([
        ...["--array=0-1", "--partition=short", "--time=1:00:00", "--mem=2G"],
        ...["--comment=$(: >z) 'x'", "-A", "physics"],
      ]),
    );
    expect(readdirSync(root).length).toBe(1);
    expect(["x", "y", "z"].filter(existsSync)).toEqual([]);
    expect(readFileSync(join(out, "slurm", "42_1.log"), "utf8")).toBe("Task 1 did 12 runs.\n");
  });

  it.each([
    ["MaxArraySize            = 5", "0-4"],
    ["MaxArraySize = 1001\nSchedulerParameters = bf_continue,max_array_tasks=3", "0-2"],
    ["MaxArraySize = 1001", "0-23"],
    ["MaxArraySize = 0", undefined],
  ])("keeps within %j", async (configuration, array) => {
    mockSlurm({ MOCK_CONFIG: configuration });
    const { script } = await previewSweep(SMALL, { out: scratch(), slurm: { tasks: 5000 } });
    expect(script).toContain("#SBATCH ");
    expect(/^#SBATCH --array=(.*)/m.exec(script)?.[1]).toBe(array);
  });

  it("can be previewed where there is no Slurm, but not submitted", async () => {
    vi.stubEnv("PATH", scratch());
    const out = scratch();
    const flags = ['--comment=a "b" \\', "--qos", "high"];
    const { script, notes } = await previewSweep(SMALL, { out, slurm: { flags } });
    expect(script).toContain('#SBATCH --comment="a \\"b\\" \\\\"\n#SBATCH --qos high\n');
    expect(notes.join()).toContain("1001 is assumed");
    expect(readdirSync(out)).toEqual([]);
    expect((await refusal(submit(out))).code).toBe("no-slurm");
  });

  it("resubmits by itself what a time limit cut off, and only that", async () => {
    const slurm = mockSlurm({ MOCK_LOST: "2", MOCK_QUEUE: "42 TIMEOUT\n" });
    const out = scratch();
    const limit = () => vi.stubEnv("MOCK_LOST", "");
    await runSweep(SMALL, { out, slurm: {}, onProgress: ({ job }) => job && limit() });
    expect(slurm.arrays()).toEqual(["0-2", "0-0"]);
    expect(savedLines(out).length).toBe(24);
    expect(results(out)).toBe(await localResults());
  });

  it.each([
    ["was cancelled", { MOCK_LOST: "1", MOCK_QUEUE: "42 COMPLETED\n42 CANCELLED\n" }, 12],
    ["got nothing done", { MOCK_LOST: "all", MOCK_QUEUE: "42 FAILED\n" }, 0],
  ])("leaves a job alone that %s, and may be finished locally", async (_, variables, done) => {
    const slurm = mockSlurm(variables);
    const out = scratch();
    const error = await refusal(submit(out, { tasks: 2 }));
    expect(error).toMatchObject({ name: "NoSolutionError", code: "unfinished", done, job: "42" });
    expect(slurm.arrays().length).toBe(1);
    expect((await runSweep(SMALL, { out })).reused).toBe(done);
    expect(results(out)).toBe(await localResults());
  });

  it("allows no second job and no local run while a job may be alive", async () => {
    const queue = "42 RUNNING\n42 PENDING\n42 SOME_NEW_STATE\n";
    const slurm = mockSlurm({ MOCK_LOST: "all", MOCK_QUEUE: queue, SQUEUE_STATES: "FAILED" });
    const out = scratch();
    expect(await submit(out, { wait: false })).toMatchObject({ job: { id: "42" }, files: null });
    const job = { id: "42", running: 1, pending: 2 };
    expect((await submit(out, { wait: false })).job).toEqual(job);
    expect((await sweepStatus(out)).job).toEqual(job);
    expect(slurm.arrays().length).toBe(1);
    expect((await refusal(runSweep(SMALL, { out }))).message).toContain("scancel 42");
    vi.stubEnv("MOCK_DOWN", "yes");
    expect((await refusal(runSweep(SMALL, { out }))).code).toBe("slurm-unreachable");
    expect((await refusal(submit(out))).code).toBe("slurm-unreachable");
    rmSync(join(out, "slurm", "live-job"));
    expect((await runSweep(SMALL, { out })).done).toBe(24);
  });

  it("finds its job on the cluster that sbatch chose, whatever the environment says later", async () => {
    const far = { MOCK_LOST: "all", MOCK_CLUSTER: "far", MOCK_QUEUE: "42 RUNNING\n" };
    const slurm = mockSlurm({ ...far, SBATCH_CLUSTERS: "small,far" });
    const out = scratch();
    expect((await submit(out, { wait: false })).job).toMatchObject({ id: "42", cluster: "far" });
    vi.stubEnv("SBATCH_CLUSTERS", undefined);
    vi.stubEnv("SLURM_CLUSTERS", "other");
    const job = { id: "42", cluster: "far", running: 1, pending: 0 };
    expect((await submit(out, { wait: false })).job).toEqual(job);
    expect((await refusal(runSweep(SMALL, { out }))).message).toContain(
      "scancel --clusters=far 42",
    );
    expect(slurm.arrays()).toEqual(["0-1"]);
  });

  it("finds a job of this cluster when the environment names another", async () => {
    mockSlurm({ MOCK_LOST: "all", MOCK_QUEUE: "42 RUNNING\n" });
    const out = scratch();
    await submit(out, { wait: false });
    vi.stubEnv("SLURM_CLUSTERS", "other");
    expect((await sweepStatus(out)).job).toEqual({ id: "42", running: 1, pending: 0 });
  });

  it("finds a job on another cluster after sbatch timed out, and one of 0.1.0", async () => {
    const far = { MOCK_CLUSTER: "far", MOCK_QUEUE: "42 PENDING\n", SBATCH_CLUSTERS: "near,far" };
    mockSlurm({ ...far, MOCK_REJECT: "Socket timed out" });
    const out = scratch();
    await refusal(submit(out));
    const job = { id: "42", cluster: "far", running: 0, pending: 1 };
    vi.stubEnv("SBATCH_CLUSTERS", undefined);
    expect((await sweepStatus(out)).job).toEqual(job);
    writeFileSync(join(out, "slurm", "live-job"), "ks-old-0a1b2c3d\n");
    vi.stubEnv("SBATCH_CLUSTERS", "far");
    expect((await sweepStatus(out)).job).toEqual(job);
  });

  it("knows each state of squeue's manual", async () => {
    mockSlurm({ MOCK_LOST: "all" });
    const out = scratch();
    await submit(out, { wait: false });
    const waiting = { id: "42", running: 0, pending: 1 };
    for (const [states, job] of [
      ["RUNNING COMPLETING RESIZING SIGNALING STAGE_OUT", { id: "42", running: 1, pending: 0 }],
      ["PENDING CONFIGURING REQUEUED REQUEUE_FED STOPPED SUSPENDED", waiting],
      ["REQUEUE_HOLD RESV_DEL_HOLD SPECIAL_EXIT", { ...waiting, held: 1 }],
      ["BOOT_FAIL CANCELLED COMPLETED DEADLINE FAILED NODE_FAIL", null],
      ["OUT_OF_MEMORY PREEMPTED REVOKED TIMEOUT", null],
    ]) {
      for (const state of states.split(" ")) {
        vi.stubEnv("MOCK_QUEUE", `42 ${state}\n`);
        expect((await sweepStatus(out)).job, state).toEqual(job);
      }
    }
  });

  it.each([
    [
      "revoked",
      { MOCK_QUEUE: "42 REVOKED\n", MOCK_SIBLINGS: "42 RUNNING\n" },
      "MOCK_SIBLINGS",
      ["RUNNING", "CANCELLED"],
    ],
    ["preempted", { MOCK_QUEUE: "42 PREEMPTED\n" }, "MOCK_QUEUE", ["RUNNING", "CANCELLED"]],
  ])("follows a %s job that runs on", async (_, variables, queue, later) => {
    const slurm = mockSlurm({ MOCK_LOST: "1", MOCK_CLUSTER: "far", ...variables });
    // The first report of a job comes before the first question.
    const states = [null, ...later];
    const onProgress = ({ job }) => {
      const state = job && states.shift();
      if (state) vi.stubEnv(queue, `42 ${state}\n`);
    };
    const error = await refusal(runSweep(SMALL, { out: scratch(), slurm: {}, onProgress }));
    expect(error.endings).toContain("CANCELLED");
    expect(slurm.arrays().length).toBe(1);
  });

  it("is collected far from the cluster once its runs are done", async () => {
    mockSlurm();
    const out = scratch();
    await submit(out, { wait: false, tasks: 1 });
    expect((await sweepStatus(out)).notes.join()).toContain("not yet written");
    vi.stubEnv("PATH", scratch());
    expect((await runSweep(SMALL, { out })).reused).toBe(24);
    expect((await sweepStatus(out)).notes).toEqual([]);
  });

  it("does no run on inputs that changed while the job was queued", async () => {
    const slurm = mockSlurm();
    const directory = scratch({ "net.txt": "0 1\n1 2\n2 3\n" });
    const onProgress = () => writeFileSync(join(directory, "net.txt"), "0 1\n1 2\n1 3\n");
    const options = { out: scratch(), directory, slurm: {}, onProgress };
    expect((await refusal(runSweep({ network: "net.txt" }, options))).done).toBe(0);
    expect(slurm.log()).toContain("net.txt has changed");
  });

  it("passes on what sbatch objects to", async () => {
    mockSlurm({ MOCK_REJECT: "invalid partition specified: x" });
    expect((await refusal(submit(scratch()))).message).toContain("invalid partition specified: x");
  });

  it.each([
    { partition: "a\n#SBATCH --exclusive" },
    { time: "2h" },
    { memory: "1.5G" },
    { tasks: 0 },
    { resubmit: -1 },
    { flags: ["--comment=a\nb"] },
    { flags: ["--array=0-9"] },
    { flags: ["--job=mine"] },
    { flags: ["-Jmine"] },
    { flags: ["--qos=high --account=physics"] },
    { flags: ["other.sh"] },
    { flags: ["--qos=high", "other.sh"] },
  ])("refuses %j", async (options) => {
    const slurm = mockSlurm();
    expect((await refusal(submit(scratch(), options))).code).toBe("bad-option");
    expect(slurm.arrays()).toEqual([]);
  });

  it("shares any missing runs evenly among any number of tasks", () => {
    const missing = fc.subarray([...Array(60).keys()], { minLength: 1 });
    const property = fc.property(missing, fc.integer({ min: 1, max: 20 }), (runs, tasks) => {
      const assignment = { job: "", tasks, stretches: stretchesOf(runs) };
      const shares = Array.from({ length: tasks }, (_, task) => shareOf(assignment, task));
      expect(shares.flat()).toEqual(runs);
      const sizes = shares.map((share) => share.length);
      expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
    });
    fc.assert(property, { seed: 1 });
  });
});
