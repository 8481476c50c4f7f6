import { addPacket, emptyCount, writeCounts } from "../../bench/soak/counts.ts";
import { mmseOf, needsReference } from "../../bench/soak/screen.ts";
import { soak } from "../../bench/soak/soak.ts";
import { resolveConfig } from "../../config/mod.ts";
import { simulate } from "../../mod.ts";
import { Bench, packetRange } from "../../study/quantize/bench.ts";
import { hasDiverged } from "../../study/quantize/loss.ts";
import { assert } from "../assert.ts";
import { ROOT, run, scratch } from "../run_cli.ts";

const SMALL = { scheme: "ncis", users: 2, chips: 8, snr: 24, symbols: 1200 };

const outcome = (mse, tailMse, more) => ({ mse, tailMse, events: [], ...more });

Deno.test("a soak finds the faults of words that are too short, and none in long ones", async () => {
  using folder = scratch();
  const settings = [SMALL, { ...SMALL, format: ["filter.phi=sfix8_En6"] }];
  const configs = settings.map((one) => resolveConfig(one));
  const options = { path: `${folder.path}/soak.json`, packets: 3, workers: 1 };
  const [sound, short] = await soak(configs, options);
  assert.deepEqual([sound.diverged, sound.lostPhi, sound.floatFailed], [[], [], []]);
  assert.deepEqual([short.diverged, short.lostPhi, short.floatFailed], [[1, 2], [1, 2], []]);
  assert.deepEqual([sound.overflowed, short.overflowed], [0, 2]);

  const arithmetic = ["fixed", "float64"];
  const { results } = await simulate({ ...SMALL, arithmetic, packets: 3, workers: 1 });
  for (const [at, sum] of [sound.mse, sound.floatMse].entries()) {
    assert.ok(Math.abs(sum / 3 / results[at].mse - 1) < 1e-12);
  }
});

Deno.test("a soak finds every packet that diverges when all are run in float64", async () => {
  using folder = scratch();
  using bench = new Bench({ workers: 1 });
  const settings = [
    { ...SMALL, format: ["filter.phi=sfix8_En6"] },
    { ...SMALL, format: ["filter.w=sfix10_En7"] },
    SMALL,
  ];
  const configs = settings.map((one) => resolveConfig(one));
  const counts = await soak(configs, { path: `${folder.path}/soak.json`, packets: 40, workers: 1 });
  for (const { config, diverged, compared } of counts.slice(0, 2)) {
    const pairs = await bench.compare(config, packetRange(0, 40));
    assert.deepEqual(diverged, pairs.filter(hasDiverged).map(({ packet }) => packet));
    assert.ok(diverged.at(-1) >= 8 && compared < 40, `${diverged} of ${compared}`);
  }
  assert.equal(counts[2].compared, 8);
});

Deno.test("a soak compares its sample, and what ends 2 dB over the MMSE or loses Φ", () => {
  const needs = (packet, ...end) =>
    needsReference({ packet, mmse: 2, outcome: outcome(9, ...end) });
  const ends = [[2 * 10 ** 0.199], [2 * 10 ** 0.201], [NaN], [2, { lostDefiniteness: true }]];
  assert.deepEqual(ends.map((end) => needs(8, ...end)), [false, true, true, true]);
  const sampled = packetRange(0, 300).filter((packet) => needs(packet, 2));
  assert.deepEqual(sampled, [...packetRange(0, 8), ...packetRange(256, 8)]);
});

Deno.test("a soak's MMSE is that of the packet's own design after 10 rounds", async () => {
  const settings = { users: 4, chips: 8, snr: 20, symbols: 210, feedbackBits: 0 };
  const { results } = await simulate({
    ...settings,
    ...{ design: "mmse", iterations: 10, packets: 2, workers: 1 },
  });
  const sum = mmseOf(resolveConfig(settings), 0) + mmseOf(resolveConfig(settings), 1);
  assert.ok(Math.abs(sum / 2 / results[0].predictedMse - 1) < 1e-9);
});

