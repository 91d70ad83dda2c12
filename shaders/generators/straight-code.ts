/** Straight-line code, with each named value computed once, when it is first used. */
export class StraightCode {
  readonly lines: string[] = [];
  private readonly defined = new Set<string>();

  define(name: string, expression: () => string): string {
    if (!this.defined.has(name)) this.lines.push(`let ${name} = ${expression()};`);
    this.defined.add(name);
    return name;
  }
}

/** The whole numbers from 0 to `last`. */
export const upTo = (last: number): number[] => Array.from({ length: last + 1 }, (_, n) => n);
