// Firefox and WebKit behind one small driver: `evaluate`, `press`, `drag` and `close`.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromiumPath, launchChromium } from "./chromium.js";

const onPath = (...names) =>
  names
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);

const firefoxPath = process.env.FIREFOX ?? onPath("firefox-esr", "firefox");
const hasWebKit = ["WebKitWebDriver", "Xvfb", "xdotool", "xclip"].every((name) => onPath(name));

/** Pages come from a loopback address, so Firefox needs no name resolved. */
const OFFLINE_PREFERENCES = {
  "app.normandy.enabled": false,
  "app.update.disabledForTesting": true,
  "app.update.enabled": false,
  "browser.region.update.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  "toolkit.telemetry.enabled": false,
};

async function openFirefox(url) {
  if (!firefoxPath) throw new Error("Firefox is not on PATH. Install it, or set FIREFOX to its executable.");
  const { launch } = await import("puppeteer-core");
  const browser = await launch({
    browser: "firefox",
    executablePath: firefoxPath,
    extraPrefsFirefox: OFFLINE_PREFERENCES,
    timeout: 100_000,
  });
  return drive(browser, url);
}

/** Puppeteer and Playwright agree on all that this uses. */
async function drive(browser, url) {
  // In Firefox's first tab, the address bar has the focus.
  const page = await browser.newPage();
  await page.goto(url);
  return {
    evaluate: (job, argument) => page.evaluate(job, argument),
    async press(...chords) {
      for (const keys of chords.map((chord) => chord.split("+"))) {
        for (const key of keys) await page.keyboard.down(key);
        for (const key of keys.reverse()) await page.keyboard.up(key);
      }
    },
    async drag(from, to) {
      await page.mouse.move(from.x, from.y);
      await page.mouse.down();
      await page.mouse.move(to.x, to.y);
      await page.mouse.up();
    },
    close: () => browser.close(),
  };
}

/** WebDriver's characters for the keys that type none. */
const KEYS = {
  Backspace: "\ue003",
  Tab: "\ue004",
  Enter: "\ue007",
  Shift: "\ue008",
  Control: "\ue009",
  End: "\ue010",
  Home: "\ue011",
  ArrowLeft: "\ue012",
  ArrowUp: "\ue013",
  ArrowRight: "\ue014",
  ArrowDown: "\ue015",
  Delete: "\ue017",
};

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

function miniBrowserPath() {
  const folders = readdirSync("/usr/lib").flatMap((name) =>
    ["4.1", "4.0"].map((api) => `/usr/lib/${name}/webkit2gtk-${api}`),
  );
  return folders.map((folder) => `${folder}/MiniBrowser`).find(existsSync);
}

/** Starts WebKitGTK's driver on a display of its own. */
async function startWebKitDriver() {
  if (!hasWebKit) throw new Error("WebKitWebDriver, Xvfb, xdotool and xclip must be on PATH.");
  const xvfb = spawn("Xvfb", ["-displayfd", "1", "-nolisten", "tcp"], { stdio: ["ignore", "pipe", "ignore"] });
  const display = `:${Number.parseInt(await once(xvfb.stdout, "data"), 10)}`;
  const home = mkdtempSync(join(tmpdir(), "tom-webkit-"));
  const port = await freePort();
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    DISPLAY: display,
    LANG: "C.UTF-8",
    NO_AT_BRIDGE: "1",
    WEBKIT_DISABLE_COMPOSITING_MODE: "1",
  };
  const driver = spawn("WebKitWebDriver", ["--host=127.0.0.1", `--port=${port}`], { env, stdio: "ignore" });
  const exits = [driver, xvfb].map((child) => once(child, "exit"));
  async function call(method, path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }
  async function stop() {
    for (const child of [driver, xvfb]) child.kill();
    await Promise.all(exits);
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
  while (driver.exitCode === null && !(await call("GET", "/status").catch(() => null))) await sleep(50);
  return { call, stop, env };
}

async function openWebKit(url) {
  const { call, stop, env } = await startWebKitDriver();
  let session;
  try {
    const options = { binary: miniBrowserPath(), args: ["--automation"] };
    const capabilities = { alwaysMatch: { "webkitgtk:browserOptions": options } };
    session = `/session/${(await call("POST", "/session", { capabilities })).sessionId}`;
    await call("POST", `${session}/timeouts`, { script: 100_000 });
    await call("POST", `${session}/url`, { url });
  } catch (error) {
    await stop();
    throw error;
  }
  const act = (type, actions) => call("POST", `${session}/actions`, { actions: [{ type, id: type, actions }] });
  const moveTo = ({ x, y }) => ({ type: "pointerMove", x: Math.round(x), y: Math.round(y) });
  return {
    /** Presses a key as the keyboard does, so that it passes through the input method. `name` is an X keysym. */
    pressReally: (name) => execFileSync("xdotool", ["mousemove", "100", "200", "key", name], { env }),
    /** Copies as another program would, until the returned function is called. */
    async offerOnClipboard(type, bytes) {
      const xclip = spawn("xclip", ["-quiet", "-selection", "clipboard", "-t", type], { env });
      xclip.stdin.end(bytes);
      await once(xclip.stderr, "data");
      return () => xclip.kill();
    },
    evaluate: (job, argument) =>
      call("POST", `${session}/execute/sync`, { script: `return (${job})(arguments[0])`, args: [argument ?? null] }),
    async press(...chords) {
      for (const keys of chords.map((chord) => chord.split("+").map((key) => KEYS[key] ?? key))) {
        const strokes = (type) => keys.map((value) => ({ type, value }));
        await act("key", [...strokes("keyDown"), ...strokes("keyUp").reverse()]);
      }
    },
    drag: (from, to) =>
      act("pointer", [moveTo(from), { type: "pointerDown", button: 0 }, moveTo(to), { type: "pointerUp", button: 0 }]),
    close: () => call("DELETE", session).finally(stop),
  };
}

/** In CI nothing is skipped, so a missing browser fails there. */
export const OTHER_BROWSERS = [
  { name: "Firefox", isMissing: !process.env.CI && !firefoxPath, open: openFirefox },
  { name: "WebKit", isMissing: !process.env.CI && !hasWebKit, open: openWebKit },
];

export const ALL_BROWSERS = [
  {
    name: "Chromium",
    isMissing: !process.env.CI && !chromiumPath,
    open: async (url) => drive(await launchChromium(), url),
  },
  ...OTHER_BROWSERS,
];
