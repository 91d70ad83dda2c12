import type { Format, Head } from "../format";
import { HEAD_BYTES } from "../io/source";
import { parseNumber } from "../io/text";
import { pairFiles } from "../upload/pairing";
import { FORMS, lengthOf, rowWidths, type Form } from "./forms";
import { readMesh } from "./mesh";

/** Counts, and then at least one element's worth of vertices, each with a whole number for a label. */
function startsLike(form: Form, numbers: number[]): boolean {
  const widths = rowWidths(form);
  const counts = numbers.slice(0, widths.length);
  if (!counts.every((count) => Number.isInteger(count) && count >= 0)) return false;
  const vertices = numbers.slice(widths.length, widths.length + counts[0] * widths[0]);
  const labels = vertices.filter((_, n) => n % widths[0] === widths[0] - 1);
  return labels.length >= widths[1] - 1 && labels.every(Number.isInteger);
}

/** The format has no magic word, so a file that is not named .msh must show more to be told from a table of numbers. */
function recognises({ name, bytes, text }: Head): boolean {
  const isWhole = bytes.length < HEAD_BYTES;
  const words = text
    .replace(/#.*/g, "")
    .split(/[\s\u200b]+/)
    .filter(Boolean);
  if (!isWhole) words.pop();
  // A decimal comma is let through, so that the reader can say what is wrong.
  const parsed = words.map((word) => parseNumber(word.replace(/(?<=\d),(?=\d)/, ".")));
  const numbers = (parsed.includes(null) ? parsed.slice(0, parsed.indexOf(null)) : parsed) as number[];
  const forms = FORMS.filter((form) => startsLike(form, numbers));
  if (/\.msh$/i.test(name) || forms.length === 0) return forms.length > 0;
  if (numbers.length < words.length) return false;
  return isWhole
    ? forms.some((form) => numbers[1] > 0 && lengthOf(form, numbers) === numbers.length)
    : numbers[1] > 0 && !numbers.every(Number.isInteger);
}

export const freeFem: Format = {
  name: "FreeFEM",
  files: [".msh"],
  recognises,
  open: (files, upload) =>
    pairFiles(files, [], { fits: () => false, warn: (warning) => upload.warn(warning) }).map(({ mesh }) => ({
      time: null,
      load: async () => readMesh(mesh),
    })),
};
