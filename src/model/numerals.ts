// Numbers in the numerals that OOXML names (ST_NumberFormat). Where Word departs from the standard, this follows Word.

/** Spells a whole number from 1; undefined if the numerals end before it. */
type Numerals = (number: number) => string | undefined;

/** The characters from `first` to `last`. */
function between(first: string, last: string): string {
  let text = "";
  for (let unit = first.charCodeAt(0); unit <= last.charCodeAt(0); unit++) text += String.fromCharCode(unit);
  return text;
}

function finite(symbols: ArrayLike<string>): Numerals {
  return (number) => symbols[number - 1];
}

function cyclic(symbols: string): Numerals {
  return (number) => symbols[(number - 1) % symbols.length];
}

/** a to z, then aa, bb. Word starts afresh after 30 rounds. */
function repeating(symbols: ArrayLike<string>): Numerals {
  const { length } = symbols;
  return (number) => symbols[(number - 1) % length].repeat((Math.floor((number - 1) / length) % 30) + 1);
}

function positional(digits: string): Numerals {
  return (number) => `${number}`.replace(/\d/g, (digit) => digits[+digit]);
}

function upper(numerals: Numerals): Numerals {
  return (number) => numerals(number)?.toUpperCase();
}

/** Half-width kana at their full width. */
function widened(numerals: Numerals): Numerals {
  return (number) => numerals(number)?.normalize("NFKC");
}

function capitalized(numerals: Numerals): Numerals {
  return (number) => numerals(number)?.replace(/./, (first) => first.toUpperCase());
}

const ROMAN_DIGITS = ["m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i"];
const ROMAN_VALUES = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];

function roman(number: number): string | undefined {
  if (number > 32767) return undefined;
  const i = ROMAN_VALUES.findIndex((value) => value <= number);
  return i < 0 ? "" : ROMAN_DIGITS[i] + roman(number - ROMAN_VALUES[i]);
}

const HEBREW = "אבגדהוזחטיכלמנסעפצקרשת";

/** Word starts afresh after 392. Fifteen and sixteen are 9 + 6 and 9 + 7, so as not to spell a name of God. */
function hebrew(count: number): string {
  const number = ((count - 1) % 392) + 1;
  const place = (digit: number, offset: number): string => (digit ? HEBREW[offset + digit - 1] : "");
  const text = place(Math.floor(number / 100), 18) + place(Math.floor(number / 10) % 10, 9) + place(number % 10, 0);
  return text.replace("יה", "טו").replace("יו", "טז");
}

/**
 * Each digit before the sign of its power of ten. `digits` starts with zero, and `powers` with ten. `mend` drops the
 * ones and zeros that the language leaves unsaid.
 */
function counting(digits: ArrayLike<string>, powers: ArrayLike<string>, mend: (text: string) => string): Numerals {
  return (number) => {
    const places = [...`${number}`].reverse();
    if (places.length > powers.length + 1) return undefined;
    const words = places.map((digit, i) => digits[+digit] + (i > 0 && digit !== "0" ? powers[i - 1] : ""));
    return mend(words.reverse().join(""));
  };
}

const HAN = "一二三四五六七八九";
const STEMS = "甲乙丙丁戊己庚辛壬癸";
const BRANCHES = "子丑寅卯辰巳午未申酉戌亥";

function chinese(digits: string, powers: string): Numerals {
  return counting(digits, powers, (text) => text.replace(/[零〇]+$|([零〇])\1+/g, "$1").replace(/^一十/, "十"));
}

/** Counted below 100, and digit by digit from there. */
function chineseCounting(number: number): string | undefined {
  return (number < 100 ? chinese(`〇${HAN}`, "十") : positional(`○${HAN}`))(number);
}

const korean = counting("영일이삼사오육칠팔구", "십백천만", (text) => text.replace(/영|일(?=[십백천만])/g, ""));
const KOREAN_ONES = ["", "하나", "둘", "셋", "넷", "다섯", "여섯", "일곱", "여덟", "아홉"];
const KOREAN_TENS = ["", "열", "스물", "서른", "마흔", "쉰", "예순", "일흔", "여든", "아흔"];

// biome-ignore format: a list of words
const ENGLISH_ONES = ["", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven",
  "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"];
const ENGLISH_TENS = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];
const ORDINAL_ENDINGS: Readonly<Record<string, string>> = {
  one: "first",
  two: "second",
  three: "third",
  ve: "fth",
  ht: "hth",
  nine: "ninth",
  y: "ieth",
};

