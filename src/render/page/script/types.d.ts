// The data that `page/mod.rs` puts in the page.

interface Span {
  from: number;
  to: number;
}

/** From, to, and whether it is a terminal. */
type Part = [number, number, boolean];

interface Firing {
  rule: number;
  symbol: string;
  adds: boolean;
  k: number | null;
  source: string;
  /** One for each symbol of the rule. */
  parts: Part[];
}

interface Step {
  /** The two cells that are compared, in a step that tries a split. */
  halves: Part[] | null;
  says: string;
  firings: Firing[];
}

interface Cell extends Span {
  name: string;
  entries: string[];
  steps: Step[];
}

interface PageTree {
  svg: string;
  /** For each node in order, a number that it shares with the same node of another tree. */
  keys: number[];
  derivation: (Span & { form: string; rule: string | null })[];
}

interface PageData {
  tokens: string[];
  nonterminals: string[];
  cells: Cell[];
  /** As SVG, for saving. */
  table: string;
  trees: PageTree[];
  forest: string | null;
  rules: { index: number; text: string }[];
  verdict: string;
  accepted: boolean;
  failsAt: number | null;
  notes: string[];
}
