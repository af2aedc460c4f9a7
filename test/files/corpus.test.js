// Real documents, by path and with nothing forced, down to the text that a user would get.
import { describe, it } from "vitest";
import { CP_UTF8, tomReadOnly, tomText } from "../../src/index.js";
import { corpusFiles, expectCorpusText } from "../support/corpus.js";
import { lacksShared, sharedPath } from "../support/shared.js";
import { opened } from "./helpers.js";

describe.skipIf(lacksShared).each(["rtf", "html", "docx"])("real %s files", (kind) => {
  it.each(corpusFiles(kind))("$name", async ({ name, expected }) => {
    const doc = await opened(sharedPath(`files/${kind}/${name}`), tomReadOnly);
    const text = new TextDecoder().decode(doc.toBytes(tomText, CP_UTF8));
    expectCorpusText({ text }, expected);
  });
});
