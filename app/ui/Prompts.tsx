"use client";
import { LIMITS } from "../../core/api/limits";
import { Store } from "../client/store";
import { useStore } from "../client/use-store";
import { Dialog } from "./Dialog";
import { Field, Form } from "./Form";

interface Prompt {
  title: string;
  submit: string;
  /** Asks for a name, starting from this one. Without it, the prompt confirms something that cannot be undone. */
  name?: string;
  text?: string;
  act(name: string): Promise<unknown>;
}

const current = new Store<Prompt | null>(null);

export const ask = (prompt: Prompt): void => current.set(prompt);

export function Prompts() {
  const prompt = useStore(current);
  if (!prompt) return null;
  const close = () => current.set(null);
  return (
    <Dialog title={prompt.title} onClose={close}>
      <Form
        submit={prompt.submit}
        danger={prompt.name === undefined}
        onSubmit={({ name }) => prompt.act(name).then(close)}
      >
        {prompt.text && <p className="muted">{prompt.text}</p>}
        {prompt.name !== undefined && (
          <Field label="Name" name="name" defaultValue={prompt.name} maxLength={LIMITS.nameLength} autoComplete="off" />
        )}
      </Form>
    </Dialog>
  );
}
