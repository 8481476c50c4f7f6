import type { Command } from "commander";
import {
  ARITHMETIC,
  HEADROOM,
  MEASURES,
  MMSE_DESIGN,
  RADIO,
  SettingError,
  type Settings,
  SIMULATION,
  SIMULATION_ENGINE,
  WAVEFORM,
  WORKERS,
} from "../../config/mod.ts";
import { planSimulation } from "../../study/simulate/plan.ts";
import { checkShard, type Shard } from "../../study/simulate/shard.ts";
import { simulate } from "../../study/simulate/simulate.ts";
import { defineCommand, outputFile } from "../define_command.ts";
import { MODEL_FLAGS } from "../model_flags.ts";
import { withNativeAdvice } from "../native_advice.ts";
import { SimulationTable } from "../simulation_table.ts";

/** Adds `simulate`. */
export function register(program: Command): void {
  defineCommand<{ shard?: string; checkpoint?: string; saveCapture?: string; force?: boolean }>(
    program,
    {
      usage: "simulate",
      main: ["--scheme", "--snr", "--packets", "--users", "--relays", "--arithmetic", "--bits"],
      description:
        "Measure BER and MSE over the closed loop. Any number takes a list or a range; the scheme, design, link, arithmetic and amplitudes take a list.",
      examples: ["simulate --scheme cis,gpc --snr 6:3:12 --packets 10"],
      settings: {
        Run: { ...SIMULATION, ...MEASURES, ...WORKERS },
        ...MODEL_FLAGS,
        Arithmetic: { ...ARITHMETIC, ...HEADROOM, ...SIMULATION_ENGINE },
        Radio: RADIO,
        "MMSE design": MMSE_DESIGN,
        "Waveform, with --save-capture": WAVEFORM,
      },
      flags: {
        "--shard <I/N>": "run part I, from 1, of N; merge joins the parts' --json",
        "--checkpoint <file>": outputFile("save progress there, and go on from it if it exists"),
        "--save-capture <dir>":
          "also write packet 0 as SigMF, with its codes and pilots; with --samples-per-chip, as a waveform to play",
        "--force": "replace the capture that is in that folder",
      },
      rows: true,
      async run({ settings, flags, output }) {
        const plan = planSimulation(settings);
        if (flags.saveCapture !== undefined && plan.points.length > 1) {
          throw new RangeError(
            "Cannot use --save-capture: a capture is of one point; give no lists",
          );
        }
        const waveform = waveformOf(settings, flags);
        const printer = new SimulationTable(plan, output);
        const shard = flags.shard === undefined ? undefined : parseShard(flags.shard);
        if (shard) checkShard(plan, shard);
        if (flags.saveCapture !== undefined) {
          const { saveCapture, saveWaveform } = await import("../../capture/mod.ts");
          const options = {
            force: flags.force,
            engine: settings.engine === "native" ? "fast" as const : settings.engine,
            onProgress: output.progress("symbols"),
          };
          const [point] = plan.points;
          await (waveform.samplesPerChip === undefined
            ? saveCapture(flags.saveCapture, point!, options)
            : saveWaveform(flags.saveCapture, { ...point, ...waveform }, options));
        }
        const simulation = await simulate(settings, {
          shard,
          checkpoint: flags.checkpoint,
          onProgress: withNativeAdvice(output.progress("packets"), {
            settings,
            output,
            points: plan.points,
          }),
          onRow: (row) => printer.add(row),
        });
        await printer.finish(simulation);
      },
    },
  );
}

/** The settings of the waveform to save. A flag for one that would have no effect is an error. */
function waveformOf(settings: Settings, flags: { saveCapture?: string }): Settings {
  const given = Object.entries(settings).filter(([key]) => Object.hasOwn(WAVEFORM, key));
  const [key] = given.find(([key]) => key in flags) ?? [];
  if (key && (flags.saveCapture === undefined || settings.samplesPerChip === undefined)) {
    throw new SettingError(key, "a waveform takes both --save-capture and --samples-per-chip");
  }
  return Object.fromEntries(given);
}

function parseShard(text: string): Shard {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  return { index: Number(index), count: Number(count) };
}
