import { withNativeAdvice } from "../../cli/native_advice.ts";
import { resolveConfig } from "../../config/mod.ts";
import { NativeEngine } from "../../datapath/mod.ts";
import { ClosedLoop } from "../../link/mod.ts";
import { loadModel, simulate } from "../../mod.ts";
import { nativeCompiler } from "../../native/mod.ts";
import { Node } from "../../receiver/mod.ts";
import { Bench, packetRange } from "../../study/quantize/bench.ts";
import { EngineChooser } from "../../study/quantize/engine_chooser.ts";
import { runTrial } from "../../study/quantize/run_trial.ts";
import { randomCodes, uniformSource } from "../arbitraries.ts";
import { assert } from "../assert.ts";
import { JPAIS, jpais, NATIVE_PERMISSIONS, ROOT, run, scratch, testWithTools } from "../run_cli.ts";

const SMALL = { users: 2, chips: 4, paths: 2, relays: 1, symbols: 60 };
const FLAGS = "--scheme ncis --users 1 --chips 4 --symbols 20 --packets 3 --workers 1".split(" ");

/** Runs `simulate --engine native` with the permissions of `deno task jpais:native`. */
function runNative(env) {
  const allowed = JPAIS.toSpliced(1, 0, ...NATIVE_PERMISSIONS);
  return run(Deno.execPath(), [...allowed, "simulate", "--engine", "native", ...FLAGS], { env });
}

for (
  const settings of [
    {
      feedbackErrors: 0.05,
      feedbackDelay: 2,
      doppler: 0.01,
      carrierOffset: 0.001,
      berPerSymbol: true,
      bits: 9,
    },
    { link: "downlink", scheme: "ipc", arithmetic: "float32", minErrors: 30 },
    { scheme: "cis", model: "nlms", accumulator: ["filter.z=sfix12_En11"] },
  ]
) {
  testWithTools(
    `simulate is the same on the native engine: ${JSON.stringify(settings)}`,
    ["cc"],
    async () => {
      const model = settings.model &&
        await loadModel(`${ROOT}examples/models/${settings.model}.ts`);
      const all = { ...SMALL, ...settings, model, packets: 23, workers: 1 };
      const options = settings.minErrors ? {} : { shard: { index: 2, count: 2 } };
      assert.deepEqual(
        await simulate({ ...all, engine: "native", workers: 2 }, options),
        await simulate(all, options),
      );
    },
  );
}

testWithTools("a tracked trial is the same on the native engine", ["cc"], () => {
  const config = resolveConfig({ ...SMALL, scheme: "ipc" });
  const trial = { config, packets: packetRange(3, 11), track: true };
  assert.deepEqual(runTrial({ ...trial, engine: "native" }), runTrial(trial));
});

Deno.test("a study compiles a config once each worker's share of its trials repays that", () => {
  const [config, other] = [18, 17].map((bits) => resolveConfig({ bits }));
  const trial = (count, more) => ({ config, packets: packetRange(0, count), ...more });
  const first = (workers, trial) => new EngineChooser(workers).next(trial);
  assert.deepEqual([40, 100].map((count) => first(1, trial(count))), ["fast", "native"]);
  assert.deepEqual([100, 200].map((count) => first(2, trial(count))), ["fast", "native"]);

  const long = { config: resolveConfig({ symbols: 1_000_000 }) };
  assert.deepEqual([7, 8].map((count) => first(2, trial(count, long))), ["fast", "native"]);

  const chooser = new EngineChooser(1);
  const trials = [{}, { config: other }, { track: true }, {}].map((more) => trial(60, more));
  assert.deepEqual(
    [...trials, trial(4), trial(3)].map((one) => chooser.next(one)),
    ["fast", "fast", "fast", "native", "native", "fast"],
  );
});

testWithTools(
  "a study's long trials run on the native engine, if it is asked for",
  ["cc"],
  async () => {
    const jobs = async (engine, packets) => {
      using bench = new Bench({ engine, workers: 1 });
      let count = 0;
      bench.onSymbols = () => count++;
      const config = resolveConfig({ scheme: "cis", users: 1, symbols: 20_000 });
      await Array.fromAsync(bench.stream({ config, packets: packetRange(0, packets) }));
      return count;
    };
    // The fast engine takes packets of this length one to a job, and the native engine a vectorful.
    assert.equal(await jobs("native", 2), 2);
    assert.equal(await jobs("native", 8), 8 / nativeCompiler().lanes);
    assert.equal(await jobs("fast", 8), 8);
  },
);

