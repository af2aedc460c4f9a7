// What the model has no place for, from RTF to RTF; and what other formats bring that RTF has no place for.
import { describe, expect, it } from "vitest";
import { tomTextFrameStory, tomWordDocument } from "../../../src/constants.js";
import { charFormats } from "../../../src/model/char-format.js";
import { NO_DEFINITIONS } from "../../../src/model/definitions.js";
import { mapRuns, plainFragment } from "../../../src/model/fragment.js";
import { BLANK_OBJECT } from "../../../src/model/inline-object.js";
import { paraFormats } from "../../../src/model/para-format.js";
import { createPicture } from "../../../src/model/picture.js";
import { PNG } from "../../support/rich-documents.js";
import { expectRoundTrip, read, rtf, save } from "./helpers.js";

const r = String.raw;
const PICTURE = r`{\pict\pngblip\picwgoal720\pichgoal720 ${Buffer.from(PNG).toString("hex")}}`;
const property = (name, value) => r`{\sp{\sn ${name}}{\sv ${value}}}`;
const shape = (content, result = "") =>
  r`{\shp{\*\shpinst\shpleft720\shptop0\shpright2160\shpbottom720\shpbxpage\shpwr2${content}}{\shprslt ${result}}}`;

const objectOf = ({ fragment }) => fragment.chars.formats.find(({ object }) => object).object;
/** RTF without the spaces that only end words. */
const tight = (source) => source.replace(/(\\[a-z]+-?\d*) (?=[\\{}])/gi, "$1");
const resaved = (body) => tight(expectRoundTrip(read(rtf(body))).source);
const plain = (text, char = {}) =>
  plainFragment(text, charFormats.with(charFormats.default, char), paraFormats.default);

function withObject(object, rest = {}) {
  const formats = [charFormats.set(charFormats.default, "object", object), charFormats.default];
  return { fragment: { ...plain("\ufffc\r"), chars: { lengths: [1, 1], formats } }, ...rest };
}

describe("is kept word for word", () => {
  it.each([
    ["settings", r`\viewkind1\hyphauto1{\*\docvar{n}{v\'e9}}`, "a"],
    ["a section's words", r`\sectd\pgnrestart\pgnlcrm\pgbrdrt\brdrs\brdrw10`, " a"],
    ["a frame", r`\pvpg\posx99\absw500`, " a", r`\pard`],
    ["a rare border", r`\brdrb\brdrtnthsg\brdrw30`, " a"],
    ["a row's words", r`\tphmrg\tposy9\trbrdrt\brdrs`, r`\cellx9\intbl\cell\row`, r`\trowd`],
    ["a cell's words", r`\clNoWrap\clftsWidth3\clwWidth9\cellx9`, r`\intbl\cell\row`, r`\trowd`],
    ["WordPad's list", r`{\*\pn\pnlvlbody\pnindent9\pnstart1\pndec{\pntxtb Part }}`, "a"],
    ["a column break", r`\column`, ""],
    ["an index entry", r`{\xe{\v a\:b}}`, "a"],
    ["an equation", r`{\mmath{\*\moMath{\mf{\mnum{\mr a}}{\mden{\mr b}}}}}`, ""],
    ["an embedded object", r`{\object\objemb{\*\objclass Sheet}{\*\objdata 0105ff}{\result{\pict`, r`\pngblip 00}}}`],
    ["a group of shapes", r`{\shpgrp{\*\shpinst\shpleft1{\shp{\*\shpinst${property("pib", PICTURE)}}}}}`, ""],
    ["the theme", r`{\*\themedata 504b}`, "", "a"],
  ])("%s", (_, kept, after, before = "") => expect(resaved(before + kept + after)).toContain(tight(kept)));
});

it("renumbers the fonts, colours and styles that kept words name", () => {
  const source = resaved(r`{\stylesheet{Normal;}{\s77 Line;}}{\*\ftnsep\s77\f1\cf2\'e4}a`);
  const [, style, font, color] = /\\ftnsep\\s(\d+)\\f(\d+)\\cf(\d+) ?\\u1076\?/.exec(source);
  expect(source).toMatch(new RegExp(r`\{\\s${style}\\[^;]*Line;`));
  expect(source).toMatch(new RegExp(r`\{\\f${font}\\[^;]*Cyr;`));
  expect(/\\colortbl([^}]*)/.exec(source)[1].split(";")[color]).toBe(r`\red0\green0\blue255`);
});

