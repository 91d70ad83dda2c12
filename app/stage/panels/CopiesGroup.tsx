import { AXES, unitVector, type Box, type Vec3 } from "../../../core/vector";
import { MAX_COPIES, type Copies } from "../../../core/view/copies";
import type { Equation } from "../../../core/view/schema";
import { PointInput } from "../analysis/parts";
import { useStage } from "../context";
import { Check, Group, Hint, Line } from "../inputs";
import { coordinateOf } from "../layers/layer-name";
import { NumberInput, wholeBetween } from "../typed-inputs";

const NONE: Copies = { mirrors: [], rotation: null };

const mirrorAt = (axis: number, value: number): Equation => [...unitVector(axis), 0 - value];

/** A half model ends at its plane of symmetry, which is mostly the end of its box that is nearer to 0. */
function likelyPlace({ min, max }: Box, axis: number): number {
  const end = Math.abs(min[axis]) <= Math.abs(max[axis]) ? min[axis] : max[axis];
  return Math.abs(end) < 1e-6 * (max[axis] - min[axis]) ? 0 : end;
}

function useCopies() {
  const { view, change } = useStage();
  const copies = view.copies ?? NONE;
  function set(settings: Partial<Copies>) {
    const { mirrors, rotation } = { ...copies, ...settings };
    const most = Math.floor(MAX_COPIES / 2 ** mirrors.length);
    const kept = rotation && { ...rotation, count: Math.min(rotation.count, rotation.sectors, most) };
    change({ copies: mirrors.length > 0 || kept ? { mirrors, rotation: kept } : null });
  }
  return { ...copies, set };
}

function Mirror({ axis }: { axis: number }) {
  const { box } = useStage().manifest;
  const { mirrors, set } = useCopies();
  const place = mirrors.findIndex((mirror) => coordinateOf(mirror)?.axis === axis);
  const name = "xyz"[axis];
  const toggle = (isOn: boolean) =>
    set({
      mirrors: isOn ? [...mirrors, mirrorAt(axis, likelyPlace(box, axis))].slice(-3) : mirrors.toSpliced(place, 1),
    });
  return (
    <>
      <Check label={`Mirror across ${name}`} value={place >= 0} onChange={toggle} />
      {place >= 0 && (
        <Line label={`At ${name}`}>
          <NumberInput
            label={`Mirror at ${name}`}
            value={coordinateOf(mirrors[place])?.value ?? 0}
            onChange={(value) => set({ mirrors: mirrors.with(place, mirrorAt(axis, value)) })}
          />
        </Line>
      )}
    </>
  );
}

function Rotation({ rotation }: { rotation: NonNullable<Copies["rotation"]> }) {
  const { mirrors, set } = useCopies();
  const turn = (settings: Partial<typeof rotation>) => set({ rotation: { ...rotation, ...settings } });
  const aim = (axis: Vec3) => axis.some(Boolean) && turn({ axis });
  const { sectors, count } = rotation;
  return (
    <>
      <Line label="In a turn">
        <NumberInput
          label="Sectors in a whole turn"
          value={sectors}
          check={wholeBetween(2, 3600)}
          onChange={(next) => turn({ sectors: next, count: count === sectors ? next : count })}
        />
      </Line>
      <Line label="Drawn">
        <NumberInput
          label="Sectors drawn"
          value={count}
          check={wholeBetween(1, Math.min(sectors, MAX_COPIES / 2 ** mirrors.length))}
          onChange={(next) => turn({ count: next })}
        />
      </Line>
      <Line label="Axis">
        <PointInput label="Direction of the axis" point={rotation.axis} onChange={aim} />
      </Line>
      <Line label="Through">
        <PointInput label="A point on the axis" point={rotation.centre} onChange={(centre) => turn({ centre })} />
      </Line>
    </>
  );
}

export function CopiesGroup() {
  const { mirrors, rotation, set } = useCopies();
  const first = { centre: [0, 0, 0] as Vec3, axis: unitVector(2), sectors: 4, count: 4 };
  return (
    <Group title="Copies">
      {AXES.map((axis) => (
        <Mirror key={axis} axis={axis} />
      ))}
      <Check
        label="Rotate about an axis"
        value={rotation !== null}
        onChange={(isOn) => set({ rotation: isOn ? first : null })}
      />
      {rotation && <Rotation rotation={rotation} />}
      {(rotation !== null || mirrors.length > 0) && (
        <Hint>
          A copy has the original’s values, so a vector’s components are not turned. Integrals leave copies out.
        </Hint>
      )}
    </Group>
  );
}
