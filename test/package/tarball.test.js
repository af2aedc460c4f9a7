import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { publint } from "publint";
import { rolldown } from "rolldown";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../support/build.js";
import { output, run, useScratchFolder, writeFiles } from "../support/process.js";
import { commandIn, expectMainJobWorks, installTarball, JOB_RESULT, SMALL_JOB } from "./consumer.js";

const folder = useScratchFolder();
const installed = join(folder, "node_modules/tom-engine");
const { dependencies } = JSON.parse(readFileSync(`${ROOT}package.json`, "utf8"));
let tarball;
beforeAll(async () => {
  tarball = await installTarball(folder);
});

/** Runs a script in the stranger's project, and gives its variable `result`. */
async function resultOf(file, source, flags = []) {
  writeFiles(folder, { [file]: `${source}\nconsole.log(JSON.stringify(result));` });
  const { stdout, stderr } = await run(process.execPath, [...flags, file], folder);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

describe("the tarball", () => {
  test("brings the libraries that parse files, and what they need", () => {
    const { packages } = JSON.parse(readFileSync(join(folder, "package-lock.json"), "utf8"));
    const needed = Object.values(packages).flatMap((each) => Object.keys(each.dependencies ?? {}));
    const names = readdirSync(join(folder, "node_modules")).filter((name) => !/^[.@]/.test(name));
    expect(names).toEqual(expect.arrayContaining(Object.keys(dependencies)));
    expect(names.filter((name) => !needed.includes(name))).toEqual([]);
  });

  test.skipIf(process.platform === "win32")(
    "says so if it has no descriptor to load a part with, and recovers",
    async () => {
      const source = `
      import { closeSync, openSync } from "node:fs";
      import { TextDocument } from "tom-engine";
      const doc = new TextDocument("a");
      const held = [];
      try { for (;;) held.push(openSync("package.json")); } catch {}
      const code = await (async () => doc.open("package.json"))().catch((error) => error.code);
      for (const descriptor of held) closeSync(descriptor);
      console.log(code + " " + doc.toBytes(2).length);`;
      writeFiles(folder, { "descriptors.mjs": source });
      const printed = await output("sh", ["-c", 'ulimit -n 100; exec "$0" descriptors.mjs', process.execPath], folder);
      expect(printed).toBe("STG_E_TOOMANYOPENFILES 1\n");
    },
  );

  test("satisfies publint", async () => {
    const { messages } = await publint({
      pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer },
      level: "warning",
    });
    expect(messages).toEqual([]);
  });

  test("ships the notices of what it bundles, and of nothing else", () => {
    const notices = readFileSync(join(installed, "dist/THIRD-PARTY-NOTICES.txt"), "utf8");
    for (const name of ["assemblyscript", "bidi-js", "entities", "fflate", "htmlparser2"]) {
      expect(notices).toMatch(new RegExp(`^${name} `, "m"));
    }
    expect(notices).toContain("UNICODE LICENSE V3");
    expect(notices).not.toMatch(/codemirror|vitest/);
  });

  test("is built from a lock file that names no registry", () => {
    expect(readFileSync(`${ROOT}package-lock.json`, "utf8")).not.toContain('"resolved": "http');
  });
});

describe.each(["tom-engine", "tom-engine/core"])("%s", (entry) => {
  test("works from an ES module", async () => {
    expect(await resultOf("a.js", `import * as tom from "${entry}"; ${SMALL_JOB}`)).toBe(JOB_RESULT);
  });

  test("works from require", async () => {
    expect(await resultOf("a.cjs", `const tom = require("${entry}"); ${SMALL_JOB}`)).toBe(JOB_RESULT);
  });

  test("works from require as it was before Node 20.19, files included", async () => {
    const flag = "--no-experimental-require-module";
    const flags = process.allowedNodeEnvironmentFlags.has(flag) ? [flag] : [];
    const source = `const tom = require("${entry}"); ${SMALL_JOB}; doc.save("required.txt");`;
    expect(await resultOf("a.cjs", source, flags)).toBe(JOB_RESULT);
    expect(readFileSync(join(folder, "required.txt"), "utf8")).toContain("and two");
  });
});

