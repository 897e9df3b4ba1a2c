// What the packer puts in the page, and what `src/render/playground/` answers.

/** The value of each field that has a name, and the view. What is missing is empty. */
type State = Record<string, string>;

interface PlaygroundData {
  /** The WebAssembly module, compressed with gzip, in Base64. */
  engine: string;
  /** The source of the worker that runs it. */
  worker: string;
  examples: { title: string; state: State }[];
  largestFile: number;
}

interface Message {
  severity: "error" | "warning" | "note";
  text: string;
  help: string | null;
  /** Where it starts and ends: lines and columns, from 1. */
  place: [[number, number], [number, number]] | null;
}

interface Reading {
  isValid: boolean;
  summary: string;
  messages: Message[];
}

interface TableCell {
  text: string;
  isMarked: boolean;
}

interface Box {
  title: string;
  rows: TableCell[][];
}

type Block =
  | { kind: "verdict"; text: string; isYes: boolean | null }
  | { kind: "heading" | "paragraph" | "text" | "grammar"; text: string }
  | { kind: "picture"; svg: string }
  | { kind: "table"; header: string[]; rows: TableCell[][] }
  | { kind: "boxes"; boxes: Box[] }
  | { kind: "sentences"; rows: { sentence: string; isAccepted: boolean; verdict: string }[] };

interface Report {
  blocks: Block[];
  /** A slower question, whose report continues this one. */
  next: string | null;
}

type Reply<Answer> = { answer: Answer } | { failure: string };

/** A question about a state, or the bytes of a file to decode. */
type Job = State | ArrayBuffer;

/** The glue that wasm-bindgen writes. It stands before `worker.js`. */
declare const wasm_bindgen: {
  initSync(options: { module: WebAssembly.Module }): void;
  answer(question: string): string;
  decode(bytes: Uint8Array): string;
};
