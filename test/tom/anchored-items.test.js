import { describe, expect, test } from "vitest";
import * as tom from "../../src/core.js";
import { DELETED_TEXT } from "../../src/model/document-content.js";
import { expectCode } from "../support/marked.js";
import { documentOf, each, expectRefused, find, fragmentOf, step, texts } from "../support/whole-document.js";

const { TextDocument } = tom;
const textOf = (doc) => doc.mainStory.getText().slice(0, -1);

describe("bookmarks", () => {
  test("are found by name, in any case and any story, and move when added again", () => {
    const doc = new TextDocument("one two");
    const first = step(doc, () => doc.bookmarks.add("Here", find(doc, "two")));
    doc.bookmarks.add("top", doc.sections.item(1).headers.add().range);
    doc.replace(0, 0, ">");
    expect([doc.bookmarks.item("here").range.start, doc.bookmarks.item(-1).name]).toEqual([5, "top"]);
    step(doc, () => doc.bookmarks.add("HERE", find(doc, "one")));
    expect([each(doc.bookmarks, "name"), doc.bookmarks.item("here").text]).toEqual([["HERE", "top"], "one"]);
    expectCode("CO_E_RELEASED", () => first.name);
    doc.undo();
    expect([first.text, doc.bookmarks.item("here").text]).toEqual(["two", "two"]);
    step(doc, () => first.delete());
    expect([doc.bookmarks.exists("here"), textOf(doc)]).toEqual([false, ">one two"]);
  });

  test("stay behind in a copy whose document has their name in any case, in its notes too", () => {
    const source = new TextDocument("one two");
    source.bookmarks.add("Top", find(source, "one"));
    source.bookmarks.add("inNote", source.footnotes.add(source.range(5, 5), "why").range);
    const doc = new TextDocument("start");
    const append = () => Object.assign(doc.range(99, 99), { formattedText: source.range(0, 8) });
    const top = doc.bookmarks.add("TOP", doc.range(0, 1));
    append();
    append();
    expect([each(doc.bookmarks, "name"), doc.footnotes.count]).toEqual([["TOP", "inNote"], 2]);
    top.delete();
    doc.footnotes.item(1).delete();
    expect(doc.bookmarks.exists("inNote")).toBe(false);
    doc.undo();
    expect(doc.bookmarks.item("innote").text).toBe("why");
    append();
    expect(each(doc.bookmarks, "name")).toEqual(["Top", "inNote"]);
  });

  test("keep to their text when it is set, beside others at the same place", () => {
    const doc = new TextDocument("ab");
    const [x, y] = ["x", "y"].map((name) => doc.bookmarks.add(name, doc.range(1, 1)));
    step(doc, () => Object.assign(y, { text: "2\r2" }));
    step(doc, () => Object.assign(x, { text: "1" }));
    expect([textOf(doc), x.text, y.text]).toEqual(["a12\r2b", "1", "2\r2"]);
    step(doc, () => Object.assign(y, { text: "" }));
    expect([textOf(doc), y.range.start, y.range.end]).toEqual(["a1b", 2, 2]);
  });

  test("may be deleted while they are walked", () => {
    const doc = new TextDocument("abcd");
    for (const cp of [0, 1, 2]) doc.bookmarks.add(`b${cp}`, doc.range(cp, cp + 1));
    const seen = [];
    for (const { name } of doc.bookmarks) if (seen.push(name) === 1) doc.bookmarks.item("b1").delete();
    expect(seen).toEqual(["b0", "b2"]);
  });
});

