import { equalityDeep } from "lib0/function";
import type { Person } from "../../core/api/responses";
import { entriesOf, pickKey, type SharedState } from "../../core/sync/document";
import type { Presence } from "../../core/sync/protocol";
import { entriesBetween, withEntries, type Entries } from "../../core/sync/settings";
import { toLayered, type LayeredView } from "../../core/view/layers";
import { VIEW_VERSION, type Camera, type View } from "../../core/view/schema";
import { Store } from "../client/store";
import type { RoomClient } from "../sync/room-client";
import { dragsOf, leaderOf, picksOf, relayed, reusing, type VersionedView } from "./shown-view";

const OWN_HISTORY = 100;

type Mode =
  | { kind: "shared" }
  | { kind: "follow"; clientId: number }
  /** `history[at]` is the last settled view; `own` also has a drag in progress. */
  | { kind: "own"; own: VersionedView; history: VersionedView[]; at: number };

export interface ShownView extends VersionedView {
  mode: Mode["kind"];
  following: { clientId: number; person: Person } | null;
  /** The camera was moved in this window, so it needs no smoothing. */
  byHand: boolean;
  canUndo: boolean;
  canRedo: boolean;
}

/** Some keys of the view, or the way to make them from the latest one. */
export type ViewChange = Partial<LayeredView> | ((view: LayeredView) => Partial<LayeredView>);

/** What a dataset opens on until someone sets up a view. It is not final while ingest goes on. */
export interface FirstView {
  view: LayeredView;
  isFinal: boolean;
}

interface Context {
  self: Person;
  canEdit: boolean;
  /** The version that the shared view shows. */
  versionId: string | null;
}

/** Decides what this window shows (the shared view, its own, or someone else's) and where its changes go. */
export class Viewpoint {
  readonly shown = new Store<ShownView | null>(null);
  private mode: Mode = { kind: "shared" };
  private drag: Presence["drag"] = null;
  private handCamera: Camera | null | undefined;
  private context?: Context;
  private firstView?: FirstView;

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

  setFirstView(firstView: FirstView): void {
    this.firstView = firstView;
    this.publish();
  }

  /** Editors in the shared view change it for everyone. Anyone else steps out by changing anything. */
  readonly change = (change: ViewChange, settled: boolean): void => {
    const shown = this.shown.get();
    if (!shown || !this.context) return;
    const { versionId, view } = shown;
    const { picks, ...patch } = typeof change === "function" ? change(view) : change;
    if (picks) {
      const pick = picks[this.context.self.id];
      this.room.write([[pickKey(this.context.self.id), pick && { versionId, pick }]]);
    }
    if (Object.keys(patch).length === 0) return;
    if ("camera" in patch) this.handCamera = patch.camera;
    if (this.context.canEdit && !this.ownView()) this.changeShared(view, patch, settled);
    else this.changeOwn({ versionId, view: { ...view, ...patch, picks: {} } }, settled);
    this.update();
  };

  /** Shows a view, by default the present one, to this window alone. */
  stepOut(to: { versionId: string; view: View | LayeredView } | null = this.shown.get()): void {
    if (!to) return;
    this.drag = null;
    this.handCamera = undefined;
    this.changeOwn({ versionId: to.versionId, view: { ...toLayered(to.view), picks: {} } }, true);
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
    const [own, shared] = [this.ownView(), this.shared()];
    if (!own || !shared) return;
    const differs = ([key, value]: Entries[0]) => !equalityDeep(shared.view[key as keyof LayeredView], value);
    this.writeShared(entriesBetween(shared.base, shared.view, Object.fromEntries(entriesOf(own.view).filter(differs))));
    this.rejoin();
  }

  callEveryone(): void {
    if (this.mode.kind === "follow") this.stepOut();
    this.room.socket.emit("call");
  }

  readonly undo = (): void => this.moveInHistory("undo");
  readonly redo = (): void => this.moveInHistory("redo");

  private moveInHistory(direction: "undo" | "redo"): void {
    this.handCamera = undefined;
    if (this.shown.get()?.mode === "shared" && this.context?.canEdit) this.room.moveInHistory(direction);
    if (this.mode.kind !== "own") return;
    const at = this.mode.at + (direction === "undo" ? -1 : 1);
    const own = this.mode.history[at];
    if (own) this.take({ ...this.mode, at, own });
  }

