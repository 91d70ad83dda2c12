"use client";
import { Forward } from "../../workspaces/Forward";

export default function ThreadLinkPage() {
  return <Forward kind="thread" />;
}
