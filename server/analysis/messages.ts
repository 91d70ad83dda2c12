import type { Question } from "../../core/analysis/questions";
import type { DatasetFiles } from "./file-analyst";

export interface AnalysisJob {
  question: Question;
  own: DatasetFiles;
  /** Of the compared run. */
  other: DatasetFiles | null;
}

/** The answer, or why the mesh has none. */
export type Outcome = { json: string } | { refusal: string };

/** Without a job, it calls that one off. */
export interface ToProcess {
  id: number;
  job?: AnalysisJob;
}

export type FromProcess = { id: number } & ({ progress: number } | { outcome: Outcome } | { failure: string });
