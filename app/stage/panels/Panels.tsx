import { Tabs } from "radix-ui";
import { Badge } from "../../ui/parts";
import { IntegralsPanel } from "../analysis/IntegralsPanel";
import { MeasurePanel } from "../analysis/MeasurePanel";
import { PlotsPanel } from "../analysis/PlotsPanel";
import { ProbesPanel } from "../analysis/ProbesPanel";
import { QualityPanel } from "../analysis/QualityPanel";
import { useStage } from "../context";
import { LayerList } from "../layers/LayerList";
import { LayerSettings } from "../layers/LayerSettings";
import { CopiesGroup } from "./CopiesGroup";
import { DatasetPanel } from "./DatasetPanel";
import { DerivedPanel } from "./DerivedPanel";
import styles from "./panels.module.css";
import { ScenePanel } from "./ScenePanel";
import { UnitsGroup } from "./UnitsGroup";

export function Panels() {
  const { chosen, manifest } = useStage();
  const { length } = manifest.warnings;
  return (
    <Tabs.Root className={styles.tabs} defaultValue="Layers">
      <Tabs.List aria-label="Kinds of settings">
        {["Layers", "Analysis", "Scene"].map((name) => (
          <Tabs.Trigger key={name} value={name}>
            {name}
            {name === "Scene" && length > 0 && (
              <Badge tone="warning">
                {length}
                <span className="visually-hidden"> warnings</span>
              </Badge>
            )}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      <Tabs.Content value="Layers">
        <LayerList />
        {chosen && <LayerSettings key={chosen.id} layer={chosen} />}
      </Tabs.Content>
      <Tabs.Content value="Analysis">
        <DerivedPanel />
        <IntegralsPanel />
        <ProbesPanel />
        <PlotsPanel />
        <MeasurePanel />
        <QualityPanel />
      </Tabs.Content>
      <Tabs.Content value="Scene">
        <ScenePanel />
        <CopiesGroup />
        <UnitsGroup />
        <DatasetPanel />
      </Tabs.Content>
    </Tabs.Root>
  );
}
