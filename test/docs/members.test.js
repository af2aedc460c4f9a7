import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as tom from "../../src/core.js";
import { ROOT } from "../support/build.js";

const sections = [...readFileSync(`${ROOT}docs/members.md`, "utf8").matchAll(/^## .*`(\w+)`\n([^#]*)/gm)];

function membersOf(name) {
  const { prototype } = { ...tom }[name];
  const shapes = name === "TextRange" ? [prototype, Object.getPrototypeOf(prototype)] : [prototype];
  return shapes.flatMap(Object.getOwnPropertyNames).filter((member) => member !== "constructor");
}

test.each(sections.map(([, name, table]) => [name, table]))("the table of %s lists its members", (name, table) => {
  const cells = table.split("\n").map((row) => row.split("|")[2] ?? "");
  const listed = [...cells.join().matchAll(/`(\w+)`/g)].map(([, member]) => member);
  expect(listed.sort()).toEqual(membersOf(name).sort());
});
