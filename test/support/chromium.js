import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
const OFFLINE_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** The system's Chromium: the CHROMIUM variable, or else the first on PATH. */
export const chromiumPath =
  process.env.CHROMIUM ??
  NAMES.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name))).find(
    existsSync,
  );

/** Starts Chromium headless, with `gc()` in its pages. Resolves to Playwright's `Browser`. */
export async function launchChromium(options = {}) {
  if (!chromiumPath) throw new Error("Chromium is not on PATH. Install it, or set CHROMIUM to its executable.");
  const { chromium } = await import("playwright-core");
  const args = [...OFFLINE_FLAGS, "--js-flags=--expose-gc", ...(options.args ?? [])];
  return chromium.launch({ ...options, executablePath: chromiumPath, args });
}
