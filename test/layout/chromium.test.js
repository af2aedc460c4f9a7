import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { evaluateInWorker, lacksChromium, useBrowser } from "../support/browser.js";
import { lacksShared, sharedPath } from "../support/shared.js";
import { CARET_SAMPLES } from "./caret-samples.js";

const WIDTHS = [200, 320, 480, 720];

describe.skipIf(lacksChromium)("in Chromium", () => {
  const browser = useBrowser({ build: "modules" });
  let page;
  beforeAll(async () => {
    page = await browser.open();
    await page.evaluate(async () => {
      globalThis.dom = await load("/test/layout/against-dom.js");
    });
  });

  test.skipIf(lacksShared).each([
    ["en-gatsby-opening", 0.995],
    ["ar-risalat-al-ghufran-part-1", 0.99],
    ["he-masaot-binyamin-metudela", 0.99],
    ["ja-rashomon", 0.99],
    ["th-nithan-vetal-story-1", 0.99],
    ["zh-zhufu", 0.99],
  ])("paragraphs of %s get as many lines as in the DOM", async (name, share) => {
    const paragraphs = readFileSync(sharedPath(`bench/prose/${name}.txt`), "utf8").match(/.*\S.*/g);
    for (const kerning of [false, true]) {
      const misses = await page.evaluate(
        ([paragraphs, widths, kerning]) =>
          widths.flatMap((width) => dom.lineCountMisses(paragraphs, { width, kerning })),
        [paragraphs, WIDTHS, kerning],
      );
      expect(1 - misses.length / (paragraphs.length * WIDTHS.length)).toBeGreaterThanOrEqual(share);
    }
  });

  test.each([
    ["A Way To Tie A Yawl, well-known in\u00adter\u00adna\u00adtion\u00adally—yes. Supercalifragilistic", 110],
    ["「今日は。」と云つた。「さうか、（明日）は？」", 136],
    ["ب".repeat(200), 300],
    ["مستشفيات".repeat(20), 300],
  ])("sample %# wraps where it does in the DOM", async (text, width) => {
    const { ours, theirs } = await page.evaluate((all) => dom.linesOfBoth(...all), [text, { width }]);
    expect(ours.length).toBeGreaterThan(2);
    expect(ours).toEqual(theirs);
  });

  test.skipIf(lacksShared).each([
    ["ja-rashomon", "Noto Serif CJK JP"],
    ["ja-rashomon", "Noto Sans CJK JP"],
    ["zh-zhufu", "Noto Serif CJK SC"],
  ])("every line of %s in %s ends where it does in the DOM", async (file, name) => {
    const paragraphs = readFileSync(sharedPath(`bench/prose/${file}.txt`), "utf8").match(/.*\S.*/g);
    const misses = await page.evaluate(
      ([paragraphs, name]) =>
        [200, 240, 333].flatMap((width) =>
          paragraphs
            .map((text) => dom.linesOfBoth(text, { name, width }))
            .filter(({ ours, theirs }) => ours.join("\n") !== theirs.join("\n")),
        ),
      [paragraphs, name],
    );
    expect(misses).toEqual([]);
  });

  test("a line may end between the same ASCII characters as in the DOM", async () => {
    const characters = [..."aZ0!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"];
    const pairs = [...characters, "a-", "1-", ".-"].flatMap((first) => characters.map((second) => first + second));
    // Eight characters fill a line, so each text wraps inside its pair if it may.
    const texts = pairs.map((pair) => `${pair}xxxxxxx`);
    const misses = await page.evaluate(
      (texts) =>
        texts.filter((text) => {
          const { ours, theirs } = dom.linesOfBoth(text, { name: "Courier New", width: 80 });
          return ours[0] !== theirs[0];
        }),
      texts,
    );
    expect(misses).toEqual([]);
  });

  test.each(["Noto Serif CJK JP", "Noto Sans CJK JP"])("modern Japanese in %s wraps as in the DOM", async (name) => {
    const text =
      "このプロジェクトのチェックリストは、ユーザーがコンピューターでテンプレートをちょっとずつ直していくためのものです。" +
      "そうして、もういちどページをプレビューしてから、「キャッシュ」とショートカットについてメッセージをおくってください。" +
      "第1版は2011年11月に、Version 2.1に対応した版は（1111件の）https://example.org/a/b?c=1で公開した。";
    for (const width of [96, 120, 143, 160, 175, 191, 240, 255, 320]) {
      const { ours, theirs } = await page.evaluate((all) => dom.linesOfBoth(...all), [text, { name, width }]);
      expect(ours, `at ${width} px`).toEqual(theirs);
    }
  });

  test.each(["Noto Serif CJK SC", "Arial"])("runs of Chinese punctuation in %s wrap as in the DOM", async (name) => {
    const texts = [
      "他问：“真的吗？！”她答：“是的……”（见《近思录》）。啊！！！？？？。。。」」」好",
      "「『（【你好】）』」，。、；：！？……——《〈书〉》",
      "啊，，，，，，，，。。。。。。好（（（（（（好",
      "他说：「『不』。」——「……？」·・〔注〕；［一］｛二｝",
    ];
    for (const text of texts) {
      for (const width of [16, 20, 24, 32, 40, 42, 48, 64, 90]) {
        const { ours, theirs } = await page.evaluate((all) => dom.linesOfBoth(...all), [text, { name, width }]);
        expect(ours, `at ${width} px`).toEqual(theirs);
      }
    }
  });

  test.each(CARET_SAMPLES)("the clusters of %j are where the DOM has them, with %j", async (text, options) => {
    const clusters = await page.evaluate(
      ([text, options]) =>
        dom.withLayout(text, options, (layout) =>
          dom.clusterBoxes(text, options).map(({ cp, left, right }) => {
            const { x, nearX, farX } = layout.caretAt(cp);
            const error = Math.max(Math.abs(Math.min(nearX, farX) - left), Math.abs(Math.max(nearX, farX) - right));
            return { cp, error, found: layout.hitTest(x, 5).cp };
          }),
        ),
      [text, { width: 700, ...options }],
    );
    expect(clusters.filter(({ cp, error, found }) => !(error <= 1) || found !== cp)).toEqual([]);
  });

  test.each([
    ["page", (job) => page.evaluate(job)],
    ["worker", (job) => evaluateInWorker(page, job)],
  ])("in a %s, widths follow faces that are added ready loaded, swapped and removed", async (_, evaluate) => {
    const widths = await evaluate(async () => {
      const { TextDocument, TextServices } = await load("/build/tsc/core.js");
      const { fonts } = globalThis.document ?? globalThis;
      const [mono, serif] = await Promise.all(
        ["Liberation Mono", "Liberation Serif"].map((name) => new FontFace("Ready", `local("${name}")`).load()),
      );
      const doc = new TextDocument("aaaaaaaaaa");
      doc.documentFont.name = "Ready";
      const services = new TextServices(doc);
      const steps = [
        () => {},
        () => fonts.add(mono),
        () => fonts.delete(mono) && fonts.add(serif),
        () => fonts.delete(serif),
      ];
      return steps.map((step) => {
        step();
        return services.txGetNaturalSize({}).width;
      });
    });
    expect(widths).toEqual([widths[0], 96, 71, widths[0]].map((width) => expect.closeTo(width, -0.5)));
    expect(new Set(widths).size).toBe(3);
  });

  test("widths are refreshed when a font loads", async () => {
    const [before, after] = await page.evaluate(async () => {
      const { measurerFor } = await load("/build/tsc/layout/measurer.js");
      const { onFontsLoaded } = await load("/build/tsc/layout/font-loads.js");
      const context = new OffscreenCanvas(1, 1).getContext("2d");
      const width = () => {
        measurerFor(context).using(context, () => measurerFor(context).checkFonts());
        return dom.withLayout("iiii", { width: 99, name: "Late" }, (layout) => layout.naturalSize({}).width);
      };
      const before = width();
      await new Promise((resolve) => {
        globalThis.listener = resolve;
        onFontsLoaded(resolve);
        const face = new FontFace("Late", 'local("Liberation Mono"), local("Courier New")');
        document.fonts.add(face);
        face.load();
      });
      return [before, width()];
    });
    expect(before).toBeLessThan(25);
    expect(after).toBeCloseTo(4 * 9.6, 0);
  });
});
