"use client";
import { Forward } from "../../workspaces/Forward";

export default function ViewLinkPage() {
  return <Forward kind="view" />;
}
