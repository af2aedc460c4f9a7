// The pages as they would print. They come from text services that are never activated, so the editor's own view
// keeps its layout and its place.
import { TextDocument, TextServices, tomParagraph } from "tom-engine";
import { byId, debounced, editor, formatCount, isPressed, make, setPressed } from "./page.js";

const THUMBNAIL_WIDTH = 204;
/** Of a longer document, only an excerpt round the caret is made into pages. */
const LONGEST = 500_000;
const EXCERPT = 50_000;

/** Ends the preview that is on show. */
let close = () => {};

function drawPage(canvas, page) {
  const scale = (THUMBNAIL_WIDTH / page.width) * Math.max(2, devicePixelRatio);
  canvas.width = page.width * scale;
  canvas.height = page.height * scale;
  const context = canvas.getContext("2d");
  context.scale(scale, scale);
  page.draw(context);
}

async function render() {
  close();
  if (!isPressed("preview")) return;
  const doc = editor.document;
  let offset = 0;
  let excerpt;
  if (doc.mainStory.getRange().storyLength > LONGEST) {
    const start = doc.activeStory.index === 0 ? doc.selection.start : editor.visibleRange.start;
    const range = doc.mainStory.getRange(start, start + EXCERPT);
    range.startOf(tomParagraph, 1);
    offset = range.start;
    excerpt = new TextDocument();
    excerpt.range(0, 0).formattedText = range;
  }

  const services = new TextServices(excerpt ?? doc);
  const pageOf = new Map();
  // Only the pages in sight hold pixels.
  const observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (isIntersecting) drawPage(target, pageOf.get(target));
      else target.width = 0;
    }
  });
  let closed = false;
  close = () => {
    closed = true;
    observer.disconnect();
    services.dispose();
    excerpt?.dispose();
  };
  await services.ready();
  if (closed) return;

  const pages = services.paginate();
  const thumbnails = pages.map((page, index) => {
    const canvas = make("canvas", { width: 0 });
    canvas.style.height = `${(THUMBNAIL_WIDTH * page.height) / page.width}px`;
    pageOf.set(canvas, page);
    observer.observe(canvas);
    const onclick = () => {
      doc.mainStory.getRange(offset + page.start, offset + page.start).select();
      doc.selection.scrollIntoView();
      editor.focus();
    };
    return make("button", { type: "button", onclick }, canvas, `Page ${index + 1} of ${formatCount(pages.length)}`);
  });
  const note = excerpt ? [make("p", {}, `The next ${formatCount(EXCERPT)} characters`)] : [];
  byId("pages").replaceChildren(...note, ...thumbnails);
}

const renderSoon = debounced(300, render);

/** Makes the pages again after the document has changed. */
export function refreshPreview() {
  close();
  renderSoon();
}

export function setUpPreview() {
  byId("preview").addEventListener("click", () => {
    setPressed("preview", !isPressed("preview"));
    byId("pages").hidden = !isPressed("preview");
    render();
  });
}
