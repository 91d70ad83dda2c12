"use client";
import { useParams } from "next/navigation";
import { SignUp } from "../../auth/SignUp";
import { useApi } from "../../client/api";
import { useSession } from "../../client/session";
import { Unloaded } from "../../shell/Problem";

export default function InvitationPage() {
  const { token } = useParams<{ token: string }>();
  const { data: invitation, error } = useApi(`/auth/invitations/${token}`);
  const { data: session } = useSession();
  if (!invitation || !session) return <Unloaded error={error} />;
  return <SignUp invitation={token} first={session.awaitingOwner} />;
}
