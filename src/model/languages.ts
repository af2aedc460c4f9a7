import type { CharFormat } from "./char-format.js";

/** Common LCIDs and their BCP 47 tags. A language's first entry also stands for its bare tag. */
// biome-ignore format: a table
const TAGS: ReadonlyMap<number, string> = new Map([
  [0x401, "ar-SA"], [0x402, "bg-BG"], [0x403, "ca-ES"], [0x804, "zh-CN"], [0x404, "zh-TW"], [0xc04, "zh-HK"],
  [0x405, "cs-CZ"], [0x406, "da-DK"], [0x407, "de-DE"], [0x807, "de-CH"], [0xc07, "de-AT"], [0x408, "el-GR"],
  [0x409, "en-US"], [0x809, "en-GB"], [0xc09, "en-AU"], [0x1009, "en-CA"], [0x1409, "en-NZ"], [0x1809, "en-IE"],
  [0x4009, "en-IN"], [0xc0a, "es-ES"], [0x80a, "es-MX"], [0x2c0a, "es-AR"], [0x40b, "fi-FI"], [0x40c, "fr-FR"],
  [0x80c, "fr-BE"], [0xc0c, "fr-CA"], [0x100c, "fr-CH"], [0x40d, "he-IL"], [0x40e, "hu-HU"], [0x40f, "is-IS"],
  [0x410, "it-IT"], [0x411, "ja-JP"], [0x412, "ko-KR"], [0x413, "nl-NL"], [0x813, "nl-BE"], [0x414, "nb-NO"],
  [0x814, "nn-NO"], [0x415, "pl-PL"], [0x416, "pt-BR"], [0x816, "pt-PT"], [0x418, "ro-RO"], [0x419, "ru-RU"],
  [0x41a, "hr-HR"], [0x41b, "sk-SK"], [0x41c, "sq-AL"], [0x41d, "sv-SE"], [0x41e, "th-TH"], [0x41f, "tr-TR"],
  [0x420, "ur-PK"], [0x421, "id-ID"], [0x422, "uk-UA"], [0x423, "be-BY"], [0x424, "sl-SI"], [0x425, "et-EE"],
  [0x426, "lv-LV"], [0x427, "lt-LT"], [0x429, "fa-IR"], [0x42a, "vi-VN"], [0x42b, "hy-AM"], [0x42d, "eu-ES"],
  [0x42f, "mk-MK"], [0x436, "af-ZA"], [0x437, "ka-GE"], [0x439, "hi-IN"], [0x43e, "ms-MY"], [0x43f, "kk-KZ"],
  [0x441, "sw-KE"], [0x445, "bn-IN"], [0x446, "pa-IN"], [0x447, "gu-IN"], [0x449, "ta-IN"], [0x44a, "te-IN"],
  [0x44b, "kn-IN"], [0x44c, "ml-IN"], [0x44e, "mr-IN"], [0x452, "cy-GB"], [0x453, "km-KH"], [0x454, "lo-LA"],
  [0x455, "my-MM"], [0x456, "gl-ES"], [0x45e, "am-ET"], [0x461, "ne-NP"], [0x83c, "ga-IE"], [0xc01, "ar-EG"],
]);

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
