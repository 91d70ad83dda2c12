import { answering, stepOf } from "../core/analysis/answer";
import {
  questionSchema,
  type Analyst,
  type Answers,
  type QuestionInput,
  type QuestionKind,
} from "../core/analysis/questions";
import { INDEX_RESOURCE, type DatasetIndex, type Manifest } from "../core/dataset/manifest";
import type { Mesh } from "../core/mesh/model";
import { controlled, type TaskControl } from "../core/work";
import { paced } from "./scene/pacing";

/** So that one can find the run that it is compared with, for as long as that is in use. */
const analysts = new Map<string, WeakRef<MemoryAnalyst>>();

/** Answers in this page, in short slices. Reconstructions are added to `resources`. */
export class MemoryAnalyst implements Analyst {
  constructor(
    readonly id: string,
    private readonly meshes: Mesh[],
    private readonly resources: Map<string, Uint8Array<ArrayBuffer>>,
  ) {
    for (const [other, known] of analysts) if (!known.deref()) analysts.delete(other);
    analysts.set(id, new WeakRef(this));
  }

  async ask<Kind extends QuestionKind>(asked: QuestionInput<Kind>, control?: TaskControl): Promise<Answers[Kind]> {
    const question = questionSchema.parse(asked);
    const { step } = question;
    const others = analysts.get(question.compared ?? "")?.deref()?.meshes;
    const read = (name: string) => this.resources.get(name) as Uint8Array<ArrayBuffer>;
    const parsed = <Value>(name: string) => JSON.parse(new TextDecoder().decode(read(name))) as Value;
    const store = (chunk: number, bytes: Uint8Array) => {
      const name = `${this.id} ${chunk} ${JSON.stringify(question)}`;
      this.resources.set(name, bytes.slice());
      return name;
    };
    const manifest = parsed<Manifest>(stepOf(parsed<DatasetIndex>(INDEX_RESOURCE).steps, step).manifest);
    const subject = {
      mesh: this.meshes[step],
      compared: others?.at(step) ?? others?.at(-1) ?? null,
      chunks: { manifest, read, store },
    };
    return (await paced(controlled(answering(question, subject), control))) as Answers[Kind];
  }
}
