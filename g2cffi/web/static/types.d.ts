/** A row of a table as it was typed, or the rules. What is empty is absent. */
type Row = Record<string, string | boolean | undefined>;
type TableName = "parts" | "stock" | "tapes";

/** A Job whose values are still text. `g2cffi/web/calls` reads it. */
interface Draft {
  name: string;
  parts: Row[];
  stock: Row[];
  tapes: Row[];
  rules: Row;
  /** Lines of a file that became no row. */
  leftOut: Row[];
  codes: Row[];
  /** Those that were open when its file was saved. */
  guesses?: Row[];
  /** Of the rack that its file was planned with. It serves only where there is no rack. */
  snapshot?: { stock: Row[]; tapes: Row[]; rules: Row };
}

/** What the browser keeps. It is never changed in place, so an old one is a step to undo to. */
interface Job extends Draft {
  key: string;
  source: Source | null;
  plan: Plan | null;
  /** The plans of which paper, labels or a file have gone out. */
  issued: string[];
}

interface Plan {
  /** The text of the job's file as it was planned. Every output is made from this. */
  text: string;
  /** Digests of what it was planned from, and of what else its view was made from. */
  basis: string;
  viewBasis: string;
  /** And of the rack as it was then. */
  stock?: string;
  view: View;
  /** From the least stock to the least time. This plan is one of them. */
  choices?: Choice[];
}
interface Choice {
  id: string;
  planned: string;
  cells: string[];
  stock: number;
  seconds: number;
}

interface Answer {
  name: string;
  value: string;
}
interface Question {
  text: string;
  line?: number | null;
  column?: number | null;
  choices: { label: string; answers: Answer[] }[];
}

/** A file's grid, and what was made of it. */
interface Outline {
  rows: FileRow[];
  tables: FileTable[];
  worksheets: string[];
  chosen: string[];
  roles: string[];
}
interface FileRow {
  line: number;
  cells: string[];
  is: "part" | "out" | "headings" | "text";
  why: string;
}
interface FileTable {
  line: number;
  /** 0 if it has no sizes. */
  number: number;
  copies: number;
  isUsed: boolean;
  columns: FileColumn[];
}
interface FileColumn {
  /** What an answer calls it. */
  name: string;
  role: string;
  isSure: boolean;
}

/** A file, and how it was understood. */
interface Source {
  id: string;
  name: string;
  /** In base 64; empty if the browser could not keep it. */
  data: string;
  as: string;
  answers: Answer[];
  headline: string;
  notices: Question[];
  canBeReviewed?: boolean;
  isRecalled?: boolean;
  columns?: unknown[];
}

interface Fix {
  label: string;
  table: TableName | "rules";
  rows: number[];
  values: Row;
}
interface Slip {
  text: string;
  table: string;
  row: number | null;
  field: string;
  fixes: Fix[];
}
interface Failure {
  error: string;
  slips?: Slip[];
}

/** x, y, width and height, from the bottom-left corner. */
type Box = [number, number, number, number];
interface Kind {
  row: number;
  key: string;
  code: string;
  order: string;
  name: string;
  size: string;
  grain: boolean;
  edges: boolean[];
  remark: string;
}
interface Part {
  row: number;
  box: Box;
  turned: boolean;
}
interface Step {
  number?: number | null;
  where: string;
  words: string[];
  piece: Box;
  strips?: Box;
  vertical?: boolean;
  cuts: number[];
  /** The ends of one more cut, the other way. */
  across?: number[];
  row?: number | null;
  isWaste?: boolean;
}
interface Layout {
  noun: string;
  title: string;
  facts: string;
  yield: string;
  width: number;
  height: number;
  kinds: Kind[];
  parts: Part[];
  offcuts: { box: Box; size: string }[];
  defects: Box[];
  /** The number of the first of its sheets. The others follow it. */
  first: number;
  copies: number;
  isSawn: boolean;
  /** The most of them that are sawn at once. */
  book: number;
  /** Its parts come off in the order of their list. */
  isOrdered: boolean;
  steps: Step[];
}
interface View {
  id: string;
  verdict: string;
  isWhole: boolean;
  canBeBooked: boolean;
  unplaced: Slip[];
  doubts: Slip[];
  leftOut: string[];
  toTake: string[];
  yields: string;
  facts: [string, string][];
  quote: string[][];
  price: string;
  shares: { order: string; text: string }[];
  given: string;
  revision: number;
  stamp: string;
  news: string[];
  /** The sheets that are new in this revision, such as "4,18". */
  toPrint: string;
  /** For each revision, its title and its changes. */
  history: string[][];
  sawn: number;
  sheets: number;
  hasSpares: boolean;
  isUnderWay: boolean;
  canBeRevised: boolean;
  /** The parts that it lacks, and then its cost. */
  rank: [number, number];
  layouts: Layout[];
}

interface Booking {
  number: number;
  /** Of the job. */
  id: string;
  what: string;
  /** Of its sheets; null for all. */
  count: number | null;
  name: string;
  time: string;
}
interface Rack {
  file: string;
  unit: string;
  stock: Row[];
  tapes: Row[];
  rules: Row;
  /** Those with which a new job starts. */
  usual: Row;
  /** There are books, even if they have no stock. */
  isKept?: boolean;
  bookings: Booking[];
}

interface GridColumn {
  key: string;
  heading: string;
  /** Values and their words, for a column of choices. The first is that of an empty cell. */
  choices?: [string, string][];
  hint?: string;
  holds?: "length" | "number";
  /** In letters. */
  least?: number;
  /** Such columns are shown when asked for, or when they hold anything. */
  group?: string;
}

/** Does something, and returns what reverses that; or null if it failed. */
type Reversal = () => Promise<Reversal | null>;
interface CallOptions {
  onProgress?: (text: string) => void;
  signal?: AbortSignal;
}
