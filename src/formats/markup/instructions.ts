// The instructions of fields, which RTF and DOCX spell alike.

/** An instruction's words and quoted strings. */
export function splitInstruction(instruction: string): string[] {
  const parts: string[] = [];
  let part: string | undefined;
  let isQuoted = false;
  for (let i = 0; i < instruction.length; i++) {
    const character = instruction[i];
    if (character === '"' || (!isQuoted && character <= " ")) {
      if (part !== undefined) parts.push(part);
      if (character === '"') isQuoted = !isQuoted;
      part = isQuoted ? "" : undefined;
    } else {
      const isEscape = character === "\\" && (instruction[i + 1] === "\\" || instruction[i + 1] === '"');
      part = (part ?? "") + (isEscape ? instruction[++i] : character);
    }
  }
  return part === undefined ? parts : [...parts, part];
}

export function switchArgument(parts: string[], name: string): string | undefined {
  const at = parts.indexOf(name);
  return at < 0 ? undefined : parts[at + 1];
}

/** The URL of a HYPERLINK instruction; `""` for any other. */
export function urlOf(instruction: string): string {
  if (!/^\s*HYPERLINK\b/i.test(instruction)) return "";
  const parts = splitInstruction(instruction);
  const address = parts.find((part, i) => i > 0 && !/^\\.$/.test(part) && !/^\\[lot*]$/.test(parts[i - 1]));
  const anchor = switchArgument(parts, "\\l");
  return (address ?? "") + (anchor === undefined ? "" : `#${anchor}`);
}
