import type { Settings } from "../config/mod.ts";
import type { OnProgress } from "../files/mod.ts";
import type { Output } from "./output.ts";

/** How long a run is watched, so that its start-up does not count as its pace. */
const WATCH_MS = 5000;

/** With this much time left, starting again on the native engine is worth its compiling. */
const LONG_MS = 60_000;

const advised = new WeakSet<object>();

const ADVICE = "note: with a C compiler, --engine native gives the same results, and sooner " +
  "wherever a point has many packets (docs/performance.md)";

/** Passes progress on, and mentions the native engine once if a run on the default one is long. */
export function withNativeAdvice(
  onProgress: OnProgress,
  { settings, output, points, now = () => performance.now() }: {
    settings: Pick<Settings, "engine">;
    output: Pick<Output, "note">;
    /** What is run, if it may be the MMSE design alone, which no engine makes faster. */
    points?: readonly Pick<Settings, "design">[];
    now?: () => number;
  },
): OnProgress {
  const isMmse = points?.every(({ design }) => design === "mmse");
  if (settings.engine !== undefined || isMmse) return onProgress;
  let start: { time: number; done: number } | undefined;
  return (done, total) => {
    start ??= { time: now(), done };
    const spent = now() - start.time, gained = done - start.done;
    const isLong = spent > WATCH_MS && gained > 0 && spent * (total - done) / gained > LONG_MS;
    if (isLong && !advised.has(output)) {
      advised.add(output);
      output.note(ADVICE);
    }
    onProgress(done, total);
  };
}
