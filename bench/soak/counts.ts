// What the soak run keeps of its packets: a count for each SNR, and the file that holds them.
import { existsSync } from "node:fs";
import { type Config, FORMAT_VERSION } from "../../config/mod.ts";
import * as z from "../../deps/zod.ts";
import { writeTextWhole } from "../../files/mod.ts";
import { readJson } from "../../files/read_json.ts";
import { overflowCount } from "../../receiver/mod.ts";
import { hasDiverged, tailLossOf } from "../../study/quantize/loss.ts";
import { firstDifference, parseSaved } from "../../study/simulate/saved_run.ts";
import { endOverMmse, isSampled, type SoakedPacket } from "./screen.ts";

const whole = z.int().min(0), packetNumbers = z.array(whole);

const count = z.object({
  config: z.record(z.string(), z.unknown()),
  packets: whole,
  lostPhi: packetNumbers,
  /** How many packets had any overflow that their blocks do not intend. */
  overflowed: whole,
  /** How many were run in float64 too. All that follows is of these. */
  compared: whole,
  diverged: packetNumbers,
  /** float64 itself lost Φ or overflowed, so it is no measure. All that follows leaves these out. */
  floatFailed: packetNumbers,
  /** The sums of the MSEs of the sample's packets. */
  mse: z.number(),
  floatMse: z.number(),
  /** The packet whose last symbols were furthest above float64's MSE. */
  worst: z.object({ packet: whole, tailLossDb: z.number() }).optional(),
  /** The lowest that float64 ended, in dB over the MMSE. It checks the screen's margin. */
  lowestFloatDb: z.number().optional(),
});

const saved = z.object({ formatVersion: z.literal(FORMAT_VERSION), counts: z.array(count) });

/** What the packets of one config have given, from packet 0 on. */
export type Count = Omit<z.infer<typeof count>, "config"> & { readonly config: Config };

/** The count of no packets. */
export function emptyCount(config: Config): Count {
  const lists = { lostPhi: [], diverged: [], floatFailed: [] };
  return { config, packets: 0, overflowed: 0, compared: 0, ...lists, mse: 0, floatMse: 0 };
}

/** Takes in the next packet. */
export function addPacket(count: Count, { packet, outcome, mmse, reference }: SoakedPacket): void {
  count.packets++;
  if (outcome.lostDefiniteness) count.lostPhi.push(packet);
  if (overflowCount(outcome.events, count.config) > 0) count.overflowed++;
  if (!reference) return;

  const pair = { packet, outcome, reference };
  count.compared++;
  if (hasDiverged(pair)) count.diverged.push(packet);
  if (reference.lostDefiniteness || !Number.isFinite(reference.mse)) {
    return void count.floatFailed.push(packet);
  }
  if (isSampled(packet)) {
    count.mse += outcome.mse;
    count.floatMse += reference.mse;
  }
  const tailLossDb = tailLossOf(pair);
  if (!count.worst || tailLossDb > count.worst.tailLossDb) count.worst = { packet, tailLossDb };
  count.lowestFloatDb = Math.min(count.lowestFloatDb ?? Infinity, endOverMmse(reference, mmse));
}

/** The counts in a file, which must be of these configs; or empty ones, if there is no file. */
export function readCounts(path: string, configs: readonly Config[]): Count[] {
  if (!existsSync(path)) return configs.map(emptyCount);
  const about = { name: path, kind: "the file of a soak run" };
  const { counts } = parseSaved(saved, readJson(path).value, about);
  if (counts.length !== configs.length) {
    throw new RangeError(
      `Cannot go on from ${path}: it has ${counts.length} counts, not ${configs.length}`,
    );
  }
  return configs.map((config, at) => {
    const difference = firstDifference(counts[at]!.config, config);
    if (difference) throw new RangeError(`Cannot go on from ${path}: its ${difference}`);
    return { ...counts[at]!, config };
  });
}

export function writeCounts(path: string, counts: readonly Count[]): Promise<void> {
  return writeTextWhole(path, `${JSON.stringify({ formatVersion: FORMAT_VERSION, counts })}\n`);
}
