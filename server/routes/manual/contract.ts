// What scripts/render-manual.js writes into dist/manual.json.

export interface ManualPage {
  /** Such as `/manual/integrate/api`. */
  address: string;
  title: string;
  language: "en" | "ru";
  html: string;
}

/** The text under one heading, which is what a search finds. */
export interface Passage {
  /** With the heading's anchor. */
  address: string;
  pageTitle: string;
  heading: string;
  text: string;
}

export interface Chapter {
  title: string;
  pages: Pick<ManualPage, "address" | "title">[];
}

export interface Manual {
  chapters: Chapter[];
  pages: ManualPage[];
  passages: Passage[];
  /** The pictures and example files that pages link to, as paths in the package. */
  files: string[];
}