it("names the font and size of right-to-left and East Asian text as theirs", () => {
  expect(resaved(r`\f1{\ltrch\fs20\rtlch\af0\afs40\ab\u1488?}`)).toContain(r`\rtlch\af0\afs40\ab1\ai0`);
  expect(resaved(r`{\dbch\f2\'82\'a0}`)).toContain(r`\dbch\af0\loch`);
});

it("writes symbols in their font again", () => {
  const source = resaved(r`{\f3 a}`);
  expect(source).toMatch(new RegExp(r`\{\\f${/\\f(\d)\\'61/.exec(source)[1]}\\fcharset2 Symbol;`));
});

it("drops a preferred width once the cell has another", () => {
  const content = read(rtf(r`\trowd\clftsWidth3\clwWidth900\cellx900\intbl\cell\row`));
  const widen = (format) =>
    format.row
      ? paraFormats.set(format, "row", { ...format.row, cells: [{ ...format.row.cells[0], width: 5 }] })
      : format;
  const fragment = { ...content.fragment, paras: mapRuns(content.fragment.paras, widen) };
  expect(save({ fragment }).source).not.toContain("clwWidth");
});

describe("shapes", () => {
  it("a text box is a story, and its old text does not come back", () => {
    const content = read(rtf(shape(r`${property("fillColor", 255)}{\shptxt old\par}`, r`{\*\do{\dptxbxtext old}}`)));
    const box = objectOf(content);
    expect(box).toMatchObject({
      subject: "textBox",
      width: 2540,
      position: { horizontalFrom: "page", x: 1270, wrap: "square" },
    });
    expect(content.stories.get(box.stories[0])).toMatchObject({ type: tomTextFrameStory, fragment: { text: "old\r" } });
    const { source } = save({
      ...content,
      stories: new Map([[box.stories[0], { type: 5, fragment: plain("new\r") }]]),
    });
    expect(tight(source)).toContain(property("fillColor", 255));
    expect(source.match(/old|new/g)).toEqual(["new"]);
  });

  it("a floating picture that is moved and cropped keeps its other properties", () => {
    const picture = objectOf(
      read(rtf(shape(property("pib", PICTURE) + property("pictureGray", 1) + property("posh", 2)))),
    );
    const position = { ...picture.position, horizontalAlign: "", x: 254, isBehindText: true };
    const { source } = expectRoundTrip(withObject({ ...picture, position, width: 999, crop: [0.25, 0, 0, 0.1] }));
    expect(tight(source)).toContain(property("pictureGray", 1));
  });

  it("a shape has its distances from the text and its place among others, and keeps new ones", () => {
    const tape = property("pib", PICTURE) + property("dyWrapDistTop", 36000) + property("dhgt", 7);
    const picture = objectOf(read(rtf(shape(tape))));
    expect(picture.position).toMatchObject({ distances: [318, 100, 318, 0], zOrder: 7 });
    const position = { ...picture.position, distances: [0, 1, 2, 3], zOrder: 251659264 };
    const { source } = expectRoundTrip(withObject({ ...picture, position }));
    expect(source.match(/dhgt|dyWrapDistTop/g)).toEqual(["dyWrapDistTop", "dhgt"]);
  });

  it("a picture in the line is cropped", () => {
    const content = read(rtf(PICTURE.replace("720 ", r`720\piccropl360 `)));
    expect(objectOf(content)).toMatchObject({ width: 635, height: 1270, crop: [0.5, 0, 0, 0] });
    expectRoundTrip(content);
  });

  it("an equation has its text, and an object its picture", () => {
    expect(objectOf(read(rtf(r`{\mmath{\*\moMath{\mr x}{\mchr -}{\mr\mscr0 +1}}}`))).text).toBe("x+1");
    expect(objectOf(read(rtf(r`{\object{\*\objdata 00}{\result${PICTURE}}}`))).preview.data).toEqual(PNG);
  });

  it("lose their links that run script", () => {
    expect(resaved(shape(property("pihlShape", r`{\*\hl{\hlfr javascript:x}{\hlsrc javascript:x}}`)))).not.toContain(
      "script",
    );
  });

  it("may not nest without end", () => {
    expect(() => read(rtf(r`{\shp{\shptxt `.repeat(40)))).toThrow(
      expect.objectContaining({ code: "STG_E_DOCFILETOOLARGE" }),
    );
  });
});

