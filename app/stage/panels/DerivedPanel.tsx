import { Pencil, Plus, X } from "lucide-react";
import { useRef, useState, type SubmitEvent } from "react";
import { withSmooth } from "../../../core/dataset/added-fields";
import { inExpression } from "../../../core/dataset/added-fields";
import type { FieldSummary } from "../../../core/dataset/manifest";
import { resolveFormulas } from "../../../core/formula/parse";
import { isTensor } from "../../../core/formula/tensors";
import type { FormulaError } from "../../../core/formula/tokens";
import { MAX_DERIVED_FIELDS, MAX_EXPRESSION_LENGTH, type View } from "../../../core/view/schema";
import { IconButton } from "../../ui/IconButton";
import { colouredBy } from "../commands";
import { useStage } from "../context";
import { Hint, Section, Select } from "../inputs";
import { isVector } from "../layers/new-layers";
import { ownFields } from "../layers/offered-fields";
import styles from "./panels.module.css";

type Definition = View["derived"][0];

function Fault({ expression, error: { column, reason } }: { expression: string; error: FormulaError }) {
  return (
    <p className={styles.fault} role="alert">
      <code>
        {expression.slice(0, column - 1)}
        <mark>{expression[column - 1] ?? " "}</mark>
        {expression.slice(column)}
      </code>
      Column {column}: {reason}.
    </p>
  );
}

const exampleFor = (field?: string) => (field ? `such as mag(${inExpression(field)}) * x` : "such as sin(10*x) * y");

/** What engineers ask for by name, of the fields that fit. */
function readyMade(fields: FieldSummary[]): Definition[] {
  return fields.flatMap((field) => {
    const offers = isVector(field)
      ? { "Q-criterion": "qcriterion(#)", λ2: "lambda2(#)", Vorticity: "curl(#)" }
      : isTensor(field.componentNames)
        ? { "Von Mises": "vonmises(#)", "Principal values": "principal(#)" }
        : {};
    return Object.entries(offers).map(([name, pattern]) => ({
      name: `${name} of ${field.name}`.slice(0, 256),
      expression: pattern.replace("#", () => inExpression(field.name)),
    }));
  });
}

/** Edits the definition at `place`, or adds one when that is past the end. */
function Editor({ place, onDone }: { place: number; onDone(): void }) {
  const stage = useStage();
  const { view, manifest, change } = stage;
  const [draft, setDraft] = useState<Definition>(view.derived.at(place) ?? { name: "", expression: "" });
  const [error, setError] = useState<FormulaError | null>(null);
  const input = useRef<HTMLTextAreaElement>(null);
  const stored = withSmooth(manifest.fields.filter(({ isDerived }) => !isDerived));
  const offers = readyMade(ownFields(manifest).filter(({ isDerived }) => !isDerived));

  function save(event: SubmitEvent) {
    event.preventDefault();
    const definition = { ...draft, name: draft.name.trim() || draft.expression.trim().slice(0, 60) || "derived" };
    const derived = view.derived.toSpliced(place, 1, definition);
    const fault = resolveFormulas(stored, derived).errors.get(definition.name);
    if (fault) {
      input.current?.focus();
      input.current?.setSelectionRange(fault.column - 1, fault.column);
      return setError(fault);
    }
    change({ derived, layers: colouredBy(stage, definition.name) });
    onDone();
  }
  return (
    <form className={styles.formula} onSubmit={save}>
      {offers.length > 0 && (
        <Select<Definition | null>
          label="Ready-made"
          value={null}
          options={[[null, "Ready-made…"], ...offers.map((offer) => [offer, offer.name] as const)]}
          onChange={(offer) => offer && (setDraft(offer), setError(null))}
        />
      )}
      <textarea
        ref={input}
        aria-label="Expression"
        aria-invalid={error !== null}
        placeholder={exampleFor(stored.at(0)?.name)}
        autoFocus
        rows={2}
        spellCheck={false}
        maxLength={MAX_EXPRESSION_LENGTH}
        value={draft.expression}
        onChange={({ target }) => {
          setDraft({ ...draft, expression: target.value });
          setError(null);
        }}
        onKeyDown={(event) => {
          if (event.key !== "Enter") return;
          event.preventDefault();
          event.currentTarget.form?.requestSubmit();
        }}
      />
      {error && <Fault expression={draft.expression} error={error} />}
      <input
        aria-label="Name of the field"
        placeholder="Name (optional)"
        maxLength={256}
        value={draft.name}
        onChange={({ target }) => setDraft({ ...draft, name: target.value })}
      />
      <div className={styles.row}>
        <button className="primary">Show it</button>
        <button type="button" onClick={onDone}>
          Cancel
        </button>
      </div>
      <Hint>
        Use fields, their components (u.x), x, y, z, pi, + − * / ^, and functions such as sqrt, sin, log, mag, grad, div
        and curl. Put a name with spaces in quotes.
      </Hint>
    </form>
  );
}

export function DerivedPanel() {
  const { view, manifest, change } = useStage();
  const [editing, setEditing] = useState<number | null>(null);
  const { derived } = view;
  const isMissing = (name: string) => !manifest.fields.some((field) => field.isDerived && field.name === name);
  return (
    <Section title="Derived fields" open note={derived.length || null}>
      {derived.map(({ name, expression }, n) => (
        <div key={n} className={styles.derived}>
          <div>
            <b>{name}</b>
            {name !== expression && <code title={expression}>{expression}</code>}
            {isMissing(name) && <span className="muted">Not defined on this dataset</span>}
          </div>
          <IconButton icon={Pencil} label={`Edit ${name}`} onClick={() => setEditing(n)} />
          <IconButton
            icon={X}
            label={`Remove ${name}`}
            disabled={editing !== null}
            onClick={() => change({ derived: derived.toSpliced(n, 1) })}
          />
        </div>
      ))}
      {editing === null ? (
        <button
          type="button"
          disabled={derived.length >= MAX_DERIVED_FIELDS}
          onClick={() => setEditing(derived.length)}
        >
          <Plus /> Add a field
        </button>
      ) : (
        <Editor key={editing} place={editing} onDone={() => setEditing(null)} />
      )}
    </Section>
  );
}
