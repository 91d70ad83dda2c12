"use client";
import { ProjectList } from "./projects/ProjectList";
import { SignedIn } from "./shell/SignedIn";
import { TopBar } from "./shell/TopBar";

export default function HomePage() {
  return (
    <SignedIn>
      <TopBar />
      <ProjectList />
    </SignedIn>
  );
}
