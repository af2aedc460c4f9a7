// Taking in content from elsewhere: it gets stories of its own, and brings the styles and lists that it uses.
import { tomFirstPageFooterStory, tomFootnotesStory } from "../constants.js";
import { TomError } from "../error.js";
import type { Marker } from "../model/anchor.js";
import type { CharFormat } from "../model/char-format.js";
import type { Definitions, ListDefinition } from "../model/definitions.js";
import { type DocumentContent, withOwnersChanged } from "../model/document-content.js";
import { type Fragment, mapRuns, type Runs, withMarkers } from "../model/fragment.js";
import { paraFormats, sameContent } from "../model/para-format.js";
import type { DocumentModel } from "./document-model.js";
import { addStory } from "./ownership.js";
import type { Story } from "./story.js";

/** Whether a story of this type is kept in a file: a note, a comment, a text box, a header or a footer. */
export function isPartType(type: number): boolean {
  return type >= tomFootnotesStory && type <= tomFirstPageFooterStory;
}

/** Throws if text in these formats has a note, and a story of this type may not. */
export function checkNotesAllowed(type: number, { formats }: Runs<CharFormat>): void {
  if (isPartType(type) && formats.some(({ object }) => object?.kind === "note")) {
    throw new TomError("E_INVALIDARG", "a note, a comment, a text box, a header or a footer cannot hold a note");
  }
}

/** Whether putting content into a document takes more than its text and formats. */
export function needsAdoption({ document }: Story, { fragment, stories, definitions }: DocumentContent): boolean {
  const bringsDefinitions = definitions !== undefined && definitions !== document.definitions;
  return (
    Boolean(fragment.markers?.length || stories?.size) ||
    (bringsDefinitions && definitions.lists.length + definitions.styleSheet.styles.length > 0)
  );
}

/** Adds the styles that the fragments name and the document lacks, with those that they rest on. */
function importStyles(document: DocumentModel<Story>, source: Definitions, fragments: readonly Fragment[]): void {
  const { styleSheet } = document.definitions;
  const known = new Set(styleSheet.styles.map(({ id }) => id));
  const offered = new Map(source.styleSheet.styles.map((style) => [style.id, style]));
  const wanted = new Set<string>();
  for (const { chars, paras } of fragments) {
    for (const { styleId } of chars.formats) wanted.add(styleId);
    for (const { styleId, row } of paras.formats) wanted.add(row?.styleId ?? styleId);
  }
  const styles = [...styleSheet.styles];
  for (const id of wanted) {
    const style = offered.get(id);
    if (!style || known.has(id)) continue;
    styles.push(style.isDefault ? { ...style, isDefault: false } : style);
    wanted.add(style.basedOn).add(style.next);
  }
  if (styles.length > styleSheet.styles.length) document.changeDefinitions({ styleSheet: { ...styleSheet, styles } });
}

/** Adds the lists that the fragments use and the document lacks. Returns the ids that they have there. */
function importLists(
  document: DocumentModel<Story>,
  source: Definitions,
  fragments: readonly Fragment[],
): Map<number, number> {
  const used = new Set(fragments.flatMap(({ paras }) => paras.formats.map(({ listId }) => listId)));
  const own = document.definitions.lists;
  const byId = new Map(own.map((list) => [list.id, list]));
  let last = own.reduce((most, { id, counter }) => Math.max(most, id, counter), 0);
  const added: ListDefinition[] = [];
  const ids = new Map<number, number>();
  const counters = new Map<number, number>();
  for (const list of source.lists) {
    if (!used.has(list.id) || sameContent(list, byId.get(list.id))) continue;
    ids.set(list.id, ++last);
    if (!counters.has(list.counter)) counters.set(list.counter, last);
    added.push({ ...list, id: last, counter: counters.get(list.counter) as number });
  }
  if (added.length > 0) document.changeDefinitions({ lists: [...own, ...added] });
  return ids;
}

/** A story's fragment without the bookmarks whose names are taken. */
function withFreeBookmarks(document: DocumentModel<Story>, fragment: Fragment): Fragment {
  const isFree = ({ anchor }: Marker): boolean => anchor.kind !== "bookmark" || !document.bookmarks.find(anchor.name);
  return fragment.markers ? withMarkers(fragment, fragment.markers.filter(isFree)) : fragment;
}

/**
 * The content's fragment, ready to go into `story` at `cp`. Call it inside `transact`. Sections are left out anywhere
 * but in the main story's own paragraphs.
 */
export function adopt(story: Story, cp: number, content: DocumentContent): Fragment {
  const { document, type } = story;
  const { stories, definitions } = content;
  let { fragment } = content;
  checkNotesAllowed(type, fragment.chars);
  if (fragment.markers && (story.index !== 0 || story.paras.at(cp).tableDepth > 0)) {
    fragment = withMarkers(
      fragment,
      fragment.markers.filter(({ anchor }) => anchor.kind !== "section"),
    );
  }
  let listIds = new Map<number, number>();
  if (definitions && definitions !== document.definitions) {
    const fragments = [fragment, ...Array.from(stories?.values() ?? [], (other) => other.fragment)];
    importStyles(document, definitions, fragments);
    listIds = importLists(document, definitions, fragments);
  }
  const copyStories = (indexes: readonly number[]): number[] =>
    indexes.flatMap((index) => {
      const owned = stories?.get(index);
      return owned ? addStory(document, owned.type, withFreeBookmarks(document, copy(owned.fragment))).index : [];
    });
  const copy = (source: Fragment): Fragment => ({
    ...withOwnersChanged(source, copyStories),
    paras: mapRuns(source.paras, (format) =>
      paraFormats.set(format, "listId", listIds.get(format.listId) ?? format.listId),
    ),
  });
  return copy(fragment);
}
