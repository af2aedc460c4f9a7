// Shapes, equations and embedded objects. Each is kept as a tape, less its text boxes, which become stories, its
// picture, and the copies that it holds for older programs, which would bring replaced text back.

import { tomTextFrameStory } from "../../../../constants.js";
import { OBJECT_TEXT } from "../../../../model/characters.js";
import { BLANK_OBJECT, type Drawing, type InlineObject, pictureOf } from "../../../../model/inline-object.js";
import { bearsScript } from "../../../markup/values.js";
import { placementOf, propertiesOf, sideOf } from "../../common/placement.js";
import { parameterOf, replaceGroups, retain, textOf } from "../../common/tape.js";
import type { Group, Recording } from "../group.js";
import type { Handler, Parser, Words } from "../parser.js";
import { shapesOf } from "../shapes.js";
import { beginsInStory, each } from "../word-lists.js";

type Parts = NonNullable<Recording["drawing"]>;

/** A tape without the shapes' links that run script. */
export function withoutScript(tape: string): string {
  return replaceGroups(tape, "hl", (link) => (link.split("{").some((part) => bearsScript(textOf(part))) ? "" : link));
}

function drawingOf(subject: Drawing["subject"], tape: string, parts: Parts, loss: string): Drawing {
  const { stories, picture: preview = null } = parts;
  const size = { width: preview?.width ?? 0, height: preview?.height ?? 0 };
  return {
    ...BLANK_OBJECT,
    ...size,
    kind: "drawing",
    subject,
    text: "",
    preview,
    stories,
    retained: retain(tape, loss),
  };
}

function shapeOf(tape: string, parts: Parts, { document }: Parser): InlineObject {
  const { crop, width, height, ...placement } = placementOf(tape);
  const { picture, stories } = parts;
  if (picture && stories.length === 0) {
    // In our own files the picture has the exact size and crop, which the shape rounds.
    const shown = document.isOwn ? {} : { width: width || picture.width, height: height || picture.height, crop };
    return { ...picture, ...placement, ...shown, retained: retain(tape) };
  }
  const isBox = stories.length > 0 && !tape.startsWith("{\\shpgrp ");
  const subject = isBox ? "textBox" : propertiesOf(tape).get("fHorizRule") === "1" ? "rule" : "shape";
  const loss = isBox ? "The outlines and fills of text boxes are left out." : "Drawings are left out.";
  const drawing = { ...drawingOf(subject, tape, parts, loss), ...placement, width, height };
  return subject === "rule" ? drawing : { ...drawing, shapes: shapesOf(tape, stories.length) };
}

function equationOf(tape: string, parts: Parts): InlineObject {
  const text = textOf(tape.match(/\\mr [^{}]*/g)?.join(""));
  return { ...drawingOf("equation", tape, parts, "Equations are kept only as what they show."), text };
}

function embeddedOf(tape: string, parts: Parts): InlineObject {
  const drawing = drawingOf("embedded", tape, parts, "Embedded objects are kept only as what they show.");
  const [width, height] = ["objw", "objh"].map((word) => sideOf(parameterOf(tape, word) ?? 0));
  return drawing.preview ? drawing : { ...drawing, width, height };
}

function opensDrawing(make: (tape: string, parts: Parts, parser: Parser) => InlineObject): Handler {
  return beginsInStory((parser) => {
    const parts: Parts = { stories: [] };
    parser.record((recorded) => {
      if (parser.lexer.at === parser.lexer.bytes.length) return;
      const tape = withoutScript(parser.portable(replaceGroups(recorded, "shprslt|nonshppict")));
      parser.body.addObject(make(tape, parts, parser), parser.group);
    }).drawing = parts;
  });
}

/** A text box, or what an object shows, which is most often one picture. */
function openContent(parser: Parser, group: Group): void {
  const parts = group.recording?.drawing;
  const isResult = parser.lexer.name === "result";
  if (!parts) return;
  group.takeParaState();
  parser.openStory((body) => {
    const fragment = body.finish(group.char);
    const content = fragment.text.trim();
    const picture = content === OBJECT_TEXT && fragment.chars.formats.map(pictureOf).find(Boolean);
    if (isResult && picture && !parts.picture) parts.picture = picture;
    else if (!isResult || content) parts.stories.push(parser.document.addStory(tomTextFrameStory, fragment));
  });
}

export const drawingWords = (): Words => ({
  ...each(["shp", "shpgrp", "do"], opensDrawing(shapeOf)),
  mmath: opensDrawing(equationOf),
  object: opensDrawing(embeddedOf),
  ...each(["shptxt", "dptxbxtext", "result"], openContent),
});
