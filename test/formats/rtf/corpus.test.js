import { describe, expect, it } from "vitest";
import { corpusFiles, expectCorpusText } from "../../support/corpus.js";
import { expectSameFragment } from "../../support/rich-documents.js";
import { lacksShared } from "../../support/shared.js";
import { read, write } from "./helpers.js";

describe.skipIf(lacksShared)("real RTF files", () => {
  const files = corpusFiles("rtf");

  it("are there", () => expect(files.length).toBeGreaterThan(0));

  it.each(files)("$name gives its text, and the same document after a save", ({ bytes, expected }) => {
    const { fragment, codePage } = read(bytes);
    expectCorpusText(fragment, expected);
    const again = read(write(fragment, codePage));
    expectSameFragment(again.fragment, fragment);
    expect(again.losses).toEqual([]);
  });
});
