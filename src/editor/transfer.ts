// The system clipboard, and drops. Content is read by the engine's parsers, never by the DOM, so none of it can run
// script or cause a request.
import {
  CP_UTF8,
  S_OK,
  TA_BASELINE,
  TextDocument,
  type TextRange,
  TomError,
  tomClientCoord,
  tomHTML,
  tomRTF,
  tomStart,
  tomWordDocument,
} from "../index.js";
import { withLineFeeds } from "./form.js";
import { activateShown } from "./main-story.js";
import { listen, type Session } from "./session.js";

/** RTF holds all of our formatting, so it is what one editor pastes from another. */
const OWN_TYPE = "application/x-tom-engine-rtf";
/** Only the JSON form holds custom objects. It travels in the HTML, since some clipboards drop the types they do not know. */
const OBJECTS_TAG = /<meta name="tom-engine-json" content="([^"]*)"/;
const PICTURE_TYPE = /^image\/(png|jpeg|gif|webp|bmp)$/;
/** A picture wider than a page's text is scaled down to this, in HIMETRIC. */
const WIDEST_PICTURE = 16_000;
/** A longer selection is copied as plain text alone, since its markup would hold the page up for seconds. */
const LONGEST_RICH_COPY = 5_000_000;

/** What a paste or a drop offers. */
interface Offer {
  own?: string;
  html?: string;
  rtf?: string;
  text?: string;
  files: Blob[];
}

function offerOf(data: DataTransfer): Offer {
  const [own, html, rtf, text] = [OWN_TYPE, "text/html", "text/rtf", "text/plain"].map((type) => data.getData(type));
  return { own, html, rtf, text, files: [...data.files] };
}

/** The browser may ask the user first. */
async function readClipboard(): Promise<Offer> {
  const [item] = await navigator.clipboard.read();
  const read = async (type: string) => (item?.types.includes(type) ? (await item.getType(type)).text() : undefined);
  const files = item?.types.includes("image/png") ? [await item.getType("image/png")] : [];
  return { html: await read("text/html"), text: await read("text/plain"), files };
}