describe("the libraries that parse files", () => {
  const ROUND_TRIPS = `
    const doc = new tom.TextDocument();
    doc.load(new TextEncoder().encode('<html><p style="color: hsl(0 100% 50%)">caf&eacute;'));
    doc.load(doc.toBytes(tom.tomWordDocument));
    const result = [doc.range(0, 4).text, doc.range(0, 4).font.foreColor];`;
  // These two serve only `tom-engine/pdf`.
  const parsers = Object.keys(dependencies).filter((name) => name !== "pdf-lib" && name !== "harfbuzzjs");
  const packagesOf = (paths) =>
    paths.map(
      (path) =>
        path
          .split(/node_modules./)
          .at(-1)
          .split(/[\\/]/)[0],
    );

  test.skipIf(!process.features.require_module)("are loaded by Node from the user's node_modules", async () => {
    const source = `const tom = require("tom-engine"); require("tom-engine/markdown"); { ${ROUND_TRIPS} } const result = Object.keys(require.cache);`;
    expect(packagesOf(await resultOf("a.cjs", source))).toEqual(expect.arrayContaining(parsers));
  });

  test.each(["browser", "node"])("are bundled for a %s from there, and not from a copy", async (platform) => {
    writeFiles(folder, {
      "c.js": 'export * from "tom-engine"; export * from "tom-engine/editor"; import "tom-engine/markdown";',
    });
    const bundle = await rolldown({ input: join(folder, "c.js"), platform });
    const { moduleIds } = (await bundle.generate()).output[0];
    expect(packagesOf(moduleIds)).toEqual(expect.arrayContaining(parsers));
    expect(moduleIds.filter((id) => /tom-engine.dist.(?!bundler)/.test(id))).toEqual([]);
  });

  test.each([
    ["a.js", 'import * as tom from "tom-engine";'],
    ["a.cjs", 'const tom = require("tom-engine");'],
  ])("work in %s whether or not require can load ES modules", async (file, head) => {
    const flag = "--no-experimental-require-module";
    for (const flags of process.allowedNodeEnvironmentFlags.has(flag) ? [[], [flag]] : [[]]) {
      expect(await resultOf(file, head + ROUND_TRIPS, flags)).toEqual(["café", 0x0000ff]);
    }
  });
});

describe("a bundle", () => {
  const JOB = `import * as tom from "tom-engine"; ${SMALL_JOB}
    copy.load(copy.toBytes(tom.tomWordDocument));
    copy.load(copy.toBytes(tom.tomHTML));
    copy.load(Uint8Array.of(0x63, 0x61, 0x66, 0xe9));
    console.log(JSON.stringify([result, copy.range(0, 0).findText("CAFE\\u0301", 9, tom.MATCH_LOOSE)]));`;

  async function bundled(source, options) {
    writeFiles(folder, { "application.js": source });
    const bundle = await rolldown({ input: join(folder, "application.js"), ...options });
    return (await bundle.generate({ codeSplitting: false, comments: false })).output[0];
  }

  /** Runs it where there is no node_modules to fall back on. */
  const elsewhere = useScratchFolder();
  async function expectJobWorks(code, found = 4) {
    writeFiles(elsewhere, { "bundle.mjs": code });
    expect(JSON.parse(await output(process.execPath, ["bundle.mjs"], elsewhere))).toEqual([JOB_RESULT, found]);
  }

  test.each([
    ["Node", ["node", "import"]],
    ["Bun", ["bun", "node-addons", "node", "import"]],
  ])("for %s stands alone, and has one engine for all entries", async (_host, conditionNames) => {
    const options = { platform: "node", resolve: { conditionNames }, external: [/canvas|harfbuzz|pdf-lib|^yjs/] };
    await expectJobWorks((await bundled(JOB, options)).code);
    const entries = ["/core", "/editor", "/markdown", "/pdf", "/yjs"].map(
      (name) => `export * from "tom-engine${name}";`,
    );
    const { moduleIds } = await bundled(entries.join(""), options);
    expect(moduleIds.filter((id) => /tom-engine.dist.(?!bundler)/.test(id))).toEqual([]);
  });

  test("is made from ASCII, and runs when read as Latin-1, as a page with no charset reads it", async () => {
    const { code, moduleIds } = await bundled(JOB, { platform: "browser" });
    const ours = moduleIds.filter((id) => /tom-engine.dist/.test(id)).map((id) => readFileSync(id, "utf8"));
    expect(ours.join("")).toMatch(/^\p{ASCII}+$/u);
    // The bundler writes strings out raw, so a search for an accent may miss.
    await expectJobWorks(Buffer.from(code).toString("latin1"), expect.any(Number));
  });

  test("works on a host with no weak references", async () => {
    const { code } = await bundled(JOB, { platform: "browser" });
    await expectJobWorks(`const [WeakRef, FinalizationRegistry] = [];${code}`);
  });
});

