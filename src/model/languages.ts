import type { CharFormat } from "./char-format.js";

/** Common LCIDs and their BCP 47 tags. A language's first entry also stands for its bare tag. */
const TAGS = new Map(
  `401 ar-SA,402 bg-BG,403 ca-ES,804 zh-CN,404 zh-TW,c04 zh-HK,405 cs-CZ,406 da-DK,407 de-DE,807 de-CH,c07 de-AT,
  408 el-GR,409 en-US,809 en-GB,c09 en-AU,1009 en-CA,1409 en-NZ,1809 en-IE,4009 en-IN,c0a es-ES,80a es-MX,2c0a es-AR,
  40b fi-FI,40c fr-FR,80c fr-BE,c0c fr-CA,100c fr-CH,40d he-IL,40e hu-HU,40f is-IS,410 it-IT,411 ja-JP,412 ko-KR,
  413 nl-NL,813 nl-BE,414 nb-NO,814 nn-NO,415 pl-PL,416 pt-BR,816 pt-PT,418 ro-RO,419 ru-RU,41a hr-HR,41b sk-SK,
  41c sq-AL,41d sv-SE,41e th-TH,41f tr-TR,420 ur-PK,421 id-ID,422 uk-UA,423 be-BY,424 sl-SI,425 et-EE,426 lv-LV,
  427 lt-LT,429 fa-IR,42a vi-VN,42b hy-AM,42d eu-ES,42f mk-MK,436 af-ZA,437 ka-GE,439 hi-IN,43e ms-MY,43f kk-KZ,
  441 sw-KE,445 bn-IN,446 pa-IN,447 gu-IN,449 ta-IN,44a te-IN,44b kn-IN,44c ml-IN,44e mr-IN,452 cy-GB,453 km-KH,
  454 lo-LA,455 my-MM,456 gl-ES,45e am-ET,461 ne-NP,83c ga-IE,c01 ar-EG`
    .split(/,\s*/)
    .map((entry): [number, string] => [Number.parseInt(entry, 16), entry.slice(entry.indexOf(" ") + 1)]),
);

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
const SCRIPT_LANGUAGES = `,cs hu pl ro hr sk sq sl,bg ru uk be mk kk,el,tr,he,ar ur fa,et lv lt,vi,,,th,ja,zh-CN,ko,zh,,,,hy,,,
  hi mr ne,bn,pa,gu,,ta,te,kn,ml,,lo,,my,ka,,am,,,,,km`;

/** The script (`charRep`) that an LCID implies. */
export function charRepOfLanguage(languageID: number): number {
  const tag = TAGS.get(languageID & 0xffff) ?? "en";
  const isOf = (languages: string) => languages.match(/\S+/g)?.some((language) => tag.startsWith(language));
  return Math.max(0, SCRIPT_LANGUAGES.split(",").findIndex(isOf));
}