  private take(mode: Mode): void {
    this.mode = mode;
    this.drag = null;
    this.handCamera = undefined;
    this.update();
  }

  /** Null until the document has arrived, and the first view too if that is needed. */
  private shared(): SharedState | null {
    const { shared } = this.room.state.get();
    if (!shared?.overFirstView) return shared;
    const base = this.firstView?.view;
    return base ? { ...shared, base, view: withEntries(base, shared.overFirstView) } : null;
  }

  private writeShared(entries: Entries): void {
    const over = this.room.state.get().shared?.overFirstView;
    if (over && this.firstView) {
      // From the first change on the view stays, whatever later versions hold. Undo must not take that back.
      const kept = entriesOf(this.firstView.isFinal ? this.firstView.view : { version: VIEW_VERSION });
      this.room.write(
        kept.filter(([key]) => !over.some(([set]) => set === key)),
        false,
      );
    }
    this.room.write(entries);
  }

  private changeShared(view: LayeredView, patch: Partial<LayeredView>, settled: boolean): void {
    this.mode = { kind: "shared" };
    const entries = entriesBetween(this.shared()?.base ?? view, view, patch);
    const drag = {
      since: this.drag?.since ?? Date.now(),
      patch: { ...this.drag?.patch, ...Object.fromEntries(entries) },
    };
    this.drag = settled ? null : drag;
    if (settled) this.writeShared(Object.entries(drag.patch));
  }

  private changeOwn(own: VersionedView, settled: boolean): void {
    const { versionId, view } = this.shown.get() ?? own;
    let { history, at } =
      this.mode.kind === "own" ? this.mode : { history: [{ versionId, view: { ...view, picks: {} } }], at: 0 };
    if (settled && !equalityDeep(history[at], own)) {
      history = [...history.slice(0, at + 1), own].slice(-OWN_HISTORY);
      at = history.length - 1;
    }
    this.mode = { kind: "own", own, history, at };
  }

  /** What is shown in place of the shared view, if anything. */
  private ownView(): VersionedView | null {
    if (this.mode.kind === "own") return this.mode.own;
    const own = this.mode.kind === "follow" && leaderOf(this.mode.clientId, this.room.presence.peers.get())?.own;
    return own ? { ...own, view: toLayered(own.view) } : null;
  }

  private update(): void {
    const { mode, drag } = this;
    this.room.presence.set({
      drag,
      own: mode.kind === "own" ? { ...mode.own, view: relayed(mode.own.view) } : null,
      following: mode.kind === "follow" ? mode.clientId : null,
    });
    this.publish();
  }

  private publish(): void {
    const { mode, context } = this;
    const [room, shared, peers] = [this.room.state.get(), this.shared(), this.room.presence.peers.get()];
    if (!shared || !context?.versionId) return this.shown.set(null);

    const { versionId, view } = this.ownView() ?? {
      versionId: context.versionId,
      view: withEntries(shared.view, Object.entries({ ...dragsOf(peers), ...this.drag?.patch })),
    };
    const picks = picksOf(shared, [context.self, ...peers.map(({ person }) => person)], versionId);
    // Someone who is followed may be gone for a moment, or for good: meanwhile the shared view shows.
    const followed = mode.kind === "follow" ? peers.find(({ clientId }) => clientId === mode.clientId) : undefined;
    const kind = mode.kind === "follow" && !followed ? "shared" : mode.kind;
    const editsShared = kind === "shared" && context.canEdit;
    const previous = this.shown.get() ?? undefined;
    const shown = reusing<ShownView>(previous, {
      versionId,
      view: reusing(previous?.view, { ...view, picks }),
      mode: kind,
      following: followed ? { clientId: followed.clientId, person: followed.person } : null,
      byHand: equalityDeep(view.camera, this.handCamera),
      canUndo: mode.kind === "own" ? mode.at > 0 : editsShared && room.canUndo,
      canRedo: mode.kind === "own" ? mode.at < mode.history.length - 1 : editsShared && room.canRedo,
    });
    if (shown !== previous) this.shown.set(shown);
  }
}
