import { Parser } from "htmlparser2";
import type { Scanner } from "../io/scanner";
import type { Source } from "../io/source";
import { decodeText } from "../io/text";
import { VtkScanner } from "./scanner";

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  position: number;
  /** Where its own text is in the file, which may be far too long for a string. */
  text: { start: number; end: number }[];
}

export interface XmlFile {
  scanner: Scanner;
  root: XmlElement;
  /** Where the bytes of AppendedData start. */
  appended?: { start: number; base64: boolean };
}

const MAX_ELEMENTS = 500_000;
const MAX_DEPTH = 64;
const MAX_MARKUP_BYTES = 65536;

export const childrenNamed = (element: XmlElement | undefined, name: string): XmlElement[] =>
  element?.children.filter((child) => child.name === name) ?? [];

/** The start of an element's text, with its entities decoded. */
export function shortText({ scanner }: XmlFile, { text: [span] }: XmlElement): string {
  if (!span) return "";
  const length = Math.min(span.end - span.start, 1024);
  scanner.seek(span.start);
  const at = scanner.take(length);
  let text = "";
  new Parser({ ontext: (part) => (text += part) }, { xmlMode: true }).end(
    decodeText(scanner.buffer.subarray(at, at + length)),
  );
  return text;
}

/** Gives the parser the markup alone, and stops at AppendedData, whose raw bytes are not XML. */
export function parseXml(source: Source): XmlFile {
  const scanner = VtkScanner.open(source, { punctuation: "<" });
  const top: XmlElement = { name: "", attributes: {}, children: [], position: 0, text: [] };
  const open = [top];
  let [position, elements] = [0, 0];
  let complete: boolean;
  const done = () => void (complete = true);
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        if (++elements > MAX_ELEMENTS) scanner.fail(`it has over ${MAX_ELEMENTS} XML elements`);
        if (open.length > MAX_DEPTH) scanner.fail(`its XML nests over ${MAX_DEPTH} deep`);
        const element = { name, attributes, children: [], position, text: [] };
        open[open.length - 1].children.push(element);
        open.push(element);
        done();
      },
      onclosetag() {
        if (open.length > 1) open.pop();
        done();
      },
      oncomment: done,
      onprocessinginstruction: done,
      oncdataend: done,
    },
    { xmlMode: true },
  );
  while (scanner.peek() >= 0 && open[open.length - 1].name !== "AppendedData") {
    const start = scanner.position;
    if (!scanner.find("<")) break;
    position = scanner.position;
    if (position > start) open[open.length - 1].text.push({ start, end: position });
    // A comment or an attribute may hold a ">" of its own.
    for (complete = false; !complete;) {
      const from = scanner.position;
      if (!scanner.find(">")) scanner.truncated();
      const length = scanner.position + 1 - from;
      if (scanner.position - position > MAX_MARKUP_BYTES) scanner.fail("this XML tag is too long", position);
      scanner.seek(from);
      const at = scanner.take(length);
      const markup = decodeText(scanner.buffer.subarray(at, at + length));
      parser.write(markup);
      if (!complete && from === position && markup.startsWith("</"))
        scanner.fail("this closing tag matches no opening one");
    }
  }
  const [root] = childrenNamed(top, "VTKFile");
  if (!root) return scanner.fail("there is no VTKFile element");
  const last = open[open.length - 1];
  if (last.name !== "AppendedData") return open.length > 1 ? scanner.truncated() : { scanner, root };
  if (scanner.peek() !== "_".charCodeAt(0)) scanner.fail("AppendedData must start with an underscore");
  return { scanner, root, appended: { start: scanner.position + 1, base64: last.attributes.encoding !== "raw" } };
}
