// What a document says about itself.
import { invalidArgument, toText } from "../../arguments.js";
import type { Definitions, DocumentProperties } from "../../model/definitions.js";
import type { Story } from "../../story/story.js";
import type { Checks } from "../formatting/records.js";
import type { DocumentState } from "../state/state.js";
import { edit, toDate, toLine, toName } from "./anchored.js";
import { liveRecord } from "./collection.js";
import { setBoundValue } from "./fields.js";

/**
 * A document's `title`, `subject`, `author`, `keywords`, `comments`, `category`, `lastAuthor`, `company` and `manager`,
 * and the ISO 8601 dates `created` and `modified`. One that is not set is `""`.
 */
export type BuiltInProperties = { -readonly [Key in keyof DocumentProperties]-?: string };

/** Values that a document's author has named. */
export type CustomProperties = Definitions["customProperties"];

const PROPERTIES: Checks<BuiltInProperties> = {
  title: toLine,
  subject: toLine,
  author: toLine,
  keywords: toLine,
  comments: toText,
  category: toLine,
  lastAuthor: toLine,
  company: toLine,
  manager: toLine,
  created: toDate,
  modified: toDate,
};

/** @internal */
export function propertiesOf(state: DocumentState): BuiltInProperties {
  const main = state.story;
  const read = (key: keyof BuiltInProperties): string => {
    main.checkAlive();
    return main.document.definitions.properties[key] ?? "";
  };
  return liveRecord(PROPERTIES, read, (key, value) => edit(main, () => setBoundValue(state, key, value)));
}

/** @internal */
export function setCustomProperties(main: Story, given: unknown): void {
  if (typeof given !== "object" || !given) throw invalidArgument("customProperties", "an object", given);
  const entries = Object.entries(given).map(([name, value]) => {
    if (typeof value === "string" || typeof value === "boolean" || Number.isFinite(value))
      return [toName(name, "a name"), value];
    throw invalidArgument(name, "a string, a number or a boolean", value);
  });
  edit(main, () => main.document.changeDefinitions({ customProperties: Object.fromEntries(entries) }));
}
