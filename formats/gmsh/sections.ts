import { MAX_COMPONENTS } from "../common/components";
import { Faults } from "../io/faults";
import { Scanner } from "../io/scanner";
import { contentOf, type Bytes, type Source } from "../io/source";
import { quoted } from "../io/text";

export interface Section {
  /** In lower case, without its dollar sign. */
  name: string;
  /** Where its content starts and ends. */
  start: number;
  end: number;
}

/** The header of a NodeData, ElementData or ElementNodeData section. */
export interface DataSection extends Section {
  file: MshFile;
  view: string;
  scheme: string;
  time: number | null;
  step: number;
  components: number;
  count: number;
  partition: number;
}

/** Where things are in a file. Nothing large is read yet, so that each step can be loaded by itself. */
export interface MshFile {
  bytes: Bytes;
  name: string;
  version: number;
  binary: boolean;
  littleEndian: boolean;
  sizeBytes: number;
  sections: Section[];
  data: DataSection[];
  /** Of the data sections whose header or end cannot be read. */
  faults: Faults;
}

const MAX_SECTIONS = 200_000;
const MAX_TAGS = 100;
const OLD_NAMES: Record<string, string> = { nod: "nodes", noe: "nodes", elm: "elements" };

const scannerOf = ({ name, bytes }: MshFile): Scanner => new Scanner(name, bytes, { glued: true });

export const unquoted = (text: string): string => /"(.*)"/.exec(text)?.[1] ?? text;

/** Reads the numbers of a section, in text or binary as the file has them. */
export class MshReader {
  /** Where a row of text first ended inside a line. */
  unalignedAt: number | null = null;

  constructor(
    readonly scanner: Scanner,
    readonly file: MshFile,
  ) {
    scanner.binary = file.binary;
    scanner.littleEndian = file.littleEndian;
  }

  static at(file: MshFile, section: Section): MshReader {
    const reader = new MshReader(scannerOf(file), file);
    reader.scanner.seek(section.start);
    return reader;
  }

  integer(): number {
    return this.file.binary ? this.scanner.int32() : this.scanner.integer();
  }

  /** A size_t of version 4. */
  size(): number {
    if (!this.file.binary) return this.scanner.integer();
    return this.file.sizeBytes === 8 ? this.scanner.int64() : this.scanner.int32() >>> 0;
  }

  real(): number {
    return this.file.binary ? this.scanner.float64() : this.scanner.real();
  }

  /** `numbers` is the least that each item has. */
  expectRoom(count: number, numbers: number, what: string): number {
    this.scanner.expectRoom(count, numbers * (this.file.binary ? 4 : 2), what);
    return count;
  }

  endRow(): void {
    if (!this.file.binary && !this.scanner.atLineEnd()) this.unalignedAt ??= this.scanner.position;
  }

  /** Gmsh ignores rows beyond the count. That is safe to follow when each row that was read ended a line. */
  endRows(section: Section, warnings: Set<string>): void {
    const { scanner, file } = this;
    scanner.peek();
    if (file.binary || this.unalignedAt !== null || scanner.position >= section.end) return this.expectEnd(section);
    warnings.add(`${file.name}: the ${section.name} beyond the count that their section announces are left out.`);
  }

  expectEnd(section: Section): void {
    this.scanner.peek();
    const { position } = this.scanner;
    if (position === section.end) return;
    this.scanner.fail(`this section holds ${position < section.end ? "more" : "less"} than its header announces`);
  }
}

function readFormat(scanner: Scanner, file: MshFile): void {
  file.version = scanner.real();
  if (!(file.version >= 1 && file.version < 5) || Math.floor(file.version) === 3) {
    scanner.fail(`version ${file.version} of the Gmsh format is not read; save the file as version 4.1 or 2.2`);
  }
  file.binary = scanner.integer() !== 0;
  file.sizeBytes = scanner.integer();
  if (!file.binary) return;
  if (file.sizeBytes !== 8 && (file.sizeBytes !== 4 || file.version < 4)) {
    scanner.fail(`binary numbers of ${file.sizeBytes} bytes are not read`);
  }
  scanner.skipLine();
  scanner.binary = true;
  const one = scanner.int32();
  if (one !== 1 && one !== 2 ** 24) scanner.fail("the mark of the byte order is damaged");
  file.littleEndian = one === 1;
}

