// Keeping a document and a Y.Doc in step: when each side's changes pass to the other.
import * as Y from "yjs";
import { describeValue } from "../arguments.js";
import { TomError } from "../error.js";
import { NO_DEFINITIONS } from "../model/definitions.js";
import { plainFragment } from "../model/fragment.js";
import { Audience } from "../story/change-feed.js";
import { type DocumentModel, ENGINE_DEFAULTS } from "../story/document-model.js";
import { History } from "../story/history.js";
import type { Story } from "../story/story.js";
import type { DocumentState } from "../tom/state/state.js";
import { Inbox } from "./incoming/inbox.js";
import { show } from "./incoming/show.js";
import { type EditListener, EditRecorder } from "./outgoing/edit-recorder.js";
import { revert } from "./outgoing/revert.js";
import { type Composing, send } from "./outgoing/send.js";
import { type Change, Writer } from "./outgoing/writer.js";
import { Entries } from "./shared/entries.js";
import { ENTRIES, FORM_VERSION, keyOfId, SEED_CLIENT, seedUpdate } from "./shared/form.js";
import { Replica } from "./shared/replica.js";
import type { SharedStory } from "./shared/shared-story.js";
import { SharedHistory, withSettingsOf } from "./shared-history.js";

/** The `origin` of the changes that come from the Y.Doc. */
const REMOTE = "remote";

function faultInVersion(ydoc: Y.Doc): TomError | null {
  const version = ydoc.getMap(ENTRIES).get("version") ?? FORM_VERSION;
  if (version === FORM_VERSION) return null;
  const versions = `${describeValue(version)}, and this engine reads version ${FORM_VERSION}`;
  return new TomError("E_INVALIDARG", `the shared document's version is ${versions}`);
}

export interface SessionOwner {
  /** The origin of the Y.Doc's transactions that hold this document's edits. */
  readonly origin: unknown;
  /** The session cannot go on, and must be closed. */
  end(): void;
  onError(error: unknown): void;
}

export class Session implements EditListener {
  readonly replica: Replica;
  readonly #state: DocumentState;
  readonly #document: DocumentModel<Story>;
  readonly #owner: SessionOwner;
  readonly #entries = new Entries();
  readonly #recorder: EditRecorder;
  readonly #history: SharedHistory;
  readonly #inbox: Inbox;
  /** The stories that hold an input method's draft. */
  #drafted: Story[] = [];
  /** Heard after the document's own listeners, when it is free to change again. */
  readonly #afterCall = new Audience<null>(() => null);
  readonly #wasEmpty: boolean;
  #isWriting = false;
  #isOpen = true;