function english(number: number): string | undefined {
  if (number < 20) return ENGLISH_ONES[number];
  if (number < 100) return ENGLISH_TENS[Math.floor(number / 10) - 2] + (number % 10 ? `-${english(number % 10)}` : "");
  if (number >= 1e6) return undefined;
  const [power, name] = number < 1000 ? [100, "hundred"] : [1000, "thousand"];
  return `${english(Math.floor(number / power))} ${name} ${english(number % power)}`.trim();
}

// biome-ignore format: a list of words
const HINDI_WORDS = ["एक", "दो", "तीन", "चार", "पाँच", "छह", "सात", "आठ", "नौ", "दस", "ग्यारह", "बारह", "तेरह", "चौदह",
  "पंद्रह", "सोलह", "सत्रह", "अठारह", "उन्नीस", "बीस"];

/** In the order in which RTF numbers them, where one name stands twice. */
function createNumerals(): [name: string, numerals: Numerals][] {
  const decimal = (number: number): string => `${number}`;
  const letters = repeating(between("a", "z"));
  const russian = repeating("абвгдежзиклмнопрстуфхцчшщыэюя");
  const greek = repeating(between("α", "ρ") + between("σ", "ω"));
  const fullWidth = positional(between("０", "９"));
  const ideographs = positional(`〇${HAN}`);
  const hindi = positional(between("०", "९"));
  const circled = between("①", "⑳");
  const aiueo = cyclic(`${between("ｱ", "ﾜ")}ｦﾝ`);
  const iroha = cyclic("ｲﾛﾊﾆﾎﾍﾄﾁﾘﾇﾙｦﾜｶﾖﾀﾚｿﾂﾈﾅﾗﾑｳヰﾉｵｸﾔﾏｹﾌｺｴﾃｱｻｷﾕﾒﾐｼヱﾋﾓｾｽﾝ");
  return [
    ["decimal", decimal],
    ["upperRoman", upper(roman)],
    ["lowerRoman", roman],
    ["upperLetter", upper(letters)],
    ["lowerLetter", letters],
    [
      "ordinal",
      (number) => number + ((Math.floor(number / 10) % 10 !== 1 && ["", "st", "nd", "rd"][number % 10]) || "th"),
    ],
    ["cardinalText", capitalized(english)],
    [
      "ordinalText",
      capitalized((number) =>
        english(number)?.replace(/(one|two|three|ve|ht|nine|y|)$/, (ending) => ORDINAL_ENDINGS[ending] ?? "th"),
      ),
    ],
    ["hex", (number) => number.toString(16).toUpperCase()],
    ["chicago", repeating("*†‡§")],
    ["ideographDigital", ideographs],
    ["japaneseCounting", counting(`〇${HAN}`, "十百千万", (text) => text.replace(/〇|一(?=[十百千])/g, ""))],
    ["aiueo", aiueo],
    ["iroha", iroha],
    ["decimalFullWidth", fullWidth],
    ["decimalHalfWidth", decimal],
    ["japaneseLegal", counting("〇壱弐参四伍六七八九", "拾百阡萬", (text) => text.replace(/〇/g, ""))],
    ["japaneseDigitalTenThousand", ideographs],
    ["decimalEnclosedCircle", finite(circled)],
    ["decimalFullWidth2", fullWidth],
    ["aiueoFullWidth", widened(aiueo)],
    ["irohaFullWidth", widened(iroha)],
    ["decimalZero", (number) => decimal(number).padStart(2, "0")],
    ["bullet", () => ""],
    ["ganada", cyclic("가나다라마바사아자차카타파하")],
    ["chosung", cyclic("ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅋㅌㅍㅎ")],
    ["decimalEnclosedFullstop", finite(between("⒈", "⒛"))],
    ["decimalEnclosedParen", finite(between("⑴", "⒇"))],
    ["decimalEnclosedCircleChinese", finite(circled.slice(0, 10))],
    ["ideographEnclosedCircle", finite(between("㈠", "㈩"))],
    ["ideographTraditional", finite(STEMS)],
    ["ideographZodiac", finite(BRANCHES)],
    ["ideographZodiacTraditional", (number) => STEMS[(number - 1) % 10] + BRANCHES[(number - 1) % 12]],
    ["taiwaneseCounting", chineseCounting],
    ["ideographLegalTraditional", chinese("零壹貳參肆伍陸柒捌玖", "拾佰仟萬")],
    ["taiwaneseCountingThousand", chinese(`零${HAN}`, "十百千萬")],
    ["taiwaneseDigital", positional(`○${HAN}`)],
    ["chineseCounting", chineseCounting],
    ["chineseLegalSimplified", chinese("零壹贰叁肆伍陆柒捌玖", "拾佰仟萬")],
    ["chineseCountingThousand", chinese(`〇${HAN}`, "十百千万")],
    ["chineseCounting", chineseCounting],
    ["koreanDigital", positional("영일이삼사오육칠팔구")],
    ["koreanCounting", korean],
    [
      "koreanLegal",
      (number) => (number < 100 ? KOREAN_TENS[Math.floor(number / 10)] + KOREAN_ONES[number % 10] : korean(number)),
    ],
    ["koreanDigital2", positional(`零${HAN}`)],
    ["hebrew1", hebrew],
    ["arabicAlpha", repeating("أبتثجحخدذرزسشصضطظعغفقكلمنهوي")],
    ["hebrew2", (number) => "ת".repeat(Math.floor(((number - 1) % 392) / 22)) + HEBREW[((number - 1) % 392) % 22]],
    ["arabicAbjad", repeating("أبجدهوزحطيكلمنسعفصقرشتثخذضظغ")],
    // Word has these two names the wrong way round.
    ["hindiVowels", repeating(between("क", "ह"))],
    ["hindiConsonants", repeating([...between("अ", "औ"), "अं", "अः"])],
    ["hindiNumbers", hindi],
    ["hindiCounting", (number) => HINDI_WORDS[number - 1] ?? hindi(number)],
    ["thaiLetters", repeating(`กขค${between("ง", "ร")}ล${between("ว", "ฮ")}`)],
    ["thaiNumbers", positional(between("๐", "๙"))],
    [
      "thaiCounting",
      counting(["", "หนึ่ง", "สอง", "สาม", "สี่", "ห้า", "หก", "เจ็ด", "แปด", "เก้า"], ["สิบ", "ร้อย", "พัน", "หมื่น"], (text) =>
        text
          .replace("หนึ่งสิบ", "สิบ")
          .replace("สองสิบ", "ยี่สิบ")
          .replace(/(?<=.)หนึ่ง$/, "เอ็ด"),
      ),
    ],
    [
      "vietnameseCounting",
      counting(
        ["", " một", " hai", " ba", " bốn", " năm", " sáu", " bảy", " tám", " chín"],
        [" mươi", " trăm"],
        (text) =>
          text
            .replace("một mươi", "mười")
            .replace("mươi một", "mươi mốt")
            .replace(/trăm (?!mười)(\S+)$/, "trăm lẻ $1")
            .replace("i năm", "i lăm")
            .trim(),
      ),
    ],
    ["numberInDash", (number) => `- ${number} -`],
    ["russianLower", russian],
    ["russianUpper", upper(russian)],
    // These have no number.
    ["bahtText", decimal],
    ["dollarText", decimal],
    ["none", () => ""],
    ["α, β, γ, ...", greek],
    ["Α, Β, Γ, ...", upper(greek)],
  ];
}

