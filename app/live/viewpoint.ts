import { equalityDeep } from "lib0/function";
import type { Person } from "../../core/api/responses";
import { entriesOf, pickKey, type ViewPatch } from "../../core/sync/document";
import type { Presence } from "../../core/sync/protocol";
import type { Camera, View } from "../../core/view/schema";
import { Store } from "../client/store";
import type { RoomClient } from "../sync/room-client";
import { dragsOf, leaderOf, picksOf, reusing, type Scene } from "./shown-view";

/** Keeps an own view within what awareness carries. */
const MAX_RELAYED_REFERENCES = 2000;
const OWN_HISTORY = 100;

type Stance =
  | { kind: "shared" }
  | { kind: "follow"; clientId: number }
  /** `history[at]` is the last settled scene; `scene` also has a drag in progress. */
  | { kind: "own"; scene: Scene; history: Scene[]; at: number };

export interface Sight extends Scene {
  stance: Stance["kind"];
  following: { clientId: number; person: Person } | null;
  /** The camera was moved in this window, so it needs no smoothing. */
  byHand: boolean;
  canUndo: boolean;
  canRedo: boolean;
}

interface Context {
  self: Person;
  canEdit: boolean;
  /** The version that the shared view shows. */
  versionId: string | null;
}

/** Decides what this window shows (the shared view, its own, or someone else's) and where its changes go. */
export class Viewpoint {
  readonly sight = new Store<Sight | null>(null);
  private stance: Stance = { kind: "shared" };
  private drag: Presence["drag"] = null;
  private handCamera: Camera | null | undefined;
  private context?: Context;

  constructor(private readonly room: RoomClient) {
    room.state.subscribe(() => this.publish());
    room.presence.peers.subscribe(() => this.publish());
    room.socket.on("call", (clientId) => this.follow(clientId));
  }

  setContext(context: Context): void {
    this.context = context;
    if (!context.canEdit) this.drag = null;
    this.update();
  }

  /** Editors in the shared view change it for everyone. Anyone else steps out by changing anything. */
  readonly change = ({ picks, ...patch }: Partial<View>, settled: boolean): void => {
    const sight = this.sight.get();
    if (!sight || !this.context) return;
    if (picks) {
      const pick = picks[this.context.self.id];
      this.room.write([[pickKey(this.context.self.id), pick && { versionId: sight.versionId, pick }]]);
    }
    if (Object.keys(patch).length === 0) return;
    if ("camera" in patch) this.handCamera = patch.camera;
    if (this.context.canEdit && !this.ownScene()) this.changeShared(patch, settled);
    else this.changeOwn({ versionId: sight.versionId, view: { ...sight.view, ...patch, picks: {} } }, settled);
    this.update();
  };

  /** Shows a scene, by default the present one, to this window alone. */
  stepOut(scene: Scene | null = this.sight.get()): void {
    if (!scene) return;
    this.drag = null;
    this.handCamera = undefined;
    this.changeOwn({ versionId: scene.versionId, view: { ...scene.view, picks: {} } }, true);
    this.update();
  }

  rejoin(): void {
    this.take({ kind: "shared" });
  }

  follow(clientId: number): void {
    this.take({ kind: "follow", clientId });
  }

  /** Makes what this window shows the shared view. */
  shareOwn(): void {
    const own = this.ownScene();
    const shared = this.room.state.get().shared?.view;
    if (!own || !shared) return;
    this.room.write(entriesOf(own.view).filter(([key, value]) => !equalityDeep(shared[key as keyof View], value)));
    this.rejoin();
  }

  callEveryone(): void {
    if (this.stance.kind === "follow") this.stepOut();
    this.room.socket.emit("call");
  }

  travel(direction: "undo" | "redo"): void {
    this.handCamera = undefined;
    if (this.sight.get()?.stance === "shared" && this.context?.canEdit) this.room.travel(direction);
    if (this.stance.kind !== "own") return;
    const at = this.stance.at + (direction === "undo" ? -1 : 1);
    const scene = this.stance.history[at];
    if (scene) this.take({ ...this.stance, at, scene });
  }

  private take(stance: Stance): void {
    this.stance = stance;
    this.drag = null;
    this.handCamera = undefined;
    this.update();
  }

  private changeShared(patch: ViewPatch, settled: boolean): void {
    this.stance = { kind: "shared" };
    const drag = { since: this.drag?.since ?? Date.now(), patch: { ...this.drag?.patch, ...patch } };
    this.drag = settled ? null : drag;
    if (settled) this.room.write(entriesOf(drag.patch));
  }

  private changeOwn(scene: Scene, settled: boolean): void {
    const { versionId, view } = this.sight.get() ?? scene;
    let { history, at } =
      this.stance.kind === "own" ? this.stance : { history: [{ versionId, view: { ...view, picks: {} } }], at: 0 };
    if (settled && !equalityDeep(history[at], scene)) {
      history = [...history.slice(0, at + 1), scene].slice(-OWN_HISTORY);
      at = history.length - 1;
    }
    this.stance = { kind: "own", scene, history, at };
  }

  /** What is shown in place of the shared view, if anything. */
  private ownScene(): Scene | null {
    if (this.stance.kind === "own") return this.stance.scene;
    if (this.stance.kind === "shared") return null;
    return leaderOf(this.stance.clientId, this.room.presence.peers.get())?.own ?? null;
  }

  private update(): void {
    const { stance, drag } = this;
    const own = stance.kind === "own" ? stance.scene : null;
    this.room.presence.set({
      drag,
      own: own && {
        ...own,
        view: { ...own.view, hiddenReferences: own.view.hiddenReferences.slice(0, MAX_RELAYED_REFERENCES) },
      },
      following: stance.kind === "follow" ? stance.clientId : null,
    });
    this.publish();
  }

  private publish(): void {
    const { stance, context } = this;
    const room = this.room.state.get();
    const peers = this.room.presence.peers.get();
    if (!room.shared || !context?.versionId) return this.sight.set(null);

    const { versionId, view } = this.ownScene() ?? {
      versionId: context.versionId,
      view: { ...room.shared.view, ...dragsOf(peers), ...this.drag?.patch },
    };
    const picks = picksOf(room.shared, [context.self, ...peers.map(({ person }) => person)], versionId);
    // Someone who is followed may be gone for a moment, or for good: meanwhile the shared view shows.
    const followed = stance.kind === "follow" ? peers.find(({ clientId }) => clientId === stance.clientId) : undefined;
    const kind = stance.kind === "follow" && !followed ? "shared" : stance.kind;
    const editsShared = kind === "shared" && context.canEdit;
    const previous = this.sight.get() ?? undefined;
    const sight = reusing<Sight>(previous, {
      versionId,
      view: reusing(previous?.view, { ...view, picks }),
      stance: kind,
      following: followed ? { clientId: followed.clientId, person: followed.person } : null,
      byHand: equalityDeep(view.camera, this.handCamera),
      canUndo: stance.kind === "own" ? stance.at > 0 : editsShared && room.canUndo,
      canRedo: stance.kind === "own" ? stance.at < stance.history.length - 1 : editsShared && room.canRedo,
    });
    if (sight !== previous) this.sight.set(sight);
  }
}
