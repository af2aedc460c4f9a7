import { describe, expect, it } from "vitest";
import { isKnownCodePage } from "../../src/formats/encoding/code-pages.js";
import { decodingTable } from "../../src/formats/encoding/tables.js";
import { evaluateInWorker, lacksChromium, useBrowser } from "../support/browser.js";

describe.skipIf(lacksChromium)("in a browser", () => {
  const browser = useBrowser();

  it("a file handle is opened, saved back to, and guarded", async () => {
    const results = await evaluateInWorker(await browser.open("/"), async () => {
      const tom = await load("/dist/index.js");
      const folder = await navigator.storage.getDirectory();
      const handle = () => folder.getFileHandle("a.txt", { create: true });
      const content = async () => (await (await handle()).getFile()).text();
      const code = (promise) => promise.catch((error) => error.code);
      await new tom.TextDocument("é\rb").save(await handle(), tom.tomCreateNew);
      const doc = new tom.TextDocument();
      await doc.open(await handle());
      doc.replace(0, 0, "+");
      const name = doc.name;
      await doc.open(await handle(), tom.tomReadOnly);
      const refusals = [
        await code(doc.save(await handle())),
        await code(doc.open(await handle(), tom.tomCreateNew)),
        await code(doc.open("a.txt")),
      ];
      const saved = await content();
      await doc.open(await handle(), tom.tomTruncateExisting);
      const truncated = await content();
      const stale = await handle();
      await folder.removeEntry("a.txt");
      return { name, saved, truncated, refusals, missing: await code(doc.open(stale, tom.tomOpenExisting)) };
    });
    expect(results).toEqual({
      name: "a.txt",
      saved: "+é\r\nb",
      truncated: "",
      refusals: ["E_ACCESSDENIED", "STG_E_FILEALREADYEXISTS", "E_NOTIMPL"],
      missing: "STG_E_FILENOTFOUND",
    });
  });

  it("a long read lets the page run, and can be aborted", async () => {
    const code = await (await browser.open("/")).evaluate(async () => {
      const { TextDocument } = await load("/dist/index.js");
      const endless = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(64).fill(97)) });
      return new TextDocument().open(endless, 0, 0, { signal: AbortSignal.timeout(20) }).catch((error) => error.code);
    });
    expect(code).toBe("E_ABORT");
  });

  it("the code pages agree with Node's, apart from user-defined characters", async () => {
    const pages = Array.from({ length: 65000 }, (_, page) => page).filter(
      (page) => isKnownCodePage(page) && page >> 1 !== 600,
    );
    const tables = await (await browser.open("/")).evaluate(async (pages) => {
      const { decodingTable } = await load("/build/tsc/formats/encoding/tables.js");
      return pages.map((page) => decodingTable(page).join());
    }, pages);
    const differences = pages.flatMap((page, i) => {
      const theirs = tables[i].split(",").map(Number);
      const differs = (point, code) => point !== theirs[code] && !(point >= 0xe000 && point < 0xf900);
      return [...decodingTable(page)].flatMap((point, code) =>
        differs(point, code) ? `${page} ${code.toString(16)}` : [],
      );
    });
    expect(differences).toEqual([]);
  });
});
