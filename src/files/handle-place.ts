// Files behind a browser's FileSystemFileHandle.
import { tomCreateNew, tomOpenExisting, tomTruncateExisting } from "../constants.js";
import { attempt, codeOf, fileError } from "./errors.js";
import type { Input, Place } from "./place.js";
import { webInput, writeWebStream } from "./streams.js";
import type { FileHandle } from "./types.js";

/** A picker creates the file that it hands over, so for `tomCreateNew` an empty file counts as missing. */
export class HandlePlace implements Place {
  readonly baseName: string;
  readonly #handle: FileHandle;

  constructor(handle: FileHandle) {
    this.#handle = handle;
    this.baseName = handle.name ?? "";
  }

  async name(): Promise<string> {
    return this.baseName;
  }

  async realPath(): Promise<string> {
    return "";
  }

  async isSame(other: Place): Promise<boolean> {
    if (!(#handle in other)) return false;
    if (this.#handle === other.#handle) return true;
    return attempt("read", this.baseName, async () => !!(await this.#handle.isSameEntry?.(other.#handle as never)));
  }

  open(mayBeMissing: boolean): Promise<Input | undefined> {
    return attempt("read", this.baseName, async () => {
      const file = await this.#file(mayBeMissing);
      return file && webInput(file.stream(), file.size);
    });
  }

  makeEmpty(disposition: number): Promise<void> {
    return this.write([], disposition);
  }

  write(chunks: Iterable<Uint8Array>, disposition: number): Promise<void> {
    return attempt("write", this.baseName, async () => {
      if (disposition === tomOpenExisting || disposition === tomTruncateExisting) await this.#file(false);
      if (disposition === tomCreateNew && (await this.#file(true))?.size) {
        throw fileError(undefined, "write", this.baseName, "EEXIST");
      }
      // The browser writes to a copy, and puts it in the file's place on closing.
      await writeWebStream(await this.#handle.createWritable(), chunks);
    });
  }

  async #file(mayBeMissing: boolean): Promise<Blob | undefined> {
    try {
      return await this.#handle.getFile();
    } catch (error) {
      if (mayBeMissing && codeOf(error) === "NotFoundError") return undefined;
      throw error;
    }
  }
}
