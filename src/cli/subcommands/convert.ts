import { InvalidArgumentError, Option } from "commander";
import { type ConvertOptions, FORMATS } from "../../run/convert/options.js";
import type { Declare } from "../subcommand.js";

function positive(text: string): number {
  if (Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw new InvalidArgumentError("Give a number above zero.");
}

export const declare: Declare = (command, finish) => {
  command
    .summary("convert a T-matrix file")
    .description("Converts a T-matrix between the .tmat.h5 format and the text files of TERMS and MSTM.")
    .argument("<from>", "the file to read; its format is recognised")
    .argument("<to>", "the file to write")
    .addOption(
      new Option("--to <format>", "its format (default: hdf5 for a name with .h5, else terms)").choices(
        FORMATS,
      ),
    )
    .option("--wavelength <nm>", "the one wavelength to keep, or that of an MSTM file", positive)
    .option("--medium <permittivity>", "the host, if the file does not give it", positive)
    .option("--radius <nm>", "the particle's radius, for mstm3", positive)
    .action(async (from: string, to: string, options: ConvertOptions) => {
      finish(await (await import("../convert-command.js")).convertCommand(from, to, options));
    });
};
