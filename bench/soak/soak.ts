import type { Config } from "../../config/mod.ts";
import type { OnProgress } from "../../files/mod.ts";
import { Bench, packetRange } from "../../study/quantize/bench.ts";
import { addPacket, type Count, readCounts, writeCounts } from "./counts.ts";
import { mmseOf, needsReference, type SoakedPacket } from "./screen.ts";

/** The packets of each config that a worker runs between two saves: four of the widest vectors. */
const TURN = 32;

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

/** Runs the configs on the native engine, and in float64 each packet that may have diverged. */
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
    // All configs at once, so that no worker waits for the few float64 packets of one.
    await Promise.all(counts.map(async (count) => {
      const size = Math.min(TURN * bench.size, packets - count.packets);
      const turn = await runTurn(bench, count.config, packetRange(count.packets, size));
      for (const packet of turn) addPacket(count, packet);
    }));
    await writeCounts(path, counts);
    onProgress?.(total - left(), total);
  }
  return counts;
}

async function runTurn(bench: Bench, config: Config, packets: number[]): Promise<SoakedPacket[]> {
  const turn = await Array.fromAsync(
    bench.stream({ config, packets }),
    (outcome, at) => ({ packet: packets[at]!, outcome, mmse: mmseOf(config, packets[at]!) }),
  );
  const compared = turn.filter(needsReference).map(({ packet }) => packet);
  const references = await bench.references(config, compared);
  return turn.map((one) => ({ ...one, reference: references[compared.indexOf(one.packet)] }));
}