const HAS_ZERO = /^(none|bullet|decimal[ZF]|0)|Digital|Numbers/;

/** How many of the numerals RTF has a number for. */
const NUMBERED_COUNT = 60;

let named: Map<string, Numerals> | undefined;
let numbered: readonly string[] | undefined;

/** The names of the numerals, by the number that RTF's `\levelnfc` gives each. */
export function numberedNumerals(): readonly string[] {
  numbered ??= createNumerals()
    .slice(0, NUMBERED_COUNT)
    .map(([name]) => name);
  return numbered;
}

function numeralsNamed(name: string): Numerals | undefined {
  named ??= new Map(createNumerals());
  const padded = /^(0{1,9}1), /.exec(name)?.[1];
  return padded ? (number) => `${number}`.padStart(padded.length, "0") : named.get(name);
}

/** Whether `numeral` knows a name: one of ST_NumberFormat, or a `custom` format such as `001, 002, 003, ...`. */
export function isKnownNumerals(name: string): boolean {
  return numeralsNamed(name) !== undefined;
}

/** A number in the named numerals. It is decimal if they are unknown, or have no way to write it. */
export function numeral(name: string, number: number): string {
  return (number > 0 || HAS_ZERO.test(name) ? numeralsNamed(name)?.(number) : undefined) ?? `${number}`;
}
