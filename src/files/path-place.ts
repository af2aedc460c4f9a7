// Files on Node's file system.
import type { Stats } from "node:fs";
import { tomCreateAlways, tomCreateNew, tomOpenExisting, tomTruncateExisting } from "../constants.js";
import { TomError } from "../error.js";
import { type Access, codeOf, fileError, ignore } from "./errors.js";
import type { Input, Place } from "./place.js";

type Node = {
  fs: typeof import("node:fs/promises");
  path: typeof import("node:path");
};

const READ_BYTES = 1 << 20;

/** Loads one of Node's modules by a name that bundlers do not see, so that they neither warn nor fill it in. */
async function builtin<Module>(name: string): Promise<Module> {
  const id = ["node", name].join(":");
  // Node has had getBuiltinModule since 20.16.
  return (
    (globalThis.process.getBuiltinModule?.(id) as Module) ?? import(/* webpackIgnore: true */ /* @vite-ignore */ id)
  );
}

/** `undefined` for a missing file, and any other failure thrown again. */
function unlessMissing(error: unknown): undefined {
  if (codeOf(error) !== "ENOENT") throw error;
}

/** The path of the file itself, past any symbolic links, even if the file is still to be made. */
async function resolveLinks(node: Node, file: string): Promise<string> {
  const { fs, path } = node;
  const real = await fs.realpath(file).catch(unlessMissing);
  if (real) return real;
  const folder = await fs.realpath(path.dirname(file));
  const link = await fs.readlink(file).catch(ignore);
  return link ? resolveLinks(node, path.resolve(folder, link)) : path.join(folder, path.basename(file));
}

/** Writes and flushes a new file, with the owner and the permissions of the one that it is to replace. */
async function writeNew({ fs }: Node, file: string, chunks: Iterable<Uint8Array>, old?: Stats): Promise<void> {
  const handle = await fs.open(file, "wx", old ? 0o600 : 0o666);
  try {
    await fs.writeFile(handle, chunks);
    if (old) {
      // Only root may give a file away, and some file systems have no permissions.
      await handle.chown(old.uid, old.gid).catch(() => handle.chown(-1, old.gid).catch(ignore));
      await handle.chmod(old.mode & 0o7777).catch(ignore);
    }
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Gives `temporary` the name `file`, which must still be free. */
async function claimName({ fs }: Node, temporary: string, file: string): Promise<void> {
  try {
    await fs.link(temporary, file);
  } catch (error) {
    if (codeOf(error) === "EEXIST") throw error;
    // This file system has no hard links.
    await fs.writeFile(file, "", { flag: "wx" });
    await fs.rename(temporary, file);
  }
}

/** Makes a rename last through a power cut, where the platform allows. */
async function flushFolder({ fs }: Node, folder: string): Promise<void> {
  const handle = await fs.open(folder, "r");
  await handle.sync().finally(() => handle.close());
}

/** A path or a `file:` URL. A relative path keeps to the working folder of the call that gave it. */
export class PathPlace implements Place {
  readonly baseName: string;
  readonly #given: string;
  readonly #folder: string;

  constructor(given: string) {
    const { process } = globalThis;
    if (!process?.versions?.node) {
      throw new TomError("E_NOTIMPL", "paths need Node: pass bytes, a Blob, a stream or a file handle");
    }
    if (given === "" || given.includes("\0")) {
      throw new TomError("STG_E_INVALIDNAME", `${JSON.stringify(given)} is not a usable file name`);
    }
    this.#given = given;
    this.#folder = /^(?:file:)?\//i.test(given) ? "" : process.cwd();
    this.baseName = this.#isUrl ? given.replace(/[?#].*/s, "") : given;
  }

  get #isUrl(): boolean {
    return /^file:\//i.test(this.#given);
  }

  async name(): Promise<string> {
    if (!this.#isUrl) return this.#given;
    try {
      return (await builtin<typeof import("node:url")>("url")).fileURLToPath(this.#given);
    } catch (cause) {
      throw fileError(cause, "read", this.#given, "ERR_INVALID_URL");
    }
  }

  realPath(): Promise<string> {
    return this.#use("read", (node, file) => resolveLinks(node, file).catch(() => file));
  }

  async isSame(other: Place): Promise<boolean> {
    return (await this.realPath()) === (await other.realPath());
  }

  open(mayBeMissing: boolean): Promise<Input | undefined> {
    return this.#use("read", async ({ fs }, file) => {
      const opening = fs.open(file, "r");
      const handle = await (mayBeMissing ? opening.catch(unlessMissing) : opening);
      if (!handle) return undefined;
      // Pipes and devices give a size of 0, whatever they hold.
      const size = (await handle.stat().catch(ignore))?.size || undefined;
      const buffer = new Uint8Array(Math.min((size ?? READ_BYTES) + 1, READ_BYTES));
      const read = async () => {
        const { bytesRead } = await handle.read(buffer, 0, buffer.length, null);
        return bytesRead > 0 ? buffer.subarray(0, bytesRead) : undefined;
      };
      return { size, read, close: () => handle.close() };
    });
  }

  makeEmpty(disposition: number): Promise<void> {
    return this.#use("write", ({ fs }, file) => {
      if (disposition === tomTruncateExisting) return fs.truncate(file);
      const flag = disposition === tomCreateNew ? "wx" : disposition === tomCreateAlways ? "w" : "a";
      return fs.writeFile(file, "", { flag });
    });
  }

  write(chunks: Iterable<Uint8Array>, disposition: number): Promise<void> {
    return this.#use("write", async (node, given) => {
      const { fs, path } = node;
      const mustExist = disposition === tomOpenExisting || disposition === tomTruncateExisting;
      const old = await (mustExist ? fs.stat(given) : fs.stat(given).catch(unlessMissing));
      if (old && disposition === tomCreateNew) throw fileError(undefined, "write", await this.name(), "EEXIST");
      // A device or a pipe takes the bytes itself: a rename would put a plain file in its place.
      if (old && !old.isFile()) return fs.writeFile(given, chunks);
      const file = await resolveLinks(node, given);
      // A rename asks only the folder for permission.
      if (old) await fs.access(file, fs.constants.W_OK);
      const folder = path.dirname(file);
      const temporary = path.join(folder, `.tom-engine-${Math.random().toString(36).slice(2)}.tmp`);
      try {
        await writeNew(node, temporary, chunks, old);
        await (disposition === tomCreateNew ? claimName(node, temporary, file) : fs.rename(temporary, file));
      } finally {
        await fs.unlink(temporary).catch(ignore);
      }
      await flushFolder(node, folder).catch(ignore);
    });
  }

  /** Runs `task` on the absolute path, and reports its failure as a file error. */
  async #use<Result>(access: Access, task: (node: Node, file: string) => Promise<Result>): Promise<Result> {
    const name = await this.name();
    const [fs, path] = await Promise.all([builtin<Node["fs"]>("fs/promises"), builtin<Node["path"]>("path")]);
    // Not path.resolve on POSIX, which would read "link/.." differently from the system.
    const file =
      path.sep !== "/" ? path.resolve(this.#folder, name) : path.isAbsolute(name) ? name : `${this.#folder}/${name}`;
    try {
      return await task({ fs, path }, file);
    } catch (cause) {
      const code = codeOf(cause);
      const lacksFolder = code === "ENOENT" && !(await fs.stat(path.dirname(file)).catch(ignore));
      throw fileError(cause, access, name, lacksFolder ? "ENOTDIR" : code);
    }
  }
}
