import type { Analyst } from "../core/analysis/questions";
import type { DatasetSource } from "./types";

/** A dataset whose resources are served under `base`, which ends in a slash. Its questions are answered there too. */
export function httpSource(base: string): DatasetSource {
  const source: DatasetSource = async (resource, signal) => {
    const response = await fetch(base + resource, { signal });
    if (!response.ok) throw new Error(`The server answered ${response.status} for a part of the dataset.`);
    return response.arrayBuffer();
  };
  const ask: Analyst["ask"] = async (question, { signal } = {}) => {
    const response = await fetch(`${base}answers`, { method: "POST", body: JSON.stringify(question), signal });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  };
  return Object.assign(source, { analyst: { id: base.replace(/\W/g, ""), ask } });
}