describe("from elsewhere", () => {
  const foreign = (loss) => ({ format: tomWordDocument, loss, data: "<w:x/>" });
  const drawing = { ...BLANK_OBJECT, kind: "drawing", width: 2540, height: 1270, text: "", preview: null };

  it("text without its document's styles and lists is a whole file", () => {
    const { fragment } = read(
      rtf(
        r`{\stylesheet{\s1 A;}{\*\ts2 B;}}{\*\listtable{\list{\listlevel{\leveltext\'02\'00.;}}\listid1}}` +
          r`{\*\listoverridetable{\listoverride\listid1\ls1}}\s1\ls1\yts2 a`,
      ),
    );
    const { source, bytes } = save({ fragment });
    expect(source).not.toMatch(/\\(s|yts)\d/);
    expect(read(bytes).fragment.paras.formats[0]).toMatchObject({
      listType: fragment.paras.formats[0].listType,
      listId: 0,
    });
  });

  it("a text box is a shape", () => {
    const stories = new Map([[4, { type: tomTextFrameStory, fragment: plain("in\r") }]]);
    expect(expectRoundTrip(withObject({ ...drawing, subject: "textBox", stories: [4] }, { stories })).losses).toEqual(
      [],
    );
  });

  it("a chart is its picture, and all that another format kept is a loss", () => {
    const chart = { ...drawing, subject: "chart", preview: createPicture(PNG), retained: foreign("No charts.") };
    const { bytes, losses } = save(
      withObject(chart, { definitions: { ...NO_DEFINITIONS, retained: [foreign("No macros.")] } }),
    );
    expect(objectOf(read(bytes))).toMatchObject({ kind: "picture", width: 2540 });
    expect(losses).toEqual(["No macros.", "No charts."]);
  });
});

it.each(["javascript:void(0)", " Java\tScript:x", "data:text/html,x", "vbscript:x"])(
  "leaves out a link to %j",
  (url) => {
    const { source, losses } = save({ fragment: plain("a", { link: url, linkType: 2 }) });
    expect([source.includes("HYPERLINK"), losses]).toEqual([false, [expect.stringContaining("script")]]);
    const content = read(rtf(r`{\field{\*\fldinst HYPERLINK "${url}"}{\fldrslt a}}`));
    expect(content).toMatchObject({ fragment: { text: "a\r", chars: { formats: [{ link: "" }] } }, losses });
  },
);

it.each([
  ["columnBreak", "\v\t", r`\column \tab `],
  ["centerTab", "\v\t", r`\line \pmartabqc `],
  ["rightTab", "\t", r`\pmartabqr `],
])("writes a %s that came from another format", (variant, text, words) => {
  const format = charFormats.set(charFormats.default, "variant", variant);
  expect(save({ fragment: plainFragment(`${text}\r`, format, paraFormats.default) }).source).toContain(words);
});

it("automatic spacing overrules a length, and is saved as such", () => {
  const content = read(rtf(r`\sb100\sbauto1\sa60\saauto0 a\par\pard\saauto1\sa100 b\par`));
  expect(content.fragment.paras.formats).toMatchObject([
    { spaceBefore: 280, spaceAfter: 60, hasAutoSpacing: true },
    { spaceBefore: 0, spaceAfter: 280, hasAutoSpacing: true },
  ]);
  expect(expectRoundTrip(content).source.match(/s[ab]auto\d/g)).toEqual(["sbauto1", "saauto1"]);
});
