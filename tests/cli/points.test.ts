import { describe, expect, test } from "vitest";
import { parsePoints } from "../../server/cli/points";
import { decodeText } from "../../formats/io/text";

test.for([
  ["a byte-order mark and CRLF", Buffer.from("\ufeffX,Y,Z\r\n1.5,2,3\r\n\r\n")],
  ["UTF-16 with tabs", Buffer.from("\ufeffx\ty\tz\n1.5\t2\t3\n", "utf16le")],
  ["semicolons with decimal commas", Buffer.from("sep=;\nx;y;z\n1,5;2;3\n;;\n")],
  ["a title, and other columns", Buffer.from('Sensors\nname,"Points:2","Points:0","Points:1"\n"a, b",3,1.5,2\n')],
  ["spaces, comments and Fortran exponents", Buffer.from("# made by a solver\n  0.15D+01   2.0  3 # first\n")],
])("points with %s read like clean ones", ([, bytes]) => {
  expect(parsePoints("p.csv", decodeText(bytes))).toEqual([[1.5, 2, 3]]);
});

test.for([
  ["x,y,z\n1,5,2,3\n", "p.csv, line 2: expected 3 values, found 4; write decimals with a point"],
  ["1,2,3\n1,two,3\n", 'p.csv, line 2: expected a number, found "two"'],
  ["7,1,2,3\n", "a header that names the columns"],
  ["x,y,z\n1,2,\n", "p.csv, line 2: its z is empty"],
  ["x,y,z\n", "there are no points"],
])("the points %j are refused", ([text, message]) => {
  expect(() => parsePoints("p.csv", text)).toThrow(message);
});

function outcome(text) {
  const warnings = [];
  return { points: parsePoints("p.csv", text, (warning) => warnings.push(warning)), warnings };
}

describe.for([",", ";", "\t", "|", " "])("with %j between cells", (delimiter) => {
  const table = (...rows) => rows.map((row) => (Array.isArray(row) ? row.join(delimiter) : row)).join("\n") + "\n";
  const [HEADER, FIRST, SECOND] = [
    ["x", "y", "z"],
    [1, 2, 3],
    [4, 5, 6],
  ];
  // prettier-ignore
  const ERRORS = [
    "#DIV/0!", "#N/A", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#n/a", "#NV", "#WERT!", "#¡DIV/0!",
    "#¿NOMBRE?", "#N/D", "#ЗНАЧ!", "#Н/Д", "#HIÁNYZIK", "#ΔΙΑΙΡ./0!", "#UNLISTED", "########", "Err:502", "1.#INF",
  ];

  test.for(ERRORS)("%s is refused in any cell of any row", (error) => {
    const spoilt = [
      [error, 8, 9],
      [7, error, 9],
      [7, 8, error],
      [error, error, error],
    ];
    for (const row of spoilt) {
      expect(() => outcome(table(FIRST, row, SECOND))).toThrow("p.csv, line 2: ");
      expect(() => outcome(table(row, FIRST, SECOND))).toThrow("p.csv, line 1: ");
      expect(() => outcome(table(HEADER, row, SECOND))).toThrow("p.csv, line 2: ");
      expect(() => outcome(table(HEADER, FIRST, row))).toThrow("p.csv, line 3: ");
    }
  });

  test("a column of errors is not taken for comments", () => {
    expect(() => outcome(table([1, 2, "#N/A"], [4, 5, "#N/A"]))).toThrow('line 1: "#N/A" is a spreadsheet');
    expect(() => outcome(table(["#REF!", 2, 3], ["#REF!", 5, 6]))).toThrow('line 1: "#REF!" is a spreadsheet');
  });

  test("an error in another column does no harm", () => {
    const text = table(["id", ...HEADER, "T"], ["#N/A", ...FIRST, 7], ["#NV", ...SECOND, "#DIV/0!"]);
    expect(outcome(text)).toEqual({ points: [FIRST, SECOND], warnings: [] });
  });

  test("comments stay comments", () => {
    const comments = ["# a note", '#note, with "marks; of all | kinds', "#TODO", "########", "#", "#STEP 1", "# N/A"];
    const text = table(
      ...comments,
      `#${HEADER.join(delimiter)}`,
      `${FIRST.join(delimiter)} # one, two`,
      "",
      ...comments,
      `${SECOND.join(delimiter)}#two`,
      ...comments,
    );
    expect(outcome(text)).toEqual({ points: [FIRST, SECOND], warnings: [] });
  });

  test("a point that is commented out is named", () => {
    expect(outcome(table(FIRST, ["#7", 8, 9], SECOND))).toEqual({
      points: [FIRST, SECOND],
      warnings: [expect.stringContaining("no answer: 2.")],
    });
  });

  test("points above the header are not taken for its title", () => {
    expect(() => outcome(table(FIRST, HEADER, SECOND))).toThrow("line 1: this row comes before the header on line 2");
    expect(() => outcome(table(["#N/A", "#N/A", 3], HEADER, SECOND))).toThrow("line 1: this row comes before");
  });

  test("an empty cell shifts nothing", () => {
    for (const row of [
      ["", 8, 9, 0],
      [7, "", 9, 0],
      [7, 8, "", 0],
    ]) {
      expect(() => outcome(table([...HEADER, "T"], row, [...SECOND, 0]))).toThrow("p.csv, line 2: ");
    }
  });

  // Between spaces, such a row is a blank line.
  if (delimiter === " ") return;
  test("a row of empty cells is refused among points, and named after them", () => {
    const empty = ["", "", ""];
    expect(() => outcome(table(FIRST, empty, SECOND))).toThrow("line 2: its cells are empty");
    expect(() => outcome(table(HEADER, empty, SECOND))).toThrow("line 2: its cells are empty");
    expect(outcome(table(empty, HEADER, FIRST, empty))).toEqual({
      points: [FIRST],
      warnings: [expect.stringContaining("ends with 1 row")],
    });
  });
});

test.for([
  ['"# a note, quoted",,\nname,x,y\n"# 3",4,5\n', [[4, 5, 0]]],
  ["x y T (K) # one\n1 2 300\n", [[1, 2, 0]]],
  ["#,x,y\n1,4,5\n", [[4, 5, 0]]],
  [
    'name,x,y\nprobe #3,4,5\n"#4",6,7\n',
    [
      [4, 5, 0],
      [6, 7, 0],
    ],
  ],
  [
    "1 2 # planar\n3 4 #too\n",
    [
      [1, 2, 0],
      [3, 4, 0],
    ],
  ],
])("a # has its place in %j", ([text, points]) => expect(outcome(text)).toEqual({ points, warnings: [] }));
