/** tools/npm makes tables.js from the table of rules and from the library's header. */
declare const tables: {
  rules: {
    name: string;
    kind: string;
    in: "rules" | "plant";
    setter: string;
    codes: string[];
    binds: boolean;
  }[];
  reasons: string[];
  constants: Record<string, string>;
  /** For each function, which of its arguments have 64 bits. */
  isWide: Record<string, boolean[]>;
};
export default tables;
