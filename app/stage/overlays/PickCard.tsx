import { EyeOff, LocateFixed, X } from "lucide-react";
import type { ReactNode } from "react";
import type { Inspection } from "../../../viewer/types";
import { IconButton } from "../../ui/IconButton";
import { frame, hidePicked } from "../commands";
import { useStage } from "../context";
import { elementName, exact, referenceName } from "../wording";
import styles from "./overlays.module.css";

const Numbers = ({ names, values }: { names: string[]; values: number[] }) =>
  values.map((value, n) => (
    <div key={n} className={styles.number}>
      {values.length > 1 && <small>{names[n]}</small>} {exact(value)}
    </div>
  ));

export function PickCard({ inspection, actions }: { inspection: Inspection; actions: ReactNode }) {
  const stage = useStage();
  const { pick, degree, reference, vertices, faces, values } = inspection;
  const namesOf = (field: string) => stage.manifest.fields.find(({ name }) => name === field)?.componentNames ?? [];
  return (
    <section className={styles.pickCard} aria-label="Picked element">
      <header>
        <h2>{pick.vertex === undefined ? elementName(pick) : `Vertex ${pick.vertex}`}</h2>
        <IconButton icon={LocateFixed} label="Zoom to it" onClick={() => frame(stage, inspection)} />
        <IconButton icon={EyeOff} label="Hide its reference" onClick={() => hidePicked(stage)} />
        <IconButton icon={X} label="Clear the pick" onClick={() => stage.pick(null)} />
      </header>
      <div className={styles.pickBody} tabIndex={0} role="group" aria-label="Facts">
        <dl>
          {pick.vertex !== undefined && (
            <>
              <dt>Of</dt>
              <dd>{elementName(pick)}</dd>
            </>
          )}
          <dt>Degree</dt>
          <dd>{degree}</dd>
          <dt>Reference</dt>
          <dd>
            {reference.reference}
            {reference.name !== null && ` (${referenceName(reference)})`}
          </dd>
          <dt>Point</dt>
          <dd>
            <Numbers names={["x", "y", "z"]} values={pick.point} />
          </dd>
          {values.map(({ name, value }) => (
            <div key={name} data-testid="field-value">
              <dt title={name}>{name}</dt>
              <dd>
                {value ? (
                  <Numbers names={namesOf(name)} values={value} />
                ) : (
                  <span className="muted">not defined here</span>
                )}
              </dd>
            </div>
          ))}
        </dl>
        <details open={vertices.length <= 4}>
          <summary>Vertices ({vertices.length})</summary>
          <table>
            <tbody>
              {vertices.map(({ number, point }, n) => (
                <tr key={n}>
                  <th scope="row">{number}</th>
                  {point.map((x, axis) => (
                    <td key={axis} title={String(x)}>
                      {exact(x, Math.abs(x) < 1e3 ? 6 : 10)}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </details>
        {faces && (
          <details>
            <summary>Faces ({faces.length})</summary>
            <ol>
              {faces.map((loop, n) => (
                <li key={n}>{loop.join(" ")}</li>
              ))}
            </ol>
          </details>
        )}
      </div>
      <footer>{actions}</footer>
    </section>
  );
}
