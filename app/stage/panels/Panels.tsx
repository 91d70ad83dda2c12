import { LinePanel } from "../analysis/LinePanel";
import { ProbesPanel } from "../analysis/ProbesPanel";
import { QualityPanel } from "../analysis/QualityPanel";
import { ColourPanel } from "./ColourPanel";
import { DatasetPanel } from "./DatasetPanel";
import { DerivedPanel } from "./DerivedPanel";
import { IsolinesPanel } from "./IsolinesPanel";
import { IsosurfacesPanel } from "./IsosurfacesPanel";
import { MeshPanel } from "./MeshPanel";
import { PlanesPanel, type HandleChoice } from "./PlanesPanel";
import { ReferencesPanel } from "./ReferencesPanel";
import { VectorsPanel } from "./VectorsPanel";

export const Panels = (choice: HandleChoice) => (
  <>
    <ColourPanel />
    <IsolinesPanel />
    <PlanesPanel {...choice} />
    <IsosurfacesPanel />
    <DerivedPanel />
    <VectorsPanel />
    <ProbesPanel />
    <LinePanel />
    <QualityPanel />
    <MeshPanel />
    <ReferencesPanel />
    <DatasetPanel />
  </>
);
