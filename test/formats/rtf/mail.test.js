import { describe, expect, it } from "vitest";
import { htmlConverter } from "../../../src/formats/html/index.js";
import { read } from "./helpers.js";

const r = String.raw;
const mail = (body) => r`{\rtf1\ansi\ansicpg1251\fromhtml1\deff0{\fonttbl{\f0 Arial;}}${body}}`;
const tag = (html) => r`{\*\htmltag64 ${html}}`;
const withHtml = { htmlConverter: () => htmlConverter };

describe.each([
  ["with the HTML reader", withHtml],
  ["without it", {}],
])("Outlook's wrapped HTML, %s", (_, options) => {
  it.each([
    [
      "tags alone part the paragraphs",
      `${tag("<p>")}a${tag("</p><p>")}b ${tag("&amp;")} c${tag("</p>")}`,
      "a\rb & c\r",
    ],
    ["all is in the tags", tag(r`<style>p\{top:0\}</style><!--x--><p>\'e4 &eacute;&#x41;<br>b</p>`), "д éA\vb\r"],
    ["the RTF shows the same", r`${tag("<p>")}a${tag("&lt;")}\htmlrtf <\par\htmlrtf0${tag("</p>")}`, "a<\r"],
    ["only the RTF has text", r`${tag("<p>")}\htmlrtf a\htmlrtf0`, "a\r"],
  ])("%s", (_name, body, text) => expect(read(mail(body), options).fragment.text).toBe(text));
});

it("has the formatting that only the HTML gives", () => {
  const { fragment } = read(mail(`${tag('<a href="https://a.test/"><b>')}a${tag("</b></a>")}`), withHtml);
  expect(fragment.chars.formats[0]).toMatchObject({ weight: 700, link: "https://a.test/" });
});

it.each([
  ["in the text", r`\\fromhtml1 <b>x</b>`, "\\fromhtml1 <b>x</b>\r"],
  ["after the header", r`a\fromhtml1 <b>x</b>`, "a<b>x</b>\r"],
])("does not take a file for a message by a word %s", (_, body, text) => {
  expect(read(r`{\rtf1 ${body}}`, withHtml).fragment.text).toBe(text);
});