Deno.test("a soak goes on from its file, and refuses another run's", async () => {
  using folder = scratch();
  const configs = [6, 24].map((snr) => resolveConfig({ ...SMALL, snr, symbols: 300 }));
  const [whole, parts] = ["whole", "parts"].map((name) => `${folder.path}/${name}.json`);
  const counts = await soak(configs, { path: whole, packets: 70, workers: 1 });
  assert.deepEqual(counts.map(({ packets }) => packets), [70, 70]);
  await soak(configs, { path: parts, packets: 2, workers: 1 });
  const reports = [];
  const onProgress = (...report) => reports.push(report);
  assert.deepEqual(
    await soak(configs, { path: parts, packets: 70, workers: 2, onProgress }),
    counts,
  );
  assert.deepEqual(reports, [[128, 136], [136, 136]]);

  const saved = Deno.readTextFileSync(parts), options = { path: parts, packets: 71 };
  await assert.rejects(soak(configs.toReversed(), options), /its snr is 6, not 24/);
  await assert.rejects(soak(configs.slice(0, 1), options), /it has 2 counts, not 1/);
  assert.equal(Deno.readTextFileSync(parts), saved);
  Deno.writeTextFileSync(parts, '{"snr": 6}');
  await assert.rejects(soak(configs, options), /not the file of a soak run/);
});

Deno.test("a soak keeps the worst end, and sets aside the packets in which float64 fails", () => {
  const count = emptyCount(resolveConfig());
  const lost = { lostDefiniteness: true };
  [
    [outcome(1, 1), outcome(2, 1.9)],
    [outcome(1, 10), outcome(2, 1)],
    [outcome(1, 1.5), outcome(2, 1)],
    [outcome(1, 1), outcome(2, 2.1)],
    [outcome(1, 1), outcome(NaN, NaN)],
    [outcome(1, 1), outcome(9, 0.001, lost)],
    [outcome(7, 1, lost)],
    [outcome(7, 1)],
    // Past the sample, so it is left out of the sums.
    [outcome(7, 2), outcome(7, 1)],
  ].forEach(([outcome, reference], packet) =>
    addPacket(count, { packet, outcome, reference, mmse: packet === 2 ? 10 : 1 })
  );
  assert.deepEqual(count, {
    ...emptyCount(count.config),
    ...{ packets: 9, compared: 7, lostPhi: [6], diverged: [1, 5, 8], floatFailed: [4, 5] },
    ...{ mse: 4, floatMse: 8, worst: { packet: 1, tailLossDb: 10 }, lowestFloatDb: -10 },
  });
});

Deno.test("the soak task prints a row for each SNR, and refuses a count that is no number", async () => {
  using folder = scratch();
  const task = (...args) =>
    run(Deno.execPath(), ["task", "soak", `${folder.path}/soak.json`, ...args], { cwd: ROOT });
  const refused = await task("many");
  assert.equal(refused.code, 2);
  assert.match(refused.stderr, /SYMBOLS must be a whole number above 0, not "many"/);
  const { stdout } = await task("1e5", "1");
  assert.deepEqual(stdout.match(/^ *\d+(?= +\d +1 +0 +0 )/gm).map(Number), [
    0,
    4,
    8,
    12,
    16,
    20,
    24,
  ]);
  assert.match(stdout, /^140,000 symbols$/m);
});

Deno.test("the soak task's table shows each count of its file in its own column", async () => {
  using folder = scratch();
  const path = `${folder.path}/soak.json`, numbers = (length) => [...Array(length).keys()];
  const counts = numbers(7).map((at) => ({
    config: resolveConfig({ snr: 4 * at, seed: at + 1, symbols: 20_000 }),
    ...{ packets: 25, diverged: numbers(1), compared: 12, lostPhi: numbers(3) },
    ...{ overflowed: 4, floatFailed: numbers(5), mse: 10, floatMse: 1 },
    worst: { packet: 6, tailLossDb: 7.125 + at },
    lowestFloatDb: -0.25,
  }));
  await writeCounts(path, counts);
  const { stdout } = await run(Deno.execPath(), ["task", "soak", path, "1"], { cwd: ROOT });
  const last = stdout.match(/^ *24 .*$/m)[0].trim().split(/ +/).join(" ");
  assert.equal(last, "24 7 25 1 3 4 12 5 10.000 13.13 6 -0.25");
  assert.match(stdout, /^3,500,000 symbols$/m);
});

Deno.test("the docs' table of the soak run is what its file holds, of 10⁹ symbols", async () => {
  const args = ["task", "soak", "bench/soak/counts.json", "1"];
  const { stdout } = await run(Deno.execPath(), args, { cwd: ROOT });
  const page = Deno.readTextFileSync(`${ROOT}docs/performance.md`);
  const section = page.split("## The soak run")[1].split("\n## ")[0].replaceAll("−", "-");
  const cells = (text, row) => text.match(row).map((line) => line.match(/[-\d.]+/g));
  assert.deepEqual(cells(section, /^\| \d.*$/gm), cells(stdout, /^ *\d+ +\d.*$/gm));
  assert.ok(Number(stdout.match(/^([\d,]+) symbols$/m)[1].replaceAll(",", "")) >= 1e9);
});