/** The richest markup on offer. Word's HTML only names its pictures, in temporary files, while its RTF holds them. */
function markupOf({ own, html, rtf }: Offer): [source: string, format: typeof tomRTF | typeof tomHTML] | undefined {
  if (own) return [own, tomRTF];
  if (rtf && (!html || /<img[^>]+src="?file:/i.test(html))) return [rtf, tomRTF];
  return html ? [html, tomHTML] : undefined;
}

async function readFile(file: Blob, scratch: TextDocument, signal: AbortSignal): Promise<void> {
  if (!PICTURE_TYPE.test(file.type)) {
    // Left to detection, a damaged Word file would be read as text.
    const format = file instanceof File && /\.docx$/i.test(file.name) ? tomWordDocument : 0;
    await scratch.open(file, format, 0, { signal });
    if (scratch.range(0, Math.min(scratch.storyLength, 8192)).text.includes("\0")) {
      throw new TomError("STG_E_INVALIDHEADER", "it is not a text, RTF, HTML, Word or picture file");
    }
    return;
  }
  const bitmap = await createImageBitmap(file);
  const scale = Math.min(2540 / 96, WIDEST_PICTURE / bitmap.width);
  const [width, height] = [bitmap.width, bitmap.height].map((pixels) => Math.max(1, Math.round(pixels * scale)));
  bitmap.close();
  const description = file instanceof File ? file.name : "";
  scratch.range(0, 0).insertImage(width, height, 0, TA_BASELINE, description, new Uint8Array(await file.arrayBuffer()));
}

/**
 * Pastes a scratch document over the selection, and reports what reading it left out. If it was read from copied
 * `html`, that is pasted instead, since the spaces and paragraph breaks at its edges count as they do not in a file.
 */
function pasteDocument(session: Session, scratch: TextDocument, inputType: string, html?: string): void {
  const content = html ? { html } : { range: scratch.range(0, scratch.storyLength - 1) };
  const pasted = session.send({ type: "paste", ...content }, inputType) === S_OK;
  if (pasted && scratch.losses.length > 0) session.tell(scratch.losses.join(" "));
}

async function insertFiles(session: Session, files: Blob[], inputType: string): Promise<void> {
  const { document: doc, signal } = session;
  // A live range keeps the place while the files are read.
  let place: TextRange = doc.selection.duplicate();
  for (const file of files) {
    const scratch = new TextDocument();
    try {
      await readFile(file, scratch, signal);
      if (signal.aborted) return;
      place.select();
      pasteDocument(session, scratch, inputType);
      place = doc.selection.duplicate();
    } catch (cause) {
      if (signal.aborted) return;
      const error = cause as Error;
      session.tell(`Cannot open ${file instanceof File ? file.name : "the picture"}: ${error.message}`, error);
    } finally {
      scratch.dispose();
    }
  }
}

/** False if the JSON cannot be read, as when a later version wrote it. */
function pasteJSON(session: Session, json: string, inputType: string): boolean {
  let scratch: TextDocument;
  try {
    scratch = TextDocument.fromJSON(JSON.parse(decodeURIComponent(json)));
  } catch {
    return false;
  }
  pasteDocument(session, scratch, inputType);
  scratch.dispose();
  return true;
}

function insert(session: Session, offer: Offer, inputType: string): void {
  const json = OBJECTS_TAG.exec(offer.html ?? "")?.[1];
  if (!session.isOpen() || (json && pasteJSON(session, json, inputType))) return;
  const markup = markupOf(offer);
  const scratch = new TextDocument();
  // Markup that names no font takes the document's.
  scratch.documentFont = session.document.documentFont;
  let failure: Error | undefined;
  try {
    if (markup) scratch.load(new TextEncoder().encode(markup[0]), markup[1], CP_UTF8);
  } catch (error) {
    failure = error as Error;
  }
  // A copied picture comes with HTML that only points to it.
  const isPicture = offer.files.length > 0 && (!offer.text || scratch.losses.length > 0) && !offer.rtf;
  const html = markup?.[1] === tomHTML ? markup[0] : undefined;
  if (scratch.storyLength > 1 && !isPicture) pasteDocument(session, scratch, inputType, html);
  else if (offer.files.length > 0) void insertFiles(session, offer.files, inputType);
  else if (offer.text) session.send({ type: "paste", text: offer.text }, inputType);
  else if (failure) session.tell(`Cannot paste: ${failure.message}`, failure);
  scratch.dispose();
}

/** Pastes without a paste event, for the touch menu. */
export async function pasteFromSystem(session: Session): Promise<void> {
  try {
    if (session.allows("insertFromPaste")) insert(session, await readClipboard(), "insertFromPaste");
  } catch (error) {
    session.tell(`Cannot paste: ${(error as Error).message}`, error as Error);
  }
}

/** A range's HTML, with the JSON of its content if that has custom objects. */
function withObjects(html: string, range: TextRange): string {
  if (!range.text.includes("\ufffc") || ![...range.runs()].some((run) => run.customObject)) return html;
  const scratch = new TextDocument();
  try {
    scratch.range(0, 0).formattedText = range;
    const json = encodeURIComponent(JSON.stringify(scratch));
    return html.replace("</head>", `<meta name="tom-engine-json" content="${json}">\n</head>`);
  } finally {
    scratch.dispose();
  }
}

function copy(session: Session, event: ClipboardEvent): void {
  const { clipboardData } = event;
  if (event.defaultPrevented || !clipboardData) return;
  event.preventDefault();
  activateShown(session);
  const { selection } = session.document;
  if (selection.start === selection.end) return;
  const data: { text?: string; html?: string; rtf?: string } = {};
  selection.copy(data);
  clipboardData.setData("text/plain", withLineFeeds(data.text ?? "").replaceAll("\ufffc", ""));
  if (selection.end - selection.start <= LONGEST_RICH_COPY) {
    clipboardData.setData("text/html", withObjects(data.html ?? "", selection));
    clipboardData.setData(OWN_TYPE, data.rtf ?? "");
  }
  if (event.type === "cut") session.run({ type: "command", command: "cut" });
}

export function handleTransfers(session: Session): void {
  const { mirror, viewport } = session.parts;
  for (const type of ["copy", "cut"] as const) listen(session, mirror, type, (event) => copy(session, event));

  listen(session, mirror, "paste", (event) => {
    if (event.defaultPrevented) return;
    event.preventDefault();
    const { clipboardData: dataTransfer } = event;
    if (!dataTransfer || !session.editable || !session.allows("insertFromPaste", { dataTransfer })) return;
    const offer = offerOf(dataTransfer);
    const paste = (files: Blob[]) => insert(session, { ...offer, files }, "insertFromPaste");
    // WebKitGTK leaves a picture out of the event, but lets its handler read the clipboard. Others might ask the user.
    if (offer.text || offer.files.length > 0 || !navigator.vendor.startsWith("Apple")) paste(offer.files);
    else
      void readClipboard()
        .catch(() => offer)
        .then(({ files }) => paste(files));
  });

  function aimAt(event: DragEvent): void {
    const { x, y } = session.pointOf(event);
    session.takeFocus();
    session.document.selection.setPoint(x, y, tomStart + tomClientCoord, 0);
  }
  for (const type of ["dragenter", "dragover"] as const) {
    listen(session, viewport, type, (event) => {
      if (event.defaultPrevented || !event.dataTransfer) return;
      event.preventDefault();
      event.dataTransfer.dropEffect = session.editable ? "copy" : "none";
      if (session.editable) aimAt(event);
    });
  }
  listen(session, viewport, "drop", (event) => {
    if (event.defaultPrevented) return;
    // Left alone, the browser would leave the page for the file.
    event.preventDefault();
    if (!event.dataTransfer || !session.editable) return;
    aimAt(event);
    const { dataTransfer } = event;
    if (session.allows("insertFromDrop", { dataTransfer })) insert(session, offerOf(dataTransfer), "insertFromDrop");
  });
}
