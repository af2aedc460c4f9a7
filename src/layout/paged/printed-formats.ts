// The formats that text has on paper, where they are not its own.

import { tomAutoColor, tomNone } from "../../constants.js";
import { type CharFormat, charFormats } from "../../model/char-format.js";
import { type Drawing, type Picture, pictureOf } from "../../model/inline-object.js";
import { AUTO_SPACE, type ParaFormat, paraFormats } from "../../model/para-format.js";
import type { Story } from "../../story/story.js";
import type { LayoutOptions } from "../types.js";

/** What automatic spacing comes to, in twips, in a file that does not space its paragraphs as HTML does. */
const FIXED_AUTO_SPACE = 100;

const turnedPictures = new WeakMap<Picture, Drawing>();

/** A turned picture, as a drawing that is just large enough to hold it and has the same middle. */
function drawingOf(picture: Picture): Drawing {
  const { rotation = 0, position } = picture;
  const [cos, sin] = [Math.cos, Math.sin].map((ratio) => Math.abs(ratio((rotation * Math.PI) / 180)));
  const [width, height] = [picture.width * cos + picture.height * sin, picture.width * sin + picture.height * cos];
  const [dx, dy] = [(width - picture.width) / 2, (height - picture.height) / 2];
  const box = [dx / width, dy / height, 1 - dx / width, 1 - dy / height] as const;
  const drawing: Drawing = turnedPictures.get(picture) ?? {
    ...picture,
    kind: "drawing",
    subject: "shape",
    text: "",
    preview: null,
    width,
    height,
    position: position && { ...position, x: position.x - dx, y: position.y - dy },
    shapes: [{ box, outline: "rectangle", rotation, fill: tomAutoColor, line: null, picture, text: null }],
  };
  turnedPictures.set(picture, drawing);
  return drawing;
}

/** As in Word, the entries of a table of contents do not look like links. */
function printedLink(format: CharFormat): CharFormat {
  const isEntry = format.link.startsWith("#_Toc") && (format.styleId !== "" || !format.hasOwnLinkLook);
  if (!isEntry) return format;
  const plain = charFormats.set(charFormats.set(format, "foreColor", tomAutoColor), "underline", tomNone);
  return charFormats.set(plain, "hasOwnLinkLook", true);
}

function printedChar(format: CharFormat): CharFormat {
  const picture = pictureOf(format);
  return picture?.rotation ? charFormats.set(format, "object", drawingOf(picture)) : printedLink(format);
}

function withFixedSpacing(own: ParaFormat): ParaFormat {
  let format = own;
  for (const key of ["spaceBefore", "spaceAfter"] as const)
    if (format[key] === AUTO_SPACE) format = paraFormats.set(format, key, FIXED_AUTO_SPACE);
  return format;
}

/** `shown`, but with the links, the turned pictures and the automatic spacing of paper. */
export function asPrinted({ document }: Story, shown: LayoutOptions["shownFormats"]): LayoutOptions["shownFormats"] {
  const char = (own: CharFormat) => {
    const format = shown?.char(own) ?? own;
    return format.object || format.link ? printedChar(format) : format;
  };
  const para = (own: ParaFormat) => {
    const format = shown?.para(own) ?? own;
    const { collapsesSpacing } = document.definitions;
    return format.hasAutoSpacing && !collapsesSpacing ? withFixedSpacing(format) : format;
  };
  return { char, para };
}