function readDataHeader(scanner: Scanner, file: MshFile, name: string): Omit<DataSection, "end"> {
  const tags = <Tag>(read: () => Tag): Tag[] => {
    const count = scanner.integer();
    if (count < 0 || count > MAX_TAGS) scanner.fail(`a data section cannot have ${count} tags`);
    return Array.from({ length: count }, read);
  };
  const [view = "", scheme = ""] = tags(() => (scanner.peek(), unquoted(scanner.line())));
  const [time] = tags(() => scanner.real());
  const [step, components, count, partition = 0] = tags(() => scanner.integer());
  if (count === undefined) scanner.fail("a data section needs three integer tags: step, components and count");
  if (components < 1 || components > MAX_COMPONENTS) scanner.fail(`a field cannot have ${components} components`);
  if (file.binary) scanner.skipLine();
  const header = { view, scheme, time: Number.isFinite(time) ? time : null, step, components, count, partition };
  return { name, file, start: scanner.position, ...header };
}

/** Moves to the closing mark. Text with names or comments, and binary data, may hold dollar signs of their own. */
function findEnd(scanner: Scanner, file: MshFile, mark: string, holdsText: boolean): void {
  const start = scanner.position;
  if (file.binary || holdsText) {
    if (scanner.find(`$End${mark.slice(1)}`)) return;
    scanner.seek(start);
  }
  if (!file.binary && scanner.find("$")) return;
  // Gmsh does not miss the last mark of a text file. A final line break shows that the last number is whole.
  scanner.seek(scanner.bytes.size - 1);
  const last = scanner.buffer[scanner.take(1)];
  if (file.binary || (last !== 10 && last !== 13)) scanner.fail(`${mark} has no end; the file may be truncated`, start);
}

export function indexFile(source: Source): MshFile {
  const format = { version: 1, binary: false, littleEndian: true, sizeBytes: 8 };
  const file: MshFile = {
    bytes: contentOf(source),
    name: source.name,
    ...format,
    sections: [],
    data: [],
    faults: new Faults(),
  };
  const scanner = scannerOf(file);
  for (let mark = scanner.word(); mark !== ""; mark = scanner.word()) {
    if (!/^\$\w+$/.test(mark)) {
      if (mark.startsWith("$")) scanner.fail(`expected the name of a section, found ${quoted(mark)}`);
      // Gmsh itself passes over whatever lies between sections.
      scanner.skipLine();
      continue;
    }
    const name = Object.hasOwn(OLD_NAMES, mark.slice(1).toLowerCase())
      ? OLD_NAMES[mark.slice(1).toLowerCase()]
      : mark.slice(1).toLowerCase();
    if (name.startsWith("end")) continue;
    if (file.sections.length + file.data.length >= MAX_SECTIONS) scanner.fail(`it has over ${MAX_SECTIONS} sections`);
    scanner.skipLine();
    const start = scanner.position;
    if (name === "meshformat") readFormat(scanner, file);
    if (!/^(node|element|elementnode)data$/.test(name)) {
      findEnd(scanner, file, mark, !["nodes", "elements", "meshformat"].includes(name));
      file.sections.push({ name, start, end: scanner.position });
      continue;
    }
    const data = file.faults.attempt(() => {
      const header = readDataHeader(scanner, file, name);
      findEnd(scanner, file, mark, false);
      return { ...header, end: scanner.position };
    });
    if (data) file.data.push(data);
    else {
      scanner.seek(start);
      scanner.find(file.binary ? `$End${mark.slice(1)}` : "$");
    }
  }
  return file;
}

export const sectionsNamed = (file: MshFile, ...names: string[]): Section[] =>
  file.sections.filter((section) => names.includes(section.name));
