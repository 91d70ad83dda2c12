import { EyeOff, LocateFixed, ScanEye, X } from "lucide-react";
import { useCallback, type ReactNode } from "react";
import { lengthUnitOf, unitOf } from "../../../core/view/measurements";
import type { Inspection } from "../../../viewer/types";
import { IconButton } from "../../ui/IconButton";
import { useAnswer } from "../analysis/use-answer";
import { frame, hidePicked, uncover } from "../commands";
import { useStage } from "../context";
import { elementName, exact, referenceName } from "../wording";
import styles from "./overlays.module.css";

const Numbers = ({ names, values, unit }: { names: string[]; values: number[]; unit: string }) =>
  values.map((value, n) => (
    <div key={n} className={styles.number}>
      {values.length > 1 && <small>{names[n]}</small>} {exact(value)}
      {unit && <small> {unit}</small>}
    </div>
  ));

/** The same place in the second pane, if there is one: the same element of the same mesh, or else the same point. */
function useBeside({ pick }: Inspection): Inspection | null {
  const { manifest, panes } = useStage();
  const [viewer, other] = [panes.at(1)?.viewer, panes.at(1)?.status.manifest];
  const isSameMesh = other?.digest === manifest.digest;
  const { value } = useAnswer(
    useCallback(
      async () => (viewer && other ? (isSameMesh ? viewer.inspect(pick) : viewer.probe(pick.point)) : null),
      [viewer, other, isSameMesh, pick],
    ),
  );
  return viewer ? value : null;
}

function Values({ values }: { values: Inspection["values"] }) {
  const { manifest, view } = useStage();
  return values.map(({ name, value }) => {
    const field = manifest.fields.find((each) => each.name === name);
    return (
      <div key={name} data-testid="field-value">
        <dt title={name}>{name}</dt>
        <dd>
          {value ? (
            <Numbers names={field?.componentNames ?? []} values={value} unit={field ? unitOf(view.units, field) : ""} />
          ) : (
            <span className="muted">not defined here</span>
          )}
        </dd>
      </div>
    );
  });
}

export function PickCard({ inspection, actions }: { inspection: Inspection; actions: ReactNode }) {
  const stage = useStage();
  const { pick, degree, reference, vertices, faces, values } = inspection;
  const [beside, second] = [useBeside(inspection), stage.panes.at(1)];
  // Two fields of one step have all their values in one list.
  const differs = second && (stage.view.comparedVersion !== null || stage.view.comparison?.step !== null);
  return (
    <section className={styles.pickCard} aria-label="Picked element">
      <header>
        <h2>{pick.vertex === undefined ? elementName(pick) : `Vertex ${pick.vertex}`}</h2>
        <IconButton icon={LocateFixed} label="Zoom to it" onClick={() => frame(stage, inspection)} />
        {pick.dataset === undefined && (
          <IconButton icon={ScanEye} label="Uncover it" onClick={() => uncover(stage, inspection)} />
        )}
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
          <Values values={values} />
        </dl>
        {differs && (
          <div role="group" aria-label="In the second pane">
            <h3>{second.caption}</h3>
            <dl>{beside && <Values values={beside.values} />}</dl>
            {!beside && <p className="muted">No element is there.</p>}
          </div>
        )}
        <dl>
          <dt>Point</dt>
          <dd>
            <Numbers
              names={["x", "y", "z"]}
              values={pick.point}
              unit={lengthUnitOf(stage.view.units, stage.manifest)}
            />
          </dd>
          {pick.copy !== undefined && (
            <>
              <dt>Copy</dt>
              <dd>The point and the values are the original’s.</dd>
            </>
          )}
          <dt>Degree</dt>
          <dd>{degree}</dd>
          <dt>Reference</dt>
          <dd>
            {reference.reference}
            {reference.name !== null && ` (${referenceName(reference)})`}
          </dd>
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
