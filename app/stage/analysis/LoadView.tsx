import { useRef } from "react";
import { toLayered } from "../../../core/view/layers";
import { viewSchema, type View } from "../../../core/view/schema";
import { attempt } from "../../ui/Toasts";
import { useStage } from "../context";

const MAX_BYTES = 2 ** 20;

async function viewIn(file: File): Promise<View> {
  if (file.size > MAX_BYTES) throw new Error(`${file.name} is too large to be a view.`);
  let parsed: unknown;
  try {
    parsed = JSON.parse(await file.text());
  } catch {
    throw new Error(`${file.name} is not JSON.`);
  }
  const { data, error } = viewSchema.safeParse(parsed);
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new Error(`${file.name} is not a view. ${path.length > 0 ? `${path.join(".")}: ` : ""}${message}`);
}

/** Everyone's picks stay as they are, and so does the compared version, which belongs to this project. */
export function LoadView({ onLoaded }: { onLoaded(): void }) {
  const { change } = useStage();
  const chooser = useRef<HTMLInputElement>(null);
  async function load(input: HTMLInputElement) {
    const file = input.files?.[0];
    // So that the same file can be chosen again, once it is mended.
    const reading = file && viewIn(file).finally(() => (input.value = ""));
    if (!reading) return;
    change(
      Object.fromEntries(
        Object.entries(toLayered(await reading)).filter(([key]) => key !== "picks" && key !== "comparedVersion"),
      ),
    );
    onLoaded();
  }
  return (
    <>
      <button type="button" onClick={() => chooser.current?.click()}>
        Load a view
      </button>
      <input
        ref={chooser}
        type="file"
        accept=".json,application/json"
        hidden
        onChange={({ target }) => attempt(load(target))}
      />
    </>
  );
}
