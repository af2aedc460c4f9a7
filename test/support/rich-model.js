// A story as one object for each unit, edited by the documented rules in the plainest way. The reference for tests.
const isMark = (cell) => cell !== undefined && "\r\x07".includes(cell.unit);
const PLAIN = { bold: false, size: 12, url: "" };

export class RichModel {
  /** A mark holds its paragraph's `align`; a table's marks also have a `role` and the `row` that they belong to. */
  cells = [{ unit: "\r", ...PLAIN, align: 0 }];

  get last() {
    return this.cells.length - 1;
  }

  #markOf(cp) {
    return this.cells.slice(cp).find(isMark);
  }

  #startsParagraph(cp) {
    return cp === 0 || isMark(this.cells[cp - 1]);
  }

  /** Whether no table's marks lie in or at the edges of the span, so that it is an edit of ordinary text. */
  isOrdinary(start, end) {
    return this.cells.slice(start, end).every(({ role }) => !role) && !["open", "close"].includes(this.cells[end].role);
  }

  #formatAt(start, end) {
    const { bold, size, url } = this.cells[start < end || this.#startsParagraph(start) ? start : start - 1];
    return { bold, size, url: start < end || this.cells[start - 1]?.url === this.cells[start].url ? url : "" };
  }

  replace(start, end, text) {
    const format = this.#formatAt(start, end);
    const { align } = this.#markOf(start);
    const keepsFirst = start < end && !this.#startsParagraph(start) && this.#startsParagraph(end);
    if (keepsFirst && !text.includes("\r")) this.#markOf(end).align = align;
    this.cells.splice(start, end - start, ...[...text].map((unit) => ({ unit, ...format, align })));
  }

  /** Deletes a span that may cut rows. */
  deleteAcrossRows(start, end) {
    const isCut = (row) => this.cells.some((cell, cp) => cell.row === row && (cp < start || cp >= end));
    const stays = this.cells.map((cell) => cell.role !== undefined && isCut(cell.row));
    // Text cannot run into a row.
    const blocker = this.cells.find((_, cp) => cp >= end || (cp >= start && stays[cp]));
    if (blocker.role === "open" && !stays[start] && !this.#startsParagraph(start)) {
      stays[this.cells.indexOf(this.#markOf(start))] = true;
    }
    for (let to = end; to > start; to--) {
      let from = to;
      while (from > start && !stays[from - 1]) from--;
      if (from < to) this.replace(from, to, "");
      to = from;
    }
  }

  insertTable(cp, columns, rows) {
    const format = { ...this.#formatAt(cp, cp), url: "" };
    const added = this.#startsParagraph(cp) ? [] : [{ unit: "\r", ...format, align: this.#markOf(cp).align }];
    for (let i = 0; i < rows; i++) {
      const row = {};
      const delimiter = (role, text) => [...text].map((unit) => ({ unit, ...PLAIN, align: 0, role, row }));
      const marks = Array.from({ length: columns }, () => ({ unit: "\x07", ...format, align: 0, role: "cell", row }));
      added.push(...delimiter("open", "\ufff9\r"), ...marks, ...delimiter("close", "\ufffb\r"));
    }
    this.cells.splice(cp, 0, ...added);
  }

  format(start, end, changes) {
    for (const cell of this.cells.slice(start, end)) Object.assign(cell, changes);
  }

  align(start, end, align) {
    for (let cp = start; cp < Math.max(end, start + 1); cp++) {
      const mark = this.#markOf(cp);
      if (mark.role !== "open" && mark.role !== "close") mark.align = align;
    }
  }

  link(start, end, url) {
    let [from, to] = [start, isMark(this.cells[end - 1]) ? end - 1 : end];
    while (this.cells[from].url && this.cells[from - 1]?.url === this.cells[from].url) from--;
    while (this.cells[to - 1].url && this.cells[to]?.url === this.cells[to - 1].url) to++;
    this.format(from, to, { url });
  }

  /** One line for each unit. */
  describe() {
    return this.cells.map(
      ({ unit, bold, size, url }, cp) => `${escape(unit)} ${bold} ${size} ${url} ${this.#markOf(cp).align}`,
    );
  }
}

/** The same description of a real document, through its public iterators. */
export function describeDocument(doc) {
  const whole = doc.range(0, Infinity);
  const aligns = [...whole.paragraphs()].flatMap(({ text, para }) => [...text].map(() => para.alignment));
  return [...whole.runs()].flatMap(({ start, text, font, url }) =>
    [...text].map((unit, i) => `${escape(unit)} ${font.bold} ${font.size} ${url} ${aligns[start + i]}`),
  );
}
