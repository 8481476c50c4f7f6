import type { Config } from "../../config/mod.ts";
import { Pool, workerModule } from "../parallel/pool.ts";
import { batchSize } from "../simulate/run_batch.ts";
import { EngineChooser, trialWork } from "./engine_chooser.ts";
import type { Pair } from "./loss.ts";
import { type Outcome, runTrial, type Trial } from "./run_trial.ts";

/** About how many complex multiplications go into one job: some tenths of a second. */
const JOB_WORK = 5e7;

/** `count` packet numbers, from `first`. */
export function packetRange(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}

/**
 * What a config is held against: itself in float64, with exact quotients and roots. The direct form
 * diverges even there, and would hide its own fault, so it is held against the Hermitian form, which
 * is the same mathematics.
 */
export function referenceOf(config: Config): Config {
  const { divider: _divider, root: _root, ...exact } = floatTwinOf(config);
  return exact;
}

/** The reference, but with the config's own dividers and roots, so that it has all its signals. */
export function floatTwinOf({ product: _product, accumulator: _sums, ...config }: Config): Config {
  const rls = config.rls === "direct" ? "hermitian" : config.rls;
  const unused = { bits: 18, rounding: "ties-to-ceiling", overflow: "saturate" } as const;
  return { ...config, ...unused, format: [], arithmetic: "float64", rls };
}

/** Runs packets on all cores, and remembers each float64 reference. */
export class Bench implements Disposable {
  /** Told the symbols of each job as it ends. References that are already known do not count. */
  onSymbols?: (symbols: number) => void;
  readonly #pool: Pool<Trial, Outcome[]>;
  /** Absent unless the native engine was asked for. */
  readonly #chooser?: EngineChooser;
  readonly #references = new Map<string, Map<number, Promise<Outcome>>>();

  /** Once `signal` is aborted, every run fails. */
  constructor(
    { workers, engine, signal }: Pick<Trial, "engine"> & { workers?: number; signal?: AbortSignal },
  ) {
    const module = workerModule("quantize_worker", import.meta.url);
    this.#pool = new Pool({ module, run: runTrial }, { workers, longJobs: true });
    if (engine === "native") this.#chooser = new EngineChooser(this.size);
    signal?.addEventListener("abort", () => this[Symbol.dispose]());
    if (signal?.aborted) this[Symbol.dispose]();
  }

  /** How many jobs run at once. */
  get size(): number {
    return this.#pool.size;
  }

  /** The outcome of each packet, in order. They are made only a little ahead of need. */
  async *stream(trial: Trial): AsyncGenerator<Outcome> {
    const { config, packets } = trial;
    const engine = this.#chooser?.next(trial) ?? "fast";
    const size = batchSize(Math.min(20, JOB_WORK / trialWork(config)), {
      config,
      options: { engine },
    });
    const jobs = Array.from(
      { length: Math.ceil(packets.length / size) },
      (_, job) => ({ ...trial, engine, packets: packets.slice(job * size, (job + 1) * size) }),
    );
    for await (const outcomes of this.#pool.map(jobs)) {
      this.onSymbols?.(outcomes.length * config.symbols);
      yield* outcomes;
    }
  }

  /** The float64 outcomes of some packets. */
  references(config: Config, packets: readonly number[]): Promise<Outcome[]> {
    const reference = referenceOf(config);
    const key = JSON.stringify(reference);
    const known = this.#references.get(key) ?? new Map<number, Promise<Outcome>>();
    this.#references.set(key, known);
    const missing = packets.filter((packet) => !known.has(packet));
    const run = Array.fromAsync(this.stream({ config: reference, packets: missing }));
    missing.forEach((packet, at) => known.set(packet, run.then((outcomes) => outcomes[at]!)));
    return Promise.all(packets.map((packet) => known.get(packet)!));
  }

  /** Each packet beside its reference. */
  async compare(config: Config, packets: readonly number[]): Promise<Pair[]> {
    const isReference = config.arithmetic === "float64" && config.rls !== "direct" &&
      !config.divider && !config.root;
    const [references, outcomes] = await Promise.all([
      this.references(config, packets),
      isReference
        ? this.references(config, packets)
        : Array.fromAsync(this.stream({ config, packets })),
    ]);
    return packets.map((packet, at) => ({
      packet,
      outcome: outcomes[at]!,
      reference: references[at]!,
    }));
  }

  [Symbol.dispose](): void {
    this.#pool[Symbol.dispose]();
  }
}
