#!/usr/bin/env node
import { run } from "./run.js";

// A failed write is reported by the call that made it.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

process.exitCode = await run(process.argv.slice(2));
