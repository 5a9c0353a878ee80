import { sum } from "d3-array";
import { type AgeBands, bandLabels } from "../bands.js";
import { checkChoice, checkedBands } from "../checks.js";
import { bandOfReported, type Diary, spreadOverBands } from "./diary.js";

/** How diaries become counts. */
export interface TallyOptions<Setting extends string = string> {
  /** Participants and contacts below the first edge are dropped, and counted. */
  readonly bands: AgeBands;
  /** Every setting that a contact may have. Default: those that occur, in order of appearance. */
  readonly settings?: readonly Setting[];
  /** A contact's age range counts at its midpoint, or is shared evenly among its years. Default `"midpoint"`. */
  readonly ageRange?: "midpoint" | "spread";
  /**
   * A contact of unknown age is dropped alone, or drops its participant too, or is shared among the bands like the
   * known contacts that the participant's band has in that setting (dropped if there are none). Default `"drop-contact"`.
   */
  readonly unknownAge?: "drop-contact" | "drop-participant" | "spread";
}

/** One participant's contacts, counted. */
export interface Interview {
  /** The index of the participant's age band. */
  readonly band: number;
  readonly weight: number;
  /** `counts[setting * bands.length + contactBand]`. */
  readonly counts: ArrayLike<number>;
}

/** A survey reduced to counts, ready for matrices and resampling. Every band has at least one interview. */
export interface SurveyTally<Setting extends string = string> {
  readonly bands: AgeBands;
  readonly settings: readonly Setting[];
  readonly interviews: readonly Interview[];
  /** What was left out. */
  readonly dropped: {
    readonly participants: number;
    /** Contacts that went with a dropped participant. */
    readonly theirContacts: number;
    /** Contacts of the remaining participants that fit no band. */
    readonly contacts: number;
  };
}

/** Counts each participant's contacts by setting and age band. Participants with no contacts stay in. */
export function tallySurvey<Setting extends string>(
  diaries: readonly Diary<Setting>[],
  options: TallyOptions<Setting>,
): SurveyTally<Setting> {
  const { ageRange = "midpoint", unknownAge = "drop-contact" } = options;
  checkChoice(ageRange, ["midpoint", "spread"], "ageRange");
  checkChoice(unknownAge, ["drop-contact", "drop-participant", "spread"], "unknownAge");
  const bands = checkedBands(options.bands);
  const settings = [
    ...new Set(
      options.settings ??
        diaries.flatMap((diary) => diary.contacts.map((contact) => contact.setting)),
    ),
  ];

  const kept = diaries.filter(
    (diary) =>
      bandOfReported(bands, diary.age) >= 0 &&
      (unknownAge !== "drop-participant" || diary.contacts.every(({ age }) => !isUnknown(age))),
  );
  const counted = kept.map((diary) => countContacts(diary, bands, settings, ageRange));
  checkEveryBandInterviewed(counted, bands);
  if (unknownAge === "spread") spreadUnknownAges(counted, bands.length);

  const contactsIn = (some: readonly Diary[]): number =>
    sum(some, ({ contacts }) => contacts.length);
  return Object.freeze({
    bands,
    settings: Object.freeze(settings),
    interviews: Object.freeze(
      counted.map(({ band, weight, counts }) => Object.freeze({ band, weight, counts })),
    ),
    dropped: Object.freeze({
      participants: diaries.length - kept.length,
      theirContacts: contactsIn(diaries) - contactsIn(kept),
      contacts: contactsIn(kept) - Math.round(sum(counted, ({ counts }) => sum(counts))),
    }),
  });
}

interface Counted extends Interview {
  readonly counts: Float64Array;
  /** Contacts of unknown age, by setting. */
  readonly unknown: number[];
}

const isUnknown = (age: Diary["age"]): boolean => age === null || age === undefined;

function countContacts(
  diary: Diary,
  bands: AgeBands,
  settings: readonly string[],
  ageRange: TallyOptions["ageRange"],
): Counted {
  const { weight = 1 } = diary;
  if (!(weight > 0 && Number.isFinite(weight))) {
    throw new RangeError(`A participant's weight is ${weight}; expected a finite number above 0.`);
  }
  const counts = new Float64Array(settings.length * bands.length);
  const unknown = settings.map(() => 0);
  for (const { age, setting } of diary.contacts) {
    checkChoice(setting, settings, "A contact's setting");
    const place = settings.indexOf(setting);
    const band = bandOfReported(bands, age);
    if (isUnknown(age)) unknown[place] += 1;
    if (band < 0) continue;
    if (ageRange === "spread" && typeof age === "object" && age !== null) {
      spreadOverBands(age, bands).forEach(
        (share, to) => (counts[place * bands.length + to] += share),
      );
    } else {
      counts[place * bands.length + band] += 1;
    }
  }
  return { band: bandOfReported(bands, diary.age), weight, counts, unknown };
}

function spreadUnknownAges(interviews: readonly Counted[], bandCount: number): void {
  for (let band = 0; band < bandCount; band++) {
    const peers = interviews.filter((interview) => interview.band === band);
    peers[0].unknown.forEach((_, place) => {
      const start = place * bandCount;
      const known = Array.from({ length: bandCount }, (_, to) =>
        sum(peers, ({ weight, counts }) => weight * counts[start + to]),
      );
      const total = sum(known);
      if (total === 0) return;
      for (const { counts, unknown } of peers) {
        known.forEach(
          (contacts, to) => (counts[start + to] += (unknown[place] * contacts) / total),
        );
      }
    });
  }
}

function checkEveryBandInterviewed(interviews: readonly Interview[], bands: AgeBands): void {
  const present = new Set(interviews.map(({ band }) => band));
  const empty = bandLabels(bands).filter((_, band) => !present.has(band));
  if (empty.length > 0) {
    throw new RangeError(`No participant is aged ${empty.join(" or ")}. Choose wider age bands.`);
  }
}
