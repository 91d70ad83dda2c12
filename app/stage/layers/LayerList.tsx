import {
  ArrowDown,
  ArrowUp,
  Blend,
  Copy,
  Eye,
  EyeOff,
  Funnel,
  MoveUpRight,
  Shapes,
  Slice,
  Trash2,
  TriangleAlert,
  Wind,
} from "lucide-react";
import { MAX_LAYERS, type Layer, type LayerKind } from "../../../core/view/layer-schema";
import { showsField } from "../../../core/view/legend";
import { IconButton } from "../../ui/IconButton";
import { Menu, MenuItem } from "../../ui/Menu";
import { useLayer, useStage } from "../context";
import { AddMenu } from "../inputs";
import { layerName } from "./layer-name";
import styles from "./layers.module.css";
import { addLayer, hasVolume, isVector, newLayerId } from "./new-layers";

const KINDS = {
  surface: { icon: Shapes, label: "Surface" },
  section: { icon: Slice, label: "Section" },
  isosurface: { icon: Blend, label: "Isosurface" },
  threshold: { icon: Funnel, label: "Threshold" },
  arrows: { icon: MoveUpRight, label: "Arrows" },
  streamlines: { icon: Wind, label: "Streamlines" },
};

function LayerRow({ layer, place }: { layer: Layer; place: number }) {
  const { view, chosen, choose, change } = useStage();
  const { legend, note, set } = useLayer(layer);
  const [name, Icon] = [layerName(layer), KINDS[layer.kind].icon];
  const others = (layers: Layer[]) => layers.filter(({ id }) => id !== layer.id);
  const moveTo = (to: number) => change(({ layers }) => ({ layers: others(layers).toSpliced(to, 0, layer) }));
  function duplicate() {
    const copy = { ...layer, id: newLayerId(), name: layer.name && `${layer.name.slice(0, 59)} copy` };
    change(({ layers }) => ({ layers: layers.toSpliced(place + 1, 0, copy) }));
    choose(copy.id);
  }
  return (
    <li aria-label={name} data-chosen={layer === chosen} data-visible={layer.visible}>
      <button type="button" className="quiet" aria-current={layer === chosen} onClick={() => choose(layer.id)}>
        {note ? <TriangleAlert className={styles.warning} aria-label={note} /> : <Icon />}
        <span title={name}>{name}</span>
        {legend && showsField({ ...layer, visible: true }) && <small>{legend.field}</small>}
      </button>
      <IconButton
        icon={layer.visible ? Eye : EyeOff}
        label={`${layer.visible ? "Hide" : "Show"} ${name}`}
        onClick={() => set({ visible: !layer.visible })}
      />
      <Menu label={`Actions of ${name}`}>
        {view.layers.length < MAX_LAYERS && (
          <MenuItem icon={Copy} onSelect={duplicate}>
            Duplicate
          </MenuItem>
        )}
        {place > 0 && (
          <MenuItem icon={ArrowUp} onSelect={() => moveTo(place - 1)}>
            Move up
          </MenuItem>
        )}
        {place + 1 < view.layers.length && (
          <MenuItem icon={ArrowDown} onSelect={() => moveTo(place + 1)}>
            Move down
          </MenuItem>
        )}
        <MenuItem icon={Trash2} danger onSelect={() => change(({ layers }) => ({ layers: others(layers) }))}>
          Remove
        </MenuItem>
      </Menu>
    </li>
  );
}

export function LayerList() {
  const stage = useStage();
  const { view, manifest } = stage;
  const isPossible: Record<LayerKind, boolean> = {
    surface: true,
    section: true,
    isosurface: hasVolume(manifest) && manifest.fields.length > 0,
    threshold: manifest.fields.length > 0,
    arrows: manifest.fields.some(isVector),
    streamlines: manifest.fields.some(isVector),
  };
  return (
    <div className={styles.list}>
      <ul aria-label="Layers">
        {view.layers.map((layer, place) => (
          <LayerRow key={layer.id} {...{ layer, place }} />
        ))}
      </ul>
      {view.layers.length < MAX_LAYERS && (
        <AddMenu label="Add a layer">
          {(Object.keys(KINDS) as LayerKind[])
            .filter((kind) => isPossible[kind])
            .map((kind) => (
              <MenuItem key={kind} icon={KINDS[kind].icon} onSelect={() => addLayer(stage, kind)}>
                {KINDS[kind].label}
              </MenuItem>
            ))}
        </AddMenu>
      )}
    </div>
  );
}
