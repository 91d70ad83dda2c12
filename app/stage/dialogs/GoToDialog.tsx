import { dimensionOf } from "../../../core/element/shapes";
import { Dialog } from "../../ui/Dialog";
import { Field, Form } from "../../ui/Form";
import { frame } from "../commands";
import { useStage } from "../context";
import { blockName } from "../wording";
import styles from "./dialogs.module.css";

export function GoToDialog({ onClose }: { onClose(): void }) {
  const stage = useStage();
  const { viewer, manifest, inspection } = stage;
  const names = manifest.blocks.map(blockName);
  const kinds = [...new Set(names), "Vertex"];
  const dimensions = manifest.blocks.map(({ shape }) => dimensionOf(shape));
  const likeliest = inspection?.pick.block ?? dimensions.indexOf(Math.max(...dimensions));

  async function go({ kind, number: text }: Record<string, string>) {
    if (!/^\s*-?\d+\s*$/.test(text)) throw new Error("Type a whole number, as the file has it.");
    const number = Number(text);
    let found = kind === "Vertex" ? await viewer.findVertex(number) : null;
    for (const [block, name] of names.entries()) if (name === kind) found ??= await viewer.findElement(block, number);
    if (!found)
      throw new Error(
        kind === "Vertex" ? `No element has a vertex ${number}.` : `No element of that kind has the number ${number}.`,
      );
    stage.pick(found);
    frame(stage, found);
    onClose();
  }
  return (
    <Dialog title="Go to a number" onClose={onClose}>
      <Form submit="Go" onSubmit={go}>
        <div className={styles.pair}>
          <Field label="Number" name="number" inputMode="numeric" autoComplete="off" />
          <label className={styles.labelled}>
            Of
            <select name="kind" defaultValue={names[likeliest]}>
              {kinds.map((kind) => (
                <option key={kind}>{kind}</option>
              ))}
            </select>
          </label>
        </div>
      </Form>
    </Dialog>
  );
}
