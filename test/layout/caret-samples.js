/** Text whose widths do not add up letter by letter, and the options to lay it out with. */
export const CARET_SAMPLES = [
  ["AVATAR Type, To WAVE. A Yo", { size: 32 }],
  ["AVATAR Type, To WAVE. A Yo", { kerning: false, size: 32 }],
  ["fine office, baffling fjord", { name: "DejaVu Serif" }],
  ["e\u0301a\u0308\u0323 Vie\u0323\u0302t n\u0303", {}],
  ["a😀👨‍👩‍👧👍🏽🇯🇵 1️⃣b", {}],
  ["日本語の「文章」、です。", {}],
  ["さつき、「下人」（雨）。『あ』", {}],
  ["in\u00adside zero\u200bwidth", {}],
  ["ภาษาไทยที่สุด น้ำ", {}],
  ["हिन्दी क्षत्रिय किताब", {}],
  ["שָׁלוֹם עולם (טוב)", { rtl: true }],
  ["مَرْحَبًا بكم في العربية", { rtl: true }],
  ["שלום abc def עולם 123 סוף", { rtl: true }],
  ["abc مرحبا بكم 12 في def", {}],
];
