/** A row of the parts or of the stock, as it was typed. */
type Row = Record<string, string | boolean | undefined>;
type Values = Record<string, string | boolean>;

interface Column {
  heading: string;
  role: string | null;
  line?: number;
  note?: string;
  changed?: boolean;
  sample?: string[];
}
interface LeftOut { line: number; text: string; reason: string; part: Row }

/** A file, and how it was understood. */
interface Source {
  name: string;
  /** In base 64; empty if it was too large for the browser to keep. */
  data: string;
  answers: Values;
  columns: Column[];
  leftOut: LeftOut[];
  notices: string[];
  error?: string;
  question?: string;
  asks?: string[];
  choices?: { label: string; name: string; value: string }[];
}

interface Job { parts: Row[]; stock: Row[]; rules: Values; source: Source | null }

/** x, y, width and height, from the bottom-left corner. */
type Box = [number, number, number, number];
interface Part { row: number; box: Box; name: string; size: string; turned: boolean }
interface Cut { piece: Box; vertical: boolean; at: number; measure: string; trims: string; frees: number[] }
interface Layout {
  noun: string;
  copies: number;
  width: number;
  height: number;
  size: string;
  material: string;
  parts: Part[];
  offcuts: { box: Box; size: string }[];
  cuts: Cut[];
}
interface Standing { measure: string; unit: string; value: number; bound: number }
interface Plan extends Standing {
  status: string;
  stoppedBy: string | null;
  layouts: Layout[];
  unplaced: { row: number; name: string; count: number; reason: string }[];
  notices: string[];
  hasStock: boolean;
  command: string;
}

interface GridColumn {
  key: string;
  heading: string;
  /** Values and their words, for a column of choices. */
  choices?: [string, string][];
  hint?: string;
  wide?: boolean;
  rare?: boolean;
}
