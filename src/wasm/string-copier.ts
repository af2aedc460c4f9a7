// The module of assembly/strings.wat, which is two or three times faster than anything in a browser's JavaScript.
import { core } from "./core.js";
import { COPIER_BYTES } from "./generated/copier.js";

/** Each call takes at most a window of text. */
interface StringCopier {
  /** It may overrun by 6 bytes. */
  write(address: number, text: string): void;
  read(address: number, count: number): string;
}

let copier: StringCopier | null | undefined;

function start(): StringCopier | null {
  try {
    // TypeScript's library does not know the options.
    const module = Reflect.construct(WebAssembly.Module, [new Uint8Array(COPIER_BYTES), { builtins: ["js-string"] }]);
    return new WebAssembly.Instance(module, { core: { memory: core.memory } }).exports as unknown as StringCopier;
  } catch {
    return null;
  }
}

/** The copier; null where WebAssembly has no string builtins, or may not be compiled. */
export function stringCopier(): StringCopier | null {
  if (copier === undefined) copier = start();
  return copier;
}
