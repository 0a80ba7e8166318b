/** A number counts as the decimal that it prints as. Text may also be a fraction, such as "1/3". */
export type Exact = number | string;
/** One length, or left, right, bottom and top. */
export type Trim = Exact | Exact[];

interface Board {
  /** Along x, which is the way of the grain; a bar's length. */
  width: Exact;
  /** Needed unless it is linear. */
  height?: Exact;
  /** Only parts of one material and thickness share a sheet. Stock without one serves all. */
  material?: string;
  thickness?: Exact;
  /** It is a bar, or is cut from bars. */
  linear?: boolean;
  section?: Exact;
}

export interface Part extends Board {
  /** 1 unless it is given. */
  count?: number;
  name?: string;
  order?: string;
  /** For a knapsack. The area unless it is given. */
  profit?: Exact;
  /** Whether it may turn, in place of the rule. */
  rotate?: boolean;
  /** It must lie with its width along y. */
  turned?: boolean;
  /** The tapes on its sides L1, L2, W1 and W2; the L sides run along its width. */
  edges?: string[];
  /** What comes off for each side with a tape. */
  band?: Exact;
  bands?: Exact[];
  cabinet?: string;
  notes?: string;
}

export interface Stock extends Board {
  /** Any number unless it is given. */
  count?: number;
  /** The area unless it is given, or 0 for an offcut. */
  cost?: Exact;
  offcut?: boolean;
  id?: number;
  /** These three hold for all of its material, in place of the rules. */
  kerf?: Exact;
  trim?: Trim;
  grain?: boolean;
}

export interface Rules {
  /** "bpp", the default, cuts every part from the least stock, and "spp" from the least length of a roll. "kp" and "mkp" seek the most profit from one sheet, or from all. */
  kind?: "bpp" | "kp" | "spp" | "mkp";
  unit?: "mm" | "cm" | "m" | "in" | "ft" | "";
  kerf?: Exact;
  trim?: Trim;
  rotate?: boolean;
  tight_trim?: boolean;
  stages?: number;
  exact_stages?: boolean;
  first_cut?: "vertical" | "horizontal" | "any";
  min_offcut?: Exact[];
  /** Seek a plan that is easy to saw. True unless it is given. */
  polish?: boolean;
  strip_axis?: "x" | "y";
  strip_limit?: Exact;
}

export interface Plant {
  min_waste?: Exact;
  first_strips?: (Exact | null)[];
  second_strips?: (Exact | null)[];
  max_first_cuts?: number;
  max_second_cuts?: number;
  last_cut_parts_two?: boolean;
  one_row_per_strip?: boolean;
  one_size_per_strip?: boolean;
  soft_trims?: ("left" | "right" | "bottom" | "top")[];
  book?: number;
  recut_trim?: Exact;
  head_trim?: Exact;
  no_head_cuts?: boolean;
}

/** As in a .g2job file. */
export interface Job {
  parts: Part[];
  stock: Stock[];
  rules?: Rules;
  plant?: Plant;
  name?: string;
}

/** From the bottom-left corner of its sheet. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Placement extends Box {
  /** Its row among the job's parts, from 0. */
  type: number;
  rotated: boolean;
  name?: string;
  order?: string;
  edges?: string[];
}

/** The box is the piece that is cut. The blade takes from `position` to one kerf further on. */
export interface Cut extends Box {
  /** Trims are stage 0. */
  stage: number;
  direction: "vertical" | "horizontal";
  position: number;
}

export interface Sheet {
  /** Its row among the job's stock, from 0. */
  stock: number;
  width: number;
  height: number;
  material?: string;
  thickness?: number;
  linear?: boolean;
  placements: Placement[];
  /** In an order in which they can be made. */
  cuts: Cut[];
  offcuts: (Box & { keep: boolean })[];
}

export interface Plan {
  format: number;
  problem: "bpp" | "kp" | "spp" | "mkp";
  /** "optimal" means proved. */
  status: "optimal" | "feasible" | "incomplete";
  stopped_by: "time" | "memory" | "work" | "interrupt" | null;
  /** The sheets, or their cost where the stock differs; a profit; or a roll's length. */
  value: number;
  /** No plan has a better value. */
  bound: number;
  seconds: number;
  unit: string | null;
  kerf: number;
  sheets: Sheet[];
  unplaced: { type: number; count: number; reason: string; name?: string }[];
  banding: { tape: string; length: number }[];
}

export interface Progress {
  value: number;
  bound: number;
  seconds: number;
}

export interface Options {
  /** Seconds; 10 unless it is given. Infinity runs to a proof. */
  timeLimit?: number;
  /** MB, for the search. */
  memoryLimit?: number;
  /** Steps of about a nanosecond. Unlike a time limit, it gives the same plan each time. */
  workLimit?: number;
  seed?: number;
  onProgress?: (progress: Progress) => void;
  /** Ends the search, which then gives the last plan found, or waits for the first. */
  signal?: AbortSignal;
}

/** The job or an option is wrong, or is not honoured here. */
export class InputError extends Error {
  /** Such as "parts[2].width". Empty if no one field is at fault. */
  field: string;
}

/** Plans a job in a worker of its own. */
export function solve(job: Job, options?: Options): Promise<Plan>;
