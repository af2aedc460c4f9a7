// Full disks, full memory and sudden death.
import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { TextDocument, tomText } from "../../src/index.js";
import { allocate, core } from "../../src/wasm/core.js";
import { ensureBuilt, ROOT } from "../support/build.js";
import { fails, opened, read, textOf, useFiles } from "./helpers.js";

const file = useFiles();

/** Runs a module in a process of its own, in the test's folder, after a line of shell. */
function runModule(code, shell = ":", entry = "index") {
  const head = `import * as tom from "${pathToFileURL(`${ROOT}dist/${entry}.js`)}"; import * as fs from "node:fs";`;
  const command = [`${shell}; exec "$0" --input-type=module -e "$1"`, process.execPath, head + code];
  return spawnSync("sh", ["-c", ...command], { cwd: file(), encoding: "utf8" });
}

describe.skipIf(process.platform === "win32")("in a real process", () => {
  beforeAll(() => ensureBuilt());
  const save = (repeats) => `await new tom.TextDocument("new ".repeat(${repeats})).save("a.txt")`;

  it("a disk that fills mid-save leaves the old file whole and nothing beside it", () => {
    file("a.txt", "old");
    const { stdout } = runModule(`${save(1e5)}.catch((error) => console.log(error.code))`, "ulimit -f 64");
    expect([stdout, read(file("a.txt")), readdirSync(file())]).toEqual(["STG_E_MEDIUMFULL\n", "old", ["a.txt"]]);
  });

  it("a process killed mid-save leaves the old file whole", () => {
    file("a.txt", "old");
    const { signal } = runModule(`
      const watch = () => {
        const isWriting = fs.readdirSync(".").some((name) => fs.statSync(name).size > 3);
        if (isWriting) process.kill(process.pid, "SIGKILL");
        setImmediate(watch).unref();
      };
      watch();
      ${save(2e6)}`);
    expect([signal, read(file("a.txt"))]).toEqual(["SIGKILL", "old"]);
  });

  it("a file that its user may not write is not replaced through its folder", () => {
    chmodSync(file("a.txt", "old"), 0o444);
    for (const folder of [file(), file("..")]) chmodSync(folder, 0o777);
    // Root may write anything.
    const { stdout } = runModule(`
      if (process.getuid() === 0) process.setuid(65534);
      await new tom.TextDocument().save("b.txt");
      ${save(1)}.catch((error) => console.log(error.code))`);
    expect([stdout, read(file("a.txt"))]).toEqual(["STG_E_ACCESSDENIED\n", "old"]);
  });

  it("paths work without process.getBuiltinModule, which early Node 20 lacks", () => {
    expect(runModule(`delete process.getBuiltinModule; ${save(1)}`).stderr).toBe("");
    expect(read(file("a.txt"))).toBe("new ");
  });

  it("tom-engine/core says where the other formats are", () => {
    const { stdout } = runModule(
      `await new tom.TextDocument().save("a.html").catch((error) => console.log(error.code, error.message))`,
      ":",
      "core",
    );
    expect(stdout).toMatch(/^E_NOTIMPL .*import "tom-engine"/);
  });

  it("a pipe is written and read, not replaced", async () => {
    spawnSync("mkfifo", [file("pipe")]);
    const saving = () => new TextDocument("through").save(file("pipe"), tomText);
    expect((await Promise.all([readFile(file("pipe"), "utf8"), saving()]))[0]).toBe("through");
    expect(textOf((await Promise.all([opened(file("pipe")), saving()]))[0])).toBe("through");
    expect(lstatSync(file("pipe")).isFIFO()).toBe(true);
  });
});

describe("the core's memory", () => {
  it("when full, stops opening but not saving", async () => {
    const text = "é line\r".repeat(400_000);
    const doc = new TextDocument(text);
    const ballast = [];
    core.limitHeap(0);
    try {
      for (let size = 1 << 24; size >= 8; size >>= 1) {
        for (let block = core.allocate(size); block; block = core.allocate(size)) ballast.push(block);
      }
      expect(() => allocate(8, "test")).toThrow("not enough");
      await fails(doc.open(Buffer.from("other")), "E_OUTOFMEMORY");
      await doc.save(file("a.txt"), 0, 1252, { lineEnd: "\r" });
      await doc.save(file("a.rtf"));
    } finally {
      for (const block of ballast) core.release(block);
      core.limitHeap(65535);
    }
    expect(read(file("a.txt")) === text).toBe(true);
    expect(textOf(await opened(file("a.rtf"))) === text).toBe(true);
  });

  it("is given back by a read that fails or is replaced", async () => {
    const doc = new TextDocument();
    const before = core.heapBytesUsed();
    const bytes = Buffer.alloc(3e6, "é");
    const onProgress = ({ bytesRead }) => {
      if (bytesRead > 2e6) throw new Error("enough");
    };
    await expect(doc.open(bytes, 0, 0, { onProgress })).rejects.toThrow("enough");
    doc.load(Buffer.concat([bytes, Buffer.of(0xff)]));
    await doc.new();
    expect(core.heapBytesUsed() - before).toBeLessThan(10_000);
  });
});