describe("fields", () => {
  test("have a code that takes no positions, and a result", () => {
    const doc = new TextDocument("Dear , hello");
    const field = step(doc, () => doc.fields.add(doc.range(5, 5), "mergefield Name", "«Name»"));
    step(doc, () => Object.assign(field, { result: "Ada" }));
    expect([field.type, field.range.text, textOf(doc)]).toEqual(["MERGEFIELD", "Ada", "Dear Ada, hello"]);
    step(doc, () => Object.assign(field, { code: "AUTHOR" }));
    const other = new TextDocument();
    other.range().formattedText = doc.range(0, 9);
    expect([each(other.fields, "code"), texts(other.fields)]).toEqual([["AUTHOR"], ["Ada"]]);
    step(doc, () => field.delete());
    step(other, () => other.fields.item(1).unlink());
    expect([textOf(doc), textOf(other), doc.fields.count, other.fields.count]).toEqual([
      "Dear , hello",
      "Dear Ada,",
      0,
      0,
    ]);
  });

  test("that are form fields have values", () => {
    const choices = [{ text: "Large", value: "L" }];
    const field = (type, name) => ({ kind: "field", code: "FORMTEXT", form: { type, name, choices } });
    const doc = documentOf(
      fragmentOf("{}{}{☐}", field("text", "a"), field("dropDown", "size"), field("checkBox", "c")),
    );
    doc.formFields.item("Size").value = "L";
    doc.formFields.item("a").value = "x";
    doc.formFields.item("c").value = true;
    expect([textOf(doc), each(doc.formFields, "value")]).toEqual(["xLarge☒", ["x", "Large", true]]);
    expectRefused(doc, "E_INVALIDARG", () => Object.assign(doc.formFields.item("size"), { value: "Huge" }));
    expectRefused(doc, "E_INVALIDARG", () => Object.assign(doc.formFields.item("c"), { value: "yes" }));
  });
});

describe("content controls", () => {
  test("are added, found by tag or title, and filled", () => {
    const doc = new TextDocument("Name: ");
    step(doc, () => doc.contentControls.add(doc.range(6, 6), { tag: "who", name: "Full name" }));
    step(doc, () => doc.contentControls.add(doc.range(0, 0), { type: "checkBox" }));
    step(doc, () => Object.assign(doc.contentControls.item("who"), { value: "Ada" }));
    expect([textOf(doc), each(doc.contentControls, "value")]).toEqual(["☐Name: Ada", [false, "Ada"]]);
    doc.contentControls.item("full name").value = "";
    expect([textOf(doc), doc.contentControls.count]).toEqual(["☐Name: ", 2]);
  });

  test("have no value while they prompt, and keep their paragraph's mark", () => {
    const form = { type: "richText", name: "", choices: [] };
    const doc = documentOf(
      fragmentOf("{Type here\r}end", { kind: "contentControl", form, tag: "", placeholder: "Type here" }),
    );
    doc.styles.add("Placeholder Text", "character").font.foreColor = 0x808080;
    find(doc, "Type here").style = "Placeholder Text";
    const control = doc.contentControls.item(1);
    expect(control.value).toBe("");
    control.value = "Done";
    expect([textOf(doc), control.value, find(doc, "Done").font.foreColor]).toEqual([
      "Done\rend",
      "Done",
      tom.tomAutoColor,
    ]);
  });
});

test("comments are added, edited and removed", () => {
  const doc = new TextDocument("one two");
  const comment = step(doc, () => doc.comments.add(find(doc, "two"), "Why?", { author: "Ada", date: new Date(0) }));
  step(doc, () => Object.assign(comment, { initials: "AL" }));
  comment.range.text = "How?";
  expect([comment.scope.text, texts(doc.comments), comment.author, comment.initials, comment.date]).toEqual([
    "two",
    ["How?"],
    "Ada",
    "AL",
    "1970-01-01T00:00:00Z",
  ]);
  expectRefused(doc, "E_INVALIDARG", () => doc.comments.add(comment.range));
  step(doc, () => comment.delete());
  expect([doc.comments.count, doc.storyCount, textOf(doc)]).toEqual([0, 1, "one two"]);
});

