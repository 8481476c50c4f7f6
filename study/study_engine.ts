import { resolveGroup, SIMULATION_ENGINE } from "../config/mod.ts";
import { nativeCompiler } from "../native/mod.ts";

/**
 * The engine of a quantisation study or of the figures. A missing compiler is refused at once. The
 * exact engine, if the caller lets a config file name it, becomes the fast one, whose words are the same.
 */
export function studyEngine({ engine }: { readonly engine?: unknown }): "fast" | "native" {
  if (resolveGroup(SIMULATION_ENGINE, { engine }).engine !== "native") return "fast";
  nativeCompiler();
  return "native";
}
