// Word files to PDF, from file to file. Both must give a PDF for each, on the same paper.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { TextDocument } from "tom-engine";
import { toPdf } from "tom-engine/pdf";
import { bestTime, figure, race } from "./harness/index.js";

const DOCUMENTS = fileURLToPath(new URL("../../shared/documents/", import.meta.url));
const canRun = existsSync(DOCUMENTS) && !spawnSync("which", ["soffice"]).status;

const wordFiles = () =>
  readdirSync(DOCUMENTS)
    .filter((name) => name.endsWith(".docx"))
    .map((name) => join(DOCUMENTS, name));
const pdfOf = (file, folder) => join(folder, `${basename(file, ".docx")}.pdf`);

/** A contender from `prepare(files, folder)`, which returns the function that fills the folder. */
const converter = (prepare) => (files) => {
  const folder = mkdtempSync(join(tmpdir(), "tom-engine-pdf-"));
  return {
    run: prepare(files, folder),
    async answer() {
      const { PDFDocument } = await import("pdf-lib");
      const sides = [];
      for (const file of files) {
        const page = (await PDFDocument.load(readFileSync(pdfOf(file, folder)))).getPage(0);
        sides.push(page.getWidth(), page.getHeight());
      }
      return sides;
    },
    dispose: () => rmSync(folder, { recursive: true }),
  };
};

const ours = converter((files, folder) => async () => {
  for (const file of files) {
    const doc = new TextDocument();
    doc.load(readFileSync(file));
    writeFileSync(pdfOf(file, folder), await toPdf(doc));
    doc.dispose();
  }
});

const soffice = converter((files, folder) => {
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
  const start = (...args) => execFileSync("soffice", [profile, "--headless", ...args], { stdio: "ignore" });
  // Its first start makes a profile, which is not timed.
  start("--terminate_after_init");
  return () => start("--convert-to", "pdf", "--outdir", folder, ...files);
});

const row = race({
  name: "every real DOCX to PDF, in one process",
  target: 5,
  runs: 1,
  input: wordFiles,
  ours,
  peers: { soffice },
  // Each rounds the paper's size in its own way.
  agree: (a, b) => a.every((points, index) => Math.abs(points - b[index]) <= 1),
});

// The race is of a new process, which spends much of its time in code that V8 has yet to optimise, or optimising it.
const again = figure({
  name: "every real DOCX to PDF, in a process that has done so before",
  unit: "ms",
  measure: () => bestTime(ours, wordFiles(), 3),
});

export default canRun ? [row, again] : [];
