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
    <MeshPanel />
    <ReferencesPanel />
    <DatasetPanel />
  </>
);
