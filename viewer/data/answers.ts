import type { Analyst, Answers, QuestionInput, QuestionKind } from "../../core/analysis/questions";
import { differenceName } from "../../core/dataset/added-fields";
import { LruCache } from "../../core/lru-cache";
import type { View } from "../../core/view/schema";

const REMEMBERED = 256;

export const NO_ANALYST = "This source of data cannot answer questions about its whole mesh.";

/**
 * Only those derived fields, and that compared run, which a question's `texts` may name. So it stays the same question,
 * whose answer is known, while the rest of the view changes.
 */
export function scopeOf(texts: string[], derived: View["derived"], compared?: Analyst) {
  const read = [...texts];
  const mentions = (name: string) =>
    read.some((text) => text.includes(name) || text.includes(name.replaceAll('"', '""')));
  const used = derived.toReversed().filter(({ name, expression }) => mentions(name) && read.push(expression));
  return { derived: used.toReversed(), compared: compared && mentions(differenceName("")) ? compared.id : null };
}

/** The answers that scenes are made from. */
export class SceneAnswers {
  /** Tells that `progress` has changed. */
  onProgress?: () => void;
  private readonly known = new LruCache(REMEMBERED);
  private readonly pending = new Map<string, { abort: AbortController; progress: number }>();

  constructor(private readonly analyst: Analyst | undefined) {}

  /** From 0 to 1, while an answer is awaited. */
  get progress(): number | null {
    return this.pending.size > 0 ? Math.max(...[...this.pending.values()].map(({ progress }) => progress)) : null;
  }

  to<Kind extends QuestionKind>(question: QuestionInput<Kind>): Promise<Answers[Kind]> {
    const key = JSON.stringify(question);
    return this.known.remember(key, async () => {
      if (!this.analyst) throw new Error(NO_ANALYST);
      const task = { abort: new AbortController(), progress: 0 };
      this.pending.set(key, task);
      const onProgress = (progress: number) => {
        // Work in this page tells of every step.
        if (Math.abs(progress - task.progress) < 0.01) return;
        task.progress = progress;
        this.onProgress?.();
      };
      try {
        return { value: await this.analyst.ask(question, { signal: task.abort.signal, onProgress }), size: 1 };
      } finally {
        if (this.pending.get(key) === task) this.pending.delete(key);
      }
    });
  }

  /** Those who wait get an `AbortError`. */
  callOff(): void {
    for (const [key, { abort }] of this.pending) {
      this.known.forget(key);
      abort.abort();
    }
    this.pending.clear();
  }

  forget(): void {
    this.known.clear();
  }
}

export const isCalledOff = (error: unknown): boolean => error instanceof Error && error.name === "AbortError";
