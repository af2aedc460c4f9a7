// The simple shapes that pages draw for a drawing, from its tape.
import { tomAutoColor } from "../../../constants.js";
import type { Shape } from "../../../model/inline-object.js";
import type { Sides } from "../../../model/para-format.js";
import {
  BLANK_SHAPE,
  boxInGroup,
  flipped,
  isOpen,
  MAX_SHAPES,
  outlineNamed,
  outlineNumbered,
  shareOf,
  USUAL_INSETS,
  USUAL_LINE_WIDTH,
  wordArtOf,
} from "../../markup/shapes.js";
import { EMU_PER_HIMETRIC, rgb, roundWithin } from "../../markup/values.js";
import { himetricOf, propertiesOf, splitShape } from "../common/placement.js";
import { groupsOf, parameterOf } from "../common/tape.js";

const WHITE = 0xffffff;
const SIDE_NAMES = ["Left", "Top", "Right", "Bottom"];
const WORD_ART = 136;
/** Free forms, pictures and WordArt, which have no box of their own to paint. */
const UNPAINTED_TYPES = new Set([0, 75, WORD_ART]);
const DEEPEST_GROUP = 8;

type Property = (name: string, otherwise: number) => number;

function propertyReader(tape: string): Property {
  const properties = propertiesOf(splitShape(tape)[0]);
  return (name, otherwise) => {
    const value = Number.parseInt(properties.get(name) ?? "", 10);
    return Number.isNaN(value) ? otherwise : roundWithin(value, -(2 ** 31), 2 ** 31);
  };
}

function shapeOf(property: Property, tape: string, box: Sides, index: number): Shape {
  const type = property("shapeType", 1);
  const isFlipped = (axis: string) => property(`fFlip${axis}`, property(`fRelFlip${axis}`, 0)) > 0;
  const outline = flipped(outlineNumbered(type), isFlipped("H"), isFlipped("V"));
  const length = (name: string, otherwise: number) =>
    roundWithin(property(name, otherwise * EMU_PER_HIMETRIC) / EMU_PER_HIMETRIC, 0);
  // A larger number names a colour of the system or of a scheme.
  const color = (name: string, otherwise: number) =>
    property(name, otherwise) >>> 24 ? otherwise : property(name, otherwise);
  const isSet = (name: string) => !UNPAINTED_TYPES.has(type) && property(name, 1) > 0;
  const flow = property("txflTextFlow", 0);
  return {
    box,
    outline,
    rotation: shareOf(property("rotation", 0), 65536),
    fill: isSet("fFilled") && !isOpen(outline) ? color("fillColor", WHITE) : tomAutoColor,
    line: !isSet("fLine")
      ? null
      : {
          color: color("lineColor", 0),
          width: length("lineWidth", USUAL_LINE_WIDTH),
          isDashed: property("lineDashing", 0) > 0,
          arrows: [property("lineStartArrowhead", 0) > 0, property("lineEndArrowhead", 0) > 0],
        },
    picture: null,
    text:
      index < 0
        ? null
        : {
            index,
            insets: SIDE_NAMES.map((side, at) =>
              length(`d${at % 2 ? "y" : "x"}Text${side}`, USUAL_INSETS[at]),
            ) as unknown as Sides,
            alignment: Math.abs(property("anchorText", 0)) % 3,
            ...(flow > 0 && flow < 4 && { direction: flow === 2 ? "up" : "down" }),
          },
    ...(type === WORD_ART &&
      wordArtOf(propertiesOf(tape).get("gtextUNICODE"), color("fillColor", 0), property("fillOpacity", 65536) / 65536)),
  };
}

/** A `\do`, the drawing object of Word 6. */
function olderShape(tape: string, hasText: boolean): Shape {
  const word = (name: string) => parameterOf(tape, name);
  const color = (prefix: string, otherwise: number) =>
    rgb([..."rgb"].map((channel) => roundWithin(word(prefix + channel) ?? otherwise, 0, 255)));
  const outline = outlineNamed(/\\dp(line|ellipse) /.exec(tape)?.[1] ?? "");
  const width = himetricOf(roundWithin(word("dplinew") ?? 15, 0));
  return {
    ...BLANK_SHAPE,
    outline,
    fill: word("dpfillpat") && !isOpen(outline) ? color("dpfillbgc", 255) : tomAutoColor,
    line: tape.includes("\\dplinehollow ")
      ? null
      : { color: color("dplineco", 0), width, isDashed: false, arrows: [false, false] },
    text: hasText ? { index: 0, insets: [0, 0, 0, 0], alignment: 0 } : null,
  };
}

/** The shapes of a `\shp`, a `\shpgrp` or a `\do` that has this many text boxes. */
export function shapesOf(whole: string, textBoxCount: number): Shape[] {
  if (!/^\{(\\\*)?\\shp/.test(whole)) return [olderShape(whole, textBoxCount > 0)];
  const shapes: Shape[] = [];
  let textBoxes = 0;
  const add = (tape: string, property: Property, box: Sides, depth: number) => {
    if (!/^\{(\\\*)?\\shpgrp /.test(tape)) {
      const hasText = textBoxes < textBoxCount && (depth === 0 || tape.includes("\\shptxt "));
      shapes.push(shapeOf(property, tape, box, hasText ? textBoxes++ : -1));
      return;
    }
    const edges = (of: Property, prefix: string) => SIDE_NAMES.map((side) => of(prefix + side, 0)) as unknown as Sides;
    for (const member of depth < DEEPEST_GROUP ? groupsOf(tape.slice(1), "shp|shpgrp") : []) {
      if (shapes.length >= MAX_SHAPES) return;
      const own = propertyReader(member);
      add(member, own, boxInGroup(edges(own, "rel"), edges(property, "group"), box), depth + 1);
    }
  };
  add(whole, propertyReader(whole), BLANK_SHAPE.box, 0);
  return shapes;
}
