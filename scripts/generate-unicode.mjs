// Writes assembly/unicode/generated/. Usage: node scripts/generate-unicode.mjs [--check]
import { writeGenerated } from "./generated-files.mjs";
import { generateTables } from "./unicode/tables.mjs";

writeGenerated(generateTables());