testWithTools("packets whose codes need other formats run side by side", ["cc"], () => {
  const config = resolveConfig({ users: 1, chips: 100, relays: 0, scheme: "ipc", powerStart: 0 });
  const random = uniformSource(1);
  // A constant code needs one more integer bit in `channel.despread`.
  const [plain, constant] = [randomCodes(config, random), [new Array(100).fill(1)]];
  const engine = new NativeEngine(nativeCompiler());
  const nodes = [0, 1].map((index) => new Node(config, { codes: plain, lane: { engine, index } }));
  const words = ({ datapath, engine }) =>
    datapath.signals.map(({ name }) => engine.tap(name).words());
  for (const codes of [[plain, constant], [constant, plain]]) {
    const alone = codes.map((codes) => new Node(config, { codes }));
    engine.release();
    for (const [lane, node] of nodes.entries()) {
      const input = { r: Array.from({ length: 204 }, () => random() - 0.5), pilot: [0, 1] };
      node.reset(codes[lane]);
      node.load(input);
      alone[lane].step(input);
    }
    nodes[0].run();
    assert.deepEqual(nodes.map(words), alone.map(words));
  }
});

testWithTools(
  "compiled code is cached by compiler, mended if damaged, and needs no cache",
  ["cc"],
  async () => {
    using folder = scratch();
    const env = { JPAIS_CACHE: `${folder.path}/cache` };
    const files = () =>
      [...Deno.readDirSync(env.JPAIS_CACHE)].map(({ name }) => name).filter((name) =>
        !name.endsWith(".sha256")
      );
    const first = await runNative(env);
    assert.equal(first.code, 0, first.stderr);
    assert.match(files().join(), /^[\da-f]{64}\.so$/);
    const path = `${env.JPAIS_CACHE}/${files()[0]}`, { ino } = Deno.statSync(path);
    assert.deepEqual(await runNative(env), first);
    assert.equal(Deno.statSync(path).ino, ino);
    Deno.truncateSync(path, 5000);
    assert.deepEqual(await runNative(env), first);
    assert.deepEqual(await runNative({ ...env, CC: "cc -DOTHER" }), first);
    assert.equal(files().length, 2);
    assert.deepEqual(await runNative({ JPAIS_CACHE: `${path}/under-a-file` }), first);
  },
);

testWithTools("a missing permission or compiler is refused with the remedy", ["cc"], async () => {
  const refusals = [
    [
      await jpais(["simulate", "--engine", "native"]),
      /--allow-env --allow-run --allow-ffi.*install:native/,
    ],
    [await jpais(["quantize", "sweep", "--engine", "native"]), /--allow-ffi/],
    [await jpais(["quantize", "sweep", "--engine", "exact"]), /must be .*native, not "exact"/],
    [await runNative({ CC: "no-such-compiler" }), /no-such-compiler cannot be run; install gcc/],
    [await runNative({ CC: "cc -ffast-math" }), /needs exact arithmetic/],
  ];
  for (const [{ code, stderr }, remedy] of refusals) {
    assert.equal(code, 2);
    assert.match(stderr, remedy);
  }
  assert.throws(
    () => new ClosedLoop(resolveConfig(), { engine: "native" }),
    /many packets at once/,
  );
});

Deno.test("only a long run on the default engine mentions the native one, and once", () => {
  const notes = (settings, secondsEach, points) => {
    let time = 0, count = 0;
    const output = { note: () => count++ };
    const report = withNativeAdvice(() => {}, { settings, output, points, now: () => time });
    for (let done = 0; done <= 100; done++, time += 1000 * secondsEach) report(done, 100);
    return count;
  };
  assert.deepEqual([notes({}, 2), notes({}, 0.3), notes({ engine: "native" }, 2)], [1, 0, 0]);
  const mmse = { design: "mmse" };
  assert.deepEqual([[mmse], [mmse, {}]].map((points) => notes({}, 2, points)), [0, 1]);
});
