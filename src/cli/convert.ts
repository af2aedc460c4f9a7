import type { Command } from "./command.js";
import { OUTPUT_OPTIONS, openInput, prepareSave } from "./io.js";

export const convert: Command = {
  usage: "convert IN OUT",
  summary: "convert between plain text, RTF, HTML and Word (.docx)",
  operands: 2,
  options: OUTPUT_OPTIONS,
  async run({ operands: [input, output], values }) {
    const save = await prepareSave(output, values, input);
    await save(await openInput(input, values));
  },
};
