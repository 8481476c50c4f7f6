// Runs the default system in its default formats from 0 to 24 dB, and counts the packets that diverge
// or lose Φ. Stopped at any time, it goes on from its file.
import { parseArgs } from "node:util";
import { ProgressLine } from "../../cli/progress_line.ts";
import { table } from "../../cli/table.ts";
import { resolveConfig } from "../../config/mod.ts";
import { decibels } from "../../study/quantize/loss.ts";
import type { Count } from "./counts.ts";
import { soak } from "./soak.ts";

const USAGE = "deno task soak FILE [SYMBOLS] [WORKERS]";

const SNRS = [0, 4, 8, 12, 16, 20, 24];

/** Faults of rounding build up slowly, so the packets are long: 40 times the filter's memory. */
const SYMBOLS = 20_000;

const COLUMNS: Record<string, (count: Count) => number | string> = {
  "SNR": ({ config }) => config.snr,
  "seed": ({ config }) => config.seed,
  "packets": ({ packets }) => packets,
  "diverged": ({ diverged }) => diverged.length,
  "lost Φ": ({ lostPhi }) => lostPhi.length,
  "overflowed": ({ overflowed }) => overflowed,
  "compared": ({ compared }) => compared,
  "float64 failed": ({ floatFailed }) => floatFailed.length,
  "loss, dB": ({ mse, floatMse }) => decibels(mse, floatMse).toFixed(3),
  "worst end, dB": ({ worst }) => worst?.tailLossDb.toFixed(2) ?? "-",
  "in packet": ({ worst }) => worst?.packet ?? "-",
  "float64 over MMSE, dB": ({ lowestFloatDb }) => lowestFloatDb?.toFixed(2) ?? "-",
};

function positiveWhole(name: string, text: string): number {
  const value = Number(text);
  if (Number.isSafeInteger(value) && value > 0) return value;
  throw new RangeError(`Cannot soak: ${name} must be a whole number above 0, not "${text}"`);
}

const progress = new ProgressLine("packets");
try {
  const { positionals } = parseArgs({ args: Deno.args, allowPositionals: true });
  const [path, symbols = "1e9", workers, ...others] = positionals;
  if (!path || others.length > 0) throw new RangeError(`Cannot soak: use ${USAGE}`);
  // Each SNR has a seed of its own, so that no two packets have the same codes, channels or noise.
  const configs = SNRS.map((snr, at) => resolveConfig({ snr, seed: at + 1, symbols: SYMBOLS }));
  const counts = await soak(configs, {
    path,
    packets: Math.ceil(positiveWhole("SYMBOLS", symbols) / SYMBOLS / SNRS.length),
    workers: workers === undefined ? undefined : positiveWhole("WORKERS", workers),
    onProgress: (done, total) => progress.update(done, total),
  }).finally(() => progress.clear());
  const rows = counts.map((count) => Object.values(COLUMNS).map((cell) => cell(count)));
  const total = SYMBOLS * counts.reduce((sum, { packets }) => sum + packets, 0);
  console.log(`${table(Object.keys(COLUMNS), rows)}\n\n${total.toLocaleString("en")} symbols`);
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  Deno.exitCode = 2;
}
