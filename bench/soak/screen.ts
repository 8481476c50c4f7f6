// Which packets of a soak run are also run in float64. Running all of them would double its time.
import type { Config } from "../../config/mod.ts";
import { designMmse } from "../../link/mod.ts";
import { decibels, DIVERGED_DB } from "../../study/quantize/loss.ts";
import type { Outcome } from "../../study/quantize/run_trial.ts";

/** After the default 2 rounds, the adaptive receivers still beat the design at high SNR. */
const ROUNDS = 10;

/** How far below the MMSE float64 may end, by chance or by better amplitudes, and hide nothing. */
const MARGIN_DB = 1;

/** The sample is the first 8 packets of every 256: they fill the widest vectors. */
const SAMPLE = { size: 8, period: 256 };

/** One packet in the arithmetic under test, and in float64 if it was run there. */
export interface SoakedPacket {
  readonly packet: number;
  readonly outcome: Outcome;
  /** The MSE of the MMSE design, which knows the packet's channels. */
  readonly mmse: number;
  readonly reference?: Outcome;
}

/** The `mmse` of a packet. */
export function mmseOf(config: Config, packet: number): number {
  return designMmse({ ...config, design: "mmse", iterations: ROUNDS }, { packet }).mse;
}

/** How far above the MMSE the last symbols of a run are, in dB. */
export function endOverMmse({ tailMse }: Outcome, mmse: number): number {
  return decibels(tailMse, mmse);
}

/** Whether a packet is run in float64 whatever it gave, so that means over these have no bias. */
export function isSampled(packet: number): boolean {
  return packet % SAMPLE.period < SAMPLE.size;
}

/** False only if the packet cannot have diverged, unless float64 beats the MMSE by the margin. */
export function needsReference({ packet, outcome, mmse }: SoakedPacket): boolean {
  const isClear = endOverMmse(outcome, mmse) <= DIVERGED_DB - MARGIN_DB;
  return !isClear || outcome.lostDefiniteness === true || isSampled(packet);
}
