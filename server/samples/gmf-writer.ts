import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { keywordNamed } from "../../formats/gmf/keywords";

type Row = readonly (number | string)[];

/** A field that a solution block holds. */
export interface FieldHeader {
  name: string;
  isVector?: boolean;
}

/** Builds a three-dimensional GMF file as text. It keeps the whole file in memory, which suits small meshes only. */
export class GmfWriter {
  private readonly lines = ["MeshVersionFormatted 2", "", "Dimension 3"];
  private readonly names: Row[] = [];

  /** A block without a count line. */
  plain(keyword: string, rows: readonly Row[]): void {
    this.lines.push("", keyword, ...rows.map((row) => row.join(" ")));
  }

  block(keyword: string, rows: readonly Row[]): void {
    this.plain(keyword, [[rows.length], ...rows]);
  }

  /** `highOrder` is the degree and the node count of a HOSolAt block. */
  solution(keyword: string, fields: FieldHeader[], rows: readonly Row[], highOrder?: [number, number]): void {
    const types = fields.map(({ isVector }) => (isVector ? 2 : 1));
    this.plain(keyword, [[rows.length], [types.length, ...types], ...(highOrder ? [highOrder] : []), ...rows]);
    fields.forEach(({ name }, index) => this.name(keyword, index + 1, name));
  }

  /** Names a field of a solution block, or a reference of an element block. */
  name(keyword: string, number: number, name: string): void {
    this.names.push([keywordNamed(keyword).code, number, name]);
  }

  async save(folder: string, name: string): Promise<string> {
    if (this.names.length > 0) this.block("ReferenceStrings", this.names);
    await mkdir(folder, { recursive: true });
    await writeFile(join(folder, name), [...this.lines, "", "End", ""].join("\n"));
    return join(folder, name);
  }
}
