// The colours and padding that CSS gives the editor, in the form that the text services take.
import {
  COLOR_HIGHLIGHT,
  COLOR_HIGHLIGHTTEXT,
  COLOR_HOTLIGHT,
  COLOR_WINDOW,
  COLOR_WINDOWTEXT,
  type Rect,
} from "../index.js";

export interface Theme {
  /** `0x00BBGGRR` by `COLOR_…` index. */
  readonly colors: Readonly<Record<number, number>>;
  /** As CSS writes it. */
  readonly caret: string;
  /** In CSS pixels. */
  readonly padding: Rect;
}

const resolved = new Map<string, number>();

/** The colour that shows when CSS colours are painted in turn. A canvas knows every notation that CSS does. */
function flatten(...layers: string[]): number {
  const key = layers.join();
  let color = resolved.get(key);
  if (color === undefined) {
    const context = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
    if (!context) return 0;
    for (const layer of layers) {
      context.fillStyle = layer;
      context.fillRect(0, 0, 1, 1);
    }
    const [red, green, blue] = context.getImageData(0, 0, 1, 1).data;
    color = red | (green << 8) | (blue << 16);
    if (resolved.size > 100) resolved.clear();
    resolved.set(key, color);
  }
  return color;
}

/** Reads the probe, whose border and outline colours carry what its other properties cannot (see parts.ts). */
export function readTheme(probe: HTMLElement): Theme {
  const style = getComputedStyle(probe);
  const onBackground = (color: string) => flatten(style.borderTopColor, style.backgroundColor, color);
  const length = (text: string) => Number.parseFloat(text) || 0;
  return {
    colors: {
      [COLOR_WINDOW]: onBackground("transparent"),
      [COLOR_WINDOWTEXT]: onBackground(style.color),
      [COLOR_HOTLIGHT]: onBackground(style.borderRightColor),
      [COLOR_HIGHLIGHT]: onBackground(style.borderBottomColor),
      [COLOR_HIGHLIGHTTEXT]: onBackground(style.borderLeftColor),
    },
    caret: style.outlineColor,
    padding: {
      left: length(style.paddingLeft),
      top: length(style.paddingTop),
      right: length(style.paddingRight),
      bottom: length(style.paddingBottom),
    },
  };
}
