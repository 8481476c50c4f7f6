import { studentT95 } from "../student_t.ts";
import type { Outcome } from "./run_trial.ts";

/** A packet has diverged when its last symbols are this many dB worse than in float64. */
export const DIVERGED_DB = 3;

/** One packet, in the arithmetic under test and in float64. */
export interface Pair {
  readonly packet: number;
  readonly outcome: Outcome;
  readonly reference: Outcome;
}

/** How much worse than float64 some packets were. */
export interface Loss {
  readonly packets: number;
  /** The mean MSE over float64's, in dB. Infinite, so `null` in JSON, if a float run overflowed. */
  readonly lossDb: number;
  /** The ends of its 95% interval. */
  readonly lossLow: number;
  readonly lossHigh: number;
  /** The packets whose last 200 symbols were over 3 dB worse. */
  readonly diverged: number;
}

/** One MSE over another, in dB. Infinite if the first is not finite. */
export function decibels(mse: number, reference: number): number {
  return Number.isFinite(mse) ? 10 * Math.log10(mse / reference) : Infinity;
}

/** How much worse than in float64 the end of a packet is, in dB. */
export function tailLossOf({ outcome, reference }: Pair): number {
  return decibels(outcome.tailMse, reference.tailMse);
}

/** Whether the end of a packet is over 3 dB worse than in float64. */
export function hasDiverged(pair: Pair): boolean {
  return tailLossOf(pair) > DIVERGED_DB;
}

/**
 * How far one packet is from float64, in dB. A gain counts too: a receiver that does better has
 * stopped being the same receiver. Divergence or a lost Φ counts as at least 3 dB.
 */
export function harmOf(pair: Pair): number {
  const { outcome, reference } = pair;
  const lost = hasDiverged(pair) || outcome.lostDefiniteness;
  return Math.abs(decibels(outcome.mse, reference.mse)) + (lost ? DIVERGED_DB : 0);
}

/** Whether a packet diverged, at its end or on the way, or lost the definiteness of a Φ. */
export function isUnstable(pair: Pair): boolean {
  return harmOf(pair) >= DIVERGED_DB;
}

/** The packet that was harmed most. */
export function worstOf(pairs: readonly Pair[]): Pair {
  return pairs.reduce((worst, pair) => harmOf(pair) > harmOf(worst) ? pair : worst);
}

/**
 * The loss of two or more packets. The interval is that of a ratio of paired means, to first order
 * and in dB: the channels, which make most of the spread in MSE, cancel in each pair.
 */
export function lossOf(pairs: readonly Pair[]): Loss {
  const packets = pairs.length;
  const mean = (of: (pair: Pair) => number) =>
    pairs.reduce((sum, pair) => sum + of(pair), 0) / packets;
  const [mse, floatMse] = [mean((p) => p.outcome.mse), mean((p) => p.reference.mse)];
  const spread = mean((p) => (p.outcome.mse / mse - p.reference.mse / floatMse) ** 2);
  const half = studentT95(packets - 1) * Math.sqrt(spread / (packets - 1)) * 10 / Math.LN10 || 0;
  const lossDb = decibels(mse, floatMse);
  const diverged = pairs.filter(hasDiverged).length;
  return { packets, lossDb, lossLow: lossDb - half, lossHigh: lossDb + half, diverged };
}
