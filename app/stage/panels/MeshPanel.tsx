import { MAX_TESSELLATION_LEVEL } from "../../../core/view/schema";
import { capitalised } from "../../client/format";
import { useGroup, useStage } from "../context";
import { Check, Choice, Section, SliderLine } from "../inputs";
import styles from "./panels.module.css";

const SHADINGS = (["phong", "flat", "toon", "unlit"] as const).map((name) => [name, capitalised(name)] as const);

export function MeshPanel() {
  const { view, change } = useStage();
  const [edges, setEdges] = useGroup("edges");
  const [tessellation, setTessellation] = useGroup("tessellation");
  return (
    <Section title="Mesh">
      <div className={styles.checks}>
        <Check label="Surface" value={view.showSurface} onChange={(showSurface) => change({ showSurface })} />
        <Check label="Element edges" value={edges.show} onChange={(show) => setEdges({ show })} />
        <Check label="Nodes" value={view.showNodes} onChange={(showNodes) => change({ showNodes })} />
        <Check
          label="Control points"
          value={view.showControlPoints}
          onChange={(showControlPoints) => change({ showControlPoints })}
        />
        <Check label="Sub-triangles" value={tessellation.show} onChange={(show) => setTessellation({ show })} />
      </div>
      <Choice label="Shading" value={view.shading} options={SHADINGS} onChange={(shading) => change({ shading })} />
      <SliderLine
        label="Edge width"
        value={edges.width}
        min={0.5}
        max={8}
        step={0.5}
        shown={`${edges.width} px`}
        onChange={(width, settled) => setEdges({ width }, settled)}
      />
      <SliderLine
        label="Shrink"
        value={view.shrink}
        min={0}
        max={0.9}
        step={0.01}
        shown={`${Math.round(100 * view.shrink)}%`}
        onChange={(shrink, settled) => change({ shrink }, settled)}
      />
      <SliderLine
        label="Tessellation"
        value={tessellation.level}
        min={0}
        max={MAX_TESSELLATION_LEVEL}
        step={1}
        shown={String(tessellation.level || "none")}
        onChange={(level, settled) => setTessellation({ level }, settled)}
      />
    </Section>
  );
}
