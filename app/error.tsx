"use client";
import { Problem } from "./shell/Problem";

export default function ErrorPage({ error }: { error: Error }) {
  return <Problem title="This page has failed">{`Reload it to go on. The cause: ${error.message}`}</Problem>;
}
