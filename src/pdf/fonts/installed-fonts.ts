// The font files of this machine, by PostScript name. The canvas reads the same folders, but does not tell its files.
import { FontFile } from "./font-file.js";

export interface FontLocation {
  readonly path: string;
  /** Where the face starts in its file. */
  readonly face: number;
}

const FONT_FILE = /\.[ot]t[fc]$/i;
const POSTSCRIPT_NAME = 6;
const MACINTOSH = 1;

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

/** The faces of a file, by name. */
function facesIn(path: string): [string, FontLocation][] {
  let file: FontFile | undefined;
  try {
    file = new FontFile(path);
    const faces: [string, FontLocation][] = [];
    for (const face of file.faces()) {
      const names = file.tablesOf(face).find(({ tag }) => tag === "name");
      if (names) faces.push([nameIn(file.read(names.offset, names.length)), { path, face }]);
    }
    return faces;
  } catch {
    // The file is damaged or not ours to read.
    return [];
  } finally {
    file?.close();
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
  for (const [name, location] of folders.flatMap(fontFilesIn).flatMap(facesIn))
    if (name && !fonts.has(name)) fonts.set(name, location);
  return fonts;
}
