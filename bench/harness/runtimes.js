// Each runtime runs a job (see job.js) apart from all others: in a new process, or in a new browser context.
import { fork } from "node:child_process";
import { launchChromium } from "../../test/support/chromium.js";
import { serveProject } from "../../test/support/site.js";
import { timeKeystrokes } from "./keystrokes.js";

export function startNode({ profile }) {
  const execArgv = ["--expose-gc", "--max-old-space-size=8192"];
  if (profile) execArgv.push("--cpu-prof", "--cpu-prof-dir=out/profiles");
  return {
    label: `Node ${process.versions.node}`,
    run: (request) =>
      new Promise((resolve, reject) => {
        let reply;
        fork(new URL("job.js", import.meta.url), { execArgv })
          .on("message", (message) => {
            reply = message;
          })
          .on("close", (code, signal) => {
            if (reply?.value) resolve(reply.value);
            else reject(new Error(reply?.error ?? `the process ended with ${signal ?? code}`));
          })
          .send({ ...request, runtime: "node" });
      }),
    stop() {},
  };
}

export async function startBrowser() {
  const site = await serveProject();
  const browser = await launchChromium({ args: ["--enable-precise-memory-info"] });
  return {
    label: `Chromium ${browser.version().split(".")[0]}`,
    async run(request) {
      const page = await browser.newPage();
      try {
        page.on("console", (message) => message.type() === "log" && console.log(message.text()));
        await page.exposeFunction("timeKeystrokes", (text) => timeKeystrokes(page, text));
        await page.goto(site.origin);
        const job = async (request) => (await import("/bench/harness/job.js")).runJob(request);
        return await page.evaluate(job, { ...request, runtime: "browser" });
      } finally {
        await page.close();
      }
    },
    async stop() {
      await browser.close();
      site.close();
    },
  };
}
