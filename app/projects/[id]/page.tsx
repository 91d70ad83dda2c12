"use client";
import { useParams } from "next/navigation";
import { SignedIn } from "../../shell/SignedIn";
import { Project } from "../Project";

export default function ProjectPage() {
  const { id } = useParams<{ id: string }>();
  return (
    <SignedIn>
      <Project key={id} id={id} />
    </SignedIn>
  );
}