  /** It changes neither side, but for giving an empty Y.Doc its empty main story. */
  constructor(state: DocumentState, ydoc: Y.Doc, owner: SessionOwner) {
    const { document } = state.story;
    if (document.recorder instanceof EditRecorder) throw new TomError("E_UNEXPECTED", "the document is bound already");
    if (document.isBusy) throw new TomError("E_UNEXPECTED", "bindYjs is not allowed in the middle of a transaction");
    const fault = faultInVersion(ydoc);
    if (fault) throw fault;
    this.#state = state;
    this.#document = document;
    this.#owner = owner;
    this.replica = new Replica(ydoc);
    this.#wasEmpty = Y.getState(ydoc.store, SEED_CLIENT) === 0;
    if (this.#wasEmpty) Y.applyUpdate(ydoc, seedUpdate(), owner.origin);
    this.#inbox = new Inbox(this.replica);
    this.#inbox.take();
    if (!this.#main?.end) throw new TomError("E_INVALIDARG", "the shared document has no main story");
    this.#recorder = new EditRecorder(document, this);
    this.#history = new SharedHistory(document.main, (changes) => this.#revert(changes));
    this.#afterCall.add(() => this.#catchUp());
  }

  get #main(): SharedStory | undefined {
    return this.replica.stories.get(keyOfId(SEED_CLIENT, 0));
  }

  /** Whether positions in the replica are those of the document. */
  get isInStep(): boolean {
    return !this.#document.isBusy && !this.#isWriting;
  }

  /** Fills one side from the other, and from then on keeps them in step. */
  start(): void {
    const { replica } = this;
    const document = this.#document;
    document.history = withSettingsOf(document.history, this.#history);
    document.recorder = this.#recorder;
    replica.attach(this.#main as SharedStory, document.main);
    replica.ydoc.on("afterTransaction", this.#onTransaction);
    if (this.#wasEmpty) {
      this.#recorder.noteAll();
      this.#send();
      this.#catchUp();
    } else {
      const { char, para } = ENGINE_DEFAULTS;
      const parts = { stories: [], definitions: NO_DEFINITIONS, defaults: ENGINE_DEFAULTS };
      this.#asRemoteCall(() => {
        this.#follow(() => document.main.reset(plainFragment("\r", char, para), parts));
        this.#show();
      });
    }
  }

  /** Leaves both sides as they are. The undo history goes, since it speaks of the Y.Doc. */
  close(): void {
    const document = this.#document;
    this.#isOpen = false;
    this.replica.ydoc.off("afterTransaction", this.#onTransaction);
    this.#afterCall.clear();
    if (document.recorder === this.#recorder) document.recorder = this.#recorder.recorder;
    if (document.history === this.#history) document.history = withSettingsOf(this.#history, new History());
  }

  committed(): void {
    const { feed } = this.#document;
    try {
      this.#send();
    } catch (error) {
      feed.failure ??= { error };
    }
    if (this.#inbox.isDue || this.replica.isStale) feed.hold(null, this.#afterCall);
  }

  closed(): void {
    this.#owner.end();
  }

  /** Sends a draft that its input method has left standing. */
  settle(): void {
    if (this.#drafted.length > 0 && this.isInStep) this.#send();
  }

  readonly #onTransaction = (transaction: Y.Transaction): void => {
    if (transaction.meta.get(this) === true) return;
    this.#inbox.note(transaction);
    try {
      this.#catchUp();
    } catch (error) {
      // Thrown on, it would break the provider, or the Y.Doc whose update this is.
      this.#owner.onError(error);
    }
  };

  get #composing(): Composing {
    if (!this.#state.imeInProgress && !this.#state.active.imeInProgress) return "no";
    return this.#document.origin === "input" ? "thisCall" : "elsewhere";
  }

  #send(): void {
    const { edits } = this.#recorder;
    const composing = this.#composing;
    if (edits.length === 0 && (composing !== "no" || this.#drafted.length === 0)) {
      this.#history.finishCall([]);
      return;
    }
    this.#recorder.edits = [];
    this.#write(false, (writer) => {
      const { liveStories } = this.replica;
      const drafted = this.#drafted.filter((story) => liveStories.has(story));
      send(writer, this.#document, this.#entries, edits, composing, drafted);
      if (composing === "no") this.#drafted = [];
      else this.#drafted = [...liveStories].flatMap(([story, { drafts }]) => (drafts.size > 0 ? story : []));
      this.#history.finishCall(writer.changes);
    });
  }

  #revert(changes: readonly Change[]): void {
    this.#send();
    this.#write(true, (writer) => {
      revert(writer, changes);
      this.#document.replayed?.push(this.#history.stepOf(writer.changes));
      this.#show();
    });
  }

  #write(leads: boolean, job: (writer: Writer) => void): void {
    const { ydoc } = this.replica;
    const wasWriting = this.#isWriting;
    // Inside a program's own transaction, what the program writes must still be taken in.
    const isAlone = ydoc._transaction === null;
    this.#isWriting = true;
    try {
      ydoc.transact((transaction) => {
        const writer = new Writer(this.replica, transaction, leads);
        transaction.meta.set(this, isAlone);
        job(writer);
        writer.finish();
      }, this.#owner.origin);
    } finally {
      this.#isWriting = wasWriting;
    }
  }

  /** Shows what has arrived, unless a call is under way, whose end comes back here. */
  #catchUp(): void {
    if (!this.#isOpen || !this.isInStep || !(this.#inbox.isDue || this.replica.isStale)) return;
    const fault = this.replica.staleEntries.has("version") && faultInVersion(this.replica.ydoc);
    if (fault) {
      this.#owner.end();
      throw fault;
    }
    this.#inbox.take();
    this.#asRemoteCall(() => {
      this.#show();
      for (const segment of this.#inbox.arrived) segment.story.join(segment);
    });
  }

  #asRemoteCall(job: () => void): void {
    const document = this.#document;
    const { active } = this.#state;
    // Another's edit does not cut this writer's run of typing into undo steps.
    const isTyping = active.typingRevision === document.revision;
    document.withOrigin(REMOTE, () => {
      document.begin();
      try {
        job();
        if (isTyping) active.typingRevision = document.revision;
      } finally {
        document.end();
      }
    });
  }

  #show(): void {
    try {
      this.#follow(() => show(this.replica, this.#entries, this.#document));
    } catch (error) {
      // The memory is full. Edits made from here on would land at the wrong places in the Y.Doc.
      this.#owner.end();
      throw error;
    }
  }

  /** Runs changes that are not this writer's to send or to undo. Listeners hear of them once all are made. */
  #follow(job: () => void): void {
    const document = this.#document;
    const { replayed, holdsEvents, history } = document;
    const { isOn } = history;
    this.#recorder.isFollowing = document.holdsEvents = true;
    // With undo off, a story that is taken out to be renumbered would be freed.
    history.isOn = true;
    document.replayed = [];
    try {
      job();
    } finally {
      this.#recorder.isFollowing = false;
      document.holdsEvents = holdsEvents;
      history.isOn = isOn;
      document.replayed = replayed;
    }
  }
}
