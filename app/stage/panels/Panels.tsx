import { ColourPanel } from "./ColourPanel";
import { DatasetPanel } from "./DatasetPanel";
import { IsolinesPanel } from "./IsolinesPanel";
import { IsosurfacesPanel } from "./IsosurfacesPanel";
import { MeshPanel } from "./MeshPanel";
import { PlanesPanel, type HandleChoice } from "./PlanesPanel";
import { ReferencesPanel } from "./ReferencesPanel";

export const Panels = (choice: HandleChoice) => (
  <>
    <ColourPanel />
    <IsolinesPanel />
    <PlanesPanel {...choice} />
    <IsosurfacesPanel />
    <MeshPanel />
    <ReferencesPanel />
    <DatasetPanel />
  </>
);
