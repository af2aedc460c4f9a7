// RTF numbers an item by the list that it belongs to, wherever the list's other items are. TOM's properties number it by
// its neighbours. This gives each item its `listId`, and the `listStart` under which TOM shows the same number.
import { tomListBullet, tomListNoNumber, tomListNumberAsArabic, tomListPeriod } from "../../../constants.js";
import { isNumberedKind, listLevel, listSuffix } from "../../../model/lists.js";
import { listProperties } from "../../../model/numbering.js";
import { type ParaFormat, paraFormats } from "../../../model/para-format.js";
import { clamp } from "../../../numbers.js";
import { withWord } from "../common/tape.js";
import { LIST_LEVELS, listExtent } from "../common/vocabulary.js";
import type { DocumentDraft } from "./document-draft.js";
import type { Group } from "./group.js";

export class ItemNumbering {
  readonly #document: DocumentDraft;
  /** For each level, the last item that the model would count on from, and the number that would follow it. */
  readonly #open: ({ format: ParaFormat; next: number } | undefined)[] = [];

  constructor(document: DocumentDraft) {
    this.#document = document;
  }

  /** The whole format of the next paragraph. `label` is the text that the file offers readers without lists. */
  formatOf(group: Group, label: string): ParaFormat {
    let format = group.list > 0 || group.ownList || label ? this.#asItem(group, label) : group.para;
    const exact = group.exactPara;
    if (exact) format = paraFormats.with(format, exact);
    const level = listLevel(format);
    if (level === 0) this.interrupt();
    else if (listSuffix(format) !== tomListNoNumber && level <= LIST_LEVELS) {
      const last = this.#open[level - 1];
      const goesOn = last?.format.listType === format.listType && last.format.listStart === format.listStart;
      this.#open.length = level;
      this.#open[level - 1] = { format, next: (goesOn ? last.next : format.listStart) + 1 };
    }
    return format;
  }

  /** Notes something that ends all of the model's lists. */
  interrupt(): void {
    if (this.#open.length > 0) this.#open.length = 0;
  }

  #asItem(group: Group, label: string): ParaFormat {
    const { overrides, isOwn, keptLosses } = this.#document;
    const override = overrides.get(group.list);
    const { list, definition } = override ?? {};
    if (definition && isOwn) return paraFormats.with(group.para, listProperties(definition, group.listLevel + 1));
    let index = group.listLevel;
    const change = override?.levels[index];
    let level = change?.level ?? list?.levels[index] ?? list?.levels[0];
    let number: number | undefined;
    if (list && level) {
      number = change?.start ?? (list.numbers[index] ?? level.start - 1) + 1;
      if (change) change.start = undefined;
      list.numbers.length = index + 1;
      list.numbers[index] = number;
    } else {
      const digits = /(\d+)\W*$/.exec(label.slice(0, 32));
      const type = digits ? tomListNumberAsArabic | tomListPeriod : tomListBullet;
      level = group.ownList ?? (label.trim() ? { type, start: 1, alignment: 0 } : undefined);
      index = level?.index ?? index;
      if (digits) number = Number(digits[1]);
    }
    let format = group.para;
    if (level?.indents && !group.hasIndents) {
      format = paraFormats.set(format, "leftIndent", level.indents.leftIndent);
      format = paraFormats.set(format, "firstLineIndent", level.indents.firstLineIndent);
    }
    if (!level || !(level.type || definition)) return format;
    format = paraFormats.set(format, "listId", definition?.id ?? 0);
    // Word 97 marks any paragraph that has had its number taken off as a list's continuation.
    if (level.type & tomListNoNumber && this.#open.length === 0) return format;
    if (level.isElaborate && !definition) keptLosses.add('List numbers such as "Part 1" keep only their number.');
    format = paraFormats.set(format, "listType", level.type);
    format = paraFormats.set(format, "listLevelIndex", index + 1);
    format = paraFormats.set(format, "listAlignment", level.alignment);
    format = paraFormats.set(format, "listTab", level.tab ?? 0);
    if (isNumberedKind(level.type & 0xffff)) {
      const last = this.#open[index];
      const goesOn = last?.format.listType === level.type && last.next === number;
      format = paraFormats.set(
        format,
        "listStart",
        goesOn ? last.format.listStart : clamp(number ?? level.start, 0, 0xffff),
      );
    }
    if (!level.pn) return format;
    return paraFormats.set(
      format,
      "retained",
      withWord(format.retained, "pn", `\\pn:${listExtent(format)}${level.pn} `),
    );
  }
}
