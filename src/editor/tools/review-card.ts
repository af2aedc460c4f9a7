// The card that shows the comments and tracked changes at the caret, with buttons to settle them.
import { type Point, type TextRevision, tomClientCoord } from "../../index.js";
import { clamp, moveTo, setShown } from "../parts.js";
import { listen, type Session } from "../session.js";
import { make, Overlay } from "./overlay.js";
import { isComment, type ReviewItem, reviewItemsIn, spanOf } from "./review-index.js";
import { characterAt, contains, editAsUser, IN_CLIENT } from "./tool.js";

const GAP = 8;
/** How near a click must be to a mark that has no width, in pixels. */
const REACH = 6;
const MOST_ITEMS = 20;
const LONGEST_QUOTE = 2000;
const VERBS: Readonly<Record<TextRevision["type"], string>> = {
  insertion: "Inserted",
  deletion: "Deleted",
  format: "Formatted",
};

function quote(item: ReviewItem): string {
  const text = isComment(item) ? item.range.text : item.text;
  const shown = text
    .slice(0, LONGEST_QUOTE)
    .replace(/[\ufff9\ufffb]\r|\ufffc/g, "")
    .replaceAll("\x07", "\t")
    .replace(/\r\n?/g, isComment(item) ? "\n" : "¶\n")
    .replaceAll("\v", "\n");
  return text.length > LONGEST_QUOTE ? `${shown}…` : shown;
}

function dateOf({ date }: ReviewItem): string {
  const time = new Date(date);
  return Number.isNaN(time.getTime()) ? "" : time.toLocaleDateString(undefined, { dateStyle: "medium" });
}

function makeCard(session: Session): HTMLElement {
  const card = Object.assign(make("div", "card"), { role: "dialog", ariaLabel: "Comments and changes" });
  card.part.add("review-card");
  // What happens on the card is no business of the text under it.
  for (const type of ["pointerdown", "mousedown", "mouseup", "click", "contextmenu"] as const)
    listen(session, card, type, (event) => event.stopPropagation());
  listen(session, card, "mousedown", (event) => event.preventDefault());
  return card;
}

export function showReviewCards(session: Session): void {
  const { document: doc, parts } = session;
  const overlay = new Overlay(session, () => makeCard(session));
  /** What the card shows, and the caret that it hangs from. */
  let open: { readonly items: ReviewItem[]; readonly cp: number } | undefined;

  const itemsAt = (cp: number): ReviewItem[] =>
    session.settings.showsMarkup ? reviewItemsIn(doc, session.story, cp, cp) : [];

  function close(): void {
    if (!open) return;
    open = undefined;
    const card = overlay.element;
    if (card.matches(":focus-within")) session.takeFocus();
    setShown(card, false);
    card.replaceChildren();
  }

  function button(label: string, inputType: string, item: ReviewItem, edit: () => void): HTMLElement {
    const onclick = (): void => {
      const cp = open?.cp ?? 0;
      close();
      if (session.isOpen() && itemsAt(cp).includes(item)) editAsUser(session, inputType, edit);
    };
    return Object.assign(make("button", "", label), { onclick });
  }

  function buttonsFor(item: ReviewItem): HTMLElement[] {
    if (!session.editable || !spanOf(item).canEdit()) return [];
    if (isComment(item)) return [button("Delete", "deleteComment", item, () => item.delete())];
    return [
      button("Accept", "acceptRevision", item, () => item.accept()),
      button("Reject", "rejectRevision", item, () => item.reject()),
    ];
  }

  function entryFor(item: ReviewItem): HTMLElement {
    const [kind, verb] = isComment(item) ? ["comment", "Comment"] : [item.type, VERBS[item.type]];
    const title = make("b", "", item.author ? `${verb} by ${item.author}` : verb);
    return make(
      "section",
      kind,
      title,
      make("small", "", dateOf(item)),
      make("p", "", quote(item)),
      ...buttonsFor(item),
    );
  }

  function place(): void {
    if (!open) return;
    const { items, cp } = open;
    const current = itemsAt(cp);
    const line = session.story.getRange(cp, cp).getRect(tomClientCoord);
    if (!line || doc.selection.start !== cp || !items.every((item) => current.includes(item))) {
      close();
      return;
    }
    const { offsetWidth: width, offsetHeight: height } = parts.viewport;
    const card = overlay.element;
    const below = line.bottom + GAP;
    const top = below + card.offsetHeight <= height ? below : line.top - GAP - card.offsetHeight;
    moveTo(card, clamp(line.left - 2 * GAP, GAP, width - card.offsetWidth - GAP), Math.max(GAP, top));
  }

  function show(items: ReviewItem[]): void {
    if (items.length === 0) return;
    const card = overlay.element;
    open = { items: items.slice(0, MOST_ITEMS), cp: doc.selection.start };
    card.replaceChildren(...open.items.map(entryFor));
    setShown(card, true);
    place();
  }

  function isUnder(item: ReviewItem, point: Point): boolean {
    const span = spanOf(item);
    if (span.start < span.end) return Boolean(characterAt(session, point)?.inRange(span));
    const rect = span.getRect(IN_CLIENT);
    return contains(rect && { ...rect, left: rect.left - REACH, right: rect.right + REACH }, point);
  }

  listen(session, parts.viewport, "click", (event) => {
    close();
    const { start, end } = doc.selection;
    if (start === end) show(itemsAt(start).filter((item) => isUnder(item, session.pointOf(event))));
  });
  const onKey = (event: KeyboardEvent): void => {
    if (event.defaultPrevented || event.isComposing) return;
    if (event.key === "Escape" && open) close();
    else if (event.key === "Enter" && event.altKey) {
      show(itemsAt(doc.selection.start));
      if (!open) return;
      const card = overlay.element;
      (card.querySelector("button") ?? Object.assign(card, { tabIndex: -1 })).focus({ preventScroll: true });
    } else return;
    event.preventDefault();
  };
  listen(session, parts.viewport, "keydown", onKey, { capture: true });
  listen(session, parts.viewport, "focusout", ({ relatedTarget }) => {
    if (!parts.viewport.contains(relatedTarget as Node | null)) close();
  });
  listen(session, session.element, "input", close);
  session.overlays.add(place);
}
