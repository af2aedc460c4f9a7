import type { CharFormat } from "./char-format.js";

/** The BCP 47 tags of common LCIDs, which count up from the first of a row. A language's first tag also stands for its bare one. */
// biome-ignore format: a table
const TAG_ROWS: readonly (readonly [firstID: number, ...tags: string[]])[] = [
  [0x804, "zh-CN"], [0x401, "ar-SA", "bg-BG", "ca-ES", "zh-TW", "cs-CZ", "da-DK", "de-DE", "el-GR", "en-US"],
  [0x40b, "fi-FI", "fr-FR", "he-IL", "hu-HU", "is-IS", "it-IT", "ja-JP", "ko-KR", "nl-NL", "nb-NO", "pl-PL", "pt-BR"],
  [0x418, "ro-RO", "ru-RU", "hr-HR", "sk-SK", "sq-AL", "sv-SE", "th-TH", "tr-TR", "ur-PK", "id-ID", "uk-UA", "be-BY",
  "sl-SI", "et-EE", "lv-LV", "lt-LT"], [0x429, "fa-IR", "vi-VN", "hy-AM"], [0x42d, "eu-ES"], [0x42f, "mk-MK"],
  [0x436, "af-ZA", "ka-GE"], [0x439, "hi-IN"], [0x43e, "ms-MY", "kk-KZ"], [0x441, "sw-KE"], [0x445, "bn-IN", "pa-IN",
  "gu-IN"], [0x449, "ta-IN", "te-IN", "kn-IN", "ml-IN"], [0x44e, "mr-IN"], [0x452, "cy-GB", "km-KH", "lo-LA", "my-MM",
  "gl-ES"], [0x45e, "am-ET"], [0x461, "ne-NP"], [0xc0a, "es-ES"], [0x807, "de-CH"], [0x809, "en-GB", "es-MX"],
  [0x80c, "fr-BE"], [0x813, "nl-BE", "nn-NO"], [0x816, "pt-PT"], [0x83c, "ga-IE"], [0xc01, "ar-EG"], [0xc04, "zh-HK"],
  [0xc07, "de-AT"], [0xc09, "en-AU"], [0xc0c, "fr-CA"], [0x1009, "en-CA"], [0x100c, "fr-CH"], [0x1409, "en-NZ"],
  [0x1809, "en-IE"], [0x2c0a, "es-AR"], [0x4009, "en-IN"],
];

const TAGS = new Map(TAG_ROWS.flatMap(([firstID, ...tags]) => tags.map((tag, i) => [firstID + i, tag])));

/** The BCP 47 tag of a format's language; `""` if it has none or its LCID is not a common one. */
export function languageTagOf(format: CharFormat): string {
  return format.languageTag || (TAGS.get(format.languageID & 0xffff) ?? "");
}

/** The properties that give text the language `tag`, so that `languageTagOf` returns it. */
export function languageProperties(tag: string): Pick<CharFormat, "languageID" | "languageTag"> {
  const wanted = tag.toLowerCase();
  const language = `${wanted.split("-")[0]}-`;
  let nearest = 0;
  for (const [languageID, known] of TAGS) {
    if (known.toLowerCase() === wanted) return { languageID, languageTag: "" };
    if (nearest === 0 && known.startsWith(language)) nearest = languageID;
  }
  return { languageID: nearest, languageTag: tag };
}

/** Windows charsets in the order of their `tom…` scripts, from `tomAnsi` to `tomMac`. */
const CHARSETS = [0, 238, 204, 161, 162, 177, 178, 186, 163, 1, 2, 222, 128, 134, 129, 136, 254, 255, 77];

/** The script (`charRep`) of a Windows charset; `tomDefaultCharRep` if it has none. */
export function charRepOfCharset(charset: number): number {
  return CHARSETS.indexOf(CHARSETS.includes(charset) ? charset : 1);
}

/** The languages of each script, by its number; the others are `tomAnsi`. */
// biome-ignore format: a table
const SCRIPT_LANGUAGES: readonly (readonly string[])[] = [
  [], ["cs", "hu", "pl", "ro", "hr", "sk", "sq", "sl"], ["bg", "ru", "uk", "be", "mk", "kk"], ["el"], ["tr"], ["he"],
  ["ar", "ur", "fa"], ["et", "lv", "lt"], ["vi"], [], [], ["th"], ["ja"], ["zh-CN"], ["ko"], ["zh"], [], [], [],
  ["hy"], [], [], ["hi", "mr", "ne"], ["bn"], ["pa"], ["gu"], [], ["ta"], ["te"], ["kn"], ["ml"], [], ["lo"], [],
  ["my"], ["ka"], [], ["am"], [], [], [], [], ["km"],
];

/** The script (`charRep`) that an LCID implies. */
export function charRepOfLanguage(languageID: number): number {
  const tag = TAGS.get(languageID & 0xffff) ?? "en";
  const isOf = (languages: readonly string[]) => languages.some((language) => tag.startsWith(language));
  return Math.max(0, SCRIPT_LANGUAGES.findIndex(isOf));
}
