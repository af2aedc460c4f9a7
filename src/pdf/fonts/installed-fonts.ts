// The font files of this machine, by PostScript name. The canvas reads the same folders, but does not tell its files.

export interface FontLocation {
  readonly path: string;
  /** The face's place in a collection; 0 in any other file. */
  readonly index: number;
}

/** Reads `length` bytes of a file from `offset`. */
type Reader = (offset: number, length: number) => Buffer;

const FONT_FILE = /\.[ot]t[fc]$/i;
const POSTSCRIPT_NAME = 6;
const MACINTOSH = 1;
const LONGEST_READ = 2 ** 20;

function fontFolders(): string[] {
  const home = process.getBuiltinModule("node:os").homedir();
  if (process.platform === "darwin") return ["/System/Library/Fonts", "/Library/Fonts", `${home}/Library/Fonts`];
  if (process.platform === "win32")
    return [`${process.env.WINDIR ?? "C:/Windows"}/Fonts`, `${home}/AppData/Local/Microsoft/Windows/Fonts`];
  return ["/usr/share/fonts", "/usr/local/share/fonts", `${home}/.fonts`, `${home}/.local/share/fonts`];
}

function nameIn(table: Buffer): string {
  for (let record = 0; record < table.readUInt16BE(2); record++) {
    const at = 6 + 12 * record;
    if (table.readUInt16BE(at + 6) !== POSTSCRIPT_NAME) continue;
    const start = table.readUInt16BE(4) + table.readUInt16BE(at + 10);
    const name = table.toString("latin1", start, start + table.readUInt16BE(at + 8));
    // The name is ASCII, which other platforms store as UTF-16.
    return table.readUInt16BE(at) === MACINTOSH ? name : name.replaceAll("\0", "");
  }
  return "";
}

/** The name of each face in a file. */
function namesIn(read: Reader): string[] {
  const header = read(0, 12);
  const isCollection = header.toString("latin1", 0, 4) === "ttcf";
  const starts = isCollection ? read(12, 4 * header.readUInt32BE(8)) : Buffer.alloc(4);
  return Array.from({ length: starts.length / 4 }, (_, face) => {
    const start = starts.readUInt32BE(4 * face);
    const tables = read(start + 12, 16 * read(start + 4, 2).readUInt16BE());
    for (let at = 0; at < tables.length; at += 16) {
      if (tables.toString("latin1", at, at + 4) === "name")
        return nameIn(read(tables.readUInt32BE(at + 8), tables.readUInt32BE(at + 12)));
    }
    return "";
  });
}

function namesInFile(path: string): string[] {
  const { closeSync, openSync, readSync } = process.getBuiltinModule("node:fs");
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    return namesIn((offset, length) => {
      const bytes = Buffer.allocUnsafe(Math.min(length, LONGEST_READ));
      return bytes.subarray(0, readSync(file as number, bytes, 0, bytes.length, offset));
    });
  } catch {
    // The file is damaged or not ours to read.
    return [];
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function fontFilesIn(folder: string): string[] {
  try {
    const paths = process.getBuiltinModule("node:fs").readdirSync(folder, { recursive: true, encoding: "utf8" });
    return paths.filter((path) => FONT_FILE.test(path)).map((path) => `${folder}/${path}`);
  } catch {
    // Most machines lack some of the folders.
    return [];
  }
}

export function installedFonts(folders = fontFolders()): ReadonlyMap<string, FontLocation> {
  const fonts = new Map<string, FontLocation>();
  for (const path of folders.flatMap(fontFilesIn)) {
    for (const [index, name] of namesInFile(path).entries())
      if (name && !fonts.has(name)) fonts.set(name, { path, index });
  }
  return fonts;
}
