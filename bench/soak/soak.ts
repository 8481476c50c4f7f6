import type { Config } from "../../config/mod.ts";
import type { OnProgress } from "../../files/mod.ts";
import { Bench, packetRange } from "../../study/quantize/bench.ts";
import { addPair, type Count, readCounts, writeCounts } from "./counts.ts";

/** The packets that each worker runs between two saves: two of the widest vectors. */
const TURN = 16;

/** How much is run, and how. */
export interface SoakOptions {
  /** The file that keeps the counts. A run goes on from what it holds. */
  readonly path: string;
  /** Of each config. */
  readonly packets: number;
  readonly workers?: number;
  /** In packets. */
  readonly onProgress?: OnProgress;
}

/** Runs the configs in turn on the native engine, each packet beside itself in float64. */
export async function soak(
  configs: readonly Config[],
  { path, packets, workers, onProgress }: SoakOptions,
): Promise<Count[]> {
  const counts = readCounts(path, configs);
  const left = (): number =>
    counts.reduce((sum, count) => sum + Math.max(0, packets - count.packets), 0);
  const total = left();
  using bench = new Bench({ engine: "native", workers });
  while (left() > 0) {
    const count = counts.reduce((least, next) => next.packets < least.packets ? next : least);
    const turn = packetRange(count.packets, Math.min(TURN * bench.size, packets - count.packets));
    for (const pair of await bench.compare(count.config, turn)) addPair(count, pair);
    await writeCounts(path, counts);
    onProgress?.(total - left(), total);
  }
  return counts;
}