describe("the entries", () => {
  test.each(["index", "core"])("export the same from every build of %s", async (entry) => {
    const source = `
      import { createRequire } from "node:module";
      const path = (build) => "./node_modules/tom-engine/dist/" + build + "${entry}.js";
      const builds = await Promise.all(["", "bundler/", "node/"].map((build) => import(path(build))));
      const result = [...builds, createRequire(import.meta.url)(path("cjs/"))].map((exports) =>
        Object.fromEntries(Object.entries(exports).map(([name, value]) => [name, value.name ?? value])));`;
    const [first, ...others] = await resultOf("a.js", source);
    expect(first).toMatchObject({ TextDocument: "TextDocument", tomRTF: 1 });
    expect(others).toEqual([first, first, first]);
  });

  test("share one engine, and the editor's loads without a DOM", async () => {
    const source = `
      import { TextDocument } from "tom-engine";
      import * as core from "tom-engine/core";
      import { TomEditor } from "tom-engine/editor";
      const result = [core.TextDocument === TextDocument, typeof TomEditor];`;
    expect(await resultOf("a.js", source)).toEqual([true, "function"]);
  });

  test("give import and require one engine, which loads its other parts at first use", async () => {
    const source = `
      import { createRequire } from "node:module";
      import { TextDocument, tomRTF } from "tom-engine";
      const require = createRequire(import.meta.url);
      const loaded = () => Object.keys(require.cache).map((path) => /(\\w+)\\.js$/.exec(path)[1]);
      const doc = new TextDocument("one");
      doc.range(0, 0).text = "no ";
      const atFirst = loaded();
      doc.toBytes(tomRTF);
      const result = [atFirst, loaded().includes("rtf"), require("tom-engine").TextDocument === TextDocument];`;
    expect(await resultOf("a.js", source)).toEqual([["engine"], true, true]);
  });

  test.each([
    ["import", "b.js", 'import * as tom from "tom-engine";'],
    ["require", "b.cjs", 'const tom = require("tom-engine");'],
  ])("can be bundled for a server, by %s", async (_, file, head) => {
    writeFiles(folder, { [file]: `${head} ${SMALL_JOB} console.log(JSON.stringify(result));` });
    const bundle = await rolldown({ input: join(folder, file), platform: "node" });
    await bundle.write({ file: join(folder, "server/deep/bundle.cjs"), format: "cjs" });
    expect(JSON.parse(await output(process.execPath, ["server/deep/bundle.cjs"], folder))).toBe(JOB_RESULT);
  });

  test.each([
    ["a.js", 'import * as tom from "tom-engine/core"; const load = (name) => import(name);'],
    ["a.cjs", 'const tom = require("tom-engine/core"); const load = async (name) => require(name);'],
  ])("add Markdown only once it is imported, in %s", async (file, head) => {
    const source = `${head}
      (async () => {
        const doc = new tom.TextDocument();
        const opened = () => doc.open("a.md").then(() => doc.range(0, 9).text);
        const before = await opened();
        const { FORMAT_MARKDOWN } = await load("tom-engine/markdown");
        console.log(JSON.stringify([before, await opened(), new TextDecoder().decode(doc.toBytes(FORMAT_MARKDOWN))]));
      })();`;
    writeFiles(folder, { "a.md": "_a_", [file]: source });
    const flag = "--no-experimental-require-module";
    for (const flags of process.allowedNodeEnvironmentFlags.has(flag) ? [[], [flag]] : [[]]) {
      expect(JSON.parse(await output(process.execPath, [...flags, file], folder))).toEqual(["_a_\r", "a\r", "*a*\n"]);
    }
  });

  test("leave HTML and Word files out of the core", async () => {
    const source = (entry) => `
      import { TextDocument, tomHTML, tomWordDocument } from "${entry}";
      const result = [tomHTML, tomWordDocument].map((format) => {
        try { return new TextDocument("a").toBytes(format).length > 0; } catch (error) { return error.code; }
      });`;
    expect(await resultOf("a.js", source("tom-engine"))).toEqual([true, true]);
    expect(await resultOf("a.js", source("tom-engine/core"))).toEqual(["E_NOTIMPL", "E_NOTIMPL"]);
  });
});

