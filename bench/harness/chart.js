// The races of a report as an SVG bar chart on a logarithmic scale, where bars grow from 1×.
import { round } from "./summary.js";

const [LEFT, RIGHT, TOP, BAR, GAP] = [430, 900, 62, 7, 9];
const COLOURS = ["#2563eb", "#0d9488", "#d97706"];
const escapeText = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const label = (x, y, text, more = "") => `<text x="${x}" y="${y}"${more}>${escapeText(text)}</text>`;

/**
 * @param {string[]} runtimes
 * @param {{ name: string, target?: number, ratios: (number | undefined)[] }[]} races one ratio for each runtime
 */
export function chart(runtimes, races) {
  const all = races.flatMap(({ ratios, target }) => [...ratios, target]).filter(Boolean);
  const low = Math.min(0.5, ...all) / 1.5;
  const high = Math.max(10, ...all) * 1.5;
  const xOf = (ratio) => Math.round(LEFT + ((RIGHT - LEFT) * Math.log(ratio / low)) / Math.log(high / low));
  const pitch = runtimes.length * (BAR + 2) + GAP;
  const bottom = TOP + races.length * pitch;

  const parts = [
    label(12, 22, "The fastest peer's time over ours. A black tick is the target.", ' font-weight="bold"'),
  ];
  runtimes.forEach((runtime, i) => {
    parts.push(`<rect x="${LEFT + 40 + i * 140}" y="13" width="10" height="10" fill="${COLOURS[i]}"/>`);
    parts.push(label(LEFT + 55 + i * 140, 22, runtime));
  });
  for (const tick of [0.01, 0.1, 0.3, 1, 3, 10, 30, 100, 1000, 10_000].filter((tick) => tick > low && tick < high)) {
    parts.push(`<path d="M${xOf(tick)} ${TOP - 6}V${bottom}" stroke="${tick === 1 ? "#555" : "#e2e2e2"}"/>`);
    parts.push(label(xOf(tick), TOP - 12, `${tick}×`, ' text-anchor="middle"'));
  }
  races.forEach(({ name, target, ratios }, row) => {
    const top = TOP + row * pitch;
    parts.push(label(LEFT - 8, top + (pitch - GAP) / 2 + 3, name, ' text-anchor="end"'));
    ratios.forEach((ratio, i) => {
      if (!ratio) return;
      const [from, to] = [xOf(1), xOf(ratio)].sort((a, b) => a - b);
      const y = top + i * (BAR + 2);
      parts.push(`<rect x="${from}" y="${y}" width="${Math.max(1, to - from)}" height="${BAR}" fill="${COLOURS[i]}"/>`);
      const meetsTick = target > ratio && xOf(target) < to + 34;
      parts.push(
        label(
          (meetsTick ? xOf(target) : to) + 4,
          y + BAR,
          `${round(ratio)}×`,
          ` font-size="9"${ratio < 1 ? ' fill="#b91c1c"' : ""}`,
        ),
      );
    });
    if (target) parts.push(`<path d="M${xOf(target)} ${top - 2}v${pitch - GAP + 2}" stroke="#000" stroke-width="2"/>`);
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${RIGHT + 40} ${bottom + 8}" font-family="Arial, sans-serif" font-size="12" fill="#222">`,
    "<title>Speed against the fastest peer</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts,
    "</svg>\n",
  ].join("\n");
}
