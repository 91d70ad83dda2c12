import { stringify } from "csv-stringify/sync";
import type { Review } from "./review";

const COLUMNS = "thread status dataset version shape element x y z field step value author written comment link".split(
  " ",
);

/** One row for each comment. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function reviewCsv({ datasets, origin }: Review): string {
  const rows = datasets.flatMap(({ name, threads }) =>
    threads.flatMap(({ id, number, resolved, version, anchor: { pick, field, step, value }, comments }) =>
      comments
        .filter(({ body }) => body !== null)
        .map(({ author, createdAt, body }) => [
          number,
          resolved ? "resolved" : "open",
          name,
          version.number,
          pick.shape,
          pick.number,
          ...pick.point,
          field,
          step,
          value.length > 1 ? `(${value.map((component) => component ?? NaN).join(" ")})` : value[0],
          author.name,
          createdAt,
          body,
          `${origin}/threads/${id}`,
        ]),
    ),
  );
  // Quoting all text keeps it in one cell where the spreadsheet splits on semicolons.
  return stringify([COLUMNS, ...rows], {
    bom: true,
    escape_formulas: true,
    quoted_string: true,
    record_delimiter: "windows",
  });
}
