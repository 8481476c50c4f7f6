import { join } from "node:path";
import type { Command } from "commander";
import { HARDWARE, MODEL, STUDY_ENGINE, USER_MODEL, WORKERS } from "../../config/mod.ts";
import { FINDING_COLUMNS, findingCells, verdictText } from "../../study/figures/claim_text.ts";
import { experimentsNamed, FIGURE_NAMES } from "../../study/figures/experiments/mod.ts";
import { SCENARIO } from "../../study/figures/scenario.ts";
import type { FiguresResult } from "../../study/figures/write_figures.ts";
import { defineCommand, outputFile } from "../define_command.ts";
import { withNativeAdvice } from "../native_advice.ts";
import { table } from "../table.ts";

/** Adds `figures`. */
export function register(program: Command): void {
  const { packets, ...open } = SCENARIO;
  defineCommand<{ only?: string; checkpoint?: string; force?: boolean }>(program, {
    usage: "figures <dir>",
    main: ["--only", "--packets", "--users", "--snr"],
    description:
      "Run the paper's experiments: a plot and a CSV for each, one page of them all, and a verdict on each claim. All of them take some minutes.",
    examples: ["figures out/figures --only ber-snr,throughput --packets 2"],
    settings: { Run: { packets, ...WORKERS, ...STUDY_ENGINE }, "What the paper leaves open": open },
    flags: {
      "--only <names>": `these figures, with commas between: ${FIGURE_NAMES.join(", ")}`,
      "--checkpoint <file>": outputFile("save finished points there, and skip those that it has"),
      "--force": "write into a folder that is not empty, replacing an earlier run's files",
    },
    async run({ args: [folder], settings, flags, output }) {
      const { PAGE, writeFigures } = await import("../../study/figures/write_figures.ts");
      const unused = Object.keys(settings).filter((key) =>
        Object.hasOwn({ ...MODEL, ...HARDWARE, ...USER_MODEL }, key) &&
        !Object.hasOwn(SCENARIO, key)
      );
      if (unused.length > 0) {
        output.warn(`the experiments set their own ${unused.join(", ")}; the file's are not used`);
      }
      const only = flags.only?.split(",").map((name) => name.trim());
      const points = experimentsNamed(only).flatMap(({ points }) =>
        points.map((one) => one.settings)
      );
      const result = await writeFigures(folder!, settings, {
        only,
        force: flags.force,
        checkpoint: flags.checkpoint,
        onProgress: withNativeAdvice(output.progress("%"), { settings, output, points }),
      });
      await output.result({
        json: result,
        text: () => `${claimsText(result)}\n\nThe plots are in ${join(folder!, PAGE)}`,
      });
    },
  });
}

/** Each claim with the measures that decide it. The page has the background too. */
function claimsText({ figures }: FiguresResult): string {
  return figures.flatMap(({ name, claims }) =>
    claims.map((claim) => {
      const rows = claim.findings.filter(({ needs }) => needs).map(findingCells);
      const findings = table(FINDING_COLUMNS, rows).replace(/^/gm, "  ");
      return `${name}: ${claim.statement} Verdict: ${verdictText(claim)}.\n${findings}`;
    })
  ).join("\n\n");
}
