import type { Span } from "../model/span.js";
import type { FormatLayer } from "./format-layer.js";
import type { Story } from "./story.js";

/** The run at `cp`, with the runs on both sides of it for as long as they pass a test. */
export function widestSpanAt<Format extends object>(
  story: Story,
  layer: FormatLayer<Format>,
  test: (format: Format) => boolean,
  cp: number,
): Span {
  let { start, end } = layer.runAt(cp);
  while (start > 0 && test(layer.at(start - 1))) start = layer.runStart;
  while (end < story.length && test(layer.at(end))) end = layer.runEnd;
  return { start, end };
}
