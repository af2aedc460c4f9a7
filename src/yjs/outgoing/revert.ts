// Taking back this peer's own changes, by id. What others have done since, within them or round them, stays.
import { latestOf } from "../shared/copies.js";
import { ROLE } from "../shared/formats.js";
import type { SharedSegment } from "../shared/shared-story.js";
import type { Change, Writer } from "./writer.js";

type ChangeOf<Kind extends Change["kind"]> = Change & { readonly kind: Kind };

/** Puts a copy beside each deleted unit, unless another writer's undo has brought that back already. */
function restore(writer: Writer, { client, clock, length, text }: ChangeOf<"deleted">): void {
  // Another's copy may have been deleted before it arrived, so only the original tells what kind of unit it was.
  const { kind, key, own } = writer.replica.ids.find(client, clock) as SharedSegment;
  for (const { segment: old, offset } of latestOf(writer.replica, { client, clock, length })) {
    if (!old.isDeleted) continue;
    // Nothing is ever put inside a row's delimiter, so what another has put after it stays after its copy.
    const endsDelimiter = old.own.has(ROLE, "rowStart") || old.own.has(ROLE, "rowEnd");
    const copy = old.story.add(
      endsDelimiter ? old.previousSent : old,
      kind,
      "new",
      text.slice(offset, offset + old.length),
    );
    if (kind !== "text") Object.assign(copy, { key, own: old.kind === kind ? old.own : own });
    writer.sendCopy(copy, old);
    const font = endsDelimiter && copy.inherited.changesTo(old.inherited.values);
    if (font) writer.setUpTo(copy, old, font);
    const set = kind === "text" && copy.own.changesTo(old.own.values);
    if (set) writer.setOwn(copy, set);
  }
}

function revertInherited(writer: Writer, { from, to, set, before }: ChangeOf<"inherited">): void {
  let first = from;
  for (let segment: SharedSegment | null = from; segment && segment !== to; segment = segment.nextSent) {
    const next = segment.nextSent;
    if (next !== to && next?.inherited === segment.inherited) continue;
    const old = segment.inherited.reverting(set, before);
    if (old) writer.setUpTo(first, next, old);
    first = next as SharedSegment;
  }
}

export function revert(writer: Writer, changes: readonly Change[]): void {
  const { replica } = writer;
  for (let i = changes.length - 1; i >= 0; i--) {
    const change = changes[i];
    if (change.kind === "deleted") restore(writer, change);
    else if (change.kind === "inherited") revertInherited(writer, change);
    else if (change.kind === "entry") {
      if (replica.entries.get(change.key) === change.text) writer.setEntry(change.key, change.before);
    } else {
      for (const { segment } of latestOf(replica, change)) {
        const old = change.kind === "own" && segment.own.reverting(change.set, change.before);
        if (old) writer.setOwn(segment, old);
        else if (change.kind === "inserted" && !segment.isDeleted) writer.delete(segment);
      }
    }
  }
}
