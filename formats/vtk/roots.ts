import { listed } from "../../core/wording";
import type { Damaged } from "../format";
import type { Source } from "../io/source";
import { patternOf } from "../upload/names";
import type { Upload } from "../upload/upload";
import type { Collections } from "./collections";
import { DATA_TYPES, LIST_TYPES, SERIES_TYPES, typeOf } from "./file-type";

const isReadable = (source: Source): boolean => [...DATA_TYPES, ...LIST_TYPES].includes(typeOf(source));

/** What the files of one numbered run have in common, with their extension. */
const kindOf = ({ name }: Source): string => `${patternOf(name)}${/\.[a-z]\w*$/i.exec(name)?.[0].toLowerCase() ?? ""}`;

/** The files that no other names and that make up the dataset, with the damaged ones that are numbered like them. */
export function rootsOf(all: Source[], damaged: Damaged, collections: Collections, upload: Upload): Source[] {
  const without = (files: Source[], isOut: (file: Source) => boolean, reason: string): Source[] => {
    const out = new Set(files.filter((file) => !upload.wasNamed(file) && isOut(file)));
    if (out.size > 0) upload.warn(`Left out, as ${reason}: ${listed([...out].map(({ name }) => name))}.`);
    upload.markUsed([...out].filter((file) => damaged.has(file)));
    return files.filter((file) => !out.has(file));
  };
  const files = all.some(isReadable) ? without(all, (file) => !isReadable(file), "structured data is not read") : all;
  for (const file of files) collections.momentsOf(file);
  let roots = [...files, ...damaged.keys()].filter((file) => !upload.wasUsed(file));
  // A collection says what the series is; files beside it that it does not list are from another run.
  const isSeries = (file: Source) => !damaged.has(file) && SERIES_TYPES.includes(typeOf(file));
  const chosen = roots.find((file) => isSeries(file) || (upload.wasNamed(file) && !damaged.has(file)));
  if (chosen) roots = without(roots, (file) => !isSeries(file), `${chosen.name} does not list them`);
  // The pieces of a step whose .pvtu is missing or damaged are no series of their own.
  const listedKinds = new Set(files.filter((file) => upload.wasUsed(file)).map(kindOf));
  const isOrphan = (file: Source) => listedKinds.has(kindOf(file));
  if (roots.some((file) => !damaged.has(file) && !isOrphan(file)))
    roots = without(roots, isOrphan, "no file lists them with the other pieces");
  const goodKinds = new Set(roots.filter((file) => !damaged.has(file)).map(kindOf));
  roots = roots.filter((file) => !damaged.has(file) || goodKinds.has(kindOf(file)));
  upload.markUsed(roots.filter((file) => damaged.has(file)));
  return roots;
}
