import { CP_UTF8, tomText } from "../index.js";
import type { Command } from "./command.js";
import { openInput, refuseInput, writeOutput } from "./io.js";

export const text: Command = {
  usage: "text IN",
  summary: "print a document's text, in UTF-8 with LF line ends",
  operands: 1,
  options: {},
  async run({ operands: [input], values }) {
    await refuseInput("-", input);
    const document = await openInput(input, values);
    await document.save(process.stdout, tomText, CP_UTF8, { lineEnd: "\n", bom: false });
    const end = document.storyLength - 1;
    if (/[^\r\n]/.test(document.range(end - 1, end).text)) await writeOutput("-", Uint8Array.of(0x0a), input);
  },
};
