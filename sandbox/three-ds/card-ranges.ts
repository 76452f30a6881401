import { TEST_CARDS, type TestCard } from "../test-cards.ts";

const SCHEME_RANGES = [
  [2200000000000000n, 2204999999999999n],
  [2221000000000000n, 2720999999999999n],
  [4000000000000000n, 4999999999999999n],
  [5100000000000000n, 5599999999999999n],
] as const;

const METHOD_PATHS: Partial<Record<NonNullable<TestCard["authentication"]>, string>> = {
  challenge: "/acs/method",
  "silent-method": "/acs/silent-method",
};

export function methodPathOf({ authentication }: TestCard): string | undefined {
  return authentication && METHOD_PATHS[authentication];
}

function range(start: bigint, end: bigint, threeDSMethodURL?: string, lastVersion = "2.2.0"): object {
  const versions = { acsStartProtocolVersion: "2.1.0", acsEndProtocolVersion: lastVersion };
  return { startRange: String(start), endRange: String(end), actionInd: "A", ...versions, threeDSMethodURL };
}

/** Each scheme's whole range, cut around the cards that have a 3DS Method or an older version, or are not enrolled. */
export function cardRanges(webUrl: string): object[] {
  const special = TEST_CARDS.filter(
    (card) => methodPathOf(card) || card.lastVersion || card.authentication === "not-enrolled",
  ).sort((a, b) => a.number.localeCompare(b.number));
  return SCHEME_RANGES.flatMap(([first, last]) => {
    const ranges: object[] = [];
    let start: bigint = first;
    for (const card of special) {
      const number = BigInt(card.number);
      if (number < first || number > last) continue;
      ranges.push(range(start, number - 1n));
      const path = methodPathOf(card);
      if (card.authentication !== "not-enrolled")
        ranges.push(range(number, number, path && webUrl + path, card.lastVersion));
      start = number + 1n;
    }
    return [...ranges, range(start, last)];
  });
}