describe("strict TypeScript", () => {
  const PROGRAM = `
    import { type TextRange, TextDocument, TextServices, TomError, tomExtend, tomParagraph, tomRTF } from "tom-engine";
    const doc = new TextDocument("one");
    const range: TextRange = doc.range(0, 0);
    export const moved: number = range.move(tomParagraph, 1) + range.endOf(tomParagraph, tomExtend);
    export const bytes: Uint8Array = doc.toBytes(tomRTF);
    export const code: string = new TomError("E_FAIL", "why").code;
    export const services = new TextServices(doc);
    range.font.bold = true;`;

  function compile(files, options) {
    const compilerOptions = { strict: true, noEmit: true, target: "es2022", types: [], ...options };
    writeFiles(folder, { ...files, "tsconfig.json": JSON.stringify({ compilerOptions, files: Object.keys(files) }) });
    return run(process.execPath, [`${ROOT}node_modules/typescript/bin/tsc`], folder);
  }

  test("accepts a program in Node's two module systems", async () => {
    expect((await compile({ "a.mts": PROGRAM, "a.cts": PROGRAM }, { module: "node16" })).stdout).toBe("");
  });

  test("accepts a page that draws and uses the editor", async () => {
    const page = `${PROGRAM}
      import "tom-engine/editor";
      document.createElement("tom-editor").document = doc;
      const bounds = { left: 0, top: 0, right: 9, bottom: 9 };
      services.txDraw({ context: new OffscreenCanvas(9, 9).getContext("2d")!, bounds });`;
    expect((await compile({ "a.ts": page }, { module: "esnext", moduleResolution: "bundler" })).stdout).toBe("");
  });

  test("checks the props of the React component and of the bare element", async () => {
    const page = `
      import { useRef } from "react";
      import { TextDocument } from "tom-engine";
      import { FORMAT_MARKDOWN } from "tom-engine/markdown";
      import { TomEditor, type TomEditorElement } from "tom-engine/react";
      export function Page() {
        const ref = useRef<TomEditorElement>(null);
        ref.current?.document.toBytes(FORMAT_MARKDOWN);
        return [
          <TomEditor ref={ref} format="markdown" value="" className="a" onChange={(event) => event.target.value.trim()}
            onLinkClick={(event) => event.detail.url.trim()} onBeforeInput={(event) => event.inputType.trim()} />,
          <tom-editor ref={ref} document={new TextDocument()} readOnly onnotice={(event) => event.detail.message} />,
          // @ts-expect-error
          <TomEditor format="pdf" />,
          // @ts-expect-error
          <tom-editor zoom="large" />,
        ];
      }`;
    const paths = {
      react: [`${ROOT}node_modules/@types/react/index.d.ts`],
      "react/*": [`${ROOT}node_modules/@types/react/*.d.ts`],
    };
    const options = { module: "esnext", moduleResolution: "bundler", jsx: "react-jsx", paths };
    expect((await compile({ "a.tsx": page }, options)).stdout).toBe("");
  });

  test("refuses a wrong constant", async () => {
    const wrong = `${PROGRAM}\nimport { tomMatchWord, tomForward } from "tom-engine";\nrange.move(tomForward, tomMatchWord);`;
    expect((await compile({ "a.mts": wrong }, { module: "node16" })).stdout).toMatch(/TS2345.*'1073741823'/);
  });
});

describe("where WebAssembly cannot start", () => {
  const FAILURE = `
    const { TextDocument } = await import("tom-engine");
    let result;
    try { new TextDocument("a"); } catch (error) { result = error.name + ": " + error.message; }`;

  test("the error says that there is none", async () => {
    expect(await resultOf("a.js", `delete globalThis.WebAssembly; ${FAILURE}`)).toMatch(
      /^TomError.*WebAssembly is not available/,
    );
  });

  test("the error says that it has no SIMD", async () => {
    // V8 has no switch for SIMD any more, so this stands in for an engine that refuses vector code.
    const noSimd = `
      WebAssembly.validate = () => false;
      WebAssembly.Module = function () { throw new WebAssembly.CompileError("invalid value type 0x7b"); };`;
    expect(await resultOf("a.js", noSimd + FAILURE)).toMatch(/^TomError.*no SIMD/);
  });

  test("a module that the host compiled serves instead", async () => {
    const source = `
      import { readFileSync } from "node:fs";
      import * as tom from "tom-engine";
      const compiled = new WebAssembly.Module(readFileSync(new URL(import.meta.resolve("tom-engine/core.wasm"))));
      WebAssembly.Module = new Proxy(WebAssembly.Module, { construct() { throw new Error("forbidden"); } });
      tom.useCompiledModule(compiled); ${SMALL_JOB}`;
    expect(await resultOf("a.js", source)).toBe(JOB_RESULT);
  });
});

describe("the command", () => {
  test("without the canvas package, says what render needs and does the rest", async () => {
    writeFiles(folder, { "in.txt": "plain words\n" });
    const { failed, stderr } = await run(commandIn(folder), ["render", "in.txt", "out.png"], folder);
    expect([failed, stderr]).toEqual([true, expect.stringContaining("npm install @napi-rs/canvas")]);
    await output(commandIn(folder), ["convert", "in.txt", "in.rtf"], folder);
    expect(await output(commandIn(folder), ["text", "in.rtf"], folder)).toContain("plain words");
  });

  test("and the main job work with it", () => expectMainJobWorks(folder));
});
