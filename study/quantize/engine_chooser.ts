import { type Config, sizesOf } from "../../config/mod.ts";
import type { Trial } from "./run_trial.ts";

/**
 * The least work that repays a worker's compiling. At the default sizes that takes about 1.2 s, and
 * the native engine then saves about 1 ns on each complex multiplication.
 */
const NATIVE_WORK = 1.2e9;

/** With fewer packets for each worker, most lanes of the native engine would be idle. */
const NATIVE_PACKETS = 4;

/** About how many complex multiplications one packet takes. */
export function trialWork(config: Config): number {
  return config.symbols * 3 * sizesOf(config).filterLength ** 2;
}

/**
 * Chooses the engine of each trial of a study that may use the native one. Every worker must compile
 * each new set of formats, and a search tries hundreds of them on a few packets each. So a config
 * stays on the fast engine until its trials, the present one included, are long enough to repay that.
 */
export class EngineChooser {
  readonly #workers: number;
  /** Of each config: the work for each worker in those of its trials that could fill the lanes. */
  readonly #work = new Map<string, number>();

  constructor(workers: number) {
    this.#workers = workers;
  }

  /** Takes in a trial, and gives its engine. */
  next({ config, packets, track = false }: Trial): "fast" | "native" {
    const share = packets.length / this.#workers;
    if (share < NATIVE_PACKETS) return "fast";
    const key = JSON.stringify([config, track]);
    const work = (this.#work.get(key) ?? 0) + share * trialWork(config);
    this.#work.set(key, work);
    return work < NATIVE_WORK ? "fast" : "native";
  }
}
