// What runs inside a workload's own process or page.

/**
 * Measures the row called `name` in a workload file, or without a name lists the file's rows for this runtime.
 * @param {{ file: string, runtime: "node" | "browser", name?: string, settings?: object }} request
 */
export async function runJob({ file, runtime, name, settings }) {
  const { default: all } = await import(`../${file}`);
  const rows = all.filter((row) => (row.runtime ?? runtime) === runtime);
  return name === undefined ? rows.map((row) => row.name) : rows.find((row) => row.name === name).measure(settings);
}

if (globalThis.process?.send) {
  process.once("message", async (request) => {
    const reply = await runJob(request).then(
      (value) => ({ value }),
      (error) => ({ error: error.stack }),
    );
    process.send(reply, () => process.exit());
  });
}
