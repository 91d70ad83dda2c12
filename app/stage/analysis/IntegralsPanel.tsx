import { Pin, PinOff, Sigma, X } from "lucide-react";
import { inExpression } from "../../../core/dataset/added-fields";
import { integralSchema, type ViewIntegral } from "../../../core/view/integrals";
import { MAX_EXPRESSION_LENGTH, MAX_INTEGRALS } from "../../../core/view/schema";
import { IconButton } from "../../ui/IconButton";
import { MenuItem } from "../../ui/Menu";
import { useStage } from "../context";
import { AddMenu, Check, Choice, Line, Section } from "../inputs";
import { ownFields } from "../layers/offered-fields";
import panels from "../panels/panels.module.css";
import { TextInput } from "../typed-inputs";
import { domainChoices, isSameDomain, type Domain } from "./integral-domains";
import { IntegralValue } from "./IntegralValue";
import { useQuantity } from "./parts";
import { READY_INTEGRALS, type ReadyIntegral } from "./ready-integrals";
import { useIntegralHistory } from "./use-integral-history";

const SHOWN: [ViewIntegral["show"], string][] = [
  ["integral", "The integral"],
  ["mean", "The mean"],
  ["root", "Its square root"],
];

function SaveButton({ integral }: { integral: ViewIntegral }) {
  const { answer, save } = useIntegralHistory(integral);
  return (
    <button type="button" disabled={!answer.value || answer.progress !== null} onClick={save}>
      Save as CSV
    </button>
  );
}

function Card({ integral, place }: { integral: ViewIntegral; place: number }) {
  const { view, manifest, index, change } = useStage();
  const { name, of, on, boundary, section, show, pinned } = integral;
  const isPlotted = view.plot?.kind === "integral" && view.plot.name === name;
  const set = (settings: Partial<ViewIntegral>) =>
    change(({ integrals }) => ({
      ...(isPlotted && settings.name && { plot: { kind: "integral", name: settings.name } }),
      integrals: integrals.map((each, n) => (n === place ? { ...each, ...settings } : each)),
    }));
  const choices = domainChoices(manifest, view).map(({ domain, label }): [Domain, string] => [domain, label]);
  const own: [Domain, string] = [
    { on, boundary, section },
    section === null ? on.join(", ").slice(0, 80) : "A removed section",
  ];
  const chosen = choices.find(([domain]) => isSameDomain(domain, integral)) ?? own;
  return (
    <div className={panels.card} role="group" aria-label={name}>
      <div className={panels.row}>
        <TextInput
          label="Name of the integral"
          value={name}
          placeholder=""
          most={64}
          onChange={(next) => next && set({ name: next })}
        />
        <IconButton
          icon={pinned ? PinOff : Pin}
          label={`${pinned ? "Unpin" : "Pin"} ${name}`}
          onClick={() => set({ pinned: !pinned })}
        />
        <IconButton
          icon={X}
          label={`Remove ${name}`}
          onClick={() => change(({ integrals }) => ({ integrals: integrals.toSpliced(place, 1) }))}
        />
      </div>
      <IntegralValue integral={integral} />
      <Line label="Of">
        <TextInput
          label="Integrand"
          value={of}
          placeholder="an expression"
          most={MAX_EXPRESSION_LENGTH}
          onChange={(next) => set({ of: next })}
        />
      </Line>
      <Choice label="Over" value={chosen[0]} options={chosen === own ? [own, ...choices] : choices} onChange={set} />
      <Choice label="Show" value={show} options={SHOWN} onChange={(next) => set({ show: next })} />
      {index.steps.length > 1 ? (
        <Check
          label="Plot over the steps"
          value={isPlotted}
          onChange={(isOn) => change({ plot: isOn ? { kind: "integral", name } : null })}
        />
      ) : (
        <SaveButton integral={integral} />
      )}
    </div>
  );
}

export function IntegralsPanel() {
  const { view, manifest, change } = useStage();
  const shown = useQuantity()?.field;
  const fieldFor = ({ fits, usual }: ReadyIntegral) => {
    const fitting = ownFields(manifest).filter((field) => fits?.(field));
    return (
      fitting.find(({ name }) => usual?.test(name)) ??
      fitting.find(({ name }) => name === (shown?.smoothOf ?? shown?.name)) ??
      fitting.at(0)
    );
  };
  function add(ready: ReadyIntegral) {
    const field = fieldFor(ready)?.name;
    const { domain } =
      domainChoices(manifest, view).find(({ isSurface }) => isSurface === Boolean(ready.needsSurface)) ?? {};
    const usual = (field === undefined || ready.usual ? ready.label : `${ready.label} of ${field}`).slice(0, 60);
    // A plot knows its integral by name.
    let name = usual;
    for (let copy = 2; view.integrals.some((other) => other.name === name); copy++) name = `${usual} ${copy}`;
    const added = integralSchema.parse({ name, of: ready.of(inExpression(field ?? "")), show: ready.show, ...domain });
    change(({ integrals }) => ({ integrals: [...integrals, added].slice(0, MAX_INTEGRALS) }));
  }
  return (
    <Section title="Integrals" open={view.integrals.length > 0} note={view.integrals.length || undefined}>
      {view.integrals.map((integral, place) => (
        <Card key={place} {...{ integral, place }} />
      ))}
      {view.integrals.length < MAX_INTEGRALS && (
        <AddMenu label="Add an integral">
          {READY_INTEGRALS.filter((ready) => !ready.fits || fieldFor(ready)).map((ready) => (
            <MenuItem key={ready.label} icon={Sigma} onSelect={() => add(ready)}>
              {ready.label}
            </MenuItem>
          ))}
        </AddMenu>
      )}
    </Section>
  );
}
