// Yjs cannot bring a deleted unit back, so undo makes a copy of it. Two writers may each make one. Of a unit and all its
// copies only the latest counts, and the others point to it.
import type { Ids } from "./form.js";
import type { Replica } from "./replica.js";
import { isFixed, type SharedSegment } from "./shared-story.js";

/** A segment that stands for the units from `offset` on, of some that were asked for. */
export interface Latest {
  readonly segment: SharedSegment;
  readonly offset: number;
}

/** The segments that some units are now: themselves, or their latest copies. */
export function latestOf(replica: Replica, ids: Ids): Latest[] {
  const latest: Latest[] = [];
  const pending = [{ ...ids, offset: 0 }];
  for (const { client, clock, length, offset: first } of pending) {
    for (const segment of replica.segmentsOf(client, clock, length)) {
      const offset = first + segment.clock - clock;
      if (segment.copy) pending.push({ ...segment.copy, length: segment.length, offset });
      else latest.push({ segment, offset });
    }
  }
  return latest;
}

const isLater = (a: SharedSegment, b: SharedSegment): boolean =>
  (a.copiedAt - b.copiedAt || a.client - b.client || a.clock - b.clock) > 0;

/** Notes that the units `copies` were made at `time` of those from `client` and `clock`. */
export function noteCopies(replica: Replica, copies: Ids, client: number, clock: number, time: number): void {
  for (const segment of replica.segmentsOf(copies.client, copies.clock, copies.length)) segment.copiedAt = time;
  for (let done = 0; done < copies.length; ) {
    const rest = copies.length - done;
    const copy = firstLatest(replica, copies.client, copies.clock + done, rest);
    const rival = copy && firstLatest(replica, client, clock + done, copy.length);
    if (!rival) return;
    const length = Math.min(copy.length, rival.length);
    for (const segment of [copy, rival]) if (segment.length > length) segment.story.split(segment, length);
    done += length;
    if (copy === rival || isFixed(copy) || isFixed(rival)) continue;
    const [winner, loser] = isLater(copy, rival) ? [copy, rival] : [rival, copy];
    loser.copy = { client: winner.client, clock: winner.clock };
    replica.noteDeleted(loser);
  }
}

/** The latest copy of a unit, cut to as many of the `length` units from there as have theirs next to it. */
function firstLatest(replica: Replica, client: number, clock: number, length: number): SharedSegment | null {
  for (let ids = { client, clock }, most = length; replica.ids.find(ids.client, ids.clock); ) {
    const segment = replica.startingAt(ids.client, ids.clock);
    if (segment.length > most) segment.story.split(segment, most);
    if (!segment.copy) return segment;
    [ids, most] = [segment.copy, segment.length];
  }
  return null;
}