describe("tracked changes", () => {
  const revision = (type, rest) => ({
    kind: "revision",
    type,
    author: "Ada",
    date: "",
    oldFont: null,
    oldPara: null,
    ...rest,
  });
  const deletion = (index) => revision("deletion", { stories: [index] });
  const deleted = (...parts) => ({ type: DELETED_TEXT, fragment: fragmentOf(...parts) });
  const draft = () =>
    documentOf(
      fragmentOf(
        "a {}{}{new} {plain}",
        deletion(1),
        deletion(2),
        revision("insertion"),
        revision("format", { oldFont: { italic: true } }),
      ),
      { stories: [deleted("{very}\r", { kind: "bookmark", name: "b" }), deleted("old{er}", revision("insertion"))] },
    );

  test("are listed, while deleted text is out of reach", () => {
    const doc = draft();
    expect(each(doc.revisions, "type")).toEqual(["deletion", "deletion", "insertion", "format"]);
    expect(each(doc.revisions, "text")).toEqual(["very\r", "older", "new", "plain"]);
    expect([doc.storyCount, doc.bookmarks.count, doc.replaceAll("old", "x")]).toEqual([1, 0, 0]);
  });

  test("are all accepted", () => {
    const doc = draft();
    step(doc, () => doc.revisions.acceptAll());
    expect([textOf(doc), doc.revisions.count, find(doc, "plain").font.italic]).toEqual(["a new plain", 0, false]);
  });

  test("are all rejected, those in deleted text too", () => {
    const doc = draft();
    expect(doc.bookmarks.exists("b")).toBe(false);
    doc.revisions.rejectAll();
    expect(doc.bookmarks.exists("b")).toBe(true);
    doc.undo();
    step(doc, () => doc.revisions.rejectAll());
    expect([textOf(doc), doc.revisions.count, find(doc, "plain").font.italic]).toEqual(["a very\rold plain", 0, true]);
    expect(doc.bookmarks.item("b").text).toBe("very");
  });

  test.each([[[0, 1]], [[1, 0]]])("come back in their order when rejected in the order %j", (order) => {
    const doc = draft();
    const revisions = [...doc.revisions];
    for (const index of order) step(doc, () => revisions[index].reject());
    expect([textOf(doc), texts(doc.revisions)]).toEqual(["a very\roldernew plain", ["er", "new", "plain"]]);
  });
});

const ADDITIONS = [
  (doc, range) => doc.bookmarks.add("b", range),
  (doc, range) => doc.fields.add(range, "PAGE"),
  (doc, range) => doc.contentControls.add(range),
  (doc, range) => doc.comments.add(range),
  (doc, range) => doc.footnotes.add(range),
  (doc, range) => doc.sections.add(range),
];

test.each(ADDITIONS)("%s needs a range of its own, writable document", (add) => {
  const doc = new TextDocument("text");
  for (const range of [null, new TextDocument().range()]) expectRefused(doc, "E_INVALIDARG", () => add(doc, range));
  doc.readOnly = true;
  expectRefused(doc, "E_ACCESSDENIED", () => add(doc, doc.range(0, 1)));
});

test.each([
  (doc) => doc.bookmarks.add("", doc.range()),
  (doc) => doc.bookmarks.add("a\0", doc.range()),
  (doc) => doc.bookmarks.item("missing"),
  (doc) => doc.bookmarks.item(0),
  (doc) => doc.sections.item(2),
  (doc) => doc.sections.add(doc.range(1, 1), "later"),
  (doc) => doc.sections.item(1).footers.add("odd"),
  (doc) => doc.fields.add(doc.range(), " "),
  (doc) => doc.fields.add(doc.range(), "PAGE", 1),
  (doc) => doc.fields.add(doc.range(0, 4), "PAGE"),
  (doc) => doc.contentControls.add(doc.range(), { kind: "text" }),
  (doc) => doc.comments.add(doc.range(), "", { date: "never" }),
  (doc) => doc.footnotes.add(doc.range(), "", 1),
])("%s is refused", (act) => {
  const doc = new TextDocument("ab\rcd");
  expectRefused(doc, "E_INVALIDARG", () => act(doc));
});
